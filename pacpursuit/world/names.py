"""When two spellings are one name, and which cell a name or a number means."""

import math
import numbers
import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal

from pacpursuit.support import quoted, unknown

CellsBy = Literal["name", "number", "id"]
Ids = Mapping[str, str] | None  # other names of nodes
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


class NodeNames:
    """Finds the cells of a graph. `cells` names each one: the nodes, and those along edges."""

    def __init__(self, nodes: Sequence[str], cells: list[str], aliases: dict[str, int]) -> None:
        self._nodes, self._cells = nodes, cells
        self._exact = aliases | {cells[at]: at for at in reversed(range(len(cells)))}

    def find(self, label: str, by: CellsBy | None, ids: Ids) -> int:
        """Raises ValueError. Text is a cell's number only where no node is called by a number."""
        meanings: dict[CellsBy, int | None] = {"name": self.named(label)}
        if ids and by is None and label in ids:
            meanings["id"] = self.named(ids[label])
        if (number := folded(label)).isdecimal():
            cell = int(number) if len(number) < 9 and int(number) < len(self._cells) else None
            if by == "number":
                meanings = {"number": cell}
            elif by is None and (isinstance(label, Integer) or not (ids or self._has_numbers)):
                meanings["number"] = cell
        found = {way: cell for way, cell in meanings.items() if cell is not None}
        if not found:
            raise ValueError(unknown("node", label, self._nodes))
        if len(set(found.values())) > 1:
            nodes = " or ".join(f"{quoted(self._cells[found[way]])} by {way}" for way in found)
            ways = " or ".join(f"cells_by={way}" for way in found)
            raise ValueError(f"{quoted(label)} could be the node {nodes}; say which with {ways}")
        return found.popitem()[1]

    def named(self, label: str) -> int | None:
        """The cell with this very name, or else the one whose name is like it."""
        label = label.strip()
        for name in (label, label.strip('"')):
            if name in self._exact:
                return self._exact[name]
        if len(alike := self._by_key.get(name_key(label), ())) > 1:
            names = " or ".join(quoted(self._cells[cell]) for cell in alike)
            raise ValueError(f"{quoted(label)} could be the node {names}; write it exactly")
        return alike[0] if alike else None

    @cached_property
    def _by_key(self) -> dict[str, list[int]]:
        cells: dict[str, list[int]] = {}
        for name, cell in self._exact.items():
            cells.setdefault(name_key(name), []).insert(0, cell)
        return cells

    @cached_property
    def _has_numbers(self) -> bool:
        return any(plain_number(node).isdecimal() for node in self._nodes)
