"""The side panel: what the ghosts sense, believe and intend. Each part keeps to its own lines."""

import textwrap
from collections import defaultdict
from functools import lru_cache

from rich.text import Text

from pacpursuit.explain import narration
from pacpursuit.explain.narration import percent
from pacpursuit.game.choice import evader_label
from pacpursuit.game.tricks import nearness_to_a_trick
from pacpursuit.render import look as art
from pacpursuit.render.look import CUT, DRAWN, TRUE, Look
from pacpursuit.render.scene import MEMORY, Scene
from pacpursuit.render.sprites import ghost_text
from pacpursuit.tui.widgets.lines import Lines

DOINGS_LISTED = 3  # lines
TALL = 30  # lines, from which there is room for everything
WORTH_SAYING = 0.05  # a chance of a catch, in a game with dots
_EIGHTHS, _LEVELS = " ▏▎▍▌▋▊▉", "▁▂▃▄▅▆▇█"


class Panel(Lines):
    def __init__(self, look: Look) -> None:
        super().__init__(classes="side")
        self._look = look
        self._scene: Scene | None = None
        self.words = ""  # in place of the ghosts' intentions
        self.page: Text | None = None  # in place of everything
        self.footer = ""
        self.theories = self.doings = True

    def show(self, scene: Scene) -> None:
        self._scene, (width, height) = scene, self.content_size
        width = max(width, 20)
        page = self.page and self.page.wrap(self.app.console, width - 1)
        self.show_text(*page or self._parts(scene, width, height))

    def on_resize(self) -> None:
        if self._scene:
            self.show(self._scene)

    def _parts(self, scene: Scene, width: int, height: int) -> list[Text]:
        top, bottom = _senses(scene, width), self._intentions(scene, width, height >= TALL)
        if self.words:
            wrapped = [Text(line, art.YELLOW) for line in textwrap.wrap(self.words, width - 1)]
            bottom = wrapped + [Text()] * (len(bottom) - len(wrapped))
        bottom += [Text(self.footer, art.GREY)] * bool(self.footer)
        room = height - len(top) - len(bottom)
        lines = top + (_theories(scene, width, room) if self.theories else [Text()]) + bottom
        if height >= TALL and height - len(lines) >= 5 and scene.cast.seed is not None:
            lines += _facts(scene, said=self.words + self.footer)
        return lines

    def _intentions(self, scene: Scene, width: int, tall: bool) -> list[Text]:
        """Ghosts that do the same share a line, and those at home have none."""
        doers, count = defaultdict[str, list[int]](list), len(scene.frame.ghosts)
        for ghost, doing in enumerate(narration.doings(scene) if self.doings else ()):
            if doing:
                doers[doing].append(ghost)
        lines = []
        for doing, ghosts in doers.items():
            fit = 3 * len(ghosts) + 1 + len(doing) <= width
            who = [ghost_text(self._look, ghost) for ghost in (ghosts if fit else ghosts[:1])]
            more = f"+{len(ghosts) - 1}" * (not fit and len(ghosts) > 1)
            lines.append(Text().join(who) + Text(f"{more} {doing}", art.SILVER))
        room = min(count, DOINGS_LISTED + 3 * tall)
        lines = [*lines, *[Text()] * room][:room]
        decision, dots = scene.frame.decision, scene.world.arena.rules.dots
        if not self.theories:
            return lines
        if dots and not tall:
            if decision and (decision.catch_chance or 0) >= WORTH_SAYING and scene.cast.exact_odds:
                danger = f"Chance of a catch: {percent(decision.catch_chance or 0)}"
                lines[-1] = Text(danger, art.RED)
            return lines
        quiet = decision and (decision.catch_chance or 0) < (WORTH_SAYING if dots else 0.005)
        odds = _two_lines("" if quiet else narration.odds(scene), width)
        return [*[Text()] * tall, *_two_lines(narration.bet(scene), width), *lines, *odds]


@lru_cache(maxsize=256)
def _two_lines(words: str, width: int, colour: str = art.WHITE) -> tuple[Text, ...]:
    wrapped = textwrap.wrap(words, width, max_lines=2, placeholder="…", break_on_hyphens=False)
    return tuple(Text(line, colour) for line in [*wrapped, "", ""][:2])


def _facts(scene: Scene, said: str) -> list[Text]:
    cast = scene.cast
    evader = evader_label(cast.evader or "you", cast.foresight)
    facts = ["", f"Ghosts: {cast.ghosts}", f"Evader: {evader}", f"Seed: {cast.seed}"]
    facts += [f"Difficulty: {cast.scenario.difficulty}"] * bool(cast.scenario.difficulty)
    return [Text(fact, art.GREY) for fact in facts if not fact or fact not in said]


def _senses(scene: Scene, width: int) -> list[Text]:
    (badge, colour, why), world = narration.exposure(scene), scene.world
    lines = [Text(f" {badge} ", f"bold reverse {colour}"), *_two_lines(why, width, art.SILVER)]
    if scene.yours is None and not scene.hidden:
        lines = [lines[0] + _chain(scene, width - len(lines[0])), *lines[1:], *_decoys(scene)]
    if world.rules.tip_rate > 0:
        ink = art.OLIVE if scene.last_tip else art.GREY
        lines += _two_lines(narration.last_tip(scene), width, ink)
    if world.layout.sensors:
        ink = art.ORANGE if scene.last_reading else art.GREY
        lines += _two_lines(narration.last_reading(scene), width, ink)
    if world.rules.has_actions:
        lines.append(Text(narration.deeds(scene), art.CYAN))
    if world.rules.has_rolls:
        lines += _two_lines(narration.blank_look(scene), width, art.CYAN)
    if scene.cast.scenario.prior.knows(scene.cast.scenario.goals):
        lines.append(Text(f"{art.GOAL} They know the goal.", art.YELLOW))
    return lines


