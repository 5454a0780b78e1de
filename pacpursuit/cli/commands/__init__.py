"""The commands. Each is a function, named as it is typed."""
