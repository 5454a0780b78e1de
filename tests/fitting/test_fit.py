import json

import numpy as np
import pytest
from scipy.optimize import minimize

from pacpursuit import (
    InputError,
    fit_prior,
    load_scenario,
    new_game,
    new_tracker,
    read_replay,
    run_batch,
)
from pacpursuit.evaders.kinds import FEATURES
from pacpursuit.fitting.mixtures import RIDGE
from tests import plain
from tests.helpers import SMALL_ARCADE, drawn, driven, record

KNOWN = {"stay": -1.5, "straight": 1.0, "back": -1.0, "from_ghost": 1.5}
OPEN = {"goal": "none", "capture_range": 0, "vision": 99, "tip_rate": 0, "max_ticks": 150}


def styled(*styles):
    listed = [{"kind": "style", "weights": weights} for weights in styles]
    return load_scenario("grid-8", hypotheses=listed, **OPEN)


def rows_of(scenario, games):
    played = (
        new_game(scenario, ghosts="random", evader="prior", seed=seed) for seed in range(games)
    )
    return [
        (at, one.tick, one.evader, *one.ghosts) for at, game in enumerate(played) for one in game
    ]


def saved(path, rows, heading="game,tick,evader,ghost_1,ghost_2"):
    path.write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]))
    return path


@pytest.mark.parametrize("missing", [0, 0.3])
def test_a_known_style_is_recovered_from_its_games_with_gaps_or_without(tmp_path, missing):
    rng = np.random.default_rng(0)
    rows = [
        (*row[:2], "" if rng.random() < missing else row[2], *row[3:])
        for row in rows_of(styled(KNOWN), 100)
    ]
    fit = fit_prior(load_scenario("grid-8", **OPEN), saved(tmp_path / "t.csv", rows))
    (style,) = fit.hypotheses
    found = {key: style["weights"].get(key, 0) for key in KNOWN}
    assert found == pytest.approx(KNOWN, abs=0.3) and fit.fitted_bits < fit.prior_bits - 0.1


def test_one_style_is_the_mode_that_scipy_finds(tmp_path):
    scenario, choices = drawn(SMALL_ARCADE, levels=1, lives=1, max_ticks=40), []
    for seed in range(6):
        game = driven(scenario, ghosts="random", evader="person", seed=seed)
        seen = [(frame.evader, game.mind.observation) for frame in game]
        record(
            new_game(scenario, ghosts="random", evader="person", seed=seed),
            tmp_path / f"{seed}.jsonl",
        )
        for (previous, _), (cell, board), (move, _) in zip(
            seen[:1] + seen, seen, seen[1:], strict=False
        ):
            moves = game.world.evader_moves(cell)
            found = plain.features((), board, cell, previous, moves)
            rows = [[*found[one].values()] for one in moves]
            choices.append((np.array(rows, float), moves.index(move)))

    def loss(weights):
        scores = (np.logaddexp.reduce(rows @ weights) - rows[at] @ weights for rows, at in choices)
        return sum(scores) + RIDGE / 2 * weights @ weights

    ours = fit_prior(scenario, tmp_path, styles=1).hypotheses[0]["weights"]
    best = minimize(loss, np.zeros(len(FEATURES))).fun
    assert loss(np.array([ours.get(key, 0) for key in FEATURES])) == pytest.approx(best, abs=0.05)


def test_two_styles_are_told_apart_and_the_score_is_of_games_left_out(tmp_path, cli):
    truth = styled({"straight": 3, "stay": -2}, {"stay": 2})
    tracks, out = saved(tmp_path / "t.csv", rows := rows_of(truth, 30)), tmp_path / "fit.yaml"
    flags = [word for key, value in OPEN.items() for word in ("--set", f"{key}={value}")]
    status, text, _ = cli(
        "fit",
        "grid-8",
        tracks,
        "--out",
        out,
        *flags,
        "--hypotheses",
        "wanderer",
        "--format",
        "json",
    )
    (row,) = json.loads(text)
    stays = [
        one.behaviours[0].weights.get("stay", 0)
        for one in load_scenario("grid-8", hypotheses=out, **OPEN).prior.hypotheses
    ]
    assert status == 0 and len(stays) == 2 and min(stays) < -1 < 1 < max(stays)
    evidence = moves = 0
    for game in range(4, 30, 5):
        tracker = new_tracker(load_scenario("grid-8", hypotheses="wanderer", **OPEN))
        for _, tick, cell, *ghosts in (one for one in rows if one[0] == game):
            tracker.observe(ghosts, seen=cell)
            moves += tick > 0
        evidence += tracker.log_evidence
    assert row["games_left_out"] == 6 and row["prior_bits"] == pytest.approx(
        -evidence / np.log(2) / moves, abs=1e-4
    )
    assert cli("fit", "grid-8", tracks, "--out", tracks)[0] == 2


def test_it_learns_a_route_and_a_goal_that_the_prior_lacks(tmp_path):
    route = [99, 98, 97, 96, 95, 85, 75, 76, 77, 67, 57, 56, 55, 54, 53, 52, 51, 50]
    rows = [(game, tick, cell) for game in range(8) for tick, cell in enumerate(route)]
    fit = fit_prior("grid-10", saved(tmp_path / "t.csv", rows, "game,tick,evader"))
    scenario = load_scenario("grid-10", goal=50, hypotheses=fit)
    tracker = new_tracker(scenario)
    tracker.observe([0, 1])
    assert (
        fit.fitted_bits < 0.3 and tracker.forecast(10)[57] > 0.5 and tracker.forecast(40)[50] > 0.9
    )


def test_tracks_read_the_same_as_replays_as_exports_and_as_spreadsheets_save_them(tmp_path, cli):
    scenario = drawn(SMALL_ARCADE, name="small", levels=2, max_ticks=80, pellet_ticks=0)
    run_batch(
        scenario,
        ghosts="random",
        evaders="person",
        games=4,
        seed=0,
        save_replays=tmp_path / "games",
    )
    lines = []
    for replay in sorted((tmp_path / "games").iterdir()):
        assert cli("replay", replay, "--export", tmp_path / "ticks.csv")[0] == 0
        heading, *more = (tmp_path / "ticks.csv").read_text().splitlines()
        assert len(more) == len(read_replay(replay)) and "p_forager" in heading
        lines += more
    (tmp_path / "plain.csv").write_text("\n".join([heading, *lines]))
    odd = ["sep=;", heading.upper(), *lines, ",,,", ""]
    (tmp_path / "odd.csv").write_text("\r\n".join(odd).replace(",", " ; "), "utf-16")
    fits = [
        fit_prior(scenario, tmp_path / name, styles=1) for name in ("games", "plain.csv", "odd.csv")
    ]
    assert fits[0] == fits[1] == fits[2]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([(1, 0, 63), (1, 1, 62), (1, 2, 5)], "line 4: the evader cannot go from 62 to 5"),
        ([(1, 0, 63), (1, 0, 62)], "line 3: line 2 has that game and tick"),
        ([(1, 0, 63), (1, "x", 62)], "line 3: `tick` should be a whole number"),
        ([(1, 0, 63), (1, 1, 64)], "line 3: '64' is not a cell"),
        ([(1, 0, 63)], "hold no move"),
    ],
)
def test_a_bad_track_names_its_line(tmp_path, rows, words):
    with pytest.raises(InputError, match=words):
        fit_prior("grid-8", saved(tmp_path / "t.csv", rows, "game,tick,evader"))
