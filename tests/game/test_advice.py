import copy
import json
import subprocess
import sys

import pandas
import pytest

from pacpursuit import InputError, load_scenario, new_game, new_tracker, read_replay

pytestmark = pytest.mark.filterwarnings("ignore")


def observe(tracker, frame):
    sensed = {key: frame.evader if getattr(frame, key) else None for key in ("seen", "heard")}
    modes = {key: [mode == key for mode in frame.modes] for key in ("frightened", "eaten")}
    told = {"tip": frame.tip, "readings": frame.readings, "actions": frame.actions}
    tracker.observe(frame.ghosts, **sensed, **modes, **told)


@pytest.mark.parametrize(
    ("name", "settings", "team"),
    [
        ("grid-10", {}, "tts"),
        ("grid-10", {"ghost_speed": 0.7, "release_ticks": 2}, "tts:trust=1"),
        ("border", {}, "blend"),
        ("smuggler", {}, "tts"),
        ("gates", {"lives": 1}, "tts"),
        ("grid-6", {}, "random"),
    ],
)
def test_it_gives_a_games_moves_however_seldom_it_is_asked(name, settings, team):
    scenario = load_scenario(name, **settings)
    tracker = new_tracker(scenario, team, seed=3)
    for frame in [*new_game(scenario, ghosts=team, seed=3)][:-1]:
        observe(tracker, frame)
        if frame.tick % 3:
            advice = tracker.advise()
            assert advice == frame.decision.with_paths() == tracker.advise()
    assert copy.copy(tracker).advise() == tracker.advise()


def test_units_need_not_obey_and_paths_are_walks():
    tracker = new_tracker("grid-10", seed=0)
    for cells in ([0, 1], [0, 1], [55, 11]):
        tracker.observe(cells)
        for cell, path in zip(cells, tracker.advise().paths, strict=True):
            assert len(path) == 12
            assert all(
                to in tracker.world.moves(at) for at, to in zip((cell, *path), path, strict=False)
            )
    with pytest.raises(InputError, match="must see the evader"):
        new_tracker("grid-10", "chase")


def test_a_users_team_can_start_from_ours():
    def same(observation, belief, rng):
        return observation.advise()

    def half(observation, belief, rng):
        return [observation.ghosts[0], observation.advise("tts:trust=0").moves[1]]

    ours, theirs, changed = (
        [
            one.ghosts
            for one in new_game("smuggler" if team is not half else "grid-10", ghosts=team, seed=2)
        ]
        for team in ("tts", same, half)
    )
    assert ours == theirs
    assert len({cells[0] for cells in changed}) == 1 < len({cells[1] for cells in changed})


LOG = "Tick,Unit 1,Unit 2,Evader,Tip\n0,0,1,,\n1,10,2,,south-east\n4,30,,,\n"


def test_the_command_reads_a_replays_table_as_the_ghosts_saw_it(cli, tmp_path):
    cli("sim", "border", "--games", 1, "--seed", 5, "--save-replays", tmp_path)
    replay = read_replay(next(tmp_path.iterdir()))
    pandas.DataFrame(replay.records()[:-3]).to_csv(
        log := tmp_path / "log.csv", sep=";", encoding="utf-16"
    )
    found = json.loads(cli("advise", "border", log, "--seed", replay.seed, "--format", "json")[1])
    assert [unit["move"] for unit in found["units"]] == [
        *map(replay.scenario.world().name, replay[-4].decision.moves)
    ]
    assert next(iter(found["places"].values())) == pytest.approx(replay[-4].heat.max())


@pytest.mark.parametrize(
    ("row", "cause"),
    [("5,30,2,31,", "no evader can"), ("4,30,2,,", "cannot follow"), ("5,300,2,,", "not a cell")],
)
def test_an_impossible_row_is_named_and_the_rest_still_counts(cli, tmp_path, row, cause):
    (log := tmp_path / "log.csv").write_text(LOG)
    status, advice, _ = cli("advise", "grid-10", log)
    assert status == 0 and "Unit 2, at 2" in advice and "Goals: " in advice and "▓" in advice
    log.write_text(LOG + row)
    status, again, notes = cli("advise", "grid-10", log)
    assert (status, again) == (2, advice) and "line 5" in notes and cause in notes


def test_it_follows_a_log_through_a_half_written_row_and_a_mended_one(tmp_path):
    (log := tmp_path / "log.csv").write_text(LOG + "5,4")
    words = [
        sys.executable,
        "-m",
        "pacpursuit",
        "advise",
        "grid-10",
        log,
        "--follow",
        "--format",
        "json",
    ]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert json.loads(process.stdout.readline())["tick"] == 4
            for text, place in ((LOG + "5,40,3,,\n", "40"), (LOG + "5,31,3,,\n", "31")):
                (draft := tmp_path / "draft").write_text(text)
                draft.replace(log)
                assert json.loads(process.stdout.readline())["units"][0]["at"] == place
        finally:
            process.kill()
