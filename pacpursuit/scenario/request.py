"""What was asked for: a source's settings, with the flags that win over them."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple, NoReturn

from pacpursuit.formats.graphs.graph import Graph
from pacpursuit.formats.mazes.drawing import Drawing
from pacpursuit.game.catalogue import KNOBS
from pacpursuit.scenario.settings import ANYWHERE, NO_GOAL, Settings
from pacpursuit.scenario.sources import Source, find_source, hints_of, parse_source
from pacpursuit.support import InputError
from pacpursuit.support.validation import KeyPath, Locate, blaming, validate
from pacpursuit.world import Layout
from pacpursuit.world.names import name_key


class Request(NamedTuple):
    source: Source
    given: dict[str, Any]  # the settings that the user wrote
    settings: Settings  # those, over the defaults
    locate: Locate  # names the line or flag that gave a setting
    flagged: frozenset[str]  # the settings that came from flags, and not from a file

    def drawing_of(self, source: Source) -> Drawing | None:
        """The drawing that a level is played on, once the rules are known."""
        if self.settings.rules == "arcade" and self.source.arcade_drawing and source.arcade_drawing:
            return source.arcade_drawing()
        return source.drawing

    def at(self, *path: str | int) -> AbstractContextManager[None]:
        """Blame a ValueError inside the block on this setting."""
        return blaming(self.locate, *path)

    def refuse(self, key: str, problem: str) -> NoReturn:
        raise InputError(f"{self.locate((key,))}: {problem}")

    def cell(self, layout: Layout, label: str, outside: bool = True) -> int:
        """The cell that a setting names; by default, one that the evader may stand on."""
        ids = self.source.graph and self.source.graph.ids
        return layout.find(label, self.settings.cells_by, ids, outside)

    def says(self, key: str, word: str) -> bool:
        """Whether a setting is this word, such as `anywhere`. A node of that name comes first."""
        labels = [label.strip().lower() for label in getattr(self.settings, key) or ()]
        edges = self.source.graph.edges if self.source.graph else ()
        return labels == [word] and word not in map(str.lower, chain.from_iterable(edges))

    def labels(self, key: str) -> list[str]:
        """The cells that a setting names."""
        word = NO_GOAL if key == "goal" else ANYWHERE
        return [] if self.says(key, word) else list(getattr(self.settings, key) or ())


def read_request(source: Source, flags: Mapping[str, Any], locate_flag: Locate) -> Request:
    flagged = _given(validate(Settings, _with_names_whole(flags, source.graph), locate_flag))
    written = _given(source.settings)
    # A flag also replaces the file's other ways of saying the same thing.
    replaced = set(KNOBS if "difficulty" in flagged else ())
    if flagged.get("prior_goals") or flagged.get("prior_drifts"):
        replaced.add("hypotheses")
    elif flagged.get("hypotheses"):
        replaced |= {"prior_goals", "prior_drifts"}
    given = {key: value for key, value in written.items() if key not in replaced} | flagged

    def locate(path: KeyPath) -> str:
        return locate_flag(path) if path and path[0] in flagged else source.locate(path)

    with blaming(locate, "hypotheses"):
        if given.get("hypotheses") and given.keys() & {"prior_goals", "prior_drifts"}:
            raise ValueError("give these, or prior_goals and prior_drifts, not both")
    if flagged.keys() & {"maze", "edges"}:
        with blaming(locate, "maze" if "maze" in flagged else "edges"):
            source = _other_world(source, flagged, locate)
        given.pop("edges" if "maze" in flagged else "maze", None)
    if source.graph and given.get("cells_by") == "id":
        source = replace(source, graph=source.graph.by_ids())
    source = replace(source, name=flagged.get("name", source.name))
    return Request(source, given, Settings().model_copy(update=given), locate, frozenset(flagged))


def _other_world(source: Source, flagged: dict[str, Any], locate: Locate) -> Source:
    """The source's settings, on the maze or edges that a flag gives."""
    if bool(flagged.get("maze")) == bool(flagged.get("edges")):
        raise ValueError("give either `maze` or `edges`, and not both")
    if "maze" not in flagged:
        return Source("graph", source.settings, source.locate, None, graph=Graph(flagged["edges"]))
    maze, place = flagged["maze"], locate(("maze",))
    hints = hints_of(source.settings.model_copy(update=flagged))
    hints = hints._replace(legend={**source.settings.legend, **hints.legend})
    drawn = "\n" in maze.strip()
    other = parse_source(maze, place, "maze", hints) if drawn else find_source(maze.strip(), hints)
    return replace(other, settings=source.settings, locate=source.locate)


def _given(settings: Settings) -> dict[str, Any]:
    return {key: getattr(settings, key) for key in sorted(settings.model_fields_set)}


def _with_names_whole(flags: Mapping[str, Any], graph: Graph | None) -> dict[str, Any]:
    """A node's name is no list, though it has a comma or is a tuple."""
    of_cells = flags.keys() & {"goal", "start", "prior_start", "pursuer_starts", "prior_goals"}
    texts = {key: str(flags[key]) for key in of_cells if isinstance(flags[key], str | tuple)}
    doubtful = {key: text for key, text in texts.items() if "," in text}
    nodes = {name_key(node) for edge in graph.edges for node in edge} if graph and doubtful else ()
    whole: Any = {key: [f'"{name}"'] for key, name in doubtful.items() if name_key(name) in nodes}
    if graph and isinstance(listed := flags.get("hypotheses"), list | tuple):
        goals = (one.get("goal") if isinstance(one, Mapping) else None for one in listed)
        whole["hypotheses"] = [
            {**one, **_with_names_whole({"goal": goal}, graph)} if isinstance(goal, tuple) else one
            for one, goal in zip(listed, goals, strict=True)
        ]
    return {**flags, **whole}
