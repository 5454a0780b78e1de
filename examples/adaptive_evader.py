"""An evader that goes where the ghosts were not in the last game of its series.

pacpursuit sim grid-10 --goal 7,70 --evader examples/adaptive_evader.py --series 10
"""


def move(view, rng, wary=False):
    """Run to the goal that the ghosts left less guarded. `view.notes` lasts for the series.

    If `wary`, it expects them to learn, and so never takes one goal twice running.
    """
    world, notes = view.world, view.notes
    if view.observation.tick == 0:
        gaps = notes.get("gaps") or {goal: rng.random() for goal in view.goals}
        if wary and "goal" in notes:
            gaps[notes["goal"]] = -1
        notes["goal"], notes["gaps"] = max(gaps, key=gaps.get), dict.fromkeys(view.goals, 0)
    for goal in view.goals:
        notes["gaps"][goal] += min(world.distance(goal, at) for at in view.observation.ghosts)
    moves = world.evader_moves(view.cell)
    return min(moves, key=lambda cell: world.distance(cell, notes["goal"]) + rng.random() / 2)
