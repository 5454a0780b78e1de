"""`tts`, the default team."""
