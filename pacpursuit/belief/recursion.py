"""The filter's compiled steps: the paper's Lemma 3.1 and Theorem 3.1, one edge at a time."""

from typing import NamedTuple

import numpy as np

from pacpursuit.evaders.arrays import REVERSE, Motion
from pacpursuit.evaders.moves import move_chances
from pacpursuit.evaders.styles import hold_board
from pacpursuit.support.compiled import Bytes, Flags, Floats, Records, inline, kernel, wide
from pacpursuit.world import Arena
from pacpursuit.world.contact import notice_chance, overlooks, touches
from pacpursuit.world.state import NOTHING

# A possible cell never rounds to impossible, however long it has been unlikely.
LEAST_CHANCE = 1e-200


class Evidence(NamedTuple):
    """One observation. Cells are -1 for none."""

    items: Bytes  # before the move
    ghosts: Records  # after it
    by_cell: Floats  # (cells,); the chance of the tip and the readings
    trust: float
    seen: int
    heard: int
    escaped: int
    noise: int


class Rows(NamedTuple):
    """A belief's numbers."""

    log_weights: Floats  # (rows,); logs, so that a long game cannot underflow
    states: Floats  # (rows, states); a row is zero once its strategy is ruled out
    reachable: Flags  # (cells,); where any evader at all could be


class Sums(NamedTuple):
    """What a belief's weights and states add up to."""

    posterior: Floats  # (hypotheses,)
    shares: Floats  # (rows,); the same with the doubts
    heat: Floats  # (cells,)


@kernel
def filter_step(
    motion: Motion, evidence: Evidence, before: Rows, after: Rows, likelihood: Floats, sums: Sums
) -> bool:
    """Weigh, push forward and add up. Returns whether any hypothesis is left."""
    log_weights, states, reached = after
    weigh_moves(motion.arena, evidence, before.reachable, likelihood, reached)
    push_forward(motion, before.states, likelihood, evidence.escaped >= 0, states, log_weights)
    for row in range(len(log_weights)):
        log_weights[row] = before.log_weights[row] + np.log(log_weights[row])
    return add_up(motion.arena, log_weights, states, sums)


@kernel
def add_up(arena: Arena, log_weights: Floats, states: Floats, sums: Sums) -> bool:
    """Fill the sums, whose heat starts at zero. Returns whether any hypothesis is left."""
    for chances in (sums.posterior, sums.shares):
        most, total = -np.inf, 0.0
        for row in range(len(chances)):
            most = max(most, log_weights[row])
        if most == -np.inf:
            return False
        for row in range(len(chances)):
            chances[row] = np.exp(log_weights[row] - most)
            total += chances[row]
        for row in range(len(chances)):
            chances[row] /= total
    for row in range(len(sums.posterior)):
        for cell in range(len(sums.heat)):
            start, count = state_span(arena, states.shape[1] > len(sums.heat), cell)
            for state in range(start, start + count):
                sums.heat[cell] += sums.posterior[row] * states[row, state]
    return True


@kernel
def weigh_moves(
    arena: Arena, evidence: Evidence, reachable: Flags, likelihood: Floats, reached: Flags
) -> None:
    """Fill `likelihood`, P(observation | the evader made this move), for each of `arena.moves`.

    It is by move, not by cell, because swapping places with a ghost is a contact.
    """
    for cell in range(len(reachable)):  # most moves have the chance of a stay on their target
        wanted = False
        for move in range(arena.first[cell], arena.first[cell + 1]):
            wanted |= reachable[arena.moves[move]]
        likelihood[arena.first[cell]] = _likelihood(arena, evidence, cell, cell) if wanted else 0.0
    for origin in range(len(reachable)):
        taken = False  # by a ghost, which the evader may then have swapped with
        for number in range(len(evidence.ghosts)):
            taken |= evidence.ghosts[number].arrival == origin
        for move in range(arena.first[origin], arena.evader_end[origin] * reachable[origin]):
            target = wide(arena.moves[move])
            likelihood[move] = likelihood[arena.first[target]]
            if taken:
                likelihood[move] = _likelihood(arena, evidence, origin, target)
            reached[target] |= likelihood[move] > 0.0
    false = (1.0 - evidence.trust) / (len(reachable) - 1)  # a false noise may be on any other cell
    for origin in range(len(reachable) * (evidence.noise >= 0)):
        for move in range(arena.first[origin], arena.evader_end[origin]):
            likelihood[move] *= evidence.trust if origin == evidence.noise else false


