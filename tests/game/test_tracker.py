import itertools

import networkx
import numpy as np
import pytest

from pacpursuit import InputError, load_scenario, new_game, new_tracker
from tests import plain
from tests.belief.test_belief import WORLDS


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "name",
    [name for name in WORLDS if name not in ("dots and fleeing", "dodgers, and swaps that pass")],
)
def test_it_is_the_filter_that_games_use(name, restless):
    scenario = WORLDS[name]()
    for seed in range(3):
        evader = "hunter:slip=0.3" if scenario.rules.name == "arcade" else None
        game, tracker = (
            new_game(scenario, ghosts=restless, evader=evader, seed=seed),
            new_tracker(scenario),
        )
        for frame in itertools.islice(game, 60):
            belief = tracker.observe(
                frame.ghosts,
                frightened=[mode == "frightened" for mode in frame.modes],
                eaten=[mode == "eaten" for mode in frame.modes],
                seen=frame.evader if frame.seen else None,
                heard=frame.evader if frame.heard else None,
                escaped=frame.evader if frame.outcome == "escaped" else None,
                touched=game._referee.observation.board.ghosts["touched"],
                tip=frame.tip,
                readings=frame.readings,
                actions=frame.actions,
                new_life="ready" in frame.events,
            )
            assert belief.posterior == pytest.approx(frame.posterior)
            assert belief.heat == pytest.approx(frame.heat)


def test_the_evidence_of_all_that_could_be_observed_adds_up_to_one():
    style = {"kind": "style", "weights": {"straight": 1, "from_ghost": 2}}
    scenario = load_scenario(
        "grid-3", goal="none", vision=1, capture_range=0, switch=0.2, hypotheses=[style, "coward"]
    )
    total = 0.0
    for sightings in itertools.product([None, 0, 1, 3], repeat=3):
        tracker = new_tracker(scenario)
        for seen in (None, *sightings):
            tracker.observe([0], seen=seen)
        total += np.exp(tracker.log_evidence)
    assert total == pytest.approx(1)


def test_the_evidence_of_a_seen_path_is_its_chance_and_a_capture_need_not_be_mentioned():
    scenario = load_scenario("grid-4", vision=99, prior_goals=2)
    tracker, cells = new_tracker(scenario), [15, 14, 10, 9, 5]
    observation = new_game(scenario, seed=0)._referee.observation
    for cell in cells:
        tracker.observe([0, 1], seen=cell)
    each = [
        np.prod(
            [
                plain.move_chances(one, 0, observation, at)[to]
                for at, to in itertools.pairwise(cells)
            ]
        )
        for one in scenario.prior.hypotheses
    ]
    assert tracker.log_evidence == pytest.approx(np.log(np.mean(each)))
    assert tracker.observe([0, 1], seen=15).restarted and tracker.log_evidence == -np.inf


def test_a_node_that_is_a_pair_goes_by_that_name():
    tracker = new_tracker(load_scenario(networkx.grid_2d_graph(4, 4), goal="none", start=(3, 3)))
    assert tracker.observe([(0, 0)], seen=(3, 3)).heat[tracker.world.cell("3_3")] == 1


def test_a_forecast_keeps_those_that_arrive_on_their_goals():
    tracker = new_tracker("grid-5")
    belief = tracker.observe([0, 1])
    assert tracker.forecast(0) == pytest.approx(belief.heat)
    assert tracker.forecast(6).sum() == pytest.approx(1)
    assert tracker.forecast(400)[[3, 15]] == pytest.approx([0.5, 0.5], abs=1e-3)


@pytest.mark.parametrize(
    ("ghosts", "given", "words"),
    [
        ([0], {}, "there were 2"),
        ([0, 99], {}, "ghosts: '99' is not a cell"),
        ([0, 1], {"frightened": [True]}, "each of 2 ghosts"),
        ([0, 1], {"heard": 24}, "nothing left to eat on 24"),
        ([0, 1], {"tip": 7}, "unknown region"),
        ([0, 1], {"readings": {"gate": 0}}, "no `sensors`"),
        ([0, 1], {"readings": [0]}, "give a dictionary"),
        ([0, 1], {"actions": ["step", "fly"]}, "unknown action"),
    ],
)
def test_a_bad_observation_is_refused_and_changes_nothing(ghosts, given, words):
    tracker = new_tracker("grid-5")
    tracker.observe([0, 1]).heat[:] = 0
    with pytest.raises(InputError, match=words):
        tracker.observe(ghosts, **given)
    assert tracker.forecast(0)[24] == 1
