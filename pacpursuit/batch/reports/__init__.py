"""Rows as tables and plots."""
