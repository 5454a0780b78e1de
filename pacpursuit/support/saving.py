"""Writes a file so that a crash leaves the old one or the new one, and nobody's work is lost."""

import contextlib
import errno
import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from pacpursuit.support import InputError, plain, reason
from pacpursuit.support.folders import cache_folder


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A draft that takes the file's place, with its mode, once the block ends. Raises OSError."""
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("xb") as file:
            with contextlib.suppress(OSError):  # there is no file yet, or its disk has no modes
                shutil.copymode(path, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextlib.contextmanager
def saving(path: Path, kind: str, overwrite: bool) -> Iterator[BinaryIO]:
    """As `replacing`, for a file that the user named. It may be only our last of this kind."""
    check_replaceable(path, kind, overwrite)
    with writing_to(path), replacing(path) as file:
        yield file
    with contextlib.suppress(OSError):
        _receipt(path).parent.mkdir(parents=True, exist_ok=True)
        _receipt(path).write_bytes(_digest(path, kind))


def check_replaceable(path: Path, kind: str, overwrite: bool) -> None:
    """Call it before long work too, so that a refusal comes at once."""
    with writing_to(path):
        _check_folder(path)
        if path.exists() and not path.is_file():
            raise OSError("it is not an ordinary file")
        if overwrite or not path.exists() or not path.stat().st_size:
            return
    with contextlib.suppress(OSError):
        if _receipt(path).read_bytes() == _digest(path, kind):
            return
    raise InputError(
        f"{plain(path)}: the file exists, and is not known to be an unchanged {kind} that "
        "pacpursuit wrote; give a new name, or replace it with --force or overwrite=True"
    )


@contextlib.contextmanager
def writing_to(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{plain(path)}: cannot write it: {reason(error)}") from None


@contextlib.contextmanager
def lock_beside(path: Path) -> Iterator[None]:
    """Keep other processes from changing the file. Raises OSError."""
    from filelock import FileLock

    _check_folder(path := Path(os.path.realpath(path)))
    with FileLock(path.with_name(f".{path.name}.lock"), timeout=5):
        yield


def _check_folder(path: Path) -> None:
    if not path.absolute().parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "its folder does not exist; create it first")


def _receipt(path: Path) -> Path:
    """Holds the digest of what we last wrote there. Being apart, it serves for any format."""
    name = hashlib.sha256(os.fsencode(os.path.realpath(path))).hexdigest()
    return cache_folder() / "receipts" / name


def _digest(path: Path, kind: str) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest() + kind.encode()
