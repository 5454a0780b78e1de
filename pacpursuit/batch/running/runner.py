"""Runs a plan: hands out games, and takes their results back in the plan's own order."""

import itertools
import sys
import time
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

from pacpursuit.batch.plan import Plan, Task
from pacpursuit.batch.results import Job, Played, Result
from pacpursuit.batch.running.journal import Journal
from pacpursuit.batch.running.workers import Cluster, Pending, Processes, WorkerDiedError, Workers
from pacpursuit.batch.tally import Privileges, Tally
from pacpursuit.game.game import warm_up
from pacpursuit.game.idle_options import player_notes
from pacpursuit.game.players import make_bot, make_team
from pacpursuit.storage.replays.shelf import file_stem
from pacpursuit.storage.replays.writer import cannot_save, write_new
from pacpursuit.support import InputError, PacpursuitError, Warn, limits, report
from pacpursuit.support.process.cores import core_count

CHUNK_SECONDS = 0.15  # the clock sizes chunks, and never reaches a result
LARGEST_CHUNK = 200
CHUNKS_A_WORKER = 6  # in flight, so that one long game does not leave the others idle
DEATHS_IN_A_ROW = 3


@dataclass(frozen=True)
class Setup:
    """How to run a plan. None of it changes a result."""

    jobs: int | None = None
    scheduler: str | None = None
    out: Path | None = None
    resume: bool = False
    replays: Path | None = None
    move_timeout: float = limits.MOVE_SECONDS
    note: Warn = lambda _: None


def new_tally(plan: Plan, note: Warn, bound: bool = False) -> Tally:
    """An empty tally. Making it refuses any player that cannot play its scenario."""
    privileges, notes = [], []
    for pairing in plan.pairings:
        scenario = pairing.scenario
        bot, team = make_bot(pairing.evader, scenario), make_team(pairing.ghosts, scenario)
        goals = bot.strategy.goals if bot.strategy else scenario.goals
        knew_goal = (team.knows_goal or scenario.prior.knows(goals)) if goals else None
        can_trick = team.hunts_by_belief and scenario.rules.trick_points > 0
        privileges.append(Privileges(team.sees_all, bot.foresight, knew_goal, can_trick))
        notes += player_notes(scenario, pairing.ghosts, pairing.evader)
    for words in dict.fromkeys(notes):
        note(words)
    tally = Tally(plan, privileges)
    if bound:
        from pacpursuit.batch.solution import bound_on, solution_of

        for pairing, told in zip(plan.pairings, privileges, strict=True):
            best = solution_of(pairing.scenario, 1, lambda _: None)
            tally.bounds.append((best.bound, bound_on(pairing, best, told.sees_all)))
    return tally


def run(tally: Tally, setup: Setup) -> None:
    """Fill the tally. If this is interrupted, it holds the games so far."""
    plan, replays = tally.plan, setup.replays
    journal = Journal(setup.out, plan, setup.note) if setup.out else None
    with ExitStack() as stack:
        workers = stack.enter_context(closing(_workers(plan, setup)))
        if journal:
            stack.enter_context(journal.held())
            for result in journal.start(setup.resume):
                tally.add(result)
        if not setup.scheduler and tally.games < plan.total:
            for one in plan.pairings:  # before any worker starts, or each would do it again
                warm_up(one.scenario, one.ghosts, one.evader, bool(plan.series))
        report("Playing", tally.games, plan.total)
        tasks = itertools.islice(plan.tasks(), tally.games, None)
        runs = ([*run] for _, run in itertools.groupby(tasks, plan.series_of))
        for results, error in _in_order(workers, runs, setup.note):
            if replays:
                _save_replays(plan, results, replays, setup.resume)
            for result in results:
                tally.add(journal.stored_or(result) if journal else result)
            if journal:
                journal.append(results)
            if error:
                raise error
            report("Playing", tally.games, plan.total)


def default_jobs() -> int:
    return min(core_count(), limits.WINDOWS_JOBS if sys.platform == "win32" else limits.JOBS)


def _workers(plan: Plan, setup: Setup) -> Workers:
    job = Job(plan, setup.replays is not None, setup.move_timeout)
    jobs = min(setup.jobs or default_jobs(), -(-plan.total // (plan.series or 1)))
    try:
        players = (player for one in plan.pairings for player in (one.ghosts, one.evader))
        held = {part for one in players for part in (one.function, *dict(one.values).values())}
        for part in held - {None} if jobs > 1 or setup.scheduler else ():
            part.packed()
    except InputError as error:
        if setup.jobs or setup.scheduler:
            raise
        setup.note(f"{error}. Every game is played in this process.")
        jobs = 1
    if setup.scheduler:
        return Cluster(job, setup.scheduler, setup.note)
    return Processes(job, jobs) if jobs > 1 else Workers(job)


def _in_order(workers: Workers, runs: Iterator[list[Task]], note: Warn) -> Iterator[Played]:
    """Results a chunk at a time, with a bounded number in flight. A series is never split."""
    chunks: deque[list[Task]] = deque()
    pending: deque[Pending] = deque()  # for the first of the chunks
    size, played, deaths, began = 1, 0, 0, time.monotonic()
    while True:
        room = CHUNKS_A_WORKER * workers.width
        while len(chunks) < room and (chunk := list(itertools.islice(runs, size))):
            chunks.append([task for run in chunk for task in run])
        if not chunks:
            return
        try:
            while len(pending) < len(chunks):
                pending.append(workers.send(chunks[len(pending)]))
            results = pending.popleft()()
        except WorkerDiedError:
            deaths += 1
            if deaths == DEATHS_IN_A_ROW:
                seed = workers.job.plan.game_seed(chunks[0][0].game)
                fault = f"workers keep dying, at or soon after the game with seed {seed}"
                advice = "they may be short of memory, so try fewer --jobs"
                raise PacpursuitError(f"{fault}; {advice}") from None
            pending.clear()
            workers.close()
            continue
        if deaths:  # said only now, since a lost scheduler looks the same at first
            note("A worker died; its games were played again.")
        played, deaths = played + len(chunks.popleft()), 0
        seconds = max(time.monotonic() - began, 1e-6)
        rate = played / (workers.job.plan.series or 1) / workers.width / seconds
        size = max(1, min(int(rate * CHUNK_SECONDS), 2 * size, LARGEST_CHUNK))
        yield results


def _save_replays(plan: Plan, results: list[Result], folder: Path, resume: bool) -> None:
    """A batch that was stopped may have saved the replays of games whose rows it never wrote."""
    try:
        for result in results:
            pairing, seed = plan.pairings[result.task.pairing], plan.game_seed(result.task.game)
            swept = (f"{key}-{value}"[:25] for key, value in pairing.swept[:3])
            write_new(folder, file_stem(*pairing.names, *swept, seed), result.replay, share=resume)
    except OSError as error:
        raise PacpursuitError(cannot_save(folder, error)) from None
