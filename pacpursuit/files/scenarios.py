"""Builds a scenario from its source, the flags that win over it, and the defaults of its rules."""

import os
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, NamedTuple

from pacpursuit.files import playable, presets
from pacpursuit.files.catalogue import DIFFICULTIES
from pacpursuit.files.playable import Site
from pacpursuit.files.priors import build_prior
from pacpursuit.files.settings import Settings
from pacpursuit.files.sources import Source, find_source
from pacpursuit.game.choice import Choice
from pacpursuit.game.players import check_names
from pacpursuit.game.scenario import Scenario
from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, quoted
from pacpursuit.support.validation import KeyPath, Locate, blaming, validate, within
from pacpursuit.world.layout import DOT, Layout, WeightedCells, spread
from pacpursuit.world.settings import RuleNumbers, Rules, RulesName

ANYWHERE = "anywhere"
_CELL_KEYS = {"start", "prior_start", "pursuer_starts", "goal", "regions", "hypotheses", "wrap"}


class Loaded(NamedTuple):
    scenario: Scenario
    source: Source
    notes: list[str]  # what was filled in or dropped


def load(
    name: str | os.PathLike[str],
    flags: Mapping[str, Any] | None = None,
    locate: Locate | None = None,
) -> Loaded:
    """`flags` are settings that win over the file's; `locate` names them in errors."""
    return build(find_source(name), flags or {}, locate or within("settings"))


def build(source: Source, flags: Mapping[str, Any], locate_flag: Locate) -> Loaded:
    builder = _Builder(source, validate(Settings, dict(flags), locate_flag), locate_flag)
    return Loaded(builder.scenario(), source, builder.site.notes)


