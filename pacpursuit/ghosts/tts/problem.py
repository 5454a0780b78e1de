"""What the search is given, and its scratch space."""

from typing import Any, NamedTuple

import numpy as np

from pacpursuit.belief.news import Sources
from pacpursuit.evaders.arrays import Strategies
from pacpursuit.evaders.moves import move_buffer
from pacpursuit.ghosts.tts.cost_to_go import CostsToGo
from pacpursuit.support.compiled import Cells, Floats, Ints, Records, Shorts, record
from pacpursuit.world import Arena, Board, Observation
from pacpursuit.world.actions import Actions, actions_in
from pacpursuit.world.state import GHOST

PARTICLE = record(
    weight=np.float32,
    lost=np.float32,  # the share that no news and no other ghost has found on this tick
    others=np.float32,  # its cost-to-go for the ghosts that are not being planned
    cell=np.uint32,
    origin=np.uint32,
    bite=np.int32,  # the last thing that it ate on the way, or -1
    beyond=np.int16,  # its steps from the quarry
    table=np.int16,
    number=np.uint16,  # the greatest `effort` still fits
    strategy=np.uint16,
)
BITE = record(cell=np.uint32, item=np.uint32, before=np.int32, dots=np.int32)
STEP = record(
    spent=np.float64,  # on particles that are done with, and on the ticks of the rest
    score=np.float64,  # that, and the cost-to-go of the rest
    action=np.uint32,
    parent=np.uint32,  # the lane that it goes on from
    live=np.uint32,  # particles still at large
    bound_for=np.int32,  # where the quarry can be met; -1 once the path has looked there
    as_planned=np.bool_,  # it has kept to the last plan
)


class Particles(NamedTuple):
    listed: Records  # of PARTICLE
    moves: Ints  # (ticks, particles); the cell that each comes to, or -1 until first needed
    bites: Records  # of BITE: what they eat on all paths, each linked to its eater's last
    lots: Floats  # (ticks + 1,); uniform numbers
    slots: Cells  # (cells,); where each was last put in a list
    buffer: Floats


class Beam(NamedTuple):
    """A lane holds one of the paths that are kept."""

    future: Board
    ghosts: Records  # (depth, ghosts); before each tick of the plan
    live: Records  # (2, lanes, room) of PARTICLE: before and after the evader's next move
    kept: Records  # (depth + 1, lanes) of STEP
    tried: Records  # (lanes * most actions,) of STEP
    guarded: Shorts  # (cells,); steps from the nearest of the other ghosts
    track: Ints  # (depth,); the quarry's likely cells
    shares: Floats  # (cells + 1,)


class Problem(NamedTuple):
    arena: Arena
    actions: Actions
    strategies: Strategies
    costs: CostsToGo
    sources: Sources
    particles: Particles
    plan: Ints  # (depth + 1, ghosts) of actions; the first row is where they stand
    beam: Beam
    sweep: float  # ticks that it would take to look everywhere that the evader may be
    found: float  # from 0 to 1: how surely one look would cover that
    waited: float  # ticks of this life. A stand-off is expected to last as long again.
    drawn: int  # the hypothesis that leads the plan, or -1


def scratch(seen: Observation, depth: int, lanes: int, most: int) -> tuple[Particles, Beam]:
    cells, new, tried = seen.world.size, np.empty, lanes * actions_in(seen.world).most
    lists: Any = new(most, PARTICLE), new((depth, most), "i4"), new(depth * lanes * most, BITE)
    spare: Any = new(depth + 1), np.zeros(cells, "u4"), move_buffer(seen.world)
    states: Any = new((depth, len(seen.ghosts)), GHOST), new((2, lanes, 2 * most), PARTICLE)
    steps: Any = new((depth + 1, lanes), STEP), new(tried, STEP)
    rows: Any = new(cells, "i2"), new(depth, "i4"), new(cells + 1)
    return Particles(*lists, *spare), Beam(seen.board.copy(), *states, *steps, *rows)
