"""What a memory holds, for people. A sentence is left out unless the evidence bears it."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pacpursuit.evaders.bots import chances_of
from pacpursuit.evaders.moves import motion_on
from pacpursuit.game.scenario import Scenario
from pacpursuit.memory.knowledge import Knowledge
from pacpursuit.memory.usual import SURE, moves_made, opening, usual_moves
from pacpursuit.render.naming import names_for
from pacpursuit.render.scene import Exhibit, Scene
from pacpursuit.world.state import NOTHING

LEAD, LEAST_GAMES = 1.5, 3  # how many times the next a theory must be, and after how many games
RUN_UP, AHEAD = 4, 12  # ticks: before a catch, and of the way that is expected
MUCH = 0.15  # a gain in the chance of each move


class Portrait(NamedTuple):
    sentences: list[str]
    exhibit: Exhibit


def portrait(known: Knowledge, scenario: Scenario, you: str = "you", level: int = 1) -> Portrait:
    """`scenario` has the prior of a stranger."""
    world, your = scenario.world(level), "your" if you == "you" else "its"
    arrows, goes = usual_moves(known, world), "you go" if you == "you" else "it goes"
    sentences = [f"They have seen {known.games:,} of {your} games here."]
    if arrows:
        sentences.append(f"The arrows are the way that {goes} most often on {world.layout.name}.")
    if scenario.rules.habit_points and opening(known, world):
        sentences.append(f"They know {your} opening. A ghost will lie in wait on it.")
    if (style := _style(known, scenario)) is not None:
        _, names, meanings = names_for(scenario)
        kind = f"a {names[style]}, who {meanings[style]}"
        sentences.append(f"Habits aside, they take {you} for {kind}.")
    if gain := _gain(known):
        much = "much" if gain > MUCH else "a little"
        sentences.append(f"They guess {your} moves {much} better than a stranger's.")
    if len(sentences) == 1:
        sentences.append("Nothing stands out yet.")
    visits = np.bincount(world.origins, moves_made(known, world), world.size).astype(float)
    return Portrait(sentences, Exhibit(visits, arrows=arrows))


def clear_leader(shares: Sequence[float]) -> int | None:
    """The one with at least half, if it is well ahead of the next."""
    first, *rest = sorted(range(len(shares)), key=lambda at: -shares[at])
    ahead = bool(rest) and shares[first] >= LEAD * shares[rest[0]]
    return first if ahead and shares[first] >= sum(shares) / 2 else None


def caught_by_habit(scene: Scene, known: Knowledge) -> bool:
    """Whether a habit was the ghosts' main theory, and the last moves kept to the usual way."""
    past, hypotheses = scene.past[-RUN_UP - 1 :], scene.cast.scenario.prior.hypotheses
    if "caught" not in scene.frame.events or len(past) < 3:
        return False
    habit = np.dot([one.learnt for one in hypotheses], past[-2].posterior)
    moves = {(one.evader, after.evader) for one, after in pairwise(past)}
    return bool(habit >= 0.5) and 2 * len(moves & {*usual_moves(known, scene.world)}) >= len(moves)


def expected_way(scene: Scene) -> list[tuple[int, int]]:
    """From their best guess, the moves that their theories together make likeliest."""
    if scene.mind is None:
        return []
    belief, world, board = scene.mind.belief, scene.world, scene.mind.observation.board.copy()
    state = int((belief.posterior @ belief.states[: len(belief.posterior)]).argmax())
    headed, motion = belief.strategies.headed, motion_on(world, board, belief.strategies)
    way = [int(world.arena.moves[state]), int(world.origins[state])] if headed else [state, state]
    for _ in range(AHEAD):
        each = [chances_of(motion, row, *way[-2:]) for row in range(len(belief.posterior))]
        moves = world.evader_moves(way[-1])
        way.append(moves[int((belief.posterior @ each)[: len(moves)].argmax())])
        board.items[way[-1]] = NOTHING
    return [(cell, onward) for cell, onward in pairwise(way[1:]) if cell != onward]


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
