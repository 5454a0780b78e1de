"""Looks for holes: random worlds with a right prior, in which some rival clearly beats `tts`.

    python -m benchmarks.holes [FIRST LAST]

A rival must cost under .85 of `tts`, by three standard errors, on fresh seeds after a first look.
Two more rivals are `tts` itself: with a slightly changed hypothesis, either way, and with worse
sensors. So a jump in cost, or a sensor that does harm, is a hole too.
"""

import random
import sys
import warnings
from contextlib import suppress
from itertools import pairwise
from multiprocessing import Pool

import networkx
import numpy as np
import pandas

from pacpursuit import InputError, fit_prior, load_scenario, new_game, run_batch

FIRST_LOOK, SECOND_LOOK, CLEARLY = 16, 160, 0.85
EXTRAS = (
    {"tip_rate": 0.3},
    {"scan_range": 3},
    {"dash_notice": 0.5},
    {"ghost_speed": 0.7},
    {"notice": 0.7},
    {"swap_captures": False},
)


def town(rng):
    """A random spanning tree of a lattice, with few or many of its other streets; or a loop."""
    if rng.random() < 0.2:
        return networkx.newman_watts_strogatz_graph(rng.randint(25, 80), 2, 0.03, rng)
    lattice = networkx.grid_2d_graph(rng.randint(5, 15), rng.randint(5, 13))
    lattice = networkx.convert_node_labels_to_integers(lattice)
    networkx.set_edge_attributes(lattice, {edge: rng.random() for edge in lattice.edges}, "lot")
    kept, tree = rng.choice([0, 0.2, 0.6, 1]), networkx.minimum_spanning_tree(lattice, "lot")
    return networkx.Graph([*tree.edges, *(edge for edge in lattice.edges if rng.random() < kept)])


