import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pacpursuit import InputError, load_scenario, new_game, read_replay
from pacpursuit.ghosts.tts.team import HedgedThompson
from pacpursuit.storage.replays import replay as replay_module
from pacpursuit.storage.replays.lines import REPLAY_FORMAT
from pacpursuit.storage.replays.shelf import file_stem, glance, samples, saved
from pacpursuit.storage.replays.writer import Recorder
from tests.formats.mazes.test_formats import SAVED_AS
from tests.helpers import ROOT, SMALL_ARCADE, drawn, record
from tests.scenario.test_loading import spliced

FROZEN = ROOT / "tests/storage/frozen"


@pytest.fixture
def path(tmp_path):
    record(new_game("grid-10", seed=2), tmp_path / "game.jsonl")
    return tmp_path / "game.jsonl"


def edit(path, line, **changes):
    lines = path.read_text().splitlines()
    lines[line] = json.dumps(json.loads(lines[line]) | changes)
    path.write_text("\n".join(lines) + "\n")


@pytest.mark.parametrize("memory", [10**8, 10**4])
def test_a_replay_gives_back_every_frame_in_any_order_with_no_planner(
    tmp_path, monkeypatch, memory
):
    game = new_game(drawn(SMALL_ARCADE, levels=4, lives=5), evader="forager", seed=1)
    frames = record(game, path := tmp_path / "game.jsonl")
    monkeypatch.delattr(HedgedThompson, "decide")
    monkeypatch.setattr(replay_module, "CHECKPOINT_BYTES", memory)
    replay = read_replay(path, check=True)
    assert len(replay) == len(frames) > 60 and replay.finished
    for live in random.Random(0).sample(frames, len(frames)):
        shown = replay[live.tick]
        assert shown[:14] == live[:14]
        assert (shown.heat == live.heat).all()
        assert shown.posterior == pytest.approx(live.posterior, abs=1e-6)
        assert (shown.decision and shown.decision[:5]) == (live.decision and live.decision[:5])


@pytest.mark.parametrize(
    "changes",
    [
        {"evader": 0},
        {"ghosts": [55, 56]},
        {"moves": [55, 56]},
        {"score": 10},
        {"events": ["dot"]},
        {"outcome": "captured"},
        {"tip": 0},
        {"tick": 4},
        {"posterior": [1, 0, 0, 0]},
        {"draw": 9},
        {"targets": [100, 100]},
        {"lives": "many"},
    ],
    ids=str,
)
def test_check_names_the_first_tick_that_fails(cli, path, changes):
    assert cli("replay", path, "--check")[0] == 0
    edit(path, 4, **changes)
    edit(path, 6, evader=0)
    status, _, notes = cli("replay", path, "--check")
    assert status == 1 and "tick 3 " in notes


def test_a_game_cut_off_at_any_byte_passes_up_to_its_last_whole_tick(cli, path):
    whole = path.read_bytes()
    first_tick_end = whole.index(b"\n", whole.index(b"\n") + 1) + 1
    for end in range(first_tick_end, len(whole) - 1, 23):
        path.write_bytes(whole[:end])
        replay = read_replay(path, check=True)
        assert len(replay) == whole[: end + 1].count(b"\n") - 1
        assert not replay.finished
    status, out, _ = cli("replay", path, "--check")
    assert status == 0 and "unfinished" in out
    assert glance(path).result == "unfinished"


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_a_glance_finds_the_last_tick_however_the_file_was_saved(tmp_path, saved_as):
    for name in ("graph-v2", "arcade-v3"):  # shorter and longer than the part that is read
        original, path = FROZEN / f"{name}.jsonl", tmp_path / "copy.jsonl"
        path.write_bytes(SAVED_AS[saved_as](original.read_text()))
        assert glance(path)[2:] == glance(original)[2:]
        assert glance(path).result == read_replay(path)[-1].outcome


