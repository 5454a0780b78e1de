"""The side panel: what the ghosts sense, believe and intend."""

import textwrap

from rich.text import Text
from textual.widgets import Static

from pacpursuit.game.choice import evader_label
from pacpursuit.tui.drawing import look as art
from pacpursuit.tui.drawing.look import Look
from pacpursuit.tui.drawing.narration import exposure, intentions, percent
from pacpursuit.tui.drawing.scene import MEMORY, Scene

DRAWN, TRUE, CUT = "▸", "★", "×"
NARRATION_LINES = 4
_EIGHTHS, _LEVELS = " ▏▎▍▌▋▊▉", "▁▂▃▄▅▆▇█"


class Panel(Static):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look
        self._scene: Scene | None = None

    def show(self, scene: Scene) -> None:
        self._scene, (width, height) = scene, self.content_size
        width = max(width, 20)
        top = _senses(scene, width)
        said = (textwrap.wrap(intentions(scene), width) + [""] * NARRATION_LINES)[:NARRATION_LINES]
        bottom = [Text(), *(Text(" ".join(line.split()), art.WHITE) for line in said)]
        middle = _posterior(scene, width, height - len(top) - len(bottom))
        lines = top + middle + bottom
        if height - len(lines) >= len(scene.frame.ghosts) + 5:
            lines += self._roll_call(scene)
        for line in lines:
            line.truncate(width)
        self.update(Text("\n").join(lines), layout=False)

    def on_resize(self) -> None:
        if self._scene:
            self.show(self._scene)

    def _roll_call(self, scene: Scene) -> list[Text]:
        cast, decision = scene.cast, scene.frame.decision
        lines = [Text()]
        for index, role in enumerate(decision.roles if decision else ()):
            lines.append(Text.assemble(self._look.ghost_text(index), (f" {role}", art.SILVER)))
        lines += [Text()] * (len(scene.frame.ghosts) + 2 - len(lines))
        facts = (
            f"ghosts  {cast.ghosts}",
            f"evader  {evader_label(cast.evader or 'you', cast.foresight)}",
            f"seed    {cast.seed}",
        )
        return lines + [Text(fact, art.GREY) for fact in facts]


def _senses(scene: Scene, width: int) -> list[Text]:
    badge, colour, why = exposure(scene)
    lines = [Text(f" {badge} ", f"bold reverse {colour}")]
    lines += [Text(line, art.SILVER) for line in [*textwrap.wrap(why, width), ""][:2]]
    if scene.world.rules.tip_rate > 0:
        tip = scene.last_tip
        words = f"{scene.world.layout.region_name(tip[0])}, {tip[1]} ago" if tip else "none yet"
        lines.append(Text(f"{art.TIPPED} Tip: {words}", art.YELLOW if tip else art.GREY))
    if scene.cast.scenario.prior.knows(scene.cast.scenario.goals):
        lines.append(Text(f"{art.GOAL} They know the goal.", art.YELLOW))
    return lines


def _posterior(scene: Scene, width: int, room: int) -> list[Text]:
    frame, cast = scene.frame, scene.cast
    room -= 3
    count = len(frame.posterior)
    roomy = 2 * count <= room
    likeliest = sorted(range(count), key=lambda index: -frame.posterior[index])
    shown = sorted(likeliest[: room if count <= room else max(0, room - 1)])
    title = "THEY TAKE YOU FOR" if cast.evader is None else "STRATEGY POSTERIOR"
    lines = [Text(), Text("POSTERIOR (NOT USED)" if cast.sees_all else title, f"bold {art.WHITE}")]
    for index in shown:
        lines += _hypothesis(scene, index, width, roomy)
    if len(shown) < count:
        lines.append(Text(f" and {count - len(shown)} less likely", art.GREY))
    key = f"{DRAWN}drawn {CUT}cut"
    if cast.truth is not None:
        key += f" {TRUE}true"
    elif cast.evader is not None:
        key += f" {TRUE}true kind" if cast.starred is not None else f" {TRUE}not listed"
    return [*lines, Text(key, art.GREY)]


def _hypothesis(scene: Scene, index: int, width: int, roomy: bool) -> list[Text]:
    decision, chance = scene.frame.decision, scene.frame.posterior[index]
    drawn = decision is not None and decision.draw == index
    cut = decision is not None and bool(decision.kept) and index not in decision.kept
    colour = art.YELLOW if drawn else art.GREY if cut else art.WHITE
    label = Text(scene.cast.names.hypotheses[index], colour)
    star = TRUE * (scene.cast.starred == index)
    span = width - 6 if roomy else (width - 6) * 3 // 5
    label.truncate(span - len(star), overflow="ellipsis")
    label.append(star, art.CYAN)
    label.truncate(span, pad=True)
    label = Text.assemble((DRAWN if drawn else CUT if cut else " ", colour), label)
    figure = Text(f"{percent(chance):>5}", colour)
    ink = art.YELLOW if drawn else art.GREY if cut else art.MAGENTA
    if not roomy:
        return [label + Text(bar(chance, width - 6 - span), ink) + figure]
    history = _history(scene, index, width * 2 // 5)
    filled = bar(chance, width - 2 - len(history))
    return [label + figure, Text.assemble(" ", (filled, ink), " ", (history, art.BLUE))]


def bar(share: float, width: int) -> str:
    full, part = divmod(round(8 * width * share), 8)
    return ("█" * full + _EIGHTHS[part].strip()).ljust(width, "·")


def _history(scene: Scene, index: int, width: int) -> str:
    """The latest on the right. Older samples are on fixed ticks, so that the shape holds still."""
    stride = max(1, MEMORY // width) if scene.world.arena.rules.dots else 1
    moments = [*(past for past in scene.past[:-1] if past.tick % stride == 0), scene.past[-1]]
    levels = (_LEVELS[min(7, int(8 * moment.posterior[index]))] for moment in moments[-width:])
    return "".join(levels).rjust(width)