def with_one_ways(graph, rng):
    """As many as leave every place within reach of every other, up to about a half."""
    streets = graph.to_directed()
    for ends in rng.sample([*streets.edges], len(graph.edges) * 2 // 3):
        streets.remove_edge(*ends)
        if not (streets.has_edge(*ends[::-1]) and networkx.has_path(streets, *ends)):
            streets.add_edge(*ends)
    return streets


def world(number):
    """Its kind of evader, its graph, and its settings."""
    rng = random.Random(number)
    graph = networkx.relabel_nodes(town(rng), "n{}".format)
    if one_way := number % 4 == 3:
        graph = with_one_ways(graph, random.Random(-number))
    start = rng.choice([*graph])
    by_distance = [*networkx.single_source_shortest_path_length(graph, start)]
    *goals, home, other = rng.sample(by_distance[len(graph) // 2 :], rng.randint(4, 5))

    def route(*stops):
        legs = (networkx.shortest_path(graph, *leg)[1:] for leg in pairwise(stops))
        return [stops[0], *(node for leg in legs for node in leg)]

    def to_each(**part):
        return {"goal": goals[0], "hypotheses": [part | {"goal": goal} for goal in goals]}

    def roams(*hypotheses, **more):
        return {"goal": "none", "hypotheses": [*hypotheses], **more}

    ways = [route(start, goal) for goal in goals]
    hiding = [node for node in rng.sample([*graph], 8) if node not in (home, other)]
    evaders = {
        "hidden": roams({"kind": "style", "weights": {"stay": 20}}, start=hiding),
        "restless": roams({"kind": "style", "weights": {"stay": -1}}, start=hiding[:2]),
        "patrol": roams({"kind": "route", "route": route(start, *goals, start), "slip": 0.05}),
        "coward": roams("coward", "wanderer"),
        "drifter": to_each(kind="drift", drift=rng.choice([0.5, 0.8, 1])),
        "wary": to_each(kind="drift", drift=0.8, flee=2),
        "styled": to_each(kind="style", weights={"to_goal": 2.5}),
        "routes": {
            "goal": goals[0],
            "hypotheses": [{"kind": "route", "route": way} for way in ways],
        },
        "fitted": to_each(kind="style", weights={"to_goal": 2, "straight": 1, "back": -1}),
        "remembered": to_each(kind="runner"),
    }
    settings = {"start": start, "evader": "prior", "tip_rate": 0, "max_ticks": 200, "effort": 1}
    settings |= {"pursuer_starts": [home, other, home][: rng.choice([1, 1, 2, 2, 3])]}
    settings |= {"vision": rng.randint(0, 2), "capture_range": rng.randint(0, 1)}
    for extra in rng.sample(EXTRAS, rng.randint(0, 2)):
        settings |= extra
    if settings["tip_rate"]:
        settings["regions"] = [part.tolist() for part in np.array_split([*graph], 4)]
    if rng.random() < 0.5:
        regions = [[cell] for cell in dict.fromkeys(rng.choice(way[1:]) for way in ways)]
        camera = {"name": "camera", "regions": regions, "detect": 0.9, "false_alarm": 0.01}
        settings["sensors"] = [camera]
    if rng.random() < 0.2:
        settings["zones"] = [{"name": "park", "cells": by_distance[: len(graph) // 4], "price": 15}]
    settings |= {"directed": "evader"} if one_way and number % 3 == 0 else {}
    settings |= evaders[kind := rng.choice([*evaders])]
    return kind, graph, settings | (fitted(graph, settings) if kind == "fitted" else {})


def fitted(graph, settings):
    scenario = load_scenario(graph, **settings | {"ghost_speed": 0.01, "prior_goals": None})
    games = [new_game(scenario, ghosts="random", evader="prior", seed=seed) for seed in range(20)]
    rows = [
        (seed, frame.tick, game.world.name(frame.evader))
        for seed, game in enumerate(games)
        for frame in game
    ]
    tracks = pandas.DataFrame(rows, columns=["game", "tick", "evader"])
    return {"hypotheses": fit_prior(scenario, tracks, styles=1).hypotheses}


def stand_still(observation, belief, rng):
    return observation.ghosts


def wait_for_news(observation, belief, rng):
    """Until one hypothesis is nearly sure. Then walk towards the hottest cell."""
    world, hottest = observation.world, int(belief.heat.argmax())
    steps = [
        min(world.moves(cell), key=lambda move: world.distance(move, hottest))
        for cell in observation.ghosts
    ]
    return steps if belief.posterior.max() > 0.85 else observation.ghosts


def contests(settings):
    """A name; the settings that `tts` plays; and a rival, with its settings."""
    for team in ("global-max", "local-max", "blend", stand_still, wait_for_news):
        yield getattr(team, "__name__", team), settings, team, settings
    if len(settings["pursuer_starts"]) == 1:
        yield "solver", settings, "solver", settings | {"effort": 0.05}
    if "sensors" in settings:
        poorer = [one | {"detect": 0.3} for one in settings["sensors"]]
        yield "a worse sensor", settings, "tts", settings | {"sensors": poorer}
    if all(isinstance(one, dict) and "weights" in one for one in settings["hypotheses"]):
        nudged = [
            one | {"weights": {"straight": 0.01} | one["weights"]} for one in settings["hypotheses"]
        ]
        changed = settings | {"hypotheses": nudged}
        yield "a slight heading", settings, "tts", changed
        yield "no heading", changed, "tts", settings


def holes_in(number):
    warnings.simplefilter("ignore")
    kind, graph, settings = world(number)
    played, found = {}, []

    def cost(team, rules, games):
        if (key := (team, repr(rules), games)) not in played:
            batch = {"games": games, "seed": 1000 * games, "jobs": 1, "move_timeout": 0}
            series = 4 if kind == "remembered" else None
            (row,) = run_batch(load_scenario(graph, **rules), ghosts=team, series=series, **batch)
            played[key] = row["cost"], row["cost_se"]
        return played[key]

    for name, ours, team, theirs in contests(settings):
        with suppress(InputError if team == "solver" else ()):  # too large for it
            if cost(team, theirs, FIRST_LOOK)[0] < CLEARLY * cost("tts", ours, FIRST_LOOK)[0]:
                own, rival = cost("tts", ours, SECOND_LOOK), cost(team, theirs, SECOND_LOOK)
                if rival[0] < min(CLEARLY * own[0], own[0] - 3 * np.hypot(own[1], rival[1])):
                    found.append(f"{number}, {kind}: tts {own[0]:.1f}, {name} {rival[0]:.1f}")
    return found


if __name__ == "__main__":
    first, last = map(int, sys.argv[1:] or (0, 99))
    with Pool() as pool:
        holed = [
            print(*found, sep="\n", flush=True)
            for found in pool.imap(holes_in, range(first, last + 1))
            if found
        ]
    print(f"{len(holed)} of {last + 1 - first} worlds have a hole")
