import numpy as np
import pytest
from PIL import Image, ImageColor, ImageSequence

from pacpursuit import load_scenario, new_game, read_replay
from pacpursuit.pictures.picture import picture
from pacpursuit.render import look as art
from pacpursuit.render.scene import Cast, Scene
from tests.helpers import ROOT, record
from tests.storage.replays.test_replay import FROZEN


def frames_of(path):
    with Image.open(path) as gif:
        return [np.array(frame.convert("RGB"), int) for frame in ImageSequence.Iterator(gif)]


@pytest.mark.parametrize("name", ["arcade-v3", "grid-v1", "graph-v2"])
def test_each_frame_decodes_to_its_tick(cli, tmp_path, name):
    path, out = FROZEN / f"{name}.jsonl", tmp_path / "game.gif"
    status, said, _ = cli("replay", path, "--export", out, "--ticks", "1:2")
    assert status == 0 and "ticks 1 to 2" in said
    replay = read_replay(path)
    for tick, shown in zip((1, 2), frames_of(out), strict=True):
        drawn = np.array(picture(Scene.of_replay(Cast.of(replay), replay, tick)), int)
        assert (abs(shown - drawn).max(axis=2) > 60).mean() < 0.001
        for ink in (art.YELLOW, art.MAGENTA):  # the evader, and the posterior
            assert (abs(shown - ImageColor.getrgb(ink)).max(axis=2) < 10).any()


def test_a_world_with_more_cells_than_room_is_drawn(cli, tmp_path):
    record(new_game(load_scenario("grid-80", max_ticks=1), ghosts="chase"), tmp_path / "a.jsonl")
    assert cli("replay", tmp_path / "a.jsonl", "--export", tmp_path / "a.gif")[0] == 0
    assert len(frames_of(tmp_path / "a.gif")) == 2


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--export a.png", "in .gif for a picture"),
        ("--export taken.gif", "exists"),
        ("--export nowhere/a.gif", "cannot write"),
        ("--export a.gif --ticks 5", "A:B"),
        ("--export a.gif --ticks 5:2", "--ticks B"),
        ("--export a.gif --ticks 900:", "ends at tick"),
        ("--ticks 1:2", "--export"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_no_file(cli, tmp_path, monkeypatch, flags, cause):
    monkeypatch.chdir(tmp_path)
    (taken := tmp_path / "taken.gif").write_text("mine")
    status, _, notes = cli("replay", "pincer", *flags.split())
    assert status == 2 and cause in notes
    assert list(tmp_path.iterdir()) == [taken] and taken.read_text() == "mine"


def test_without_pillow_it_names_the_extra(cli, monkeypatch):
    monkeypatch.setattr("pacpursuit.cli.commands.replay.find_spec", lambda _: None)
    assert ".[gif]" in cli("replay", "pincer", "--export", "a.gif")[2]


def test_the_readme_animation_is_small():
    assert (ROOT / "docs/fooled.gif").stat().st_size < 1_000_000
