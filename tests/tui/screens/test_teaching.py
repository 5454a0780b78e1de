"""The lesson on the draw, the guided watch, and what leads to one more game."""

import asyncio
import re
from datetime import date

import pytest
from textual import events

from pacpursuit import load_scenario
from pacpursuit.storage.forgetting import remembered
from pacpursuit.storage.preferences import read_preferences, remember
from pacpursuit.storage.replays.shelf import saved
from pacpursuit.storage.scores import read_scores
from pacpursuit.tui.hunting import RUNGS
from pacpursuit.tui.lessons import LESSONS
from pacpursuit.tui.matches import daily_match, guided_match
from pacpursuit.tui.screens import lesson, live, stage
from tests.helpers import drawn
from tests.tui.pilot import drive, match
from tests.tui.screens.test_screens import ONE_BITE


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setattr(live, "ENDING_SECONDS", 0.05)
    monkeypatch.setattr(lesson, "ROUND_SECONDS", 0.01)
    monkeypatch.setattr(stage, "ANIMATIONS", dict.fromkeys(stage.ANIMATIONS, 0.05))


def test_the_likeliest_is_beaten_every_time_and_the_draw_is_not_and_turns_last():
    async def run(ui, way):
        await ui.until(lambda: ui.frame and ui.frame.tick == 0)
        screen, session = ui.app.screen, ui.app.screen.session
        for _ in range(4):
            screen.action_steer(way)
        await ui.until(lambda: screen.session is not session and ui.frame.tick == 0)
        return session.frame.outcome

    async def script(ui):
        await ui.sees("forgets each round")
        assert [await run(ui, way) for way in ("up", "left", "left", "left")] == [
            "captured",
            *["escaped"] * 3,
        ]
        await ui.sees("Thompson sampling", "3 of 3")
        while ui.app.screen._stage < 2:
            await run(ui, "left")
        await ui.sees("WELL DONE", "d = 100%")
        await ui.press("minus", "minus")
        await ui.sees("d = 60%", "A alone")
        await ui.press("enter")
        await ui.sees("Throw a decoy", "m real time")

    remember(lessons=6)
    drive(LESSONS[6].match(turns=True), script)
    assert read_preferences().lessons == 7


def test_the_guided_watch_waits_explains_and_asks_before_it_shows_the_answer():
    async def script(ui):
        await ui.sees("Press Space to start")
        await asyncio.sleep(0.6)
        assert ui.frame.tick == 0
        ui.app.screen.speed = 32
        while "A or B?" not in ui.text:
            assert "★" not in ui.text and "⚑" not in ui.text
            await ui.press("space")
            await ui.until(lambda: ui.app.screen._answer and not ui.app.screen._answer.done())
            await ui.pilot.pause()
        assert not re.search("rises|THEORIES|★", ui.text)
        await ui.press("a")
        await ui.sees("it is going to", "★", "⚑")

    drive(guided_match()._replace(seed=2), script)


def test_the_walk_draws_a_hundred_times_and_jumps_to_news():
    async def script(ui):
        await ui.reaches(0)
        await ui.press("i", *["enter"] * 4, "d")
        await ui.sees("▼", "odds drawn")
        assert sum(ui.app.screen._counts) == 100
        await ui.press("u")
        await ui.sees("1/6 PREDICT")
        scene = ui.app.screen._scene
        assert scene.frame.tick > 1 and scene.is_news

    drive(match("grid-10", "tts", "drift", turns=True, seed=6), script)


def test_the_ghosts_remember_say_so_and_can_be_made_to_forget():
    async def script(ui):
        for words in ("will remember", "know 1 game"):
            await ui.sees(words)
            await ui.press("left")
            await ui.sees("what they know")
            await ui.press("k")
            await ui.sees("WHAT THEY KNOW", "Nothing stands out")
            assert len(remembered()) == 1
            await ui.press(*(["enter"] if "will" in words else ["x", "y"]))
        assert not remembered()

    drive(match(drawn(ONE_BITE, levels=1), "tts", turns=True)._replace(remembers=True), script)