def test_damage_in_the_middle_is_named(path):
    path.write_text(path.read_text().replace('"tick":3,', '"tick":3;'))
    with pytest.raises(InputError, match="line 5: tick 3 is damaged"):
        read_replay(path)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"version": 99}, "format version, 99, is newer"),
        ({"rules_version": 99}, "rules version, 99, is newer"),
        ({"format": "chess"}, "not a pacpursuit replay"),
    ],
)
def test_a_newer_or_foreign_file_is_refused(cli, path, changes, message):
    edit(path, 0, **changes)
    status, _, notes = cli("replay", path, "--check")
    assert status == 2 and message in notes


def test_the_limits_hold_for_replays(path):
    header, *ticks = path.read_text().splitlines(keepends=True)
    path.write_text(header + ticks[0] * 100_005)
    with pytest.raises(InputError, match="limit of 100,000 ticks"):
        read_replay(path)
    data = json.loads(header)
    data["scenario"]["mazes"][0]["rows"] = [" " * 600] * 600
    path.write_text(json.dumps(data) + "\n")
    with pytest.raises(InputError, match="limit of 250,000"):
        read_replay(path)
    path.write_text(header[:-2] + ', "deep": ' + "[" * 100_000)
    with pytest.raises(InputError, match="nested too deeply"):
        read_replay(path)


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_a_replay_reads_the_same_however_it_was_saved(path, saved_as):
    clean = read_replay(path).ticks
    path.write_bytes(SAVED_AS[saved_as](path.read_text()))
    assert read_replay(path, check=True).ticks == clean


@settings(max_examples=100)
@given(st.binary(max_size=80) | spliced([path.read_bytes() for path in FROZEN.glob("grid*.jsonl")]))
def test_any_bytes_give_a_replay_or_our_own_error(tmp_path, data):
    (path := tmp_path / "any").write_bytes(data)
    assert all(str(word).isprintable() for word in glance(path))
    try:
        assert read_replay(path)[-1].heat.sum() == pytest.approx(1)
    except InputError as error:
        assert str(error).isprintable()


def test_a_frozen_replay_of_every_format_version_still_passes():
    for version in range(1, REPLAY_FORMAT + 1):
        for kind in ("grid", "arcade", "graph") if version < 3 else ("arcade",):
            assert read_replay(FROZEN / f"{kind}-v{version}.jsonl", check=True).finished


def test_an_old_escape_shows_the_belief_that_was_recorded():
    replay = read_replay(FROZEN / "escape-v4.jsonl", check=True)
    assert replay[0].posterior == (0.3, 0.3, 0.2, 0.2)
    assert replay[-1].outcome == "escaped" and (replay[-1].heat == replay[-2].heat).all()


def test_the_samples_pass_and_are_found_by_name():
    assert len(samples()) >= 3
    assert all(read_replay(path.stem, check=True).title for path in samples())


def test_no_replay_overwrites_another_or_leaves_its_folder(home):
    game = new_game(load_scenario("grid-10", name="../../=[red]"), ghosts="chase", seed=1)
    for _ in range(3):
        Recorder(game, pytest.fail).record(game.frame)
    assert len(saved()) == len(list(home.rglob("*.*"))) == 3
    assert file_stem("..", "/a\\b") == "x_a-b"


def test_an_unwritable_folder_warns_once_and_the_game_goes_on(home):
    home.write_text("a file where the folder should be")
    game, warnings = new_game("grid-10", ghosts="chase", seed=1), []
    recorder = Recorder(game, warnings.append)
    for frame in game:
        recorder.record(frame)
    assert len(warnings) == 1 and "cannot save the replay" in warnings[0]


def test_a_disk_that_fills_mid_game_warns_once(tmp_path):
    if not (full := tmp_path / "/dev/full").exists():
        pytest.skip("needs a device that is always full")
    game, warnings = new_game("grid-10", ghosts="chase", seed=1), []
    recorder = Recorder(game, warnings.append)
    for frame in game:
        recorder.record(frame)
        recorder.path = full
    assert len(warnings) == 1 and "no space left" in warnings[0]
