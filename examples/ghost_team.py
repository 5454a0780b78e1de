"""A ghost team that shares out the likeliest cells.

pacpursuit sim grid-10 --ghosts examples/ghost_team.py,tts
"""


def move(observation, belief, rng):
    """Return the next cell of each ghost."""
    world = observation.world
    likely = [int(cell) for cell in belief.heat.argsort()[::-1] if belief.heat[cell] > 0]
    targets = likely[: len(observation.ghosts)]
    moves = []
    for cell, mode in zip(observation.ghosts, observation.modes, strict=True):
        target = min(targets, key=lambda other: world.distance(cell, other))
        if len(targets) > 1:
            targets.remove(target)
        sign = -1 if mode == "frightened" else 1
        gaps = {step: sign * world.distance(step, target) for step in world.moves(cell)}
        moves.append(rng.choice([step for step in gaps if gaps[step] == min(gaps.values())]))
    return moves
