def cells(observation):
    return observation.ghosts
