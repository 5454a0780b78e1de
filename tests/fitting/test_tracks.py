"""`fit` uses all that it is given, or says what it left."""

import warnings

import networkx
import pandas as pd
import pytest

from pacpursuit import InputError, fit_prior, load_scenario
from tests.fitting.test_fit import saved

HEADING = "game,tick,evader"
WALKS = [(game, tick, 99 - tick) for game in range(6) for tick in range(5)]


def noted(*arguments, **options):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        return fit_prior(*arguments, **options), " ".join(str(one.message) for one in notes)


@pytest.mark.parametrize("remarks", [{7: '"left early'}, {7: '"left early', 22: 'tall: 6"'}])
def test_an_open_quote_is_refused_by_its_line(tmp_path, remarks):
    rows = [(*row, remarks.get(at, "")) for at, row in enumerate(WALKS)]
    with pytest.raises(InputError, match="line 9 opens a double quote"):
        fit_prior("grid-10", saved(tmp_path / "t.csv", rows, f"{HEADING},remark"))


def test_a_remark_over_two_lines_and_a_game_written_as_a_decimal_lose_nothing(tmp_path):
    rows = [(f"{game}.0" if tick > 2 else game, tick, at, '"a,\nb"') for game, tick, at in WALKS]
    fit = fit_prior("grid-10", saved(tmp_path / "t.csv", rows, f"{HEADING},remark"))
    assert (fit.games, fit.moves) == (6, 24)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("NaN", 5, 94, 1), "line 32: it names no `game`"),
        (("n/a", 5, 94, 1), "line 32: it names no `game`"),
        ((5, 5, 94, ""), "line 32: `life` should be a whole number"),
    ],
)
def test_a_missing_game_or_life_is_not_guessed(tmp_path, row, cause):
    rows = [*((*one, 1) for one in WALKS), row]
    with pytest.raises(InputError, match=cause):
        fit_prior("grid-10", saved(tmp_path / "t.csv", rows, f"{HEADING},life"))


def test_ticks_that_share_a_factor_need_a_word_on_what_they_are(tmp_path, cli):
    path = saved(tmp_path / "s.csv", [(g, 7 + 3 * tick, at) for g, tick, at in WALKS], HEADING)
    status, _, notes = cli("fit", "grid-10", path)
    assert status == 2 and "--tick-length 3" in notes and "--tick-length 1" in notes
    clean = fit_prior("grid-10", saved(tmp_path / "t.csv", WALKS, HEADING))
    assert fit_prior("grid-10", path, tick_length=3) == clean
    assert noted("grid-10", path, tick_length=1)[0].hypotheses != clean.hypotheses


def test_a_fit_that_is_worse_than_the_prior_says_so(tmp_path):
    rows = [(game, tick, 99 - tick * (game == 4)) for game in range(5) for tick in range(6)]
    fit, notes = noted("grid-10", saved(tmp_path / "t.csv", rows, HEADING))
    assert fit.fitted_bits > fit.prior_bits and "worse than the prior" in notes


def test_every_expected_goal_is_kept_and_a_set_stays_a_set(tmp_path):
    star = networkx.Graph([("start", "hub"), *(("hub", f"exit{at}") for at in range(30))])
    expected = [["exit0", "exit1"], *([f"exit{at}"] for at in range(2, 30))]
    scenario = load_scenario(star, start="start", goal="exit29", prior_goals=expected)
    rows = [
        (game, tick, cell)
        for game in range(40)
        for tick, cell in enumerate(["start", "hub", f"exit{game % 20}"])
    ]
    fit, _ = noted(scenario, saved(tmp_path / "t.csv", rows, HEADING), styles=3)
    assert {tuple(one["goal"]) for one in fit.hypotheses} == set(map(tuple, expected))


def test_an_expected_goal_that_tracks_pass_through_is_named(tmp_path):
    scenario = load_scenario("grid-10", prior_goals=[97, 7])
    fit, notes = noted(scenario, saved(tmp_path / "t.csv", WALKS, HEADING))
    assert "pass through: 97" in notes and {one["goal"][0] for one in fit.hypotheses} == {"95", "7"}


def test_a_long_gap_splits_its_track_and_loses_only_that_move(tmp_path):
    rows = WALKS + [(game, 90_000 + tick, 55 - tick) for game in range(6) for tick in range(3)]
    fit, notes = noted("grid-10", saved(tmp_path / "t.csv", [*rows, (9, 0, 99)], HEADING))
    assert (fit.games, fit.moves) == (6, 36)
    assert "at 6 gap(s)" in notes and "left out 1 game(s)" in notes


def test_gaps_count_towards_the_limit(tmp_path):
    rows = [(game, 31 * at + at % 3, 55) for game in range(30) for at in range(50)]
    with pytest.raises(InputError, match="with their gaps, are over the limit"):
        fit_prior("grid-10", saved(tmp_path / "t.csv", rows, HEADING))


def test_impossible_moves_are_counted_and_the_first_are_listed(tmp_path):
    path = saved(tmp_path / "t.csv", [(0, tick, 99 * (tick % 2)) for tick in range(9)], HEADING)
    with pytest.raises(InputError, match=r"8 impossible move.*line 3.*line 7: [^;]*$"):
        fit_prior("grid-10", path)


def test_tracks_may_be_a_dataframe_or_any_iterable_of_paths(tmp_path):
    fit = fit_prior("grid-10", saved(tmp_path / "t.csv", WALKS, HEADING))
    frame = pd.DataFrame(WALKS, columns=HEADING.split(",")).astype(float)
    for tracks in (frame, frame.set_index(["game", "tick"]), [frame], tmp_path.glob("*.csv")):
        assert fit_prior("grid-10", tracks) == fit
    with pytest.raises(InputError, match="give paths or DataFrames"):
        fit_prior("grid-10", WALKS)
