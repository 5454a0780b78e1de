"""An evader that heads for its goal or the nearest dot, and gives ghosts a wide berth.

pacpursuit watch grid-10 --evader examples/evader.py
"""


def move(view, rng, berth=4):
    """Return the evader's next cell. A keyword is an option: examples/evader.py:berth=2."""
    world, seen = view.world, view.observation
    wanted = view.goals or seen.dots
    hunters = [at for at, mode in zip(seen.ghosts, seen.modes, strict=True) if mode == "hunting"]

    def cost(cell):
        to_go = min(world.distance(cell, other) for other in wanted)
        danger = sum(max(0, berth - world.distance(cell, ghost)) for ghost in hunters)
        return to_go + 3 * danger + rng.random() / 2

    return min(world.evader_moves(view.cell), key=cost)
