import itertools

import numpy as np
import pytest

from pacpursuit import load_scenario, read_replay
from pacpursuit.belief.working import working_of
from pacpursuit.explain.walk import NAMES, steps_of
from pacpursuit.render.scene import Cast, Scene
from tests.helpers import driven
from tests.storage.replays.test_replay import FROZEN


def check_update(mind, frame):
    working = working_of(mind)
    assert working.after == pytest.approx(frame.posterior, abs=1e-6)
    if mind.earlier is not None and not frame.restarted and frame.outcome is None:
        product = working.before * working.fit
        assert product / product.sum() == pytest.approx(frame.posterior, abs=1e-6)
        assert working.predicted.sum(axis=1)[working.before > 0] == pytest.approx(1)
        assert not frame.heat[working.heat == 0].any()


@pytest.mark.parametrize(
    ("name", "settings"), [("grid-8", {"tip_truth": 0.8}), ("classic", {}), ("tag", {})]
)
def test_step_three_ends_on_the_frames_posterior(name, settings):
    game = driven(load_scenario(name, **settings), ghosts="global-max", seed=4)
    for frame in itertools.islice(game, 60):
        check_update(game.mind, frame)


@pytest.mark.parametrize("path", sorted(FROZEN.glob("*.jsonl")), ids=lambda path: path.stem)
def test_an_old_replay_can_be_walked(path):
    replay = read_replay(path)
    for tick in np.unique(np.linspace(0, len(replay) - 1, 6, dtype=int)).tolist():
        scene = Scene.of_replay(Cast.of(replay), replay, tick)
        check_update(scene.mind, scene.frame)
        steps = steps_of(scene)
        assert len(steps) == len(NAMES) and all(step.words.endswith(".") for step in steps)