class _Builder:
    def __init__(self, source: Source, flags: Settings, locate_flag: Locate) -> None:
        self.source, self._flags, self._locate_flag = source, flags, locate_flag
        given = _given(source.settings)
        if flags.difficulty:
            given = {k: v for k, v in given.items() if k not in DIFFICULTIES[flags.difficulty]}
        if flags.prior_goals or flags.prior_drifts:
            given.pop("hypotheses", None)
        given |= _given(flags)
        if given.get("hypotheses") and given.keys() & {"prior_goals", "prior_drifts"}:
            raise InputError(
                f"{self._locate(('hypotheses',))}: give these, or prior_goals and prior_drifts, "
                "not both"
            )
        self.given = set(given)
        self.settings = Settings().model_copy(update=given)
        with self._at():
            self.site = self._site()
        self.rules = self._rules_name()
        defaults = presets.PRESETS[self.rules]
        knobs = DIFFICULTIES.get(str(given.get("difficulty", defaults.get("difficulty"))), {})
        self.settings = Settings().model_copy(update={**defaults, **knobs, **given})

    def scenario(self) -> Scenario:
        settings = self.settings
        start, layout = self._place_actors(self.site)
        goals, likely_goals = self._goals([cell for cell, _ in start], layout.homes)
        mazes = [layout]
        if not self.given & _CELL_KEYS and not goals:
            for name in self.source.followed_by[: settings.levels - 1]:
                drawing = find_source(name).drawing
                assert drawing is not None
                mazes.append(self._place_actors(playable.from_drawing(drawing, name))[1])
        data = {
            "name": self.source.name,
            "mazes": mazes,
            "rules": self._rules(layout),
            "prior": build_prior(settings, self.rules, layout, likely_goals, self._locate),
            "goals": goals,
            "start": start if start != layout.start_prior else (),
        }
        for key in ("drift", "flee", "difficulty", "effort", "ghosts", "evader"):
            data[key] = getattr(settings, key)
        scenario = validate(Scenario, data, self._locate)
        for side in self.given & {"ghosts", "evader"}:
            with self._at(side):
                check_names(side, Choice(getattr(settings, side)), scenario)
        return scenario

    def _locate(self, path: KeyPath) -> str:
        from_flag = path and path[0] in self._flags.model_fields_set
        return self._locate_flag(path) if from_flag else self.source.locate(path)

    def _at(self, *path: str | int) -> AbstractContextManager[None]:
        return blaming(self._locate, *path)

    def _site(self) -> Site:
        drawing, settings = self.source.drawing, self.settings
        if drawing is None:
            return self._graph()
        if settings.wrap is not None:
            drawing = replace(drawing, wrap=settings.wrap)
        return playable.from_drawing(drawing, self.source.name)

    def _graph(self) -> Site:
        """The part of the graph that the evader starts in. Everything named must be in it."""
        settings = self.settings
        whole = playable.from_edges(settings.edges, self.source.name)
        starts = [label for label in settings.start or () if label.lower() != ANYWHERE]
        with self._at("start"):
            origin = whole.find(starts[0]) if starts else 0
        joined = spread([origin], whole.neighbours.__getitem__)
        for key, labels, problem in (
            ("pursuer_starts", settings.pursuer_starts, "so that ghost can never reach the evader"),
            ("start", starts, "so the ghosts cannot reach both"),
            ("goal", settings.goal, "so the evader can never reach it"),
        ):
            with self._at(key):
                for label in labels:
                    if whole.find(label) not in joined:
                        raise ValueError(
                            f"no path joins {quoted(label)} to {quoted(whole.nodes[origin])}, "
                            f"{problem}; add an edge between their parts"
                        )
        if len(joined) < 3:
            raise ValueError("there is no room to play: a graph needs at least 3 joined nodes")
        edges = [edge for edge in settings.edges if whole.find(edge[0]) in joined]
        dropped = whole.size - len(joined)
        notes = [f"dropped {dropped} node(s) that cannot be reached"] if dropped else []
        return Site(playable.from_edges(edges, self.source.name), notes=notes)

    def _rules_name(self) -> RulesName:
        asked, site = self.settings.rules, self.site
        if DOT in site.layout.tiles:
            return asked or ("grid" if self.settings.goal or site.goals else "arcade")
        if self.source.drawing is not None and self.source.grid_size is None:
            site.notes.append("no dots, so it is played as a run to a goal, by the grid's rules")
        elif asked == "arcade":
            raise InputError(
                f"{self._locate(('rules',))}: arcade rules need dots, and {self.source.name} has "
                "none; leave the rules out, or choose a maze"
            )
        return "grid"

    def _rules(self, layout: Layout) -> Rules:
        settings = self.settings
        numbers = {key: getattr(settings, key) for key in RuleNumbers.model_fields}
        if "max_ticks" not in self.given:
            each = max(presets.TICKS_A_LEVEL[self.rules], presets.TICKS_A_CELL * layout.size)
            numbers["max_ticks"] = min(limits.TICKS, each * settings.levels)
        if not layout.rows and not layout.regions:
            if "tip_rate" in self.given and settings.tip_rate > 0:
                with self._at("tip_rate"):
                    raise ValueError("a graph has no quadrants; list `regions` for tips to name")
            numbers["tip_rate"] = 0.0
        return Rules(name=self.rules, **numbers)

    def _cells(self, labels: Sequence[str], *path: str | int) -> tuple[int, ...]:
        with self._at(*path):
            return tuple(dict.fromkeys(self.site.layout.find_outside(label) for label in labels))

    def _weighted(self, key: str, homes: Sequence[int]) -> WeightedCells:
        weights: dict[str, float] = getattr(self.settings, key) or {}
        if [label.lower() for label in weights] != [ANYWHERE]:
            return tuple((self._cells([label], key)[0], weights[label]) for label in weights)
        # Anywhere that the game is not already over.
        layout, steps = self.site.layout, self.site.steps_from(homes)
        goals = {*self._cells(self.settings.goal, "goal"), *self._drawn_goals()[:1]}
        free = [cell for cell in sorted(steps) if not (layout.in_house(cell) or cell in goals)]
        clear = [cell for cell in free if steps[cell] > self.settings.capture_range]
        return tuple((cell, 1.0) for cell in clear or free)

    def _place_actors(self, site: Site) -> tuple[WeightedCells, Layout]:
        """The evader's true start, and the layout with the ghosts' homes and their prior."""
        settings, layout = self.settings, site.layout
        with self._at("pursuer_starts"):
            drawn = [layout.find(label) for label in settings.pursuer_starts] or site.homes
        named = [label for label in settings.start or () if label.lower() != ANYWHERE]
        starts = self._cells(named, "start") or site.starts
        if not starts:
            starts = [site.furthest_from(drawn or [site.furthest_from([0])])]
            if not settings.start:
                site.notes.append(
                    f"no start was given; the evader starts at {layout.label(starts[0])}"
                )
        count = settings.pursuers or len(drawn) or (2 if self.rules == "grid" else 4)
        homes = playable.place_ghosts(site, starts, drawn, count)
        if not drawn:
            site.notes.append(f"no ghosts were given; {count} start near {layout.label(homes[0])}")
        start = self._weighted("start", homes) or ((starts[0], 1.0),)
        regions = [self._cells(cells, "regions", at) for at, cells in enumerate(settings.regions)]
        if sum(map(len, regions)) > len({cell for cells in regions for cell in cells}):
            raise InputError(f"{self._locate(('regions',))}: a cell is in two regions; keep one")
        prior_start = self._weighted("prior_start", homes) or start
        data = {
            **{key: getattr(layout, key) for key in ("name", "rows", "wrap", "nodes", "edges")},
            "regions": regions,
            "homes": homes,
            "start_prior": prior_start,
            # Never the true start, which the ghosts may not know.
            "fruit": site.fruit if site.fruit is not None else next(iter(site.starts), None),
        }
        return start, validate(Layout, data, lambda _: self._locate(()))

    def _drawn_goals(self) -> list[int]:
        size = self.source.grid_size
        if size is None:
            return self.site.goals
        return [7 * size // 10, 7 * size // 10 * size]

    def _goals(
        self, starts: Sequence[int], homes: Sequence[int]
    ) -> tuple[tuple[int, ...], list[tuple[int, ...]]]:
        """The true goals, and each set of goals that the ghosts think possible."""
        settings, site = self.settings, self.site
        goals, drawn = self._cells(settings.goal, "goal"), self._drawn_goals()
        likely = [self._cells(cells, "prior_goals") for cells in settings.prior_goals]
        if self.rules == "arcade":
            for key in sorted(self.given & {"goal", "prior_goals", "prior_drifts"}):
                with self._at(key):
                    raise ValueError(presets.NO_GOALS)
            return (), []
        if not (goals or drawn) and self.rules == "grid":
            with self._at():
                drawn = playable.place_goals(site, starts[:1], homes)
            where = " or ".join(site.layout.label(cell) for cell in drawn)
            site.notes.append(f"no goal was given; the ghosts expect {where}, and it is the first")
        if not likely:
            likely = [(cell,) for cell in drawn] or ([goals] if goals else [])
        goals = goals or tuple(drawn[:1])
        if set(starts) <= set(goals):
            with self._at("goal"):
                raise ValueError("the evader starts on its goal; move one of them")
        return goals, likely


def _given(settings: Settings) -> dict[str, Any]:
    return {key: getattr(settings, key) for key in sorted(settings.model_fields_set)}
