import json
import shutil

import pytest

from pacpursuit import InputError, load_scenario, new_game, read_replay
from pacpursuit.storage.replays.shelf import saved
from pacpursuit.storage.scores import Hunt, add_hunt, read_hunts, read_scores
from pacpursuit.support.folders import home_folder
from pacpursuit.tui.hunting import HuntSession, as_hunt
from pacpursuit.tui.screens import live, stage
from tests.helpers import ROOT, drawn
from tests.storage.replays.test_replay import FROZEN
from tests.tui.pilot import drive, match


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setattr(live, "ENDING_SECONDS", 0.05)
    monkeypatch.setattr(stage, "ANIMATIONS", dict.fromkeys(stage.ANIMATIONS, 0.05))


def hunt(scenario="grid-10", evader="prior", seed=1):
    return as_hunt(match(scenario, "tts", evader, turns=True, seed=seed))


async def planned(ui, tick):
    await ui.reaches(tick)
    await ui.app.screen._planned.wait()


def watched(opening, ticks):
    """For each tick: what the ghosts observed, where the evader was, and every screen on offer."""
    found = []

    async def script(ui):
        async def after(*keys):
            await ui.press(*keys)
            await ui.pilot.pause()
            return [list(strip) for strip in ui.app.screen._compositor.render_strips()]

        for tick in range(ticks):
            await planned(ui, tick)
            frame = ui.app.screen.session.frame
            told = frame.evader if frame.seen or frame.heard else None
            screens = [await after()]
            if tick == ticks - 1:
                screens.append(await after("e", "g", "z"))
                await ui.press("i")
                await ui.sees("1/6")
                for _ in range(5):
                    ui.app.screen.action_turn(1)
                    screens.append(await after())
            found.append(((told, frame.tip, frame.ghosts, frame.items), frame.evader, screens))
            ui.app.screen.action_stand() if tick < ticks - 1 else None

    drive(opening, script)
    return found


@pytest.mark.parametrize(
    ("name", "settings", "evaders", "seed"),
    [
        ("grid-16", {"tip_rate": 0}, ("drift", "runner:goal=176"), 0),
        ("grid-30", {"start": "anywhere", "tip_rate": 0}, ("prior", "wanderer"), 1),
        ("smuggler", {}, ("runner", "wanderer"), 2),
        ("classic", {}, ("hider:drift=1", "coward:flee=30"), 3),
        (
            ROOT / "examples/harbour.yaml",
            {"tip_rate": 0, "vision": 0, "ghost_speed": 0, "capture_range": 0},
            ("wanderer", "hider"),
            3,
        ),
    ],
)
def test_two_hunts_with_the_same_observations_look_the_same(name, settings, evaders, seed):
    scenario = load_scenario(name, **settings)
    one, other = (watched(hunt(scenario, evader, seed), 3) for evader in evaders)
    observed, cells, screens = zip(zip(*one, strict=True), zip(*other, strict=True), strict=True)
    assert observed[0] == observed[1] and cells[0] != cells[1]
    assert screens[0] == screens[1]


def test_following_every_hint_is_the_game_of_tts_and_is_kept(cli):
    *_, last = new_game("grid-10", evader="prior", seed=1)

    async def script(ui):
        await ui.sees("YOU ARE A GHOST", "READY!")
        for tick in range(last.tick):
            await planned(ui, tick)
            assert "seed" not in ui.text.lower()
            await ui.press("g")
            await ui.sees("HINT")
            await ui.press("enter")
        await ui.sees("CAUGHT! ★★·", f"Your cost{last.tick:>14}", f"Par{last.tick:>20}", "Seed 1")
        await ui.press("r")
        await ui.sees("seed 1", "★")

    drive(hunt(), script)
    assert read_replay(saved()[0], check=True)[-1].evader == last.evader
    (row,) = json.loads(cli("scores", "--hunts", "--format", "json")[1])
    assert (row["games"], row["cost"], row["with_hints"]) == (1, last.tick, 1)
    assert "with hints" in cli("scores")[1] and cli("scores", "--format", "json")[1] == "[]\n"


def test_keys_steer_scan_dash_and_change_ghost_and_a_hunt_that_is_left_is_kept():
    async def script(ui):
        for tick, keys in enumerate((["down"], ["f", "down", "right"], ["o"])):
            await planned(ui, tick)
            await ui.press(*keys)
        await planned(ui, 3)
        partner = ui.frame.ghosts[1]
        await ui.press("tab", "space")
        await planned(ui, 4)
        assert ui.frame.ghosts[1] == partner

    app = drive(hunt(load_scenario("grid-12", scan_range=2, dash_notice=0.5)), script)
    app.parting_notes()
    done = [(frame.ghosts[0], frame.actions[0]) for frame in read_replay(saved()[0], check=True)]
    assert done == [(0, "step"), (12, "step"), (25, "dash"), (25, "scan")]
    assert [one.outcome for one in read_hunts(pytest.fail)] == ["quit"]


@pytest.mark.parametrize(("order", "answer"), [(3, 5), (5, 3)])
def test_tts_takes_the_way_that_the_player_leaves(order, answer):
    corridor = f"edges: {[[node, node + 1] for node in range(8)]}"
    actors = {"start": [1, 7], "pursuer_starts": [4, 4], "hypotheses": "wanderer", "vision": 0}
    session = HuntSession(hunt(drawn(corridor, goal="none", **actors)), print, pytest.fail)
    session.plan()
    session.advance(order)
    assert session.frame.ghosts == (order, answer)


def test_only_tts_can_be_a_partner():
    with pytest.raises(InputError, match="partners are tts"):
        as_hunt(match("grid-10", "chase", "drift"))


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_hunt_joins_an_old_score_file_and_leaves_it_whole(version):
    home_folder().mkdir(parents=True, exist_ok=True)
    shutil.copy(FROZEN / f"scores-v{version}.json", home_folder() / "scores.json")
    before = read_scores(pytest.fail), read_hunts(pytest.fail)
    facts = {"cost": 9, "tts_cost": 8, "hints": 0, "seed": 0, "date": "2026-12-24"}
    add_hunt(new := Hunt(maze="m", difficulty="d", outcome="captured", **facts), pytest.fail)
    assert before[0] and read_scores(pytest.fail) == before[0]
    assert read_hunts(pytest.fail) == (*before[1], new)
