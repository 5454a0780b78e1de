"""Teaches two pursuers to catch a drifting evader, by the cross-entropy method. NumPy alone.

pip install '.[pettingzoo]'
python examples/learn_to_pursue.py
"""

import numpy as np

import pacpursuit

SIZE = 10
env = pacpursuit.parallel_env(f"grid-{SIZE}", evader="drift")
rng = np.random.default_rng(0)
SQUARES = np.array([divmod(cell, SIZE) for cell in range(SIZE * SIZE)])


def act(weights, seen):
    """A linear policy, on the way from the pursuer to the middle of its belief."""
    planes = seen["observation"][: 5 * SIZE * SIZE].reshape(5, -1)
    offset = (planes[4] - planes[0]) @ SQUARES
    return np.where(seen["action_mask"], weights @ [*offset, 1], -np.inf).argmax()


def mean_return(policy, seeds):
    total = 0.0
    for seed in seeds:
        seen, _ = env.reset(seed=seed)
        while env.agents:
            seen, rewards, *_ = env.step({agent: policy(seen[agent]) for agent in env.agents})
            total += rewards["pursuer_0"]
    return total / len(seeds)


def train(rounds=8, tries=24, games=10):
    middle, spread = np.zeros((5, 3)), np.ones((5, 3))
    for done in range(rounds):
        tried = rng.normal(middle, spread, (tries, 5, 3))
        seeds = range(1000 + done * games, 1000 + (done + 1) * games)
        returns = [mean_return(lambda seen, one=one: act(one, seen), seeds) for one in tried]
        best = tried[np.argsort(returns)[-tries // 4 :]]
        middle, spread = best.mean(axis=0), best.std(axis=0) + 0.1
    return middle


if __name__ == "__main__":
    learnt = train()
    for name, policy in (
        ("random", lambda seen: rng.choice(np.flatnonzero(seen["action_mask"]))),
        ("learnt", lambda seen: act(learnt, seen)),
    ):
        print(f"{name}: mean return {mean_return(policy, range(300)):.1f} over 300 new games")
