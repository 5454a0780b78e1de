"""The solver against an enumeration of histories, against play, and read back from its export."""

import itertools
import json
import re
from collections import defaultdict
from xml.etree import ElementTree

import networkx
import numpy as np
import pytest

from pacpursuit import InputError, load_scenario, new_game, run_batch, solve
from pacpursuit.game.referee import Luck, Referee
from pacpursuit.ghosts.solver import iteration
from pacpursuit.world.rules import SCAN_ORDER
from tests import plain
from tests.helpers import driven

pytestmark = pytest.mark.filterwarnings("ignore")
FORK = networkx.Graph(["sa", "ab", "ac", "bW", "cE", "Wh", "hE"])
RUN = {"start": "s", "goal": "W", "pursuer_starts": "h", "capture_range": 0, "vision": 0}
RUNNERS = [{"kind": "drift", "drift": 1, "goal": goal} for goal in "WE"]
WIRE = [{"name": "wire", "regions": [["b"]], "detect": 0.8, "false_alarm": 0.1}]
SEARCH = {"start": ["s", "b"], "goal": "none", "pursuer_starts": "E", "capture_range": 0}
TINY = {
    "a guess": RUN | {"hypotheses": RUNNERS},
    "a sensor, and a zone": RUN
    | {"hypotheses": RUNNERS, "sensors": WIRE, "zones": {"name": "z", "cells": "b", "price": 5}},
    "a look that fails": RUN | {"hypotheses": RUNNERS, "notice": 0.6, "vision": 1},
    "scans and dashes": RUN | {"hypotheses": RUNNERS, "scan_range": 1, "dash_notice": 0.5},
    "two slow ghosts": RUN | {"hypotheses": RUNNERS, "pursuers": 2, "ghost_speed": 0.5},
    "a route, and a heading": RUN
    | {"hypotheses": [{"kind": "route", "route": [*"sabacE"]}, RUNNERS[0]], "swap_captures": False},
    "flight, with a tick limit": SEARCH | {"hypotheses": ["coward", "wanderer"], "max_ticks": 4},
}


def best_cost(scenario):
    """By every history, with the referee and the plain strategies. Rolls are 0, or nearly 1."""
    world, prior, rules = scenario.world(), scenario.prior, scenario.rules
    sensors = [(one, set(one.regions[0])) for one in world.layout.sensors]

    def luck(orders, ghosts):
        kinds = zip(orders, ghosts, strict=True)
        sure = [
            1 if to < 0 else rules.dash_notice if to in world.dashes(at) else rules.notice
            for to, at in kinds
        ]
        for rolls in itertools.product((0.0, 0.999999), repeat=len(sure) * rules.has_rolls):
            yield (
                rolls,
                np.prod([p if roll == 0 else 1 - p for p, roll in zip(sure, rolls, strict=False)]),
            )

    def cost(histories):
        """Of (chance, hypothesis, the cell before, referee), which the ghosts cannot tell apart."""
        ghosts, totals = histories[0][3].frame.ghosts, []
        scans = [SCAN_ORDER] * (rules.scan_range is not None)
        for orders in itertools.product(
            *([*world.moves(at), *world.dashes(at), *scans] for at in ghosts)
        ):
            total, onward = 0.0, defaultdict(list)
            for (chance, one, before, referee), (rolls, p) in itertools.product(
                histories, luck(orders, ghosts)
            ):
                cell = referee.frame.evader
                for move, q in plain.move_chances(
                    one, 0, referee.observation, cell, None, before
                ).items():
                    if weight := chance * p * q:
                        after = Referee.__new__(Referee)
                        vars(after).update(vars(referee))
                        after.advance(move, orders, Luck(None, rolls), False)
                        frame = after.frame
                        total += weight * (1 + 99 * (frame.outcome == "escaped"))
                        total += weight * world.price(move) * (frame.outcome == "captured")
                        alarms = [
                            s.detect if move in cells else s.false_alarm for s, cells in sensors
                        ]
                        for fired in itertools.product((0, 1), repeat=len(alarms)):
                            r = np.prod(
                                [a if f else 1 - a for a, f in zip(alarms, fired, strict=True)]
                            )
                            if r and not frame.outcome:
                                onward[frame.seen and move + 1, fired].append(
                                    (weight * r, one, cell, after)
                                )
            totals.append(total + sum(map(cost, onward.values())))
        return min(totals)

    first = defaultdict(list)
    for (one, weight), cell in itertools.product(
        zip(prior.hypotheses, prior.weights, strict=True), scenario.starts
    ):
        referee = Referee(scenario.model_copy(update={"goals": one.goals}), cell, None)
        first[referee.frame.seen and cell + 1].append(
            (weight / len(scenario.starts), one, cell, referee)
        )
    return sum(map(cost, first.values()))


