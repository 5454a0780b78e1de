"""A command does what was typed."""

import csv
import json

import numpy as np
import pytest

from pacpursuit import InputError, load_scenario, run_batch
from pacpursuit.cli.arguments import parse, settings_of
from pacpursuit.cli.commands import play
from pacpursuit.game.game import Game

QUICK = ["--games", 1, "--seed", 0, "--format", "json"]


def test_a_flag_that_takes_a_list_adds_up(cli):
    words = "sim grid-5 --ghosts chase --ghosts random --evader drift --evader coward,wanderer"
    assert len(json.loads(cli(*words.split(), *QUICK)[1])) == 6
    words = "sim --prior-goals 7 --prior-goals 8,9 --legend X=wall --legend 0=dot"
    assert settings_of(parse(words.split())) == {"legend": "X=wall,0=dot", "prior_goals": "7,8,9"}


@pytest.mark.parametrize("key", ["prior_drifts", "prior_goals"])
def test_a_sweep_does_not_throw_away_the_scenarios_hypotheses(key):
    with pytest.raises(InputError, match="take the place of the `hypotheses`"):
        run_batch(load_scenario("grid-5", hypotheses="coward"), sweep={key: [0, 1]})


def test_a_swept_difficulty_leaves_a_flag_beside_it_alone():
    def rows(sweep, **settings):
        scenario = load_scenario("classic", ghost_speed=0, max_ticks=60, **settings)
        return run_batch(scenario, ghosts="chase", evaders="wanderer", games=2, seed=0, sweep=sweep)

    assert rows({"difficulty": ["nightmare"]})[0]["score"] == rows(None)[0]["score"]


@pytest.mark.parametrize("name", ["outcome", "format", "capture_rate", "Settings"])
def test_a_swept_option_takes_no_column_that_is_in_use(tmp_path, name):
    def move(observation, belief, rng, **options):
        return observation.ghosts

    with pytest.raises(InputError, match=f"ghosts.{name}"):
        run_batch("grid-5", ghosts=move, sweep={name: [1]})
    out = tmp_path / "out.csv"
    run_batch("grid-5", ghosts=move, games=1, seed=0, sweep={f"ghosts.{name}": [1]}, out=out)
    (line,) = csv.DictReader(out.open())
    assert (line[f"ghosts.{name}"], line["outcome"]) == ("1", "escaped")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_swept_array_reaches_a_function_as_it_is(tmp_path, jobs):
    def move(observation, belief, rng, weights=None):
        assert weights.shape == (2, 1000) and weights[0, 0] == 1 / 3
        return observation.ghosts

    arrays = [np.full((2, 1000), 1 / 3) for _ in range(2)]
    batch = {"games": 2, "jobs": jobs, "out": tmp_path / "out.csv", "sweep": {"weights": arrays}}
    assert len(run_batch("grid-5", ghosts=move, **batch)) == 2
    arrays[1][1, 500] = 0
    with pytest.raises(InputError, match="other settings"):
        run_batch("grid-5", ghosts=move, resume=True, **batch)


def test_nested_lists_are_swept(cli, tmp_path):
    (team := tmp_path / "team.py").write_text(
        "def move(observation, belief, rng, w=None):\n"
        "    assert w in ([[1, 2], [3]], [4]) and len(belief.names) in (2, 4), w\n"
        "    return observation.ghosts\n"
    )
    sweeps = ["--sweep", "w=[[1,2],[3]],[4]", "--sweep", "prior_goals=[[3,4],15],[[3,4]]"]
    status, text, notes = cli("sim", "grid-5", "--ghosts", team, *sweeps, *QUICK)
    assert status == 0 and len(json.loads(text)) == 4, notes


def test_watch_plays_a_batchs_game_on_an_arcade_maze(cli):
    words = ["rings", "--ghosts", "chase", "--seed", "5", "--set", "max_ticks=90"]
    (row,) = json.loads(cli("sim", *words, "--games", 1, "--format", "json")[1])
    match = play._match(parse(["watch", *words]))
    *_, last = Game(match.scenario, match.seed, match.ghosts, match.evader)
    assert (last.tick, last.score) == (row["mean_ticks"], row["score"])


def test_a_batch_that_cannot_write_its_replays_fails(cli, tmp_path):
    (tmp_path / "file").touch()
    status, _, notes = cli("sim", "grid-5", *QUICK, "--save-replays", tmp_path / "file" / "in")
    assert status == 1 and "cannot save the replay" in notes
