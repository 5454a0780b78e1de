"""Builds a scenario again, as an earlier release built it from the same request."""

import json
from dataclasses import replace

from pacpursuit.files.graphs.networks import from_network
from pacpursuit.files.scenarios.actors import stated_goals, weighted_cells
from pacpursuit.files.scenarios.loading import Recipe, populate, settle
from pacpursuit.files.scenarios.request import Request
from pacpursuit.game.scenario import Scenario
from pacpursuit.support import limits
from pacpursuit.support.errors import InputError
from pacpursuit.support.text import read_text


def in_edition(scenario: Scenario, edition: int) -> Scenario:
    recipe: Recipe | None = scenario.recipe
    if recipe is None or scenario.edition <= edition:
        return scenario
    asked = recipe.request._replace(given=recipe.request.given | {"edition": edition})
    return _built(scenario, recipe, asked)


def named_by_ids(scenario: Scenario) -> Scenario:
    """Before 0.5, GraphML and JSON nodes went by their ids, though they had names."""
    recipe: Recipe | None = scenario.recipe
    if recipe is None or not ((graph := recipe.request.source.graph) and graph.ids):
        return scenario
    source = replace(recipe.request.source, graph=graph.by_ids())
    return _built(scenario, recipe, recipe.request._replace(source=source))


def linked_by_index(scenario: Scenario) -> Scenario:
    """Before 0.5, the ends of a link in JSON were nodes, though they were places in its list."""
    recipe: Recipe | None = scenario.recipe
    if recipe is None or not (path := recipe.request.source.path):
        return scenario
    try:
        import networkx

        data = json.loads(read_text(path, limits.GRAPH_BYTES))
        links = data.get("links", data.get("edges"))
        read = networkx.node_link_graph(data | {"links": links, "edges": links})
        source = replace(recipe.request.source, graph=from_network(read))
    except Exception:  # it is some other kind of file
        return scenario
    return _built(scenario, recipe, recipe.request._replace(source=source))


def _built(scenario: Scenario, recipe: Recipe, asked: Request) -> Scenario:
    try:
        built = populate(*settle(asked, recipe.difficulty))
    except InputError:  # so no file was made with it
        return scenario
    return built.made_from(recipe._replace(request=asked))


def as_first_released(scenario: Scenario) -> Scenario:
    """0.1.0 took no name from a flag, and placed things by what the ghosts may not know.

    Its defaults went by the true start, and its `anywhere` left a gap at the true goal.
    """
    recipe: Recipe | None = scenario.recipe
    if recipe is None:
        return scenario
    asked = recipe.request._replace(source=replace(recipe.request.source, name=recipe.source_name))
    try:
        request, site = settle(asked, recipe.difficulty)
        unhidden = request.settings.model_copy(update={"prior_start": None})
        built = populate(request._replace(settings=unhidden), site)
    except InputError:
        return scenario
    layout = built.mazes[0]
    start, homes = built.start or layout.start_prior, () if layout.scattered else layout.homes
    prior = (
        weighted_cells(request, site, "prior_start", homes, stated_goals(request, site)) or start
    )
    mazes = (layout.model_copy(update={"start_prior": prior}), *built.mazes[1:])
    return built.model_copy(update={"mazes": mazes, "start": start if start != prior else ()})
