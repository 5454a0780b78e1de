"""Teams that do not plan, and the base policies that `tts-paper` shares with them."""