@inline
def _likelihood(arena: Arena, evidence: Evidence, origin: int, target: int) -> float:
    going_on = evidence.escaped < 0  # an escape comes before all contacts
    heard = target if evidence.items[target] != NOTHING else -1
    fits = heard == evidence.heard if going_on else target == evidence.escaped
    if not fits or (evidence.seen >= 0 and evidence.seen != target):
        return 0.0
    chance, unseen = evidence.by_cell[target], 1.0
    for number in range(len(evidence.ghosts)):
        ghost = evidence.ghosts[number]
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
    return float(chance * unseen)


@kernel
def push_forward(
    motion: Motion, rows: Floats, likelihood: Floats, escaped: bool, results: Floats, masses: Floats
) -> None:
    """For each strategy, result = F(I T location), off its goals unless it `escaped`.

    F normalises, and `masses` takes what it divides by. `rows` and `results` are
    (strategies, states), and results start at zero. T is never built: each state's moves are
    asked for as needed.
    """
    arena, _, strategies, buffer = motion
    headed, cells, slow = strategies.turns.shape[1] > 0, len(arena.evader_end), False
    for strategy in range(len(rows)):
        location, result = rows[strategy], results[strategy]
        fixed = strategies.about[strategy].fixed
        slow |= fixed < 0 or headed
        for origin in range(cells * (fixed >= 0 and not headed)):  # the usual case: a product
            if location[origin] > 0.0:
                for move in range(arena.first[origin], arena.evader_end[origin]):
                    flow = location[origin] * strategies.numbers[np.uint32(fixed + move)]
                    result[arena.moves[move]] += flow * likelihood[move]
    hold_board(buffer, True)
    for origin in range(cells * slow):
        (start, states), first = state_span(arena, headed, origin), arena.first[origin]
        for strategy in range(len(rows)):
            about, chance = strategies.about[strategy], 0.0
            for back in range(states * (about.fixed < 0 or headed)):
                chance += rows[strategy, start + back]
                # A strategy with no heading moves all of a cell's states at once.
                if chance > 0.0 and (back == states - 1 or about.headed):
                    last = wide(arena.moves[first + back])
                    for index in range(move_chances(motion, strategy, origin, last)):
                        move = first + index
                        state = strategies.turns[REVERSE, move] if headed else arena.moves[move]
                        results[strategy, state] += chance * buffer[0, index] * likelihood[move]
                    chance = 0.0
    hold_board(buffer, False)
    for strategy in range(len(rows)):
        result, mass = results[strategy], 0.0
        for cell in range(cells):
            if (strategies.goal_distance[strategy, cell] == 0) != escaped:
                start, states = state_span(arena, headed, cell)
                for state in range(start, start + states):
                    result[state] = 0.0
        for state in range(len(result)):
            mass += result[state]
        for state in range(len(result)):
            if result[state] > 0.0:
                result[state] = max(result[state] / mass, LEAST_CHANCE)
        masses[strategy] = mass


@inline
def state_span(arena: Arena, headed: bool, cell: int) -> tuple[int, int]:
    """Where this cell's states begin, and how many it has."""
    first = wide(arena.first[cell])
    return (first, wide(arena.first[cell + 1]) - first) if headed else (wide(cell), wide(1))


@kernel
def push_ahead(motion: Motion, rows: Floats, anything: Floats, mass: Floats) -> None:
    """Fill each row of `rows` from the one before, for one strategy, with no evidence."""
    for tick in range(1, len(rows)):
        before, after = rows[tick - 1 : tick], rows[tick : tick + 1]
        push_forward(motion, before, anything, tick < 0, after, mass)
        if mass[0] == 0.0:  # it must have reached its goal
            for state in range(rows.shape[1]):
                after[0, state] = before[0, state]
