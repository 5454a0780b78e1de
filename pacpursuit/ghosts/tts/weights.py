"""Every hand-set weight of `tts`. docs/ghosts.md gives the reason for each."""

# Doubt: how the weight that is kept from the prior is shared among evaders that it leaves out.
RUNNERS = 0.58
BEST_PLAY = 0.03  # the rest goes to nearby goals
REACH = 0.26  # how far off a goal may be, as a share of the way to it

# Closing in, in ticks of expected cost.
CAUTION = 27.0  # multiplies the cost of an escape
COMPANY = 2.3  # for each tick that the average ghost would need, where only the best one catches
UNSEEN = 26.0  # multiplies the time to find an evader that is out of sight
URGENCY = 2.0  # escapes, for the square root of its steps out of sight, when the risk is high

# Rollouts.
TERRITORY = 2.0  # for the square root of the cells that it can reach before any ghost
STRAGGLER = 0.4  # for each step of the ghosts' mean distance from the evader at the end
