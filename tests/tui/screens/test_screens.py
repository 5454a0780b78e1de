import asyncio
import math
import re

import pytest

from pacpursuit import load_scenario, new_game, read_replay
from pacpursuit.storage.forgetting import remembered
from pacpursuit.storage.memories import KeptMemory
from pacpursuit.storage.preferences import read_preferences, remember
from pacpursuit.storage.replays.replay import Replay
from pacpursuit.storage.replays.shelf import saved
from pacpursuit.storage.scores import read_scores
from pacpursuit.tui.screens import live, stage
from tests.game.test_tricks import FEINT, feint
from tests.helpers import ROOT, drawn
from tests.storage.replays.test_replay import FROZEN
from tests.tui.pilot import drive, match

ONE_BITE = "#######\n#.P  G#\n#######"


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setattr(live, "ENDING_SECONDS", 0.05)
    monkeypatch.setattr(stage, "ANIMATIONS", dict.fromkeys(stage.ANIMATIONS, 0.05))


async def choose(ui, row, *keys):
    await ui.until(lambda: hasattr(ui.app.screen, "_rows") and ui.app.screen._rows)
    while ui.app.screen._rows[ui.app.screen._row] != row:
        ui.app.screen.action_move(1)
    await ui.press(*keys)


def test_the_menu_reaches_every_screen():
    async def script(ui):
        await ui.sees("▸ Learn", "classic", "easy")
        assert "Rules" not in ui.text
        await ui.press("up", "up", "enter")
        await ui.sees("HOW THE GHOSTS THINK")
        for words in ("HIGH SCORES", "REPLAYS"):
            await ui.press("q", "up", "enter")
            await ui.sees(words)
        await ui.press("enter")
        await ui.sees("←→ step", "their guess")
        await ui.press("q", "q")
        await choose(ui, "More settings", "enter")
        await ui.sees("Forget my games")
        await choose(ui, "Ghosts", "right", "q")
        await choose(ui, "Maze", "right", "down", "right")
        await ui.sees("orchard", "normal")
        await choose(ui, "Watch", "enter")
        await ui.reaches(1)
        cast = ui.app.screen.scene.cast
        chosen = (cast.scenario.name, cast.scenario.difficulty, cast.ghosts, cast.evader)
        assert chosen == ("orchard", "normal", "tts-paper", "prior")

    async def next_time(ui):
        await ui.sees("orchard", "normal")
        await choose(ui, "More settings", "enter")
        await ui.sees("tts-paper")
        await choose(ui, "Forget my games", "y")
        assert remembered()
        await ui.press("enter", "y")
        await ui.sees("remember none")

    drive("menu", script)
    list(new_game("grid-5", memory=KeptMemory(load_scenario("grid-5"), pytest.fail)))
    drive("menu", next_time)


def test_a_newcomer_learns_first_and_each_lesson_is_marked():
    async def script(ui):
        await ui.press("enter")
        await ui.sees("1 of 8", "READY!")
        assert "looking" not in ui.text and "THEORIES" not in ui.text
        await ui.press("m", "right", "right", "right")
        await ui.sees("NOT YET", "A ghost saw you")
        await ui.press("enter")
        await ui.sees("READY!", "m real time")
        for tick, key in enumerate(["down"] * 7 + ["right"] * 10 + ["up"] * 7, 1):
            ui.app.screen.action_steer(key)
            await ui.reaches(tick)
        await ui.sees("WELL DONE", "no ghost can see you", "SCORE")
        await ui.press("enter")
        await ui.sees("2 of 8")

    drive("menu", script)
    assert read_preferences().lessons == 1 and not saved() and not read_scores(pytest.fail)


