"""A scenario and a seed in, immutable frames out, a tick at a time."""