def _chain(scene: Scene, width: int) -> Text:
    """The multiplier, and a meter that fills as the next trick comes."""
    frame, share = scene.frame, 0.0
    if scene.world.rules.most_chain == 1 or not scene.world.rules.trick_points:
        return Text()
    if frame.may_trick and frame.heat is not None:
        ghosts = zip(frame.ghosts, frame.modes, strict=True)
        hunters = tuple(cell for cell, mode in ghosts if mode == "hunting")
        share = nearness_to_a_trick(scene.world, hunters, frame.heat, frame.evader)
    ink, span = f"not reverse {art.YELLOW if frame.chain > 1 else art.GREY}", min(20, width - 5)
    meter = bar(share, span - 1), f"not reverse {art.CYAN}"
    return Text.assemble((f"x{frame.chain} ".rjust(width - span), ink), meter)


def _decoys(scene: Scene) -> list[Text]:
    frame, trusted = scene.frame, (f"trusted {percent(scene.frame.trust)}", art.SILVER)
    left = art.DECOY * frame.decoys if 0 < frame.decoys < 5 else f"{art.DECOY}x{frame.decoys}"
    ink = art.GREY if frame.decoy_cell is None else art.GREEN
    return [Text.assemble((f"Decoys {left:<5}", ink), trusted)] * (scene.world.rules.decoys > 0)


def _theories(scene: Scene, width: int, room: int) -> list[Text]:
    """With room, each has a line for its meaning; and with more, one for its history."""
    frame, cast, count = scene.frame, scene.cast, len(scene.frame.posterior)
    bets = frame.decision is None or frame.decision.kept
    key = [f"{DRAWN} their bet  {CUT} dropped"] if bets else []
    if cast.sees_all:
        key = ["These ghosts ignore them."]
    if cast.starred is not None:
        key.append(f"{TRUE} is {'true' if cast.truth is not None else 'nearest the truth'}")
    elif cast.evader is not None and cast.seed is not None:
        key.append("The bot follows none.")
    room -= 1 + max(1, len(key))
    each = max(1, min(3, room // count))
    likeliest = sorted(range(count), key=lambda index: -frame.posterior[index])
    shown = sorted(likeliest[: room if count <= room else max(0, room - 1)])
    spare = [[Text()] * (room - each * count > extra) for extra in (0, 1)]
    lines = [*spare[0], Text("THE GHOSTS' THEORIES", f"bold {art.WHITE}")]
    for index in shown:
        lines += _theory(scene, index, width, each)
    if len(shown) < count:
        lines.append(Text(f" and {count - len(shown)} less likely", art.GREY))
    if each == 3 and spare[1]:
        spare[1] = [Text("Blue: earlier chances.", art.GREY)]
    return lines + [Text(line, art.GREY) for line in key or [""]] + spare[1]


def _theory(scene: Scene, index: int, width: int, lines: int) -> list[Text]:
    decision, chance, names = scene.frame.decision, scene.frame.posterior[index], scene.cast.names
    drawn = decision is not None and decision.draw == index
    cut = decision is not None and bool(decision.kept) and index not in decision.kept
    colour = art.YELLOW if drawn else art.SILVER if cut else art.WHITE
    longest = max(map(len, names.hypotheses)) + 1
    span = width - 6 if lines == 3 else min(width - 9, longest)
    star = TRUE * (scene.cast.starred == index)
    mark = DRAWN if drawn else CUT if cut else " "
    label = _label(mark, names.hypotheses[index], star, span, colour)
    figure, meaning = (f"{percent(chance):>5}", colour), Text(f" {names.meanings[index]}", art.GREY)
    ink = art.YELLOW if drawn else art.GREY if cut else art.MAGENTA
    if lines < 3:
        first = Text.assemble(*label, (bar(chance, width - 6 - span), ink), figure)
        return [first, meaning][:lines]
    history = _history(scene, index, width * 2 // 5)
    filled = bar(chance, width - 2 - len(history))
    last = Text.assemble(" ", (filled, ink), " ", (history, art.BLUE))
    return [Text.assemble(*label, figure), meaning, last]


@lru_cache(maxsize=256)
def _label(mark: str, name: str, star: str, span: int, colour: str) -> tuple[tuple[str, str], ...]:
    (text := Text(name)).truncate(span - len(star), overflow="ellipsis")
    return (mark + text.plain, colour), (star.ljust(span - text.cell_len), art.CYAN)


def bar(share: float, width: int) -> str:
    full, part = divmod(round(8 * width * share), 8)
    return ("█" * full + _EIGHTHS[part].strip()).ljust(width, "·")


def _history(scene: Scene, index: int, width: int) -> str:
    """The latest on the right. Older samples are on fixed ticks, so that the shape holds still."""
    stride = max(1, MEMORY // width) if scene.world.arena.rules.dots else 1
    moments = [*(past for past in scene.past[:-1] if past.tick % stride == 0), scene.past[-1]]
    levels = (_LEVELS[min(7, int(8 * moment.posterior[index]))] for moment in moments[-width:])
    return "".join(levels).rjust(width)
