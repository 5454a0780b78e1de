"""What a memory holds, for people. A sentence is left out unless the evidence bears it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pacpursuit.explain.narration import counted
from pacpursuit.game.scenario import Scenario
from pacpursuit.memory.habits import NO_COUNTS
from pacpursuit.memory.knowledge import Knowledge
from pacpursuit.render.naming import names_for
from pacpursuit.render.scene import Exhibit, Scene
from pacpursuit.support.compiled import Floats
from pacpursuit.world.world import World

SURE = 1.8  # standard errors
LEAD, LEAST_GAMES = 1.5, 3  # how many times the next a theory must be, and after how many games
LIKED, RUN_UP = 1.3, 4  # a factor that marks a habit, within this many ticks of a catch


class Portrait(NamedTuple):
    sentences: list[str]
    exhibit: Exhibit


def portrait(known: Knowledge, scenario: Scenario, you: str = "you") -> Portrait:
    """`scenario` has the prior of a stranger."""
    world, your = scenario.world(), "your" if you == "you" else "its"
    made = np.zeros(len(world.origins))
    for habit in known.habits.values():
        counts = habit.counts.get(world.layout.digest, NO_COUNTS)
        np.add.at(made, np.minimum(counts.keys & (2**32 - 1), len(made) - 1), counts.made)
    arrows = _usual_moves(world, made)
    sentences = [f"They have seen {known.games:,} of {your} games here."]
    if arrows:
        cells = counted(len(arrows), "cell")
        sentences.append(f"{your.capitalize()} usual way is marked on {cells}.")
    if (style := _style(known, scenario)) is not None:
        _, names, meanings = names_for(scenario)
        sentences.append(f"They take {you} for a {names[style]}, who {meanings[style]}.")
    if gain := _gain(known):
        likelier = f"{gain:.0%} likelier than they would a stranger's"
        sentences.append(f"They find {your} moves {likelier}.")
    if len(sentences) == 1:
        sentences.append("Nothing stands out yet.")
    visits = np.bincount(world.origins, made, world.size).astype(float)
    return Portrait(sentences, Exhibit(visits, arrows=arrows))


def clear_leader(shares: Sequence[float]) -> int | None:
    """The one with at least half, if it is well ahead of the next."""
    first, *rest = sorted(range(len(shares)), key=lambda at: -shares[at])
    ahead = bool(rest) and shares[first] >= LEAD * shares[rest[0]]
    return first if ahead and shares[first] >= sum(shares) / 2 else None


def caught_by_habit(scene: Scene) -> bool:
    """Whether a learnt habit was the ghosts' main theory, and foretold one of the last moves."""
    past = scene.past[-RUN_UP - 2 :]
    if "caught" not in scene.frame.events or len(past) < 3:
        return False
    for one, chance in zip(scene.cast.scenario.prior.hypotheses, past[-2].posterior, strict=True):
        if one.learnt and chance >= 0.5:
            entries = one.likings.get(scene.world.layout.digest, ())
            liked = {entry[:3] for entry in entries if entry[3] >= LIKED}
            cells = [moment.evader for moment in past]
            turns = zip(cells, cells[1:], cells[2:], strict=False)
            return any({turn, (None, *turn[1:])} & liked for turn in turns)
    return False


def _usual_moves(world: World, made: Floats) -> list[tuple[int, int]]:
    """From each cell, a move that is made more often than all its others together."""
    moves = world.arena.moves
    made = made * (moves != world.origins)
    total = np.bincount(world.origins, made, world.size)[world.origins]
    usual = np.flatnonzero(2 * made - total > SURE * np.sqrt(total))
    return list(zip(world.origins[usual].tolist(), moves[usual].tolist(), strict=True))


def _style(known: Knowledge, scenario: Scenario) -> int | None:
    hypotheses = scenario.prior.hypotheses
    shares = [known.styles.get(one.name, 0.0) for one in hypotheses]
    thin = known.games < LEAST_GAMES or not any(shares)
    return None if thin or any(one.goals for one in hypotheses) else clear_leader(shares)


def _gain(known: Knowledge) -> float:
    """By how much the memory raised the chance of a move, in games that it had not yet seen."""
    if len(known.gains) < LEAST_GAMES:
        return 0.0
    ticks, gains = np.array(known.gains).T
    mean = gains.sum() / ticks.sum()
    error = (gains - mean * ticks).std(ddof=1) / ticks.mean() / math.sqrt(len(ticks))
    return math.expm1(mean) if mean > max(0.005, (SURE + 3 / len(ticks)) * error) else 0.0
