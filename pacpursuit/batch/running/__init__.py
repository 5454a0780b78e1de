"""Plays a plan's games, here or elsewhere, and keeps the file of `--out`."""
