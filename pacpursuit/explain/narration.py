"""Plain words for what the ghosts sense and mean to do, made from the frame's own evidence."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from pacpursuit.render import look as art
from pacpursuit.render.scene import Scene
from pacpursuit.world import World
from pacpursuit.world.rules import takes_orders

_ROLES = {  # what a ghost is doing, and the aim that a hint gives
    "chase": ("chasing {you}", "to close in"),
    "cut off": ("cutting {you} off", "to cut it off"),
    "search": ("looking for {you}", "to look where it may be"),
    "guard": ("covering a goal", "to cover a goal"),
    "scatter": ("off to a corner", "to scatter"),
    "flee": ("running away", "to keep out of its way"),
    "wait": ("", "until this ghost is let out"),
    "go home": ("going home", "as this ghost was eaten"),
    "scan": ("about to scan", "to reach further"),
}
_DONE = {"scan": "scanned", "dash": "dashed"}
_WAYS = {art.UP: "up", art.DOWN: "down", art.LEFT: "left", art.RIGHT: "right"}
FRESH_TRAIL = 8  # ticks of quiet, after which the ghosts must guess
CLOSING_STEPS = 3  # a ghost this near at a capture took part in it
KNOWN, TRACKED, SUSPECTED = 0.99, 0.5, 0.1  # shares of the heat on the evader's own cell


class Exposure(NamedTuple):
    """How sure the ghosts are of where the evader is."""

    badge: str
    colour: str
    why: str


def exposure(scene: Scene) -> Exposure:
    frame, you = scene.frame, you_or_it(scene)
    if scene.cast.sees_all:
        return Exposure("SEEN", art.WHITE, f"These ghosts see all: nothing hides {you}.")
    if scene.yours is not None or scene.hidden:
        return _as_hunter(scene)
    if frame.seen:
        return Exposure("SEEN", art.WHITE, f"A ghost has {you} in sight.")
    if frame.heard:
        why = f"Eating gives {you} away. Empty corridors hide {you}."
        return Exposure("HEARD", art.YELLOW, why)
    assert frame.heat is not None
    chance, your = frame.heat[frame.evader], "your" if you == "you" else "its"
    if chance > KNOWN and "ready" in frame.events:
        why = f"They know {your} start." + f" Eating gives {you} away." * (frame.dots_left > 0)
        return Exposure("TRACKED", art.ORANGE, why)
    why = f"They give {your} cell {'<1%' if chance < 0.01 else percent(chance)}."
    if chance >= TRACKED:
        return Exposure("TRACKED", art.ORANGE, f"Out of sight, but {why[0].lower()}{why[1:]}")
    if steps := scene.world.distance(frame.evader, int(frame.heat.argmax())):
        why += f" Best guess {counted(steps, 'step')} off."
    if chance >= SUSPECTED:
        return Exposure("SUSPECTED", art.PINK, why)
    return Exposure("HIDDEN", art.CYAN, why)


def _as_hunter(scene: Scene) -> Exposure:
    frame = scene.frame
    assert frame.heat is not None
    if frame.seen:
        return Exposure("IN SIGHT", art.WHITE, "A ghost can see it.")
    if frame.heard:
        return Exposure("HEARD", art.YELLOW, "It has just eaten, on the brightest cell.")
    why = f"The brightest cell has a chance of {percent(frame.heat.max())}."
    return Exposure("OUT OF SIGHT", art.CYAN, why)


def hint(scene: Scene) -> str:
    """What the planner would do with a person's ghost, and why."""
    decision, yours, world = scene.frame.decision, scene.yours, scene.world
    if decision is None or yours is None:
        return ""
    cell, move = scene.frame.ghosts[yours], decision.moves[yours]
    deed = "scan" if decision.roles[yours] == "scan" else "wait"
    if move != cell:
        middle = [at for at in world.moves(cell) if move in world.moves(at)][:1]
        path = [cell, *(middle if move in world.dashes(cell) else ()), move]
        steps = (_way(world, *step) for step in pairwise(path))
        deed = ("dash " if len(path) > 2 else "go ") + ", then ".join(steps)
    aim, drawn = _ROLES[decision.roles[yours]][1], decision.draw
    state = scene.mind.observation.board.ghosts[yours] if scene.mind else None
    if deed == "wait" and state is not None and not takes_orders(world.arena, state):
        aim = "as this ghost cannot be moved on this tick"
    odds_now, why = decision.catch_chance or 0, "That is what the solver would do."
    if drawn is not None:
        name, chance = scene.cast.names.hypotheses[drawn], scene.frame.posterior[drawn]
        why = f"The bet is '{name}' ({percent(chance)})."
    why = f"The chance of a capture now is {percent(odds_now)}." if odds_now >= 0.005 else why
    return f"HINT: {deed}, {aim}. {why} Enter does it."


