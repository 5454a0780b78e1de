"""Many games: their plan, their statistics and their tables."""
