"""GeoJSON lines, joined where they share a point."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from pacpursuit.formats.graphs.graph import Graph, check_edge_count, number_in

EARTH_RADIUS = 6_371_009  # metres
TYPES = ("featurecollection", "feature", "geometrycollection", "multilinestring", "linestring")

Point = tuple[float, float]
Line = list[Point]
Properties = dict[str, Any]


def read_geojson(data: dict[str, Any]) -> Graph:
    """The nodes are the ends and the meetings of lines. Raises ValueError."""
    try:
        features = list(_features(data, {}))
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        raise ValueError("a feature's type or geometry is damaged") from None
    lines = [line for parts, _ in features for line in parts if len(line) > 1]
    if not lines:
        raise ValueError("it has no lines; export the streets as LineStrings")
    nodes = _nodes(lines)
    in_degrees = all(abs(x) <= 180 and abs(y) <= 90 for x, y in nodes)
    points = [(parts[0][0], own) for parts, own in features if parts and len(parts[0]) == 1]
    named = {point: str(own["name"]) for point, own in points if own.get("name")}
    counts = Counter(name.lower() for name in named.values())
    names = {point: "{:.12g}_{:.12g}".format(*point) for point in nodes}
    names |= {point: name for point, name in named.items() if counts[name.lower()] == 1}
    edges, records = [], []
    for parts, properties in features:
        pieces = [piece for line in parts for piece in _cut(line, nodes)]
        sizes = [sum(_apart(*pair, in_degrees) for pair in pairwise(piece)) for piece in pieces]
        for piece, size in zip(pieces, sizes, strict=True):
            edges.append((names[piece[0]], names[piece[-1]]))
            own = _shared_out(properties, size / (sum(sizes) or 1))
            records.append({"geometry": size} | own)
    check_edge_count(len(edges))
    keys = dict.fromkeys(key for record in records for key in record)
    values = {key: [record.get(key) for record in records] for key in keys}
    if "length" not in map(str.lower, values):
        values["length"] = values["geometry"]
    return Graph(edges, values, {names[point]: point for point in nodes}, declares_nodes=True)


def _features(item: Any, properties: Properties) -> Iterator[tuple[list[Line], Properties]]:
    """A point is a line of one."""
    kind = item["type"].strip().lower() if item else None
    if kind == "feature":
        yield from _features(item["geometry"], dict(item.get("properties") or {}))
    elif kind in ("featurecollection", "geometrycollection"):
        for inner in item["features" if kind == "featurecollection" else "geometries"]:
            yield from _features(inner, properties)
    elif kind in ("point", "linestring", "multilinestring"):
        found = item["coordinates"]
        parts = {"point": [[found] * bool(found)], "linestring": [found]}.get(kind, found)
        yield [[(float(at[0]), float(at[1])) for at in part] for part in parts if part], properties
    elif kind not in (None, "multipoint", "polygon", "multipolygon"):
        raise ValueError(kind)


def _nodes(lines: list[Line]) -> set[Point]:
    beside: dict[Point, set[Point]] = defaultdict(set)
    for line in lines:
        for one, other in pairwise(line):
            beside[one].add(other)
            beside[other].add(one)
    nodes = {point for point in beside if len(beside[point] - {point}) != 2}
    nodes.update(point for line in lines for point in (line[0], line[-1]))
    # A loop, or a second way between two nodes, would be lost without its bends.
    ways: dict[frozenset[Point], set[frozenset[Point]]] = defaultdict(set)
    for line in lines:
        for piece in _cut(line, nodes):
            ways[frozenset((piece[0], piece[-1]))].add(frozenset(piece))
    for ends, pieces in ways.items():
        if len(ends) == 1 or len(pieces) > 1:
            nodes.update(*pieces)
    return nodes


def _cut(line: Line, nodes: set[Point]) -> list[Line]:
    cuts = [at for at, point in enumerate(line) if point in nodes]
    return [line[start : end + 1] for start, end in pairwise(cuts)]


def _shared_out(properties: Properties, share: float) -> Properties:
    """A line's length is shared among its pieces."""
    if share == 1:
        return properties
    numbers = {key: number_in(value) for key, value in properties.items()}
    return properties | {key: number * share for key, number in numbers.items() if number}


def _apart(one: Point, other: Point, in_degrees: bool) -> float:
    if not in_degrees:
        return math.dist(one, other)
    across = (one[0] - other[0]) * math.cos(math.radians((one[1] + other[1]) / 2))
    return EARTH_RADIUS * math.radians(math.hypot(across, one[1] - other[1]))
