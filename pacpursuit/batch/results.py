"""Plays a batch's games, and keeps what its table needs of each."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pacpursuit.batch.plan import Plan, Task
from pacpursuit.game.frame import cost_of
from pacpursuit.game.game import Game
from pacpursuit.game.plugins.calls import Fault, within_time
from pacpursuit.game.scenario import Scenario
from pacpursuit.memory.knowledge import Learner
from pacpursuit.storage.replays.lines import tick_line
from pacpursuit.storage.replays.writer import header_line
from pacpursuit.support import PacpursuitError


class Result(NamedTuple):
    task: Task
    outcome: str
    ticks: int
    score: int
    shortest: bool
    true_draws: str = ""  # for each decision, `y` if it drew the true strategy and `n` if not
    replay: str = ""
    trick_score: int | None = 0  # the part of the score; None if its file did not record it
    scans: int = 0
    dashes: int = 0
    zone_captures: tuple[int, ...] = ()  # in each of the scenario's zones

    def cost(self, scenario: Scenario) -> float:
        return cost_of(self.ticks, self.outcome, self.price(scenario))

    def price(self, scenario: Scenario) -> float:
        pairs = zip(self.zone_captures, scenario.mazes[0].zones, strict=False)
        price = sum(count * zone.price for count, zone in pairs)
        return int(price) if price % 1 == 0 else price

    @property
    def board_score(self) -> int | None:
        return None if self.trick_score is None else self.score - self.trick_score


def has_shortest(scenario: Scenario) -> bool:
    """The paper's C2 is about a single chase."""
    return scenario.rules.lives == scenario.rules.levels == 1


class Job(NamedTuple):
    """All that a worker needs."""

    plan: Plan
    keep_replays: bool
    move_timeout: float


class Played(NamedTuple):
    results: list[Result]
    error: PacpursuitError | None  # what stopped the next game


def play_tasks(job: Job, tasks: Sequence[Task]) -> Played:
    results: list[Result] = []

    def play_all() -> None:
        for (pairing, _), run in groupby(tasks, job.plan.series_of):
            games, memory = [task.game for task in run], None
            if length := job.plan.series:
                memory = Learner(job.plan.pairings[pairing].scenario.blank_knowledge())
                for game in range(games[0] - games[0] % length, games[0]):  # one that is resumed
                    _play(job, Task(pairing, game), memory)
            for game in games:
                results.append(_play(job, Task(pairing, game), memory))

    try:
        if not job.plan.has_files or job.move_timeout == float("inf"):
            play_all()
        elif late := within_time(play_all, job.move_timeout):
            words = f"move() did not return in {job.move_timeout:g} s; see --move-timeout"
            seed = job.plan.game_seed(tasks[len(results)].game)
            raise Fault(f"{late.label}: {words}").at(late.tick, seed)
    except PacpursuitError as error:
        return Played(results[:], error)
    return Played(results, None)


def _play(job: Job, task: Task, memory: Learner | None) -> Result:
    pairing, keep_replay = job.plan.pairings[task.pairing], job.keep_replays
    seed, players = job.plan.game_seed(task.game), (pairing.ghosts, pairing.evader)
    game = Game(pairing.scenario, seed, *players, keep_replay, memory, keep_replay)
    path, draws, lines = [], [], [header_line(game)] if keep_replay else []
    actions, captures = Counter[str](), [0] * len(game.world.layout.zones)
    for frame in game:
        path.append(frame.evader)
        if frame.actions:
            actions.update(frame.actions)
        if "caught" in frame.events and (zone := game.world.zone_of[frame.evader]) >= 0:
            captures[zone] += 1
        if keep_replay:
            lines.append(tick_line(frame))
        if pairing.track_draws and frame.decision:
            draws.append("y" if frame.decision.draw == game.truth else "n")
    shortest = frame.outcome == "captured" and has_shortest(game.scenario)
    if shortest:
        world, ticks = game.world, np.arange(len(path))
        in_reach = world.beyond_reach(world.layout.homes)[path] <= ticks
        shortest = not in_reach[1:-1].any()
    assert frame.outcome is not None
    result = Result(task, frame.outcome, frame.tick, frame.score, shortest, "".join(draws))
    result = result._replace(replay="".join(lines), trick_score=frame.bonus)
    scans, dashes = actions["scan"], actions["dash"]
    return result._replace(scans=scans, dashes=dashes, zone_captures=tuple(captures))