def _way(world: World, cell: int, other: int) -> str:
    if world.layout.rows:
        return _WAYS[world.layout.heading(cell, other) or art.LEFT]
    exits = world.moves(cell)
    few = len(exits) <= 10
    return f"by exit {exits.index(other)}" if few else f"to {world.layout.label(other)}"


def ending(scene: Scene) -> tuple[str, str]:
    """Who won, and how."""
    frame, rules, bot = scene.frame, scene.world.rules, scene.cast.evader is not None
    you, when = you_or_it(scene), f"on tick {frame.tick:,}"
    if frame.outcome == "timeout":
        return "TIME UP", f"Nobody won: {'it was' if bot else 'you were'} still free {when}."
    if frame.outcome == "captured":
        near = scene.world.beyond_reach((frame.evader,)) <= CLOSING_STEPS
        hunting = zip(frame.ghosts, frame.modes, strict=True)
        count = sum(bool(near[cell]) and mode == "hunting" for cell, mode in hunting)
        how = f"{count} ghosts cornered {you}" if count > 1 else f"A ghost caught {you}"
        life = f", on {'its' if bot else 'your'} last life" * (rules.lives > 1)
        if (index := scene.world.zone_of[frame.evader]) >= 0:
            zone = scene.world.layout.zones[index]
            life += f", in {zone.name}, at a price of {zone.price:g}"
        cheer = "THE GHOSTS WIN" if bot else "GAME OVER"
        return cheer if scene.yours is None else "YOU WIN!", f"{how} {when}{life}."
    escaped = frame.outcome == "escaped"
    mazes = "the maze" if frame.level == 1 else f"all {frame.level} levels"
    deed = "reached the goal" if escaped else f"cleared {mazes}"
    cheer = "THE EVADER WINS" if bot else "ESCAPED!" if escaped else "CLEARED!"
    return cheer, f"{you.capitalize()} {deed} {when}."


def gave_away(scene: Scene) -> tuple[str, int]:
    """For a catch: what put the ghosts on the trail, and the tick on which it did."""
    life, you = [moment for moment, _ in scene.life()], you_or_it(scene)
    told = [moment.seen or moment.heard for moment in life[1:]]
    if not any(told[:FRESH_TRAIL]):
        lost = f"They had not seen or heard {you} lately"
        return f"{lost}: they guessed, or {you} ran into one.", life[0].tick
    first = told.index(True)
    while any(told[first + 1 : first + 1 + FRESH_TRAIL]):
        first = told.index(True, first + 1)
    moment, steps = life[first + 1], counted(first + 1, "step")
    if first + FRESH_TRAIL >= len(told):
        return f"{you.capitalize()} never kept quiet and out of sight for long.", life[0].tick
    cause = f"A ghost saw {you}" if moment.seen else f"A bite gave {you} away"
    return f"{cause} {steps} before, and they kept the trail.", moment.tick


def bet(scene: Scene) -> str:
    """What the ghosts plan for."""
    decision = scene.frame.decision
    if scene.frame.restarted:
        return "No theory fitted, so they start afresh."
    if decision is None or decision.draw is None:
        return "These ghosts bet on no theory." if decision else ""
    name = scene.cast.names.hypotheses[decision.draw]
    return f"They bet {'mostly ' * decision.hedged}on '{name}'."


def doings(scene: Scene) -> list[str]:
    """For each ghost, if they give reasons. One that waits at home has none."""
    frame = scene.frame
    said = [_ROLES[role][0] for role in frame.decision.roles] if frame.decision else []
    for ghost, move in enumerate(frame.decision.moves if frame.decision and said else ()):
        if move in scene.world.dashes(frame.ghosts[ghost]):
            said[ghost] = "about to dash"
    if said and scene.yours is not None:
        said[scene.yours] = "yours to steer"
    return [words.format(you=you_or_it(scene)) for words in said]


