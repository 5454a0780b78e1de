from pacpursuit import load_scenario, new_game, run_batch
from tests.helpers import drawn


def test_it_clears_a_maze_that_a_forager_cannot():
    scenario = load_scenario("classic", levels=1, difficulty="hard")
    rows = run_batch(scenario, ghosts="classic", evaders=["forager", "survivor"], games=6, seed=0)
    assert rows[1]["win_rate"] >= 5 / 6
    assert rows[1]["score"] > rows[0]["score"]


def test_it_does_not_enter_a_dead_end_that_a_ghost_can_close():
    maze = """
        ###########
        #.#########
        #.#########
        #P    G   #
        # ####### #
        #        .#
        ###########
    """
    game = new_game(drawn(maze, rules="paper"), ghosts="chase", evader="survivor", seed=0)
    frames = [game.step() for _ in range(8)]
    assert (1, 1) not in [game.world.position(frame.evader) for frame in frames]
    assert frames[-1].outcome is None


def test_it_runs_for_a_goal():
    (row,) = run_batch("grid-8", ghosts="random", evaders="survivor", games=10, seed=0, jobs=1)
    assert row["win_rate"] == 1


def test_lag_hides_the_ghosts_latest_moves():
    """Two teams part ways at once. A lagging bot cannot tell them apart until the news arrives."""
    scenario = load_scenario("grid-7", capture_range=0)

    def parting(evader, seed):
        games = [
            new_game(scenario, ghosts=g, evader=evader, seed=seed) for g in ("chase", "random")
        ]
        pairs = zip(*games, strict=False)
        return next((one.tick for one, other in pairs if one.evader != other.evader), 99)

    assert min(parting("survivor:lag=3", seed) for seed in range(20)) >= 5
    assert min(parting("survivor", seed) for seed in range(20)) < 5
