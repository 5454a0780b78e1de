"""The filter's compiled steps: the paper's Lemma 3.1 and Theorem 3.1, one edge at a time."""

from typing import NamedTuple

from pacpursuit.evaders.moves import move_chances
from pacpursuit.evaders.tabulation import REVERSE, Strategies
from pacpursuit.support.compiled import Bytes, Flags, Floats, inline, kernel, wide
from pacpursuit.world.contact import notice_chance, overlooks, touches
from pacpursuit.world.state import NOTHING, Arena, Board, evader_span

# A possible cell never rounds to impossible, however long it has been unlikely.
LEAST_CHANCE = 1e-200


class Evidence(NamedTuple):
    """One observation. Cells are -1 for none."""

    items: Bytes  # before the move
    after: Board
    seen: int
    heard: int
    escaped: int
    by_cell: Floats  # (cells,); the chance of the tip and the readings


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
            heard = target if evidence.items[target] != NOTHING else -1
            fits = heard == evidence.heard if going_on else target == evidence.escaped
            if not fits or (evidence.seen >= 0 and evidence.seen != target):
                continue
            chance, unseen = evidence.by_cell[target], 1.0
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
            if evidence.seen >= 0:  # a tracker may be told of a sighting that no ghost made
                unseen = 1.0 - unseen if unseen < 1.0 else 1.0
            likelihood[index] = chance * unseen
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
    (strategies, states), and results start at zero. T is never built: each state's moves are
    asked for as needed.
    """
    headed, cells = strategies.turns.shape[1] > 0, len(arena.evader_end)
    for strategy in range(len(locations)):
        location, result = locations[strategy], results[strategy]
        for origin in range(cells):
            start, states = state_span(arena, headed, origin)
            chance = 0.0
            for back in range(states):
                chance += location[start + back]
                # A strategy with no heading moves all of a cell's states at once.
                if chance > 0.0 and (back == states - 1 or strategies.about[strategy].headed):
                    first = arena.first[origin]
                    previous = wide(arena.moves[first + back])
                    count = move_chances(
                        arena, board, strategies, strategy, origin, previous, buffer
                    )
                    for index in range(count):
                        move = first + index
                        state = strategies.turns[REVERSE, move] if headed else arena.moves[move]
                        result[state] += chance * buffer[0, index] * likelihood[move]
                    chance = 0.0
        mass = 0.0
        for cell in range(cells):
            start, states = state_span(arena, headed, cell)
            for state in range(start, start + states):
                if (strategies.goal_distance[strategy, cell] == 0) != escaped:
                    result[state] = 0.0
                mass += result[state]
        for state in range(len(result)):
            if result[state] > 0.0:
                result[state] = max(result[state] / mass, LEAST_CHANCE)
        masses[strategy] = mass


@inline
def state_span(arena: Arena, headed: bool, cell: int) -> tuple[int, int]:
    """Where this cell's states begin, and how many it has."""
    return evader_span(arena, cell) if headed else (wide(cell), wide(1))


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
            for state in range(locations.shape[1]):
                after[0, state] = before[0, state]