def test_each_life_waits_for_a_key():
    async def script(ui):
        for lives in (3, 2):
            await ui.until(lambda lives=lives: ui.frame and ui.frame.lives == lives)
            await ui.sees("READY! Press an arrow")
            await asyncio.sleep(0.3)
            assert ui.frame.events == ("ready",)
            await ui.press("right")

    async def menu(ui):
        await ui.sees("▸ Play")

    drive(match(drawn(ONE_BITE), "chase"), script)
    drive("menu", menu)


def test_a_trick_shows_at_once_and_the_debrief_jumps_to_it():
    async def script(ui):
        await ui.reaches(0)
        for step in FEINT:
            tick, screen = ui.frame.tick, ui.app.screen
            screen.action_steer("right" if step > 0 else "left") if step else screen.action_stand()
            await ui.reaches(tick + 1)
            if ui.frame.trick:
                break
        trick = ui.frame.trick
        await ui.sees(f"FOOLED! +{trick.points}")
        assert ui.text.count(f"+{trick.points}") == 2  # and on the board
        screen.action_stand()
        await ui.sees("1 time", f"{trick.points}")
        await ui.press("f")
        await ui.sees("fooled")

    ticks = len(feint()[1])
    drive(match(feint(max_ticks=ticks)[0].scenario, "tts", turns=True, seed=0), script)


def test_a_replay_opens_before_it_is_all_read_and_damage_is_still_reported(tmp_path):
    lines = (FROZEN / "arcade-v1.jsonl").read_text().splitlines(keepends=True)
    (path := tmp_path / "game.jsonl").write_text("".join([*lines[:30], "{\n", *lines[30:]]))

    async def script(ui):
        while not ui.app.failure:
            await asyncio.sleep(0.02)

    assert "tick 29 is damaged" in str(drive(Replay(path, up_to=3), script).failure)


def test_a_choice_that_cannot_be_played_says_why_and_stays_in_the_menu():
    async def script(ui):
        await choose(ui, "Play", "enter")
        await ui.sees("grid-10", "▸ Play")

    remember(ghosts="minimax-q")
    assert drive("menu", script).failure is None


def test_grid_play_is_a_tick_for_each_key_of_any_layout():
    async def script(ui):
        await ui.reaches(0)
        keys = ["up", "a", "k", "right", "s", "h", "w", "l", "j", "left", "d", "down", "space"]
        cells = [189, 188, 178, 179, 189, 188, 178, 179, 189, 188, 189, 199, 199]
        for tick, (key, cell) in enumerate(zip(keys, cells, strict=True), 1):
            await ui.press(key)
            await ui.reaches(tick)
            assert (ui.frame.tick, ui.frame.evader) == (tick, cell - 100)
        await ui.press("down")  # into the edge
        await asyncio.sleep(0.3)
        assert ui.frame.tick == len(keys)

    drive(match(load_scenario("grid-10", ghost_speed=0)), script)


def test_real_time_play_steers_pauses_steps_and_restarts():
    async def script(ui):
        await ui.sees("READY!", "Eating gives you away")
        await ui.press("left")
        await ui.sees("HEARD", "seed 1")
        await ui.press("p")
        await ui.sees("PAUSED")
        await asyncio.sleep(0.3)
        tick = ui.frame.tick
        await asyncio.sleep(0.3)
        assert ui.frame.tick == tick
        await ui.press("n", "plus")
        await ui.reaches(tick + 1)
        await ui.sees("12/s")
        await ui.press("question_mark")
        await ui.sees("KEYS AND SIGNS", "a bot's own")
        await ui.press("escape")
        assert ui.frame.tick == tick + 1
        await ui.press("r")
        await ui.sees("READY!", "SCORE 0")

    drive(match("rings"), script)
    assert len(saved()) == 2
    assert next(iter(read_scores(pytest.fail).values()))[0].outcome == "quit"


