"""Pursuit strategies: an observation and a belief in, moves and their reasons out."""
