"""Readers of what people and other programs write: mazes, graphs, tables, tracks and YAML."""
