"""Drawings: reading them in any format, generating them, and making them playable."""