@pytest.mark.parametrize(
    ("words", "remembers"),
    [
        ("play", True),
        ("play --no-memory", False),
        ("play --seed 1", False),
        ("play --daily", False),
        ("watch", False),
        ("hunt", False),
    ],
)
def test_only_plain_play_uses_the_players_memory(cli, monkeypatch, words, remembers):
    shown = []
    monkeypatch.setattr("pacpursuit.cli.commands.play.require_terminal", lambda: None)
    monkeypatch.setattr(
        "pacpursuit.cli.commands.play.show", lambda _, opening: shown.append(opening) or 0
    )
    assert cli(*words.split())[0] == 0 and shown[0].remembers == remembers
    assert (shown[0].rung == 1) == (words == "hunt") and (
        words != "watch" or shown[0].evader.name == "survivor"
    )


def test_a_series_is_watched_to_its_end_and_is_not_the_players_memory():
    async def script(ui):
        await ui.reaches(0)
        ui.app.screen.speed = 32
        await ui.sees("Game 2/2")
        await ui.sees("game by", "what they know")

    drive(match("grid-6", "tts", "runner")._replace(series=2), script)
    assert len(saved()) == 2 and not remembered()


def test_leaving_asks_first_capitals_work_and_stepping_is_no_real_time_score():
    async def script(ui):
        await ui.sees("READY!")
        await ui.press("A")
        await ui.sees("HEARD")
        await ui.press("P", "N", "Q")
        await ui.sees("LEAVE?")
        await ui.press("q")
        await ui.sees("PAUSED")
        await ui.press("escape", "y")

    drive(match("rings"), script).parting_notes()
    assert [kind for _, kind, _ in read_scores(pytest.fail)] == ["normal, turn by turn"]


def test_a_burst_of_keys_makes_every_move():
    async def script(ui):
        await ui.reaches(0)
        for _ in range(8):
            ui.app.post_message(events.Key("left", None))
        await ui.reaches(8)
        assert ui.frame.evader == 91

    drive(match(load_scenario("grid-10", ghost_speed=0)), script)


def test_a_cleared_level_has_a_tally_and_the_best_score_is_shown_next_time():
    async def script(ui):
        await ui.sees("READY!")
        await ui.press("left")
        await ui.sees("LEVEL 1 CLEARED", "Dots eaten", "Time unseen")

    async def again(ui):
        await ui.sees("Best score 10")

    for each in (script, again):
        drive(match(drawn(ONE_BITE), turns=True), each).parting_notes()


def test_the_daily_game_goes_by_the_date_and_has_its_own_table():
    days = [daily_match(day=date(2027, 1, day)) for day in (1, 1, 2)]
    assert (
        days[0] == days[1]
        and days[0].scenario.mazes != days[2].scenario.mazes
        and days[0].seed != days[2].seed
    )

    async def script(ui):
        await ui.sees("READY!")
        ui.app.screen.session.frame = ui.frame._replace(score=10)

    drive(days[0], script).parting_notes()
    assert [maze for maze, *_ in read_scores(pytest.fail)] == ["daily game"]


def test_a_lost_hunt_is_listed_first_as_lost_and_can_be_deleted():
    async def lose(ui):
        await ui.sees("as quick as the computer")
        for _ in range(99):
            ui.app.screen.action_stand()
        await ui.sees("YOU LOSE", "Par")

    async def browse(ui):
        await ui.sees("you lost")
        assert "you lost" in ui.text.splitlines()[3]
        await ui.press("x", "n", "y")
        assert saved()
        await ui.press("x", "y", "x")
        await ui.sees("That is a sample")

    drive(RUNGS[0].match(0), lose)
    drive("replays", browse)
    assert not saved() and read_preferences().hunts == 0


def test_a_sensor_is_shown_flashes_and_is_evidence_in_the_walk():
    async def script(ui):
        await ui.sees("◇", "No sensor")
        await ui.press("n")
        await ui.sees("!", "'gate' went off")
        await ui.press("i", "enter")
        await ui.sees("2/6", "went off")

    gate = {"name": "gate", "regions": ["r8c8:r9c9"]}
    drive(match(load_scenario("grid-10", sensors=gate), "tts", "drift", turns=True), script)