@pytest.mark.parametrize("name", TINY)
def test_both_numbers_hold_against_every_history(name):
    scenario = load_scenario(FORK, **TINY[name])
    best, found = best_cost(scenario), solve(scenario, effort=0.05)
    assert found.all_seeing <= found.bound <= best + 1e-3 <= found.cost + 4 * found.cost_se + 2e-3
    if "tick limit" not in name:
        assert found.bound == pytest.approx(best, rel=2e-3) == found.cost


WORLDS = {
    "tips": ("grid-5", {"pursuers": 1, "vision": 0, "tip_rate": 0.5, "tip_truth": 0.9}),
    "a search with best play": (
        "grid-4",
        {"pursuers": 1, "goal": "none", "vision": 1, "max_ticks": 25, "tip_rate": 0},
    ),
    "scattered, and switching": (
        "grid-4",
        {
            "pursuer_starts": "anywhere",
            "start": [14, 15],
            "pursuers": 1,
            "capture_range": 0,
            "vision": 1,
            "switch": 0.1,
        },
    ),
}


@pytest.mark.parametrize("name", WORLDS)
def test_play_agrees_with_the_cost_and_no_team_beats_the_bound(name):
    scenario = load_scenario(WORLDS[name][0], **WORLDS[name][1], effort=0.02)
    found = solve(scenario)
    teams = {"ghosts": ["solver", "tts", "chase"], "evaders": "prior", "games": 500, "seed": 0}
    played, other, told = run_batch(scenario, bound=True, **teams)
    assert abs(played["cost"] - found.cost) < 3 * np.hypot(played["cost_se"], found.cost_se)
    assert min(played["cost_high"], other["cost_high"]) > found.bound == other["bound"]
    assert told["bound"] is None


def test_effort_tightens_the_bound_and_cores_change_nothing(monkeypatch):
    scenario = load_scenario("grid-6", pursuers=1, tip_rate=0, vision=1)
    less, more = (solve(scenario, effort) for effort in (0.005, 0.05))
    assert less.all_seeing < less.bound < more.bound < more.cost
    monkeypatch.setattr("pacpursuit.support.process.cores.core_count", lambda: 7)
    assert iteration._solve(scenario.world(), scenario.prior, 0.005)[0][0] == less.cost


def test_the_command_ends_with_a_sentence_even_after_ctrl_c(cli, monkeypatch):
    words = ["solve", "grid-5", "--pursuers", 1, "--effort", 0.011]
    with monkeypatch.context() as patch:
        patch.setattr(iteration, "kept", lambda solver, *problem: solver(*problem))
        patch.setattr(iteration, "_played", lambda *_: (_ for _ in ()).throw(KeyboardInterrupt))
        status, stopped, notes = cli(*words)
    assert status == 130 and notes.count("So far") > 2 and "unfinished" in stopped
    for text in (stopped, cli(*words)[1]):
        assert re.search(r"The best pursuers cost between \d+\.\d and \d+\.\d\.\n$", text)
    (row,) = json.loads(cli(*words, "--format", "json")[1])
    assert row["all_seeing"] < row["bound"] <= row["cost"]
    text = cli("sim", *words[1:4], "--set", "effort=0.011", "--games", 2, "--bound")[1]
    assert f"no team costs less than {int(100 * row['bound']) / 100:.2f}" in text


@pytest.mark.parametrize(
    ("name", "settings", "cause"),
    [
        ("classic", {}, "no dots"),
        ("grid-5", {"pursuers": 3}, "one or two pursuers"),
        ("grid-20", {}, "400 cells, 2 pursuer.* over the limit"),
        (
            "grid-5",
            {"sensors": [{"name": at, "regions": [[at]]} for at in range(9)]},
            "fewer sensors",
        ),
    ],
)
def test_what_it_cannot_solve_is_refused(name, settings, cause):
    for call in (solve, lambda scenario: new_game(scenario, ghosts="solver")):
        with pytest.raises(InputError, match=cause):
            call(load_scenario(name, **settings))


