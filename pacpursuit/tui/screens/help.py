"""Two pages to read: the keys, and how the ghosts think."""

from collections.abc import Iterable

from rich.text import Text
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.render import look as art
from pacpursuit.render.sprites import ghost_text, pacman_text
from pacpursuit.tui.screens.page import Page, bind
from pacpursuit.tui.shell import Open

_HEADING = f"[bold {art.CYAN}]"
_KEYS = f"""\
{_HEADING}Playing[/]                           {_HEADING}Any screen with a board[/]
arrows, WASD, hjkl  steer         i      explain this tick (one step of time)
x    stand still   r  restart     c      where each theory points, in turn
f    throw a decoy, to the ♪      o      the way that they expect next
g    replay what gave you away    b v t  show their guess, sight and aims
m    turn by turn   n  one tick   e      hide a bot   z  whole world, or close
1-9  a graph's exits; Tab, more   p      pause   + -  speed   q  leave
{_HEADING}Hunting[/]  Tab another ghost   g hint   o scan   f dash   0 the next nine exits
{_HEADING}Watching, and replays[/]  u  go on to the next news: a tick on which a bar moves
← →    step      PgUp PgDn  50 ticks  ↑ ↓  previous or next event
0-9    seek      Home End   the ends  or click on the timeline
Marks: s sighting, t tip, o pellet, g ghost eaten, f fooled, L level, X death

{_HEADING}The board[/]
{{actors}}
[{art.PEACH}]·[/] a dot    ● a pellet   [{art.RED}]♦[/] fruit    \
× a ghost's aim   ←9 a ghost off screen
[{art.YELLOW}]⚑[/] the goal  A, B: goals they expect  \
[{art.OLIVE}]+[/] a tip's region   [{art.ORANGE}]{art.SENSOR}[/] a sensor

{_HEADING}The panel[/]  A theory is a guess at how you play, and its bar is its chance.
{art.DRAWN} is the one that they bet on, {art.CUT} is too unlikely to bet on, \
{art.TRUE} is a bot's own."""

_MINDS = f"""\
{_HEADING}1 Predict[/]   The ghosts have theories of how you play: a forager eats the nearest
            dots, a coward keeps away. The [{art.MAGENTA}]purple heat[/] is where you may be.

{_HEADING}2 Observe[/]   They see a few cells around them, and notice every dot that you
            eat. In an empty corridor you leave no trace.

{_HEADING}3 Update[/]    A theory that foretold the news gains chance. This is Bayes' rule.

{_HEADING}4 Trim[/]      They drop ({art.CUT}) the least likely theories,
{_HEADING}5 Draw[/]      and draw ({art.DRAWN}) one of the rest by lot. This is Thompson sampling.

{_HEADING}6 Plan[/]      They look for the quickest ways to you, mostly for that theory.
            After the game, they remember the ways that you like to go.

Press [bold]i[/] in any game to see these steps with that moment's own numbers.

[bold {art.YELLOW}]To fool them[/]
Eat your way in one direction, then double back through a cleared corridor.
When the heat splits, throw a decoy (f) at the wrong half. Ghosts that close on
it are fooled, and each such trick multiplies your points until one sees you."""


class _Reading(Page):
    HEADING, TEXT = "", ""
    BINDINGS = bind(back="enter,space,question_mark")

    def body(self) -> Iterable[Widget]:
        yield Static(self.HEADING, classes="title")
        look = self.shell.look
        actors = [pacman_text(look), Text(" the evader  "), ghost_text(look, 0), Text(" a ghost  ")]
        for mode in ("frightened", "recovering", "eaten"):
            actors += [ghost_text(look, 0, mode), Text(f" {mode}  ")]
        parts = map(Text.from_markup, self.TEXT.split("{actors}"))
        yield Static(Text().join(actors).join(parts), classes="reading")


class Help(_Reading):
    HEADING, TEXT, KEYS = "KEYS AND SIGNS", _KEYS, "g:how the ghosts think  q:back"
    BINDINGS = bind(minds="g")

    def action_minds(self) -> None:
        self.app.post_message(Open("minds", replace=True))


class Minds(_Reading):
    HEADING, TEXT, KEYS = "HOW THE GHOSTS THINK", _MINDS, "q:back"
