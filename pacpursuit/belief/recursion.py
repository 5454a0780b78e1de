"""The filter's compiled steps: the paper's Lemma 3.1 and Theorem 3.1, one edge at a time."""

from typing import NamedTuple

from pacpursuit.evaders.moves import move_chances
from pacpursuit.evaders.strategy import Strategies
from pacpursuit.support.compiled import Flags, Floats, kernel, wide
from pacpursuit.world.contact import notice_chance, overlooks, touches
from pacpursuit.world.state import NOTHING, Arena, Board

# A possible cell never rounds to impossible, however long it has been unlikely.
LEAST_CHANCE = 1e-200


class Evidence(NamedTuple):
    """One observation. Cells are -1 for none."""

    before: Board
    after: Board
    seen: int
    heard: int
    escaped: int
    tip_likelihood: Floats  # (cells,)


@kernel
def weigh_moves(
    arena: Arena, evidence: Evidence, reachable: Flags, likelihood: Floats, reached: Flags
) -> None:
    """Fill `likelihood`, P(observation | the evader made this move), for each of `arena.moves`.

    It is by move, not by cell, because swapping places with a ghost is a contact.
    """
    after, going_on = evidence.after, evidence.escaped < 0  # an escape comes before all contacts
    for origin in range(len(reachable)):
        if not reachable[origin]:
            continue
        for index in range(arena.first[origin], arena.evader_end[origin]):
            target = wide(arena.moves[index])
            heard = target if evidence.before.items[target] != NOTHING else -1
            fits = heard == evidence.heard if going_on else target == evidence.escaped
            if not fits or (evidence.seen >= 0 and evidence.seen != target):
                continue
            chance, unseen = evidence.tip_likelihood[target], 1.0
            for number in range(len(after.ghosts)):
                ghost = after.ghosts[number]
                notice = notice_chance(arena, ghost)
                meets = going_on and touches(arena, ghost, origin, target)
                if meets and ghost.lethal:  # so whether it captured says whether it noticed
                    chance *= notice if ghost.touched else 1.0 - notice
                    notice = 1.0 if ghost.touched else 0.0
                elif meets != ghost.touched:
                    chance = 0.0
                if overlooks(arena, ghost, target):
                    unseen *= 1.0 - notice
            likelihood[index] = chance * (unseen if evidence.seen < 0 else 1.0 - unseen)
            reached[target] |= likelihood[index] > 0.0


@kernel
def push_forward(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    locations: Floats,
    likelihood: Floats,
    escaped: bool,
    results: Floats,
    masses: Floats,
    buffer: Floats,
) -> None:
    """For each strategy, result = F(I T location), off its goals unless it `escaped`.

    F normalises, and `masses` takes what it divides by. `locations` and `results` are
    (strategies, cells), and results start at zero. T is never built: each cell's moves are asked
    for as needed.
    """
    for strategy in range(len(locations)):
        location, result = locations[strategy], results[strategy]
        for origin in range(len(location)):
            if location[origin] > 0.0:
                first = arena.first[origin]
                count = move_chances(arena, board, strategies, strategy, origin, buffer)
                for index in range(count):
                    flow = location[origin] * buffer[0, index] * likelihood[first + index]
                    result[arena.moves[first + index]] += flow
        mass = 0.0
        for cell in range(len(result)):
            if (strategies.goal_distance[strategy, cell] == 0) != escaped:
                result[cell] = 0.0
            mass += result[cell]
        for cell in range(len(result)):
            if result[cell] > 0.0:
                result[cell] = max(result[cell] / mass, LEAST_CHANCE)
        masses[strategy] = mass


@kernel
def push_ahead(
    arena: Arena,
    board: Board,
    strategy: Strategies,
    locations: Floats,
    anything: Floats,
    mass: Floats,
    buffer: Floats,
) -> None:
    """Fill each row of `locations` from the one before, for one strategy, with no evidence."""
    for tick in range(1, len(locations)):
        before, after = locations[tick - 1 : tick], locations[tick : tick + 1]
        push_forward(arena, board, strategy, before, anything, tick < 0, after, mass, buffer)
        if mass[0] == 0.0:  # it must have reached its goal
            for cell in range(locations.shape[1]):
                after[0, cell] = before[0, cell]
