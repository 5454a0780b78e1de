"""The part of a belief that plans are tried on: (strategy, cell) states, and the moves between."""

from typing import NamedTuple

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.evaders.moves import move_buffer, move_chances
from pacpursuit.evaders.strategy import Strategies
from pacpursuit.support.compiled import Floats, Ints, Records, Shorts, direct, inline, kernel, wide
from pacpursuit.world.contact import swaps, swaps_matter
from pacpursuit.world.state import Arena, Board, evader_span

ROOM = 2  # for the states that those sampled can reach, as a multiple of the budget

STATE = np.dtype(
    [
        ("mass", np.float64),
        ("strategy", np.uint32),
        ("cell", np.uint32),
        ("first_link", np.uint32),
        ("end_link", np.uint32),
    ],
    align=True,
)
LINK = np.dtype([("chance", np.float64), ("to", np.uint32)], align=True)


class States(NamedTuple):
    """A state with no links stays put, and so does a move to a state that found no room."""

    listed: Records  # of STATE
    links: Records  # of LINK; one for each of a state's moves
    number: Ints  # (strategies, cells): a state's place in the list, or -1
    buffer: Floats


def sample_states(
    belief: Belief, board: Board, gap: Shorts, depth: int, budget: int, luck: float
) -> States:
    """About `budget` states, or all there are, and where they can be within `depth` ticks."""
    world, joint = belief.world, belief.posterior[:, None] * belief.location
    room = min(joint.size, ROOM * budget)
    links = min(room * world.most_moves, len(joint) * len(world.arena.moves))
    number = np.empty(joint.shape, np.int32)
    states = States(np.empty(room, STATE), np.empty(links, LINK), number, move_buffer(world))
    sample = _Sample(joint, gap, depth, budget, luck)
    count, linked = _gather(world.arena, board, belief.strategies, sample, depth, states)
    return States(states.listed[:count], states.links[:linked], number, states.buffer)


class _Sample(NamedTuple):
    joint: Floats  # (strategies, cells)
    gap: Shorts  # (cells,); beyond the ghosts' sight
    reach: int  # cells this near get half of the budget, however little they hold
    budget: int
    luck: float


@direct
@kernel
def _gather(
    arena: Arena, board: Board, strategies: Strategies, sample: _Sample, depth: int, states: States
) -> tuple[int, int]:
    count, linked, links = _thin(sample, states), 0, 0
    for tick in range(depth + 1):
        known = count
        for index in range(linked, known):
            state = states.listed[index]
            strategy, cell = wide(state.strategy), wide(state.cell)
            first, moves = evader_span(arena, cell)
            state.first_link = state.end_link = links
            if tick == depth or links + moves > len(states.links):
                continue
            move_chances(arena, board, strategies, strategy, cell, states.buffer)
            for move in range(moves):
                target, link = wide(arena.moves[first + move]), states.links[links + move]
                link.chance = states.buffer[0, move]
                wanted = link.chance > 0.0 or depth > 1  # later, it may react and go elsewhere
                if wanted and states.number[strategy, target] < 0 and count < len(states.listed):
                    _add(states, count, strategy, target, 0.0)
                    count += 1
                known_as = states.number[strategy, target]
                link.to = index if known_as < 0 else known_as
            links += moves
            state.end_link = links
        linked = known
    return count, links


@inline
def _thin(sample: _Sample, states: States) -> int:
    """Systematic sampling by the square root of the belief, since escapes happen in its tails."""
    joint, gap, reach, budget, luck = sample
    near = far = 0.0
    for strategy in range(len(joint)):
        for cell in range(len(gap)):
            states.number[strategy, cell] = -1
            if joint[strategy, cell] > 0.0:
                root = np.sqrt(joint[strategy, cell])
                near, far = (near + root, far) if gap[cell] <= reach else (near, far + root)
    share = budget / 2 if near > 0.0 and far > 0.0 else budget
    count = wide(0)
    for strategy in range(len(joint)):
        for cell in range(len(gap)):
            mass = joint[strategy, cell]
            if mass > 0.0:
                chance = min(1.0, np.sqrt(mass) * share / (near if gap[cell] <= reach else far))
                luck += chance
                if luck >= 1.0 and count < len(states.listed):
                    luck -= 1.0
                    _add(states, count, strategy, cell, mass / chance)
                    count += 1
    return count


@inline
def _add(states: States, index: int, strategy: int, cell: int, mass: float) -> None:
    state = states.listed[index]
    state.strategy, state.cell, state.mass = strategy, cell, mass
    states.number[strategy, cell] = index


@inline
def swap_link(arena: Arena, states: States, strategy: int, origin: int, target: int) -> int:
    """The link by which this strategy would swap with a ghost's move and be caught, or -1."""
    index = states.number[strategy, target]
    if index < 0 or origin == target or not swaps_matter(arena):
        return -1
    state = states.listed[index]
    for link in range(state.first_link, state.end_link):
        if swaps(arena, origin, target, target, wide(states.listed[states.links[link].to].cell)):
            return wide(link)
    return -1
