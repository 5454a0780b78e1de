"""What ghosts learn from game to game, and the smoother that they learn by."""
