import json
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pacpursuit import load_scenario, new_game
from tests.helpers import ROOT, comparable, drawn

HONEST = ["tts", "tts-paper", "tts-paper:lookahead=0", "local-max", "global-max", "blend", "random"]
HIDEOUT = """
    #################
    #G      .o      #
    # ############# #
    #G#############.#
    # ############# #
    #       #       #
    ####### # #######
    #######   #######
    ######## ########
    ######   P   ####
    ###### ##### ####
    ######       ####
    #################
"""


@pytest.mark.parametrize("ghosts", [*HONEST, ROOT / "examples/ghost_team.py"])
@pytest.mark.parametrize("world", ["grid", "maze"])
def test_different_hidden_paths_goals_and_starts_get_the_same_ghost_moves(ghosts, world):
    if world == "grid":
        hidden = [{"goal": 10, "start": 224}, {"goal": 150, "start": 208}]
        scenarios = [load_scenario("grid-15", prior_start="224,208", **h) for h in hidden]
    else:
        scenarios = [drawn(HIDEOUT, vision=1)] * 2
    games = [new_game(scenario, ghosts=ghosts, seed=5) for scenario in scenarios]
    own = {"evader": 0, "decoy_cell": None}  # shown to the player alone
    for _ in range(5):
        one, other = (
            game.step(game.world.evader_moves(game.frame.evader)[way])
            for game, way in zip(games, (1, -1), strict=True)
        )
        assert not (one.seen or other.seen or one.heard or other.heard)
        assert comparable(one._replace(**own)) == comparable(other._replace(**own))
    assert one.evader != other.evader


def test_an_observation_holds_nothing_of_a_hidden_evader():
    observation = new_game("grid-10", seed=0)._referee.observation
    assert (observation.seen, observation.heard) == (None, None)
    assert not {"goals", "start", "evader", "scenario"} & set(vars(observation.world))
    assert not {"goals", "start", "evader"} & set(type(observation.world.layout).model_fields)


def test_every_team_meets_the_same_random_numbers():
    games = [new_game("grid-20", ghosts=ghosts, seed=9) for ghosts in ("chase", "global-max")]
    for one, other in zip(*games, strict=False):
        assert (one.evader, one.tip) == (other.evader, other.tip)


SPY = """
import pickle

def move(observation, belief, rng):
    world = observation.world
    handed = (world.layout.model_dump(), world.rules.model_dump(), belief.prior.model_dump())
    arrays = (*observation.board, *world.arena[:-1], *belief.strategies, belief.location)
    public = (handed, world.arena.rules, [
        one if type(one) is int else one.tobytes() for one in arrays
    ], rng.random())
    sensed = (observation.seen, observation.heard, observation.tip)
    with open(LOG, "ab") as log:
        pickle.dump((sensed, public), log)
    return observation.ghosts
"""
OPEN = "\n".join(["#" * 9, *["#       #"] * 4, "#" * 9])
WORLDS = (
    "maze: grid-6",
    OPEN,
    f"edges: {[[n, (n * 5 + 1) % 28] for n in range(28)] + [[n, n + 1] for n in range(27)]}",
)
HIDDEN = st.tuples(
    st.integers(8, 17), st.integers(18, 27), st.sampled_from(["drift", "runner", "coward"])
)


@settings(max_examples=60)
@given(
    st.sampled_from(WORLDS),
    st.sampled_from(["anywhere", "8,9,10,11,12,13,14,15,16,17"]),
    st.sampled_from([{"prior_goals": "3,20"}, {"hypotheses": ["wanderer"]}]),
    st.sampled_from([{}, {"pursuer_starts": "anywhere"}, {"pursuers": 3, "pursuer_starts": 7}]),
    st.booleans(),
    st.tuples(HIDDEN, HIDDEN),
)
def test_all_that_ghosts_are_handed_is_the_same_until_they_sense_a_difference(
    tmp_path, world, prior_start, prior, pursuers, roaming, secrets
):
    logs = []
    for start, goal, evader in secrets:
        (log := tmp_path / "log").write_bytes(b"")
        (spy := tmp_path / "spy.py").write_text(f"LOG = {str(log)!r}\n{SPY}")
        starts = {"start": "anywhere"} if roaming else {"start": start, "prior_start": prior_start}
        scenario = drawn(world, goal=goal, vision=1, max_ticks=6, **starts, **prior, **pursuers)
        ticks = len(list(new_game(scenario, ghosts=spy, evader=evader, seed=2))) - 1
        with log.open("rb") as file:
            logs.append([pickle.load(file) for _ in range(ticks)])
    assert logs[0][0][1][0] == logs[1][0][1][0]
    for (sensed, handed), (other_sensed, other_handed) in zip(*logs, strict=False):
        if sensed != other_sensed:
            break
        assert handed == other_handed


def test_a_drawn_start_that_the_ghosts_do_not_know_moves_nothing_of_theirs():
    rows = ["#....P..#", "#.P.....#"]
    mazes = [
        drawn(f"#########\n{row}\n#.......#\n#########", prior_start="anywhere") for row in rows
    ]
    public = [(one.mazes[0].homes, one.mazes[0].fruit) for one in mazes]
    assert public[0] == public[1]


def test_ghosts_that_know_the_goal_are_announced(cli, tmp_path):
    (path := tmp_path / "town.yaml").write_text(
        "edges: [a b, b c, c d, d e, e a]\nstart: a\ngoal: c"
    )
    flags = ("sim", path, "--ghosts", "random", "--games", 1, "--format", "json")
    for more, knew in (((), True), (("--prior-goals", "c,e"), False), (("--goal", "none"), None)):
        _, out, notes = cli(*flags, *more)
        assert json.loads(out)[0]["knew_goal"] is knew
        assert ("know the goal" in notes and "--prior-goals" in notes) == bool(knew)
    with pytest.warns(UserWarning, match="know the goal"):
        load_scenario(path)


@pytest.mark.parametrize("side", ["ghosts", "evader"])
def test_a_players_stream_does_not_carry_the_seed(tmp_path, side):
    (path := tmp_path / "mine.py").write_text(
        "import pickle, pathlib\n"
        "def move(seen, *rest):\n"
        f"    pathlib.Path({str(tmp_path / 'rng')!r}).write_bytes(\n"
        "        pickle.dumps((rest[-1].bit_generator.seed_seq, rest[-1].bit_generator.state))\n"
        "    )\n"
        "    return seen.cell if len(rest) == 1 else seen.ghosts\n"
    )
    new_game("grid-5", seed=987_654, **{side: path}).step()
    carried, state = pickle.loads((tmp_path / "rng").read_bytes())
    assert carried.spawn_key == () and "987654" not in repr((carried, state))
    siblings = np.random.SeedSequence(carried.entropy).spawn(3)
    theirs = np.random.default_rng(np.random.SeedSequence(987_654).spawn(3)[0]).random()
    assert theirs not in [np.random.default_rng(one).random() for one in siblings]
