"""High scores: one JSON file, replaced whole under a lock."""

import contextlib
import json
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from pydantic import Field

from pacpursuit.files.scores.tables import KEPT, Hunt, Score, by_table
from pacpursuit.old.scores import from_format_1
from pacpursuit.support.errors import InputError, plain, reason
from pacpursuit.support.folders import home_folder
from pacpursuit.support.saving import replacing
from pacpursuit.support.text import read_json_text
from pacpursuit.support.validation import Model, validate, within

SCORES_FORMAT = 3
_FILE_BYTES = 64 * 1024**2

Warn = Callable[[str], None]


class _ScoreFile(Model):
    format: str = "pacpursuit-scores"
    version: int = Field(ge=1)
    scores: tuple[Score, ...]
    hunts: tuple[Hunt, ...] = ()


_EMPTY = _ScoreFile(version=SCORES_FORMAT, scores=())


class _TooNewError(Exception):
    pass


def read_scores(warn: Warn) -> dict[tuple[str, str, str], list[Score]]:
    """Each table of scores, best first."""
    return by_table(list(_stored(warn).scores))


def read_hunts(warn: Warn) -> tuple[Hunt, ...]:
    return _stored(warn).hunts


def add_score(score: Score, warn: Warn) -> int | None:
    """Save a score, and return its place from 1, or None if it does not make its table."""
    with _warning("save", warn), _lock():
        stored = _read_or_set_aside(warn)
        tables = by_table([*stored.scores, score])
        kept = tuple(entry for table in tables.values() for entry in table[:KEPT])
        _replace(stored.model_copy(update={"scores": kept}))
        places = enumerate(tables[score.table][:KEPT], 1)
        return next((place for place, entry in places if entry is score), None)
    return None


def add_hunt(hunt: Hunt, warn: Warn) -> None:
    with _warning("save", warn), _lock():
        stored = _read_or_set_aside(warn)
        _replace(stored.model_copy(update={"hunts": (*stored.hunts, hunt)}))


def _stored(warn: Warn) -> _ScoreFile:
    with _warning("read", warn):
        try:
            return _read() if _path().exists() else _EMPTY
        except InputError:
            with _lock():
                return _read_or_set_aside(warn)
    return _EMPTY


def _path() -> Path:
    return home_folder() / "scores.json"


def _lock() -> contextlib.AbstractContextManager[object]:
    from filelock import FileLock

    home_folder().mkdir(parents=True, exist_ok=True)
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


def _read() -> _ScoreFile:
    try:
        data = json.loads(read_json_text(_path(), _FILE_BYTES))
    except (ValueError, RecursionError):
        raise InputError("not JSON") from None
    version = data.get("version") if isinstance(data, dict) else None
    if isinstance(version, int) and version > SCORES_FORMAT:
        raise _TooNewError
    stored = validate(_ScoreFile, data, within("scores"))
    scores = tuple(from_format_1(score) if version == 1 else score for score in stored.scores)
    return stored.model_copy(update={"version": SCORES_FORMAT, "scores": scores})


def _read_or_set_aside(warn: Warn) -> _ScoreFile:
    if not _path().exists():
        return _EMPTY
    try:
        return _read()
    except InputError:
        aside = _path().with_name(f"scores-damaged-{time.time_ns()}.json")
        _path().rename(aside)
        warn(f"the high scores were damaged; they are kept as {plain(aside)}")
        return _EMPTY


def _replace(stored: _ScoreFile) -> None:
    with replacing(_path()) as file:
        file.write(stored.model_dump_json(indent=1).encode())
