"""Writes a file so that a crash leaves the old one or the new one, and never a part."""

import os
import uuid
from pathlib import Path


def replace_whole(path: Path, text: str) -> None:
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("wb") as file:
            file.write(text.encode())
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