def test_the_debrief_leads_to_the_replay_and_to_another_game():
    async def script(ui):
        await ui.reaches(0)
        await ui.press("left")
        await ui.sees("CLEARED", "Time unseen")
        assert "Top theory" not in ui.text and "HIGH SCORE" not in ui.text
        await ui.press("r")
        await ui.sees("1/1")
        await ui.press("q", "enter")
        await ui.sees("READY!")

    drive(match(drawn(ONE_BITE, levels=1), turns=True), script)
    assert list(read_scores(pytest.fail)) == [("test", "normal, turn by turn", "random")]


def test_high_scores_mark_ghosts_that_see_all():
    async def script(ui):
        await ui.reaches(0)
        await ui.press("left")
        await ui.sees("Time unseen")

    drive(match(drawn(ONE_BITE, levels=1), ghosts="chase", turns=True), script)
    assert [ghosts for _, _, ghosts in read_scores(pytest.fail)] == ["chase (sees all)"]


def test_watch_shows_the_game_that_sim_plays_with_the_truth_and_the_draw():
    async def script(ui):
        await ui.sees("to A, hurrying★", "A⚑", "▸to", "They bet", "tip")
        await ui.press("plus", "plus", "plus")
        await ui.sees("The truth:", "A⚑")

    drive(match("grid-10", "tts", "drift", seed=6), script)
    shown = [(frame.evader, frame.ghosts) for frame in read_replay(saved()[0], check=True)]
    assert shown == [(frame.evader, frame.ghosts) for frame in new_game("grid-10", seed=6)]


def test_a_small_terminal_pauses_and_no_size_crashes():
    async def script(ui):
        await ui.reaches(1)
        for size in ((60, 20), (1, 1), (200, 3), (10, 60), (79, 24)):
            await ui.pilot.resize_terminal(*size)
        await ui.sees("too small")
        tick = ui.frame.tick
        await ui.press("p", "n")
        await asyncio.sleep(0.3)
        assert ui.frame.tick == tick
        await ui.pilot.resize_terminal(160, 50)
        await ui.sees("PAUSED", "Seed: 1")
        await ui.press("p")
        await ui.reaches(tick + 1)

    assert drive(match(evader="forager"), script).failure is None


@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
def test_the_difficulty_is_shown_once_before_a_game(size):
    async def script(ui):
        await ui.sees("READY", "Difficulty: normal")
        assert ui.text.count("Difficulty") == 1

    drive(match(), script, size)


@pytest.mark.parametrize("size", [(80, 24), (160, 50)])
def test_ascii_is_ascii_on_every_screen(size):
    async def script(ui):
        for keys, words in (
            ([], "Play"),
            (["question_mark"], "HOW THE"),
            (["q", *["down"] * 5, "enter"], "their bet"),
            (["question_mark"], "KEYS AND"),
            (["q", "q", *["down"] * 4, "enter"], "REPLAYS"),
            (["enter"], "<> step"),
        ):
            await ui.press(*keys)
            await ui.sees(words)
            assert ui.text.isascii()

    drive("menu", script, size, ascii_only=True)


