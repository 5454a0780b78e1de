"""The file of `--out`: a line a game, in playing order, from which a batch can resume."""

import csv
import errno
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import get_args

from filelock import FileLock, Timeout

from pacpursuit.batch.plan import Plan, Task
from pacpursuit.batch.reports.tables import csv_text, inert
from pacpursuit.batch.results import Result
from pacpursuit.batch.running.sheet import ACTION_COLUMNS, COLUMNS, Line, column_names, open_sheet
from pacpursuit.game.frame import Outcome
from pacpursuit.support import InputError, PacpursuitError, Warn, plain, reason
from pacpursuit.support.numbers import seed_or_new
from pacpursuit.support.saving import replacing
from pacpursuit.support.version import VERSION

JOURNAL_FORMAT = 4
_DISK_TROUBLE = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT, errno.EIO)


def first_line(path: Path | None, resume: bool) -> Line | None:
    """The first game of a batch that is being resumed."""
    if resume and path is None:
        raise InputError("--resume needs the file to go on with, as --out FILE.csv")
    if not (resume and path and path.exists()):
        return None
    with _refusing(path), open_sheet(path) as (_, lines):
        return next((line for line in lines if not line.cut_short), None)


def batch_seed(seed: int | None, path: Path | None, resume: bool) -> int:
    """The seed given; or that of the first game of a batch being resumed; or a new one."""
    line = first_line(path, resume)
    return seed_or_new(line.number("seed") if line and seed is None else seed)


