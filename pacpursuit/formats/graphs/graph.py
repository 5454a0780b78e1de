"""A graph as a file gave it, whatever its form, and the lengths of its edges in steps."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from pacpursuit.support import limits, plain, quoted, unknown

_LENGTH_WORDS = re.compile("length|dist|weight|cost|time", re.IGNORECASE)


class Graph(NamedTuple):
    edges: Sequence[tuple[str, str]]  # as listed, so perhaps repeated
    values: Mapping[str, Sequence[object]] = {}  # by column or attribute, one for each edge
    positions: Mapping[str, tuple[float, float]] = {}
    notes: tuple[str, ...] = ()
    is_table: bool = False  # whose repeated rows are one edge
    ids: Mapping[str, str] = {}  # the name that goes with each, where the file has both
    declares_nodes: bool = False  # so that names which differ at all are different nodes
    directed: bool | None = False  # None where a file says so, as many do of any drawing
    flipped: Collection[int] = ()  # the edges whose ends the file had the other way round

    def by_ids(self) -> "Graph":
        """With its nodes named by their ids."""
        own = {name: key for key, name in self.ids.items()}
        edges = [(own.get(one, one), own.get(other, other)) for one, other in self.edges]
        positions = {own.get(name, name): place for name, place in self.positions.items()}
        return self._replace(edges=edges, positions=positions, ids={})


def check_edge_count(count: int) -> None:
    if count > limits.EDGES:
        raise ValueError(f"{count:,} edges is over the limit of {limits.EDGES:,}")


def number_in(value: object) -> float | None:
    """As people write them: 1.5, 1,5, 1.5e+00, 1,234.5 or 1 234,5."""
    text = re.sub(r"(?<=\d)[ \xa0\u202f'](?=\d{3})", "", str(value))
    if "," in text:
        decimal_comma = text.count(",") == 1 and text.rfind(",") > text.rfind(".")
        text = text.replace(".", "").replace(",", ".") if decimal_comma else text.replace(",", "")
    try:
        return None if "_" in text else float(text)
    except ValueError:
        return None


def unused_values(graph: Graph) -> list[str]:
    """The note for a graph that is played without `edge_length`."""
    usual = ["weight"] * all(value == "1" for value in graph.values.get("weight", ()))  # a default
    names = [plain(name)[:30] for name in graph.values if not (is_oneway(name) or name in usual)]
    if not names:
        return []
    words = f"ignored the edges' other values, such as weights or kinds ({', '.join(names[:5])})"
    example = next(filter(_LENGTH_WORDS.search, names), "NAME")
    return [f"{words}, so each takes one tick; for lengths, --set edge_length={example}"]


def lengths_of(graph: Graph, name: str) -> list[float]:
    """Raises ValueError."""
    columns = {key.strip().lower(): values for key, values in graph.values.items()}
    if len(columns) == 1 and "weight" in columns:  # a matrix or a bare column, which has no name
        name = name if name.lower() not in ("length", "3") else "weight"
    if (values := graph.values.get(name) or columns.get(name.strip().lower())) is None:
        raise ValueError(unknown("column or attribute", name, map(plain, graph.values)))
    commas = [value for value in values if isinstance(value, str) and "," in value]
    if commas and all(re.fullmatch(r"[1-9]\d{0,2},\d{3}(\.\d*)?", value) for value in commas):
        if not any("." in str(value) for value in values):
            doubt = "may have a decimal comma or a thousands separator"
            raise ValueError(f"{quoted(commas[0])} {doubt}; save the lengths without commas")
        values = [value and str(value).replace(",", "") for value in values]
    lengths = []
    for (one, other), value in zip(graph.edges, values, strict=True):
        length = number_in(value)
        if length is None or not 0 <= length < math.inf:
            fault = f"no {plain(name)}" if value in (None, "") else f"{plain(name)} {quoted(value)}"
            edge = f"the edge from {quoted(one)} to {quoted(other)}"
            raise ValueError(f"{edge} has {fault}; give every edge a number from 0 up")
        lengths.append(length)
    return lengths


def is_oneway(name: str) -> bool:
    return re.sub(r"[\W_]", "", name.lower()) == "oneway"
