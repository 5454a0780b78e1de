"""The one place where a user's bytes become text."""

import io
import json
from pathlib import Path

from pacpursuit.support import InputError, limits, plain, reason


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > limit
            data = b"" if too_large else file.read(limit + 1)  # a pipe reports no size
    except (OSError, ValueError) as error:
        why = reason(error) if isinstance(error, OSError) else "not a valid path"
        raise InputError(f"{plain(path)}: cannot read it: {why}") from None
    if too_large or len(data) > limit:
        raise InputError(f"{plain(path)}: the file is over the limit of {limit // 1024**2} MB")
    return data


def read_text(path: Path, limit: int = limits.FILE_BYTES) -> str:
    """A file that a person or another program saved."""
    data, place = read_bytes(path, limit), plain(path)
    if data.startswith(b"\x93NUMPY"):
        return _array_as_text(data, place)
    return decode(data, encoding_of(data), place)


def read_json_text(path: Path, limit: int = limits.FILE_BYTES) -> str:
    """JSON is Unicode, so our own files need not wait for chardet to load."""
    data = read_bytes(path, limit)
    return decode(data, json.detect_encoding(data), plain(path))


def encoding_of(data: bytes) -> str:
    import chardet

    era = chardet.EncodingEra.MODERN_WEB
    return chardet.detect(data, encoding_era=era, max_bytes=len(data) + 1)["encoding"] or "utf-8"


def decode(data: bytes, encoding: str, place: str) -> str:
    """Text with `\\n` line ends."""
    text = data.decode(encoding, "replace").lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text[:4096]:
        raise InputError(f"{place}: this is not a text file")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _array_as_text(data: bytes, place: str) -> str:
    import numpy as np

    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
        np.savetxt(text := io.StringIO(), array, "%.15g", ",")
    except (ValueError, TypeError, EOFError, MemoryError):
        raise InputError(f"{place}: this NumPy file is not a whole table of numbers") from None
    return text.getvalue()
