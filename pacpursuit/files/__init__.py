"""Private. Scenarios, maze formats, replays and high scores."""
