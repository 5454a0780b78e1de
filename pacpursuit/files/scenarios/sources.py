"""Finds what a SCENARIO argument names: a built-in maze, `grid-N`, `random-SEED` or a file."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from pacpursuit.files.graphs.graph import Graph
from pacpursuit.files.graphs.networks import from_network, is_network
from pacpursuit.files.kinds import Hints, read_world
from pacpursuit.files.mazes import generated
from pacpursuit.files.mazes.drawing import Drawing, read_drawing
from pacpursuit.files.scenarios.catalogue import BENCHMARKS, MAZES
from pacpursuit.files.scenarios.hypothesis_files import with_hypotheses_read
from pacpursuit.files.scenarios.settings import Settings
from pacpursuit.files.scenarios.yaml_reader import read_yaml
from pacpursuit.files.text import read_text
from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, plain, unknown
from pacpursuit.support.folders import shipped_folder
from pacpursuit.support.validation import Locate, blaming, validate, within

LARGEST_GRID = int(limits.CELLS**0.5)
NO_HINTS = Hints()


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
    graph: Graph | None = None
    arcade_drawing: Callable[[], Drawing] | None = None  # a built-in maze has one for those rules


def find_source(scenario: str | os.PathLike[str], hints: Hints = NO_HINTS) -> Source:
    if is_network(scenario):
        name = plain(getattr(scenario, "name", ""))[:200] or "graph"
        with blaming(within(name)):
            return Source(name, Settings(), within(name), None, graph=from_network(scenario))
    if isinstance(scenario, str) and (source := _named(scenario)):
        return source
    path = Path(scenario)
    if not os.path.lexists(path) and path.name == str(scenario) and not path.suffix:
        raise InputError(_unknown_maze(path.name) + " (or give the path of a file)")
    text = read_text(path, limits.GRAPH_BYTES)
    return parse_source(text, plain(path), plain(path.stem)[:200] or "maze", hints)


def parse_source(text: str, place: str, name: str, hints: Hints = NO_HINTS) -> Source:
    world = read_world(text, place, hints)
    if isinstance(world, Graph):
        return Source(name, Settings(), within(place), None, graph=world)
    if world:
        return Source(name, Settings(), within(place), world, took_legend=bool(hints.legend))
    document = read_yaml(text, place)
    data, locate = with_hypotheses_read(document.data, document.locate, Path(place).parent)
    settings = validate(Settings, data, locate)
    source = Source(settings.name or name, settings, locate, None)
    if bool(settings.maze) == bool(settings.edges):
        raise InputError(f"{place}: a scenario needs either `maze` or `edges`, and not both")
    if not settings.maze:
        return replace(source, graph=Graph(settings.edges))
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
    legend = {**settings.legend, **hints.legend}
    drawing = read_drawing(settings.maze, place, first_line, given=legend)
    return replace(source, drawing=drawing, took_legend=bool(legend))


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
