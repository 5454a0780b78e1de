"""The side panel: what the ghosts sense, believe and intend. Each part keeps to its own lines."""

import textwrap

from rich.text import Text
from textual.widgets import Static

from pacpursuit.drawing import look as art
from pacpursuit.drawing.look import CUT, DRAWN, TRUE, Look
from pacpursuit.drawing.narration import (
    bet,
    blank_look,
    deeds,
    doings,
    exposure,
    last_tip,
    odds,
    percent,
)
from pacpursuit.drawing.scene import MEMORY, Scene
from pacpursuit.drawing.sprites import ghost_text
from pacpursuit.game.choice import evader_label

GHOSTS_LISTED = 4  # at the least
_EIGHTHS, _LEVELS = " ▏▎▍▌▋▊▉", "▁▂▃▄▅▆▇█"


class Panel(Static):
    def __init__(self, look: Look) -> None:
        super().__init__(classes="side")
        self._look = look
        self._scene: Scene | None = None
        self._words, self._alone = "", False

    def show_words(self, words: str, alone: bool) -> None:
        """From the next scene on: in place of the ghosts' intentions, or of everything."""
        self._words, self._alone = words, alone

    def show(self, scene: Scene) -> None:
        self._scene, (width, height) = scene, self.content_size
        width = max(width, 20)
        top, bottom = _senses(scene, width), self._intentions(scene, width, height)
        if self._words:
            parts = self._words.split("\n")
            wrapped = [line for part in parts for line in textwrap.wrap(part, width - 1) or [""]]
            bottom = [Text(), *(Text(line, art.YELLOW) for line in wrapped)]
        if self._alone:
            self.update(Text("\n").join(bottom[1:]), layout=False)
            return
        if difficulty := scene.cast.scenario.difficulty:
            bottom.append(Text(f"Difficulty: {difficulty}", art.GREY))
        lines = top + _posterior(scene, width, height - len(top) - len(bottom)) + bottom
        if height - len(lines) >= 4 and scene.cast.seed is not None:
            lines += _facts(scene)
        for line in lines:
            line.truncate(width)
        self.update(Text("\n").join(lines), layout=False)

    def on_resize(self) -> None:
        if self._scene:
            self.show(self._scene)

    def _intentions(self, scene: Scene, width: int, height: int) -> list[Text]:
        count, said = len(scene.frame.ghosts), doings(scene)
        room = min(count, max(GHOSTS_LISTED, height - 26))
        listed = [
            ghost_text(self._look, index) + Text(f" {doing}", art.SILVER)
            for index, doing in enumerate(said[:room])
        ]
        if len(said) > room:
            listed[-1] = Text(f"and {count - room + 1} more ghosts", art.GREY)
        listed += [Text()] * (room - len(listed))
        return [Text(), *_two_lines(bet(scene), width), *listed, *_two_lines(odds(scene), width)]


def _two_lines(words: str, width: int, colour: str = art.WHITE) -> list[Text]:
    wrapped = textwrap.wrap(words, width, max_lines=2, placeholder="…", break_on_hyphens=False)
    return [Text(line, colour) for line in [*wrapped, "", ""][:2]]


def _facts(scene: Scene) -> list[Text]:
    cast = scene.cast
    evader = evader_label(cast.evader or "you", cast.foresight)
    facts = ("", f"Ghosts: {cast.ghosts}", f"Evader: {evader}", f"Seed: {cast.seed}")
    return [Text(fact, art.GREY) for fact in facts]


def _senses(scene: Scene, width: int) -> list[Text]:
    badge, colour, why = exposure(scene)
    lines = [Text(f" {badge} ", f"bold reverse {colour}"), *_two_lines(why, width, art.SILVER)]
    if scene.world.rules.tip_rate > 0:
        lines += _two_lines(last_tip(scene), width, art.OLIVE if scene.last_tip else art.GREY)
    if scene.world.rules.has_actions:
        lines.append(Text(deeds(scene), art.CYAN))
    if scene.world.rules.has_rolls:
        lines += _two_lines(blank_look(scene), width, art.CYAN)
    if scene.cast.scenario.prior.knows(scene.cast.scenario.goals):
        lines.append(Text(f"{art.GOAL} They know the goal.", art.YELLOW))
    return lines


def _posterior(scene: Scene, width: int, room: int) -> list[Text]:
    frame, cast = scene.frame, scene.cast
    key = [f"{DRAWN} drawn  {CUT} cut" + f"  {TRUE} true" * (cast.truth is not None)]
    if cast.truth is None and cast.starred is not None:
        key.append(f"{TRUE} is nearest the truth")
    elif cast.truth is None and cast.evader is not None and cast.seed is not None:
        key.append("None of these is true.")
    room -= 2 + len(key)
    count = len(frame.posterior)
    likeliest = sorted(range(count), key=lambda index: -frame.posterior[index])
    shown = sorted(likeliest[: room if count <= room else max(0, room - 1)])
    title = "THEY TAKE YOU FOR" if cast.evader is None else "STRATEGY POSTERIOR"
    lines = [Text(), Text("POSTERIOR (NOT USED)" if cast.sees_all else title, f"bold {art.WHITE}")]
    for index in shown:
        lines += _hypothesis(scene, index, width, roomy=2 * count <= room)
    if len(shown) < count:
        lines.append(Text(f" and {count - len(shown)} less likely", art.GREY))
    return lines + [Text(line, art.GREY) for line in key]


def _hypothesis(scene: Scene, index: int, width: int, roomy: bool) -> list[Text]:
    decision, chance = scene.frame.decision, scene.frame.posterior[index]
    drawn = decision is not None and decision.draw == index
    cut = decision is not None and bool(decision.kept) and index not in decision.kept
    colour = art.YELLOW if drawn else art.GREY if cut else art.WHITE
    label = Text(scene.cast.names.hypotheses[index], colour)
    star = TRUE * (scene.cast.starred == index)
    longest = max(map(len, scene.cast.names.hypotheses)) + 1
    span = width - 6 if roomy else min(width - 9, max(longest, (width - 6) * 3 // 5))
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