def test_in_a_hunt_the_partner_answers_your_order():
    game = driven(load_scenario("grid-4", tip_rate=0, effort=0.005), ghosts="solver", seed=0)
    for order in game.world.moves(game.frame.ghosts[1]):
        assert game.command(1, order).decision.moves[1] == order


def from_pomdp(text):
    """Both readers give: the start, and for an action and a state its reward and what follows."""
    field = lambda name: re.search(rf"(?m)^{name}: (.*)", text)[1].split()  # noqa: E731
    start = dict(zip(field("states"), map(float, field("start")), strict=True))
    onward, signs, rewards = defaultdict(dict), defaultdict(dict), defaultdict(float)
    for kind, action, state, *rest in (
        line.replace(":", "").split() for line in text.split("\n")[7:-1]
    ):
        if kind == "R":
            rewards[action, state] = float(rest[-1])
        else:
            (onward[action, state] if kind == "T" else signs[state])[rest[0]] = float(rest[1])
    return start, onward, signs, rewards


def from_pomdpx(text):
    def entries(name):
        (table,) = [
            one for one in ElementTree.fromstring(text).iter() if one.findtext("Var") == name
        ]
        return [(*one[0].text.split(), float(one[1].text)) for one in table.iter("Entry")]

    placed = {(action, x): to for action, x, to, _ in entries("ghosts_1")}
    onward, signs = defaultdict(dict), defaultdict(dict)
    for action, x, y, to, p in entries("evader_1")[1:]:
        onward[action, f"{x}_{y}"]["over" if to == "over" else f"{placed[action, x]}_{to}"] = p
    for (y, sign, p), x in itertools.product(entries("sensed"), set(placed.values())):
        signs[f"{x}_{y}"][sign] = p
    rewards = {(action, f"{x}_{y}"): value for action, x, y, value in entries("reward")}
    return {f"{x}_begin": p for x, p in entries("ghosts_0")}, onward, signs, rewards


@pytest.mark.parametrize(("suffix", "read"), [("pomdp", from_pomdp), ("pomdpx", from_pomdpx)])
def test_an_export_plays_as_the_referee_does(cli, tmp_path, suffix, read):
    settings = RUN | {"prior_goals": ["W", "E"], "sensors": WIRE, "vision": 1, "notice": 0.6}
    (path := tmp_path / "fork.json").write_text(json.dumps(settings | {"edges": [*FORK.edges]}))
    assert cli("solve", path, "--export", tmp_path / f"fork.{suffix}")[0] == 0
    start, onward, signs, rewards = read((tmp_path / f"fork.{suffix}").read_text())

    def cost(belief, action):
        """Of taking action 1 or 2 by turns, but 0 just after a sighting or an alarm."""
        total, split = 0.0, defaultdict(lambda: defaultdict(float))
        for state, chance in belief.items():
            key = ("*" if state.endswith("begin") else f"a{action}", state)
            total -= chance * rewards[key]
            for end, p in onward[key].items():
                for sign, q in signs[end].items() if end != "over" else ():
                    split["a" if not sign.endswith("r0") else "quiet"][end] += chance * p * q
        return total, split

    beliefs, expected = {"quiet": {state: p for state, p in start.items() if p}}, 0.0
    for tick in range(-1, 200):
        steps = [
            cost(belief, 0 if news == "a" else 1 + tick % 2) for news, belief in beliefs.items()
        ]
        expected, beliefs = (
            expected + sum(paid for paid, _ in steps),
            defaultdict(lambda: defaultdict(float)),
        )
        for news, state, p in (
            (n, s, p) for _, split in steps for n in split for s, p in split[n].items()
        ):
            beliefs[news][state] += p

    def same_rule(seen, belief, rng):
        moves = seen.world.moves(seen.ghosts[0])
        action = 0 if seen.seen is not None or seen.readings else 1 + seen.tick % 2
        return [moves[action * (action < len(moves))]]

    (row,) = run_batch(path, ghosts=same_rule, evaders="prior", games=1500, seed=0, move_timeout=0)
    assert abs(row["cost"] - expected) < 3 * row["cost_se"] < 0.1 * expected
