"""Finds what a SCENARIO argument names: a built-in maze, `grid-N`, `random-SEED` or a file."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from pacpursuit.files.graphs.edge_lists import EdgeList, read_edge_list
from pacpursuit.files.graphs.networks import from_network, is_network, read_graphml
from pacpursuit.files.mazes import generated
from pacpursuit.files.mazes.drawing import Drawing, read_drawing
from pacpursuit.files.mazes.formats import is_yaml, read_maze
from pacpursuit.files.mazes.legends import Legend
from pacpursuit.files.scenarios.catalogue import BENCHMARKS, MAZES
from pacpursuit.files.scenarios.settings import Settings
from pacpursuit.files.scenarios.yaml_reader import read_yaml
from pacpursuit.files.text import read_text
from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, plain, unknown
from pacpursuit.support.folders import shipped_folder
from pacpursuit.support.validation import Locate, validate, within

LARGEST_GRID = int(limits.CELLS**0.5)


@dataclass(frozen=True)
class Source:
    """A world and its settings as they were written."""

    name: str
    settings: Settings
    locate: Locate
    drawing: Drawing | None  # None for a graph
    grid_size: int | None = None
    followed_by: tuple[str, ...] = ()  # the mazes of later levels
    took_legend: bool = False
    notes: tuple[str, ...] = ()  # on how a graph was read
    arcade_drawing: Callable[[], Drawing] | None = None  # a built-in maze has one for those rules


def find_source(scenario: str | os.PathLike[str], legend: Legend | None = None) -> Source:
    if is_network(scenario):
        name = plain(getattr(scenario, "name", ""))[:200] or "graph"
        return _of_graph(from_network(scenario, name), name, name)
    if isinstance(scenario, str) and (source := _named(scenario)):
        return source
    path = Path(scenario)
    if not os.path.lexists(path) and path.name == str(scenario) and not path.suffix:
        raise InputError(_unknown_maze(path.name) + " (or give the path of a file)")
    return parse_source(read_text(path), plain(path), plain(path.stem)[:200] or "maze", legend)


def parse_source(text: str, place: str, name: str, legend: Legend | None = None) -> Source:
    graph = read_graphml(text, place)
    if graph or (not (legend or is_yaml(text)) and (graph := read_edge_list(text))):
        return _of_graph(graph, place, name)
    if drawing := read_maze(text, place, legend or {}):
        return Source(name, Settings(), within(place), drawing, took_legend=bool(legend))
    if text.lstrip().startswith('{"format": "pacpursuit-replay"'):
        raise InputError(f"{place}: this is a replay; open it with `pacpursuit replay`")
    document = read_yaml(text, place)
    settings = validate(Settings, document.data, document.locate)
    source = Source(settings.name or name, settings, document.locate, None)
    if bool(settings.maze) == bool(settings.edges):
        raise InputError(f"{place}: a scenario needs either `maze` or `edges`, and not both")
    if not settings.maze:
        return source
    if re.fullmatch(r"\s*[A-Za-z]{2}[\w.-]*\s*", settings.maze):
        base = _named(settings.maze)
        if base is None:
            raise InputError(f"{document.locate(('maze',))}: {_unknown_maze(settings.maze)}")
        return replace(
            source,
            drawing=base.drawing,
            grid_size=base.grid_size,
            arcade_drawing=base.arcade_drawing,
        )
    first_line = document.lines.get(("maze",), 0) + 1
    legend = {**settings.legend, **(legend or {})}
    drawing = read_drawing(settings.maze, place, first_line, given=legend)
    return replace(source, drawing=drawing, took_legend=bool(legend))


def _of_graph(graph: EdgeList, place: str, name: str) -> Source:
    settings = validate(
        Settings, {"edges": graph.edges, "positions": graph.positions}, within(place)
    )
    return Source(name, settings, within(place), None, notes=tuple(graph.notes))


def _named(name: str) -> Source | None:
    name = name.strip().lower()
    if name in MAZES or name in BENCHMARKS:
        order = tuple(MAZES) if name in MAZES else (name,)
        at = order.index(name)
        return replace(
            _shipped(name),
            followed_by=order[at + 1 :] + order[:at],
            arcade_drawing=partial(_arcade_drawing, name) if name in MAZES else None,
        )
    if match := re.fullmatch(r"grid-([0-9]{1,30})", name):
        size = int(match[1])
        if not 3 <= size <= LARGEST_GRID:
            raise InputError(
                f"{name}: a grid is from 3 to {LARGEST_GRID} cells wide, "
                f"as the limit is {limits.CELLS:,} open cells"
            )
        return Source(name, Settings(), within(name), generated.grid(size), grid_size=size)
    if match := re.fullmatch(r"random-([0-9]{1,30})", name):
        seed = int(match[1])
        later = tuple(f"random-{seed + step}" for step in range(1, len(MAZES)))
        drawing = generated.random_maze(seed)
        thinned = partial(generated.with_fewer_dots, drawing)
        return Source(name, Settings(), within(name), drawing, None, later, arcade_drawing=thinned)
    return None


@cache
def _shipped(name: str, folder: str = "") -> Source:
    text = read_text(shipped_folder("mazes") / folder / f"{name}.yaml")
    return replace(parse_source(text, name, name), locate=within(name))


def _arcade_drawing(name: str) -> Drawing:
    drawing = _shipped(name, "arcade").drawing
    assert drawing is not None
    return drawing


def _unknown_maze(name: str) -> str:
    return unknown("maze", name.strip(), [*MAZES, *BENCHMARKS, "grid-10", "random-1"])
