"""A save never destroys what a person made."""

import json
import os

import pytest

from pacpursuit import InputError, fit_prior, new_game, new_memory

TRACK = "game,tick,evader\n0,0,24\n0,1,23\n1,0,24\n1,1,19\n"


@pytest.fixture
def tracks(tmp_path):
    (path := tmp_path / "tracks.csv").write_text(TRACK)
    return path


def taught(memory, *seeds, scenario="grid-5"):
    for seed in seeds:
        list(new_game(scenario, ghosts="global-max", seed=seed, memory=memory))
    return memory


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "mine"),
    [
        ("fit.yaml", "version: 1\nslip: 0.1\nhypotheses: [wanderer]\n"),
        ("ticks.csv", "game,tick,level,life,evader,remark\n1,0,1,1,24,mine\n"),
        ("game.gif", "GIF89a"),
    ],
)
def test_a_command_replaces_only_its_own_unchanged_file(cli, tmp_path, tracks, name, mine):
    out = tmp_path / name
    words = ["replay", "grid-capture", "--ticks", "0:1", "--export", out]
    words = ["fit", "grid-5", tracks, "--out", out] if name == "fit.yaml" else words
    out.write_text(mine)
    status, _, notes = cli(*words)
    assert (status, out.read_text()) == (2, mine) and "--force" in notes
    assert cli(*words, "--force")[0] == cli(*words)[0] == 0
    out.write_bytes(changed := out.read_bytes().replace(b"\n", b",mine\n", 1) + b" ")
    assert (cli(*words)[0], out.read_bytes()) == (2, changed)


@pytest.mark.filterwarnings("ignore")
def test_a_fit_or_a_memory_replaces_no_other_kind_of_file(tmp_path, tracks):
    fit, memory = fit_prior("grid-5", tracks), taught(new_memory("grid-5"), 0)
    fit.save(tmp_path / "fit.json")
    new_memory("grid-6").save(tmp_path / "other.json")
    (tmp_path / "newer.json").write_text('{"format": "pacpursuit-memory", "version": 99}')
    for thing, name in [(memory, "fit.json"), *((one, "other.json") for one in (fit, memory))] + [
        (one, name) for one in (fit, memory) for name in ("newer.json", "tracks.csv")
    ]:
        before = (tmp_path / name).read_bytes()
        with pytest.raises(InputError, match="overwrite=True"):
            thing.save(tmp_path / name)
        assert (tmp_path / name).read_bytes() == before
    memory.save(tracks, overwrite=True)
    taught(new_memory("grid-5"), 1, 2).save(tracks)  # the same program, run again
    assert new_memory("grid-5", tracks).games == 2


def test_two_memories_of_one_file_lose_no_game(tmp_path):
    taught(new_memory("grid-5"), 0).save(path := tmp_path / "ghosts.json")
    one, other = (new_memory("grid-5", path) for _ in range(2))
    taught(one, 1, 2).save(path)
    taught(other, 3).save(tmp_path / "backup.json")
    other.save(path)
    one.save(path)
    explained = sum(habit["games"] for habit in json.loads(path.read_text())["habits"])
    assert one.games == new_memory("grid-5", path).games == 4
    assert explained == pytest.approx(1 + 0.9 + 0.9**2 + 0.9**3, abs=0.02)


def test_a_memory_does_not_replace_what_took_the_place_of_its_file(tmp_path):
    (memory := new_memory("grid-5")).save(path := tmp_path / "ghosts.json")
    path.write_text("my notes")
    with pytest.raises(InputError, match="overwrite=True"):
        memory.save(path)


@pytest.mark.skipif(os.name == "nt", reason="it has no such modes")
def test_a_save_keeps_a_files_mode_and_follows_a_link(tmp_path):
    (memory := new_memory("grid-5")).save(real := tmp_path / "real.json")
    real.chmod(0o640)
    (link := tmp_path / "link.json").symlink_to(real)
    taught(memory, 0).save(link)
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert new_memory("grid-5", real).games == 1