def deeds(scene: Scene) -> str:
    """The scans and dashes of this tick."""
    counts = {verb: scene.frame.actions.count(action) for action, verb in _DONE.items()}
    done = [f"{counted(count, 'ghost')} {verb}." for verb, count in counts.items() if count]
    return " ".join(done) if len(done) < 2 else "They scanned and dashed."


def blank_look(scene: Scene) -> str:
    """How little seeing nothing means, where ghosts may fail to notice."""
    frame, rules = scene.frame, scene.world.rules
    if not frame.rolls or frame.seen or frame.outcome:
        return ""
    chances = {"step": rules.notice, "scan": 1.0, "dash": rules.dash_notice or 0.0}
    worst = min(frame.actions or ("step",), key=chances.__getitem__)
    if chances[worst] == 1:
        return ""
    return f"A {worst} overlooks {you_or_it(scene)} {percent(1 - chances[worst])} of the time."


def odds(scene: Scene) -> str:
    decision = scene.frame.decision
    if decision is None or decision.catch_chance is None:
        return ""
    chance = percent(decision.catch_chance)
    if not scene.cast.exact_odds:
        return f"Their rough guess that the plan works: {chance}"
    return f"Chance that their next move catches {you_or_it(scene)}: {chance}"


def last_tip(scene: Scene) -> str:
    if (tip := scene.last_tip) is None:
        return "There has been no tip."
    return f"A tip {_ago(tip[1])} named {scene.world.layout.region_name(tip[0])}."


def last_reading(scene: Scene) -> str:
    if (found := scene.last_reading) is None:
        return f"No sensor ({art.SENSOR}) has gone off."
    return f"{_sensors(found[0])} went off {_ago(found[1])}."


def _ago(ticks: int) -> str:
    return f"{counted(ticks, 'tick')} ago" if ticks else "just now"


def _sensors(readings: Mapping[str, int]) -> str:
    return f"'{next(iter(readings))}'" if len(readings) == 1 else f"{len(readings)} sensors"


def sensed(scene: Scene) -> list[str]:
    """A sentence for each thing that the ghosts learn on this tick."""
    frame, world = scene.frame, scene.world
    sight = f"A ghost sees {you_or_it(scene)}." if frame.seen else "No ghost sees anything."
    news = [deeds(scene), sight]
    if frame.heard:
        news.append("Something was eaten, and they know where.")
    elif frame.dots_left:
        news.append("No dot vanished.")
    if frame.noise is not None and scene.mind:
        trust = percent(scene.mind.observation.trust)
        news.append(f"They hear a noise, which they trust {trust}.")
    if frame.outcome == "escaped":
        news.append("The game ends on a goal, and they learn which.")
    if frame.tip is not None:
        news.append(f"A tip names {world.layout.region_name(frame.tip)}.")
    if frame.readings:
        news.append(f"{_sensors(frame.readings)} went off.")
    elif world.layout.sensors and "ready" not in frame.events:
        news.append("The sensors are silent, which is evidence too.")
    return [*filter(None, news)]


def clue(scene: Scene) -> str:
    frame, you = scene.frame, you_or_it(scene)
    cause = f"No ghost sees {you} where some theories expected"
    if frame.seen or frame.heard:
        sense = "see" if frame.seen else "hear"
        cause = f"They {sense} where {'it is' if you == 'it' else 'you are'}"
    elif frame.readings:
        cause = f"{_sensors(frame.readings)} went off"
    elif frame.tip is not None:
        region = scene.world.layout.region_name(frame.tip)
        cause = f"An informant's tip puts {you} in {'the ' * (' ' not in region)}{region}"
        if (truth := scene.world.rules.tip_truth) < 1:
            cause += f" (tips are false {percent(1 - truth)} of the time)"
    return cause


def what_happened(scene: Scene, since: Sequence[float]) -> str:
    """One sentence on the theory that has gained most since the chances were these."""
    frame, cause = scene.frame, clue(scene)
    at = max(range(len(since)), key=lambda index: frame.posterior[index] - since[index])
    change = f"from {percent(since[at])} to {percent(frame.posterior[at])}"
    return f"{cause}, so '{scene.cast.names.hypotheses[at]}' rises {change}."


def percent(chance: float) -> str:
    return "<1%" if 0 < chance < 0.005 else f"{chance:.0%}"


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def you_or_it(scene: Scene) -> str:
    return "you" if scene.cast.evader is None else "it"
