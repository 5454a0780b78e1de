"""Writes a file so that a crash leaves the old one or the new one, and never a part."""

import errno
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def replace_whole(path: Path, content: str | bytes) -> None:
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def lock_beside(path: Path) -> Iterator[None]:
    """Keep other processes from changing the file. Raises OSError."""
    from filelock import FileLock

    if not path.absolute().parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "its folder does not exist")
    with FileLock(path.with_name(f".{path.name}.lock"), timeout=5):
        yield
