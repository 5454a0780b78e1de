"""Finds what a SCENARIO argument names: a built-in maze, `grid-N`, `random-SEED` or a file."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from pacpursuit.formats.graphs.graph import Graph
from pacpursuit.formats.graphs.networks import from_network, is_network
from pacpursuit.formats.hypothesis_files import with_hypotheses_read
from pacpursuit.formats.kinds import Hints, read_world
from pacpursuit.formats.mazes import generated
from pacpursuit.formats.mazes.drawing import Drawing, read_drawing
from pacpursuit.formats.yaml_reader import Document, read_yaml
from pacpursuit.game.catalogue import BENCHMARKS, MAZES
from pacpursuit.scenario.settings import Settings
from pacpursuit.storage.migrations.scenarios import upgraded_scenario
from pacpursuit.support import InputError, limits, plain, unknown
from pacpursuit.support.folders import shipped_folder
from pacpursuit.support.text import read_text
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
    path: Path | None = None
    notes: tuple[str, ...] = ()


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
    source = parse_source(text, plain(path), plain(path.stem)[:200] or "maze", hints)
    return replace(source, path=path.absolute())


def parse_source(text: str, place: str, name: str, hints: Hints = NO_HINTS) -> Source:
    if world := read_world(text, place, hints):
        return _bare(world, name, place, hints)
    document = read_yaml(text, place)
    read, notes = partial(_written, document, name, hints), list[str]()
    with blaming(document.locate):
        data = upgraded_scenario(document.data, read, notes.append)
    return replace(read(data), notes=tuple(notes))


def _written(document: Document, name: str, hints: Hints, data: object) -> Source:
    place = document.place
    data, locate = with_hypotheses_read(data, document.locate, Path(place).parent)
    settings = validate(Settings, data, locate)
    source = Source(settings.name or name, settings, locate, None)
    if bool(settings.maze) == bool(settings.edges):
        raise InputError(f"{place}: a scenario needs either `maze` or `edges`, and not both")
    if not settings.maze:
        return replace(source, graph=Graph(settings.edges))
    if re.fullmatch(r"\s*([A-Za-z]{2}[\w.-]*|.*\w\.[A-Za-z]\w+|.*/.*\w)\s*", settings.maze):
        own = {key: value for key, value in hints._asdict().items() if value}
        hints = hints_of(settings)._replace(**own)
        with blaming(document.locate, "maze"):
            base = _named(settings.maze) or _world_in(settings.maze, Path(place).parent, hints)
        return replace(base, name=source.name, settings=settings, locate=locate, followed_by=())
    first_line = document.lines.get(("maze",), 0) + 1
    legend = {**settings.legend, **hints.legend}
    drawing = read_drawing(settings.maze, place, first_line, given=legend)
    return replace(source, drawing=drawing, took_legend=bool(legend))


def hints_of(settings: Settings) -> Hints:
    return Hints(settings.legend, settings.columns, settings.read_as)


def _world_in(name: str, folder: Path, hints: Hints) -> Source:
    """The file that a scenario's `maze` names. Raises ValueError."""
    path = folder / Path(name := name.strip()).expanduser()
    if not path.exists() and path.name == name and not path.suffix:
        raise ValueError(_unknown_maze(name))
    if (world := read_world(read_text(path, limits.GRAPH_BYTES), plain(path), hints)) is None:
        raise ValueError(f"{plain(path)} is a scenario; name a file with only a maze or a graph")
    return _bare(world, name, plain(path), hints)


def _bare(world: Graph | Drawing, name: str, place: str, hints: Hints) -> Source:
    if isinstance(world, Graph):
        return Source(name, Settings(), within(place), None, graph=world)
    return Source(name, Settings(), within(place), world, took_legend=bool(hints.legend))


def _named(name: str) -> Source | None:
    name = name.strip().lower()
    if name in MAZES or name in BENCHMARKS:
        order = tuple(MAZES) if name in MAZES else (name,)
        at = order.index(name)
        later = order[at + 1 :] + order[:at]
        arcade = partial(_arcade_drawing, name) if name in MAZES else None
        return replace(_shipped(name), followed_by=later, arcade_drawing=arcade)
    if match := re.fullmatch(r"grid-([0-9]{1,30})", name):
        size = int(match[1])
        if not 3 <= size <= LARGEST_GRID:
            why = f"as the limit is {limits.CELLS:,} open cells"
            raise InputError(f"{name}: a grid is from 3 to {LARGEST_GRID} cells wide, {why}")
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
    text = (shipped_folder("mazes") / folder / f"{name}.yaml").read_text("utf-8")
    return replace(parse_source(text, name, name), locate=within(name))


def _arcade_drawing(name: str) -> Drawing:
    drawing = _shipped(name, "arcade").drawing
    assert drawing is not None
    return drawing


def _unknown_maze(name: str) -> str:
    return unknown("maze", name.strip(), [*MAZES, *BENCHMARKS, "grid-10", "random-1"])
