"""The file of `--out`: a line a game, in playing order, from which a batch can resume."""

import csv
import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import get_args

from filelock import FileLock, Timeout

from pacpursuit.batch.plan import Plan, Task
from pacpursuit.batch.reports.tables import csv_text
from pacpursuit.batch.results import Result
from pacpursuit.files.text import encoding_of
from pacpursuit.game.frame import Outcome
from pacpursuit.support.errors import InputError, plain, reason
from pacpursuit.support.numbers import seed_or_new

JOURNAL_FORMAT = 1
COLUMNS = (
    *("scenario", "ghosts", "evader", "game", "seed", "outcome", "ticks", "cost", "score"),
    *("shortest", "true_draws", "row", "format", "settings"),
)


def batch_seed(seed: int | None, path: Path | None, resume: bool) -> int:
    """The seed given; or that of the first game of a batch being resumed; or a new one."""
    if resume and path is None:
        raise InputError("--resume needs the file to go on with, as --out FILE.csv")
    if seed is None and resume and path and path.exists():
        with _refusing(path):
            seed = next((_number(path, at, line, "seed") for at, line in _lines(path)), None)
    return seed_or_new(seed)


class Journal:
    def __init__(self, path: Path, plan: Plan) -> None:
        self._path, self._plan, self._settings = path, plan, plan.fingerprint()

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
        """Create the file; or, to resume, yield the games in it and drop a line cut short."""
        path = self._path
        with _refusing(path):
            if not (resume and path.exists()):
                with path.open("xb") as file:
                    file.write(csv_text([COLUMNS]).encode())
                return
            draft = path.with_name(f".{path.name}.part")
            try:
                with draft.open("wb") as file:
                    file.write(csv_text([COLUMNS]).encode())
                    for result in self._stored():
                        file.write(self._text([result]))
                        yield result
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    def append(self, results: Iterable[Result]) -> None:
        with _refusing(self._path), self._path.open("ab") as file:
            file.write(self._text(results))

    def _text(self, results: Iterable[Result]) -> bytes:
        return csv_text(map(self._cells, results)).encode()

    def _cells(self, result: Result) -> tuple[object, ...]:
        pairing, game = self._plan.pairings[result.task.pairing], result.task.game
        return (
            *(pairing.scenario.name, pairing.ghosts.label, pairing.evader.label),
            *(game, self._plan.game_seed(game), result.outcome, result.ticks, result.cost),
            *(result.score, int(result.shortest), result.true_draws, result.task.pairing),
            *(JOURNAL_FORMAT, self._settings),
        )

    def _stored(self) -> Iterator[Result]:
        path, tasks = self._path, self._plan.tasks()
        for number, line in _lines(path):
            place = f"{plain(path)}, line {number}"
            version, row, game, ticks, score, shortest = (
                _number(path, number, line, column)
                for column in ("format", "row", "game", "ticks", "score", "shortest")
            )
            if version > JOURNAL_FORMAT:
                raise InputError(f"{place}: format {version} is newer than this program reads")
            if line["settings"] != self._settings:
                raise InputError(
                    f"{place}: it was made with other settings; resume with the same scenarios, "
                    "players, flags, --games and --seed, or give a new file to --out"
                )
            task = next(tasks, None)
            if task != (row, game) or line["outcome"] not in get_args(Outcome):
                raise InputError(f"{place}: it is damaged or out of order; delete from here on")
            draws = line["true_draws"]
            yield Result(Task(row, game), line["outcome"], ticks, score, bool(shortest), draws)


@contextmanager
def _refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except FileExistsError:
        raise InputError(
            f"{plain(path)}: the file exists; add --resume to go on with it, or give a new name"
        ) from None
    except OSError as error:
        raise InputError(f"{plain(path)}: cannot use it: {reason(error)}") from None
    except csv.Error as error:
        raise InputError(f"{plain(path)}: it is not a file made by --out: {error}") from None


def _lines(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Whole lines, as written or as a spreadsheet has saved them again."""
    with path.open("rb") as raw:
        encoding = encoding_of(raw.read(64))
        raw.seek(0)
        text = io.TextIOWrapper(raw, encoding, errors="replace")
        first, skipped = text.readline(4096).lstrip("\ufeff"), 1
        while first.isspace():
            first, skipped = text.readline(4096), skipped + 1
        if not first.endswith("\n") and ",".join(COLUMNS).startswith(first):
            return
        delimiter = max(",;\t", key=first.count)
        names = [
            name.strip().lower() for name in next(csv.reader([first], delimiter=delimiter), [])
        ]
        if not set(names) >= set(COLUMNS):
            raise InputError(f"{plain(path)}: it was not made by --out; give a new name")
        reader = csv.reader((line for line in text if line.endswith("\n")), delimiter=delimiter)
        for cells in reader:
            if any(cell.strip() for cell in cells):
                line = dict(zip(names, map(str.strip, cells), strict=False))
                yield reader.line_num + skipped, dict.fromkeys(COLUMNS, "") | line


def _number(path: Path, number: int, line: dict[str, str], column: str) -> int:
    if not (line[column].isascii() and line[column].isdigit() and len(line[column]) <= 20):
        raise InputError(
            f"{plain(path)}, line {number}: `{column}` is damaged; delete from here on"
        )
    return int(line[column])