class Journal:
    def __init__(self, path: Path, plan: Plan, note: Warn) -> None:
        self._path, self._plan, self._note = path, plan, note
        self._settings = plan.fingerprint()
        scenarios = [pairing.scenario for pairing in plan.pairings]
        extended = any(one.rules.has_actions or one.mazes[0].zones for one in scenarios)
        self._extras = ACTION_COLUMNS if extended else ()
        at = COLUMNS.index("true_draws")
        swept = (key for key, _ in plan.pairings[0].swept)
        self._own = (*swept, *("series", "place") * bool(plan.series))
        self._headings = [*COLUMNS[:3], *self._own, *COLUMNS[3:at], *self._extras, *COLUMNS[at:]]
        self._cut_short: Line | None = None  # whose game comes next, and keeps the user's cells
        # Stored games whose turn has not come, as when a short last series has since grown.
        self._early: dict[Task, Result] = {}

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep a second batch from writing to the same file."""
        name = self._path.absolute().with_name(f".{self._path.name}.lock")
        lock = FileLock(name, timeout=2)
        with _refusing(self._path):
            if not name.parent.is_dir():
                raise InputError(f"{plain(self._path)}: its folder does not exist; create it first")
            try:
                lock.acquire()
            except Timeout:
                raise InputError(f"{plain(self._path)}: another batch is writing to it") from None
        try:
            yield
        finally:
            lock.release()
            name.unlink(missing_ok=True)

    def start(self, resume: bool) -> Iterator[Result]:
        """Create the file; or, to resume, yield the games in it."""
        path = self._path
        with _refusing(path):
            if not (resume and path.exists()):
                with path.open("xb") as file:
                    file.write(csv_text([self._headings]).encode())
                return
            releases, tasks = Counter[str](), self._plan.tasks()
            due, earlier = next(tasks, None), self._plan.earlier
            unnamed = earlier.release if earlier else "unknown"
            with replacing(path) as file, open_sheet(path) as (headings, lines):
                names = column_names(headings)  # the user's own columns stay where they are
                lacking = [one for one in self._headings if one.lower() not in names]
                self._headings = headings + lacking
                file.write(csv_text([self._headings]).encode())
                for line in lines:
                    if line.cut_short and due:
                        self._cut_short = line
                        break
                    result = self._result(line, due)
                    release = plain(line.text("release"))[:20] or unnamed
                    file.write(csv_text([self._cells(result, release, line)]).encode())
                    releases[release] += 1
                    self._early[result.task] = result
                    while due and due in self._early:
                        yield self._early.pop(due)
                        due = next(tasks, None)
        if cut := self._cut_short:
            held = plain(",".join(cut.cells).rstrip(","))
            self._note(f"{cut.place}: it was cut short, so its game is played again: {held}")
        self._tell_of(releases)

    def stored_or(self, result: Result) -> Result:
        return self._early.get(result.task, result)

    def append(self, results: Iterable[Result]) -> None:
        lines = []
        for result in (one for one in results if one.task not in self._early):
            lines.append(self._cells(result, VERSION, self._cut_short))
            self._cut_short = None
        try:
            with self._path.open("ab") as file:
                file.write(csv_text(lines).encode())
        except OSError as error:
            raise _cannot_write(self._path, error) from None

    def _tell_of(self, releases: Counter[str]) -> None:
        if set(releases) - {VERSION}:
            releases[VERSION] += self._plan.total - releases.total()
            spans, done = [], 0
            for release, count in (+releases).items():
                spans.append(f"games {done + 1:,} to {done + count:,} are by {release}")
                done += count
            self._note(
                f"{plain(self._path)}: {', and '.join(spans)}. Ghosts may play differently in "
                "each release, and the table counts them all; see the `release` column."
            )

    def _cells(self, result: Result, release: str, stored: Line | None) -> list[object]:
        pairing, game = self._plan.pairings[result.task.pairing], result.task.game
        values = (
            *(*pairing.names, game, self._plan.game_seed(game), result.outcome, result.ticks),
            *(result.cost(pairing.scenario), result.score, int(result.shortest)),
            *(result.true_draws, result.task.pairing),
            *(JOURNAL_FORMAT, self._settings, release, result.trick_score, result.board_score),
        )
        cells: list[object] = [*(stored.cells if stored else [""] * len(self._headings))]
        if stored:
            width = len(stored.headings)
            cells[width:width] = [""] * (len(self._headings) - width)
        names = column_names(self._headings)
        extras = (result.scans, result.dashes, list(result.zone_captures))
        for column, value in zip(COLUMNS + self._extras, values + extras, strict=False):
            cells[names.index(column)] = inert(value)
        own = (*(value for _, value in pairing.swept), *divmod(game, self._plan.series or 1))
        for column, value in zip(self._own, own, strict=False):
            cells[names.index(column.lower())] = inert(value)
        return cells

    def _result(self, line: Line, due: Task | None) -> Result:
        """`due` is the first game that the lines above have not given."""
        plan, columns = self._plan, ("format", "row", "game", "ticks", "score", "shortest")
        version, row, game, ticks, score, shortest = map(line.number, columns)
        if version > JOURNAL_FORMAT:
            raise InputError(f"{line.place}: format {version} is newer than this program reads")
        if line.text("settings") not in (self._settings, plan.earlier and plan.earlier.fingerprint):
            raise InputError(
                f"{line.place}: it was made with other settings, or by a player that has changed "
                "or cannot be compared; resume with the same scenarios, players, flags and --seed, "
                "or give a new file to --out"
            )
        if row < len(plan.pairings) and game >= plan.pairings[row].games:
            raise InputError(f"{line.place}: it holds more games than are asked for; raise --games")
        task, outcome = Task(row, game), line.text("outcome")
        is_new = due and plan.turn_of(task) >= plan.turn_of(due) and task not in self._early
        if not (is_new and row < len(plan.pairings) and outcome in get_args(Outcome)):
            raise InputError(f"{line.place}: it is damaged or repeated; delete from here on")
        tricks = line.number("trick_score") if line.text("trick_score") else None
        result = Result(task, outcome, ticks, score, bool(shortest), line.text("true_draws"))
        if self._extras:
            counts = tuple(map(int, re.findall(r"\d{1,9}", line.text("zone_captures"))))
            if len(counts) != len(plan.pairings[row].scenario.mazes[0].zones):
                raise InputError(f"{line.place}: `zone_captures` is damaged; delete from here on")
            scans, dashes = line.number("scans"), line.number("dashes")
            result = result._replace(scans=scans, dashes=dashes, zone_captures=counts)
        return result._replace(trick_score=tricks)


def _cannot_write(path: Path, error: OSError) -> PacpursuitError:
    advice = "mend that, and --resume"
    return PacpursuitError(f"{plain(path)}: cannot write to it: {reason(error)}; {advice}")


@contextmanager
def _refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except FileExistsError:
        advice = "add --resume to go on with it, or give a new name"
        raise InputError(f"{plain(path)}: the file exists; {advice}") from None
    except OSError as error:
        if error.errno in _DISK_TROUBLE:
            raise _cannot_write(path, error) from None
        raise InputError(f"{plain(path)}: cannot use it: {reason(error)}") from None
    except csv.Error as error:
        raise InputError(f"{plain(path)}: it is not a file made by --out: {error}") from None
