"""Every hand-set weight of `tts`. docs/ghosts.md gives the reason for each."""

COMPANY = 0.003  # of what a suspect would cost a ghost that is not the best placed to catch it

# Among the doubts about a goal, where the goals nearby together weigh 1.
RUNNERS = 0.75
BEST_PLAY = 0.05
