import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pacpursuit import InputError, load_scenario, new_game
from pacpursuit.scenario.settings import Settings
from tests.formats.mazes.test_formats import FORMATS
from tests.helpers import ROOT, drawn

GRID = "maze: grid-10\n"
BOMB = "a: &a [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{new}: &{new} [{', '.join([f'*{old}'] * 9)}]\n"
    for old, new in zip("abcdefg", "bcdefgh", strict=True)
)


def test_the_grids_defaults_are_the_papers():
    scenario = load_scenario("grid-10", pursuers=3)
    assert (scenario.mazes[0].homes, scenario.mazes[0].start_prior) == ((0, 1, 10), ((99, 1),))
    assert (scenario.goals, scenario.rules.vision, scenario.rules.tip_rate) == ((7,), 2, 0.3)
    found = [(h.goals[0], h.behaviours[0].drift) for h in scenario.prior.hypotheses]
    assert found == [(7, 0.25), (7, 0.75), (70, 0.25), (70, 0.75)]


def test_difficulty_is_normal_in_the_arcade_and_full_strength_elsewhere():
    assert load_scenario("classic").difficulty == "normal"
    paper = load_scenario("classic", rules="paper")
    assert (paper.difficulty, paper.effort, paper.rules.ghost_speed) == (None, 1, 1)
    assert [h.name for h in paper.prior.hypotheses] == ["wanderer", "coward", "forager"]


def test_letter_case_and_quoted_numbers_do_not_matter():
    plain = drawn(GRID + "vision: 1\nprior_goals: [7, 8]\nhypotheses:\nghosts: tts")
    assert drawn('MAZE: Grid-10\nVision: "1"\nPrior-Goals: ["7", "8"]\n') == plain
    assert load_scenario("CLASSIC", Rules="Paper") == load_scenario("classic", rules="paper")
    assert list(new_game("grid-10", ghosts="Chase", evader="DRIFT", seed=0))[-1].outcome


def test_flags_win_over_the_file():
    scenario = drawn(GRID + "vision: 1\ngoal: 3\ntip_rate: 0.5", vision=4, goal=5)
    assert (scenario.rules.vision, scenario.goals, scenario.rules.tip_rate) == (4, (5,), 0.5)


def test_hypotheses_can_be_mixed_weighted_and_played():
    scenario = load_scenario(ROOT / "examples/harbour.yaml")
    assert scenario.prior.weights.tolist() == [0.5, 0.25, 0.25]
    assert new_game(scenario, evader="nervous", seed=0).truth == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRID + "vison: 2", "line 2: vison: unknown key 'vison'; did you mean 'vision'"),
        (GRID + "ghosts: chace", "line 2: ghosts: .*did you mean 'chase'"),
        ("maze: clasic", "line 1: maze: .*did you mean 'classic'"),
        (GRID + "hypotheses: [{kind: forger}]", r"line 2: hypotheses\[0\].kind: .*'forager'"),
        (GRID + "vision: 1\nVision: 2", "line 3: duplicate key 'vision', first on line 2"),
        (GRID + "drift: .nan", "line 2: drift: should be a"),
        (GRID + "drift: nan", "line 2: drift: should be a"),
        (GRID + "drift: 1.5", "line 2: drift: should be less than or equal to 1"),
        (GRID + "goal: 100", "line 2: goal: .*0 to 99"),
        ("maze: classic\nrules: paper\ngoal: r0c0", "line 3: goal: r0c0 is in a wall"),
        (
            "edges: [a b, b c, x y]\nstart: a\npursuer_starts: [x]",
            "line 3: pursuer_starts: no path joins 'x' to 'a'",
        ),
        (GRID + "version: 3", "line 2: version: format 3 is newer"),
        (GRID + "ghosts: mine.py", "line 2: ghosts: a scenario never runs code"),
        ("maze: !!python/object/apply:os.getcwd []", "line 1: the tag .* is not allowed"),
        (GRID + "pursuers: 33", "line 2: pursuers: .* 32"),
        (GRID + "max_ticks: 100001", "line 2: max_ticks: .* 100000"),
        (GRID + f"hypotheses: [{'coward, ' * 65}]", "line 2: hypotheses: .*limit is 64"),
        (GRID + "goal: " + "[" * 5000, "line 2: nesting is over the limit"),
        (GRID + "a: &a 1\nb: [" + "*a, " * 200 + "]", "line 3: aliases are over the limit"),
        (BOMB, "line 6: .*limit of 100,000 values"),
    ],
    ids=lambda value: value[-24:],
)
def test_bad_input_is_named_with_its_file_and_place(text, message):
    with pytest.raises(InputError, match=f"test.yaml, {message}"):
        drawn(text)


def test_a_file_over_the_size_limit_is_refused(tmp_path):
    (path := tmp_path / "big.yaml").write_bytes(b"#" * 3_000_000)
    with pytest.raises(InputError, match="limit of 2 MB"):
        load_scenario(path)


def spliced(samples):
    def splice(sample, at, length, insert):
        at %= len(sample)
        return sample[:at] + insert + sample[at + length :]

    inserts = st.binary(max_size=4) | st.text('#.PGo-:[]{}&*,"0 9\n', max_size=4).map(str.encode)
    return st.builds(
        splice, st.sampled_from(samples), st.integers(0, 10**6), st.integers(0, 6), inserts
    )


def loads_or_is_refused(source, **settings):
    try:
        return new_game(load_scenario(source, **settings), ghosts="global-max", seed=0).step()
    except InputError as error:
        assert str(error).isprintable()


SAMPLES = [*map(str.encode, FORMATS.values()), (ROOT / "examples/harbour.yaml").read_bytes()]


@settings(max_examples=400)
@given(st.binary(max_size=80) | spliced(SAMPLES))
def test_any_bytes_give_a_game_or_our_own_error(tmp_path, data):
    (path := tmp_path / "any").write_bytes(data)
    frame = loads_or_is_refused(path)
    assert frame is None or frame.heat.sum() == pytest.approx(1)


WORDS = st.sampled_from(
    ["0", "1", "3", "-1", "0.5", "1e400", "anywhere", "a", "r1c1", "coward", ""]
)
VALUES = st.recursive(
    WORDS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(WORDS, inner, max_size=2),
    max_leaves=4,
)


@settings(max_examples=400)
@given(
    st.sampled_from(["grid-4", ROOT / "examples/harbour.yaml"]),
    st.dictionaries(st.sampled_from(list(Settings.model_fields)), VALUES, max_size=2),
)
def test_any_settings_give_a_game_or_our_own_error(source, chosen):
    frame = loads_or_is_refused(source, **chosen)
    assert frame is None or frame.heat.sum() == pytest.approx(1)
