"""`solver`: the ghosts' whole problem, solved by point-based value iteration."""
