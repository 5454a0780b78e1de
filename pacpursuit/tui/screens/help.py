"""Two pages to read: the keys, and how the ghosts think."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.tui.drawing import look as art
from pacpursuit.tui.screens.page import Page
from pacpursuit.tui.screens.shell import Open

_HEADING = f"[bold {art.CYAN}]"
_KEYS = f"""\
{_HEADING}Playing[/]                               {_HEADING}Any screen with a board[/]
arrows, WASD, hjkl  steer             p, space   pause
x      stand still                    + -        faster, slower
n      step one tick                  b v t      belief, vision, targets
m      turn by turn, or real time     e          hide a bot: ghosts' view
r      restart                        q, Ctrl+C  leave, quit
1-9    on a graph, take that exit; Tab numbers the next nine

{_HEADING}Replays[/]
← →    step      PgUp PgDn  50 ticks  ↑ ↓  previous or next event
0-9    seek      Home End   the ends  or click on the timeline
Marks: s sighting, t tip, o pellet, g ghost eaten, f fooled, L level, X death

{_HEADING}The board[/]
{{actors}}
[{art.PEACH}]·[/] a dot        ◉ a pellet  [{art.RED}]♦[/] fruit        × a ghost's target
[{art.YELLOW}]⚑[/] the goal     A, B: goals that they expect      + the last tip's region

{_HEADING}The panel[/]  The badge is how sure they are of your cell.
Each bar is a strategy's probability, with its recent history beside it.
▸ was drawn this tick, × was cut before the draw, ★ is a bot's true one."""

_MINDS = f"""\
{_HEADING}1 Observe[/]   The ghosts see a few cells around them. They also notice every
            dot that you eat. In an empty corridor you leave no trace.

{_HEADING}2 Update[/]    They hold some theories of how you play: a forager, a coward,
            a hider. Bayes' rule gives the exact chance of each theory, and
            of each cell. The [{art.MAGENTA}]purple heat[/] on the board is that belief.

{_HEADING}3 Truncate[/]  They cut (×) the least likely theories, keeping most of the weight,
{_HEADING}4 Draw[/]      and draw (▸) one of the rest by its chance: Thompson sampling.

{_HEADING}5 Plan[/]      They search for the quickest paths to you: mostly for the theory
            drawn, which lasts until the evidence changes it, but for all.
            Nobody taught them the pincer. It just scores well.

[bold {art.YELLOW}]To fool them[/]
Eat your way in one direction, then double back through a cleared corridor.
Watch the heat run on without you, and the ghosts after it: that scores. Stand
still (x) where they will not look. When they have your measure, change style."""


class _Reading(Page):
    HEADING, TEXT = "", ""
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,space,question_mark", "back")]

    def body(self) -> Iterable[Widget]:
        yield Static(self.HEADING, classes="title")
        look = self.shell.look
        actors = [look.evader_text(), Text(" the evader  "), look.ghost_text(0), Text(" a ghost  ")]
        for face, body, colour, meaning in (
            (art.SCARED, art.GHOST_BODY, art.PALE_BLUE, "frightened"),
            (art.RECOVERING, art.GHOST_BODY, art.WHITE, "recovering"),
            (art.EYES, "", art.WHITE, "eaten"),
        ):
            actors += [art.as_text(look.actor(face, body, colour)), Text(f" {meaning}  ")]
        parts = map(Text.from_markup, self.TEXT.split("{actors}"))
        yield Static(Text().join(actors).join(parts), classes="reading")


class Help(_Reading):
    HEADING, TEXT, KEYS = "KEYS AND SIGNS", _KEYS, "g:how the ghosts think  q:back"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("g", "minds")]

    def action_minds(self) -> None:
        self.app.post_message(Open("minds", replace=True))


class Minds(_Reading):
    HEADING, TEXT, KEYS = "HOW THE GHOSTS THINK", _MINDS, "q:back"
