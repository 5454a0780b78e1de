"""Private. Many games, their statistics and the paper's tables."""
