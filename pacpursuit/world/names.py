"""When two spellings are one name, and which cell a name or a number means."""

import math
import numbers
import re
import unicodedata
from typing import Literal

from pacpursuit.support import quoted

CellsBy = Literal["name", "number", "id"]
_AS_DECIMAL = re.compile(r"\d{1,15}\.0+|\d(\.\d+)?[eE]\+(0?\d|1[0-4])")


class Integer(str):
    """One that Python gave as a number, so it may be a cell's number as well as a name."""


def label_of(value: object) -> str:
    """A cell as Python gives it: text, a whole number or a tuple. Raises ValueError."""
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple) and value:
        return f"({', '.join(map(str, value))})"
    if is_flag(value):
        raise ValueError(f"{value} is a flag, and says nothing of where; give a name or a number")
    if not isinstance(value, numbers.Real):
        raise ValueError(f"give a name or a number, not {quoted(value)}")
    return Integer(math.floor(value)) if value % 1 == 0 else str(value)


def is_flag(value: object) -> bool:
    return type(value).__name__ in ("bool", "bool_")  # NumPy's too


def is_missing(value: object) -> bool:
    """None, NaN, or the NA of pandas."""
    is_nan = isinstance(value, numbers.Real) and math.isnan(value)
    return value is None or is_nan or type(value).__name__ == "NAType"


def plain_number(text: str) -> str:
    """pandas writes 123 as 123.0, R writes 100000 as 1e+05, and NumPy 3 as 3.0e+00."""
    whole = _AS_DECIMAL.fullmatch(text) and float(text).is_integer()
    return str(int(float(text))) if whole else text


def folded(name: str) -> str:
    """The same for spellings that differ only in letter case, or in how a number is written."""
    return plain_number(unicodedata.normalize("NFKC", name).strip().lower())


def name_key(name: str) -> str:
    """The same for each way to type a name: also with quotes, or `(2, 3)` for `2_3`."""
    name = folded(name).strip('"')
    return re.sub(r"\s*,\s*", "_", name[1:-1]) if re.fullmatch(r"\(.*,.*\)", name) else name
