"""Private. `tts`, the default team."""
