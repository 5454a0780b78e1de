"""Scenes as pictures, drawn with Pillow."""
