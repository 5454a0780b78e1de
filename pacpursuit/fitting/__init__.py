"""Fits hypotheses to recorded games."""
