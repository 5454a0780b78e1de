"""Standard error is only commentary, so losing it must never stop the work."""

import contextlib
import os
from typing import Any


class Forgiving:
    """A stream that goes quiet once it cannot be written to."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._try("write", text)
        return len(text)

    def flush(self) -> None:
        self._try("flush")

    def isatty(self) -> bool:
        return bool(self._try("isatty"))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _try(self, method: str, *arguments: str) -> Any:
        try:
            return self._stream and getattr(self._stream, method)(*arguments)
        except OSError:
            silence(self._stream)


def silence(stream: Any) -> None:
    """Point a broken stream at nothing, or Python would fail to flush it on the way out."""
    with contextlib.suppress(OSError):
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)
