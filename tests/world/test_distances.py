import pytest

from pacpursuit import InputError, load_scenario, new_game
from pacpursuit.world import distances
from pacpursuit.world import world as worlds
from tests.helpers import comparable, drawn


@pytest.mark.parametrize(
    ("name", "settings", "ghosts"),
    [
        ("classic", {"max_ticks": 90, "evader": "hunter", "difficulty": "easy"}, "tts"),
        ("orchard", {"max_ticks": 60}, "classic"),
        ("grid-9", {}, "tts"),
        ("grid-9", {}, "tts-paper"),
        ("grid-25", {"goal": "none", "evader": "coward", "max_ticks": 60}, "tts"),
    ],
)
def test_keeping_a_few_rows_gives_the_very_game_of_the_whole_table(
    monkeypatch, name, settings, ghosts
):
    def play():
        game = new_game(load_scenario(name, **settings), ghosts=ghosts, seed=1)
        frames = list(map(comparable, game))
        worlds.world_for.cache_clear()
        worlds._graph_tables.cache_clear()
        return frames, len(game.world.arena.distance)

    whole, _ = play()
    monkeypatch.setattr(distances, "TABLE_CELLS", 0)
    monkeypatch.setattr(distances, "KEPT_ROWS", 40)
    assert play() == (whole, 40)


def test_a_world_too_large_for_the_table_has_exact_distances():
    world = load_scenario("grid-115").world()
    assert world.arena.distance.nbytes < 2100 * world.size
    for cell in range(0, world.size, 11):  # more cells than there are rows
        assert world.distance(cell, 13_000 - cell % 97) == sum(
            abs(one - other)
            for one, other in zip(
                world.position(cell), world.position(13_000 - cell % 97), strict=True
            )
        )


def test_a_world_too_long_for_its_distances_is_refused():
    with pytest.raises(InputError, match="limit of 14,000 steps"):
        drawn("\n".join(["#" * 15_000, "#P" + " " * 14_996 + "G#", "#" * 15_000]))
