"""High scores: one JSON file, replaced whole under a lock."""

import contextlib
import json
import os
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from filelock import FileLock
from pydantic import Field

from pacpursuit.files.scores.tables import KEPT, Score, by_table
from pacpursuit.files.text import read_text
from pacpursuit.old.scores import from_format_1
from pacpursuit.support.errors import InputError, plain, reason
from pacpursuit.support.folders import home_folder
from pacpursuit.support.validation import Model, validate, within

SCORES_FORMAT = 2
_FILE_BYTES = 64 * 1024**2

Warn = Callable[[str], None]


class _ScoreFile(Model):
    format: str = "pacpursuit-scores"
    version: int = Field(ge=1)
    scores: tuple[Score, ...]


class _TooNewError(Exception):
    pass


def read_scores(warn: Warn) -> dict[tuple[str, str, str], list[Score]]:
    """Each table of scores, best first."""
    scores: list[Score] = []
    with _warning("read", warn):
        if _path().exists():
            try:
                scores = _read()
            except InputError:
                with _lock():
                    scores = _read_or_set_aside(warn)
    return by_table(scores)


def add_score(score: Score, warn: Warn) -> int | None:
    """Save a score, and return its place from 1, or None if it does not make its table."""
    with _warning("save", warn):
        home_folder().mkdir(parents=True, exist_ok=True)
        with _lock():
            tables = by_table([*_read_or_set_aside(warn), score])
            kept = tuple(entry for table in tables.values() for entry in table[:KEPT])
            _replace(_ScoreFile(version=SCORES_FORMAT, scores=kept).model_dump_json(indent=1))
        places = enumerate(tables[score.table][:KEPT], 1)
        return next((place for place, entry in places if entry is score), None)
    return None


def _path() -> Path:
    return home_folder() / "scores.json"


def _lock() -> FileLock:
    return FileLock(home_folder() / "scores.lock", timeout=5)


@contextlib.contextmanager
def _warning(verb: str, warn: Warn) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        warn(f"cannot {verb} high scores in {plain(_path())}: {reason(error)}")
    except _TooNewError:
        warn(
            f"cannot {verb} high scores: {plain(_path())} is in a newer format; upgrade pacpursuit"
        )


def _read() -> list[Score]:
    try:
        data = json.loads(read_text(_path(), _FILE_BYTES))
    except (ValueError, RecursionError):
        raise InputError("not JSON") from None
    version = data.get("version") if isinstance(data, dict) else None
    if isinstance(version, int) and version > SCORES_FORMAT:
        raise _TooNewError
    scores = validate(_ScoreFile, data, within("scores")).scores
    return [from_format_1(score) if version == 1 else score for score in scores]


def _read_or_set_aside(warn: Warn) -> list[Score]:
    if not _path().exists():
        return []
    try:
        return _read()
    except InputError:
        aside = _path().with_name(f"scores-damaged-{time.time_ns()}.json")
        _path().rename(aside)
        warn(f"the high scores were damaged; they are kept as {plain(aside)}")
        return []


def _replace(text: str) -> None:
    draft = _path().with_suffix(".part")
    with draft.open("wb") as file:
        file.write(text.encode())
        file.flush()
        os.fsync(file.fileno())
    draft.replace(_path())
