"""`minimax-q`: train once, keep the policy on disk, and play it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from pacpursuit.belief.draw import pick
from pacpursuit.ghosts.minimax_q import learning
from pacpursuit.ghosts.minimax_q.matrix_game import solver_buffers
from pacpursuit.ghosts.team import Briefing, Decision, Reflex
from pacpursuit.support import report
from pacpursuit.support.caches import Arrays, kept
from pacpursuit.support.compiled import Singles
from pacpursuit.support.validation import Model
from pacpursuit.world import Observation, World
from pacpursuit.world.distances import random_best_move
from pacpursuit.world.state import FAR

MOST_STATES = 70_000_000
TABLE_BYTES = 400_000_000
EPISODES_A_BATCH = 1000


class MinimaxOptions(Model):
    episodes: int = Field(default=300_000, ge=1, le=10**8)
    explore: float = Field(default=0.5, gt=0, lt=1)
    discount: float = Field(default=0.95, gt=0, lt=1)
    seed: int = Field(default=0, ge=0)  # of the training, which every game of a batch shares


class Policy(NamedTuple):
    states: NDArray[np.int64]  # (visited,), ascending
    mixes: Singles  # (visited, joint moves)


class MinimaxQ(Reflex):
    Options = MinimaxOptions
    options: MinimaxOptions
    sees_all = knows_goal = True

    def __init__(self, options: MinimaxOptions, briefing: Briefing) -> None:
        super().__init__(options, briefing)
        world = briefing.world
        if world.rules.name != "grid" or any(world.layout.tiles.strip(" -=")):
            raise ValueError("it learns runs to a goal, with no dots; try it on grid-10")
        if world.rules.ghost_speed < 1:
            raise ValueError("its states do not hold whose turn it is; leave ghost_speed at 1")
        states = world.size ** (len(world.layout.homes) + 1)
        if states > MOST_STATES or world.most_moves ** len(world.layout.homes) > 1000:
            raise ValueError(
                f"{states:.2g} states with up to {world.most_moves} moves each are too many to "
                f"tabulate (the limit is {MOST_STATES:.0e}); use a smaller world or fewer pursuers"
            )
        if world.layout.scattered:
            raise ValueError("it learns from one start; name the cells of pursuer_starts")

    @cached_property
    def _policy(self) -> Arrays:
        return kept(train, self.briefing.world, self.briefing.goals, self.options)

    def decide(self, observation: Observation, rng: np.random.Generator) -> Decision:
        assert observation.seen is not None
        world, ghosts, (states, mixes) = observation.world, observation.ghosts, self._policy
        cells = np.array(ghosts, np.int32)
        order = np.argsort(cells, kind="stable")
        state = learning.state_number(world.size, observation.seen, cells)
        row = min(int(np.searchsorted(states, state)), len(states) - 1)
        if states[row] != state:  # never learnt: the mix is still uniform
            moves = (random_best_move(world.arena, at, at, 0, rng.random()) for at in ghosts)
            return Decision(tuple(moves))
        joint = pick(mixes[row].astype(np.float64), rng.random())
        learning.apply_joint_move(world.arena, joint, cells)
        return Decision(tuple(cells[np.argsort(order)].tolist()))


def train(world: World, goals: tuple[int, ...], options: MinimaxOptions) -> Policy:
    ghosts, replies = len(world.layout.homes), world.most_moves
    joints, states = replies**ghosts, world.size ** (ghosts + 1)
    rows = min(states, TABLE_BYTES // (4 * (joints + 1) * (replies + 1)))
    shapes = (joints, replies), (), (joints,), (replies,)
    learnt = (np.zeros((rows, *shape), np.float32) for shape in shapes)
    table = learning.Table(np.full(states, -1, np.int32), np.zeros(1, np.int32), *learnt)
    ticks = 2 * int(world.arena.distance[world.arena.distance < FAR].max()) + 1  # of an episode
    board = world.new_board(0, 1)
    board.ghosts["wait"] = 0
    cells, trail = np.zeros(ghosts, np.int32), np.zeros((ticks, 5), np.int32)
    scratch = board, cells, trail, *solver_buffers(joints, replies), np.zeros((2, joints))
    to_goal, rng = world.distance_to(goals), np.random.default_rng(options.seed)
    for done in range(0, options.episodes, EPISODES_A_BATCH):
        report("Training minimax-q", done, options.episodes)
        count = min(EPISODES_A_BATCH, options.episodes - done)
        starts = rng.choice(world.size, count, p=world.start_prior).astype(np.int32)
        uniforms, explore = rng.random((count, ticks, 2)), options.explore
        lesson = learning.Lesson(to_goal, starts, uniforms, explore, options.discount, *scratch)
        learning.learn(world.arena, table, lesson)
    report("Training minimax-q", options.episodes, options.episodes)
    visited = np.flatnonzero(table.row_of >= 0)
    mixes = table.ghost_mix[table.row_of[visited]]
    solved = mixes.any(axis=1)
    return Policy(visited[solved], mixes[solved])
