"""Recorded games: their lines, writing, reading, and where they are kept."""
