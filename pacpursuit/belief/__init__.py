"""The exact filter over strategy and location."""
