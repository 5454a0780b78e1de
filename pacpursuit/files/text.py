"""The one place where a user's bytes become text."""

import codecs
import io
from pathlib import Path

from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, plain, reason

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_1252 = {  # for each byte that is not UTF-8
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}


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
    return decode(read_bytes(path, limit), plain(path))


def encoding_of(start: bytes) -> str:
    """The encoding that a file's first bytes point to."""
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), "utf-8")
    if encoding == "utf-8" and start.count(0) > len(start) // 3:
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return encoding


def mend_code_page(text: str) -> str:
    """Read the bytes that `surrogateescape` kept as Windows-1252."""
    return text if text.isascii() else text.translate(_WINDOWS_1252)


def decode(data: bytes, place: str) -> str:
    """Text with `\\n` line ends, whatever the encoding and line ends were."""
    if data.startswith(b"\x93NUMPY"):
        return _array_as_text(data, place)
    encoding = encoding_of(data[:64])
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Everything with a meaning is ASCII, so a wrong code page can only garble a name.
        errors = "surrogateescape" if encoding == "utf-8" else "replace"
        text = mend_code_page(data.decode(encoding, errors))
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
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