def test_with_no_colour_the_overlays_are_marks(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")

    async def script(ui):
        await ui.reaches(4)
        await ui.press("p")
        board = "\n".join(line[:54] for line in ui.text.splitlines()[1:22])
        assert "▓" in board and "'" in board and "M" in board

    assert drive(match("grid-10", evader="drift"), script).failure is None


def test_a_graph_is_drawn_with_its_names():
    async def script(ui):
        await ui.sees("chapel", "tannery", "⚑", "by sea")
        assert {"╱", "╲", "·"} & set(ui.text)

    drive(match(ROOT / "examples/harbour.yaml", evader="drift", turns=True), script)


def test_a_graph_is_steered_by_arrows_and_every_neighbour_has_a_number():
    edges = [["hub", leaf] for leaf in range(11)] + [[0, "far"], ["far", "den"]]
    ring = {leaf: (math.cos(leaf * 0.571), math.sin(leaf * 0.571)) for leaf in range(11)}
    places = {**ring, "hub": (0, 0), "far": (2, 0), "den": (3, 0)}
    star = drawn(
        f"edges: {edges}",
        positions=places,
        start="hub",
        goal="none",
        ghost_speed=0,
        pursuer_starts="den",
    )

    async def script(ui):
        await ui.reaches(0)
        moves = (["up"], "3"), (["down"], "hub"), (["tab", "2"], "10"), (["1"], "hub")
        for tick, (keys, node) in enumerate(moves, 1):
            await ui.press(*keys)
            await ui.reaches(tick)
            assert star.mazes[0].label(ui.frame.evader) == node

    drive(match(star), script)


def test_names_from_files_are_not_markup():
    async def script(ui):
        await ui.sees("[red]$x", "[/][A=b]")

    text = "name: '[red]$x'\nmaze: grid-9\nhypotheses: [{name: '[/][A=b]', kind: drift, goal: 3}]"
    drive(match(drawn(text)), script)


def test_an_unwritable_folder_warns_and_the_game_goes_on(home):
    home.touch()

    async def script(ui):
        await ui.sees("cannot save the replay")
        await ui.reaches(3)

    assert "cannot save" in drive(match(evader="forager"), script).parting_notes()[0]


def test_the_viewer_steps_seeks_and_jumps_between_events():
    replay = read_replay(FROZEN / "arcade-v1.jsonl")
    last = len(replay) - 1

    async def script(ui):
        await ui.reaches(1)
        for keys, tick in (
            (["left", "home"], 0),
            (["right", "right", "left"], 1),
            (["5"], round(last / 2)),
            (["end", "right"], last),
        ):
            await ui.press(*keys)
            assert ui.frame.tick == tick
        await ui.sees(f"{last}/{last}")
        await ui.pilot.click("Timeline", offset=(1, 0))
        await ui.until(lambda: ui.frame.tick == 0)
        stops = []
        while ui.frame.tick < last:
            await ui.press("down")
            stops.append(ui.frame.tick)
        notable = {frame.tick for frame in replay if {"pellet", "caught"} & set(frame.events)}
        assert notable and notable <= set(stops) and len(stops) < last / 2
        await ui.press("up")
        assert ui.frame.tick == stops[-2]

    drive(replay, script)


def test_seven_lessons_won_lead_to_the_last():
    async def script(ui):
        await ui.sees("▸ Learn")
        await ui.press("enter")
        await ui.sees("8 of 8", "decoy")

    remember(lessons=7, played=True)
    drive("menu", script)


def test_the_walk_goes_on_and_back_and_leaves_the_game_paused():
    async def script(ui):
        await ui.reaches(0)
        await ui.press("n")
        await ui.reaches(1)
        await ui.press("i")
        for number, name in enumerate(("PREDICT", "OBSERVE", "UPDATE", "TRIM", "DRAW"), 1):
            await ui.sees(f"{number}/6 {name}")
            await ui.press("enter")
        await ui.sees("6/6 PLAN")
        await ui.press("left")
        await ui.sees("5/6 DRAW")
        await ui.press("escape", "c")
        await ui.sees("PAUSED", "if 'to A, dawdling' is true")

    drive(match("grid-10", "tts", "drift", turns=True), script)


def test_a_large_world_is_watched_whole_until_z():
    async def script(ui):
        await ui.sees("A⚑", "B")
        await ui.press("z")
        await ui.until(lambda: "A⚑" not in ui.text and re.search(r"[←↑]\d+", ui.text))

    drive(match("grid-70", evader="drift", turns=True), script)


def test_any_key_skips_an_animation(monkeypatch):
    async def script(ui):
        await ui.sees("READY!")
        await ui.press("right")
        await ui.until(lambda: ui.app.screen.overlays.phase is not None)
        await ui.press("y")
        await ui.sees("READY!")

    monkeypatch.setitem(stage.ANIMATIONS, "caught", 100_000)
    drive(match(drawn(ONE_BITE), "chase"), script)
