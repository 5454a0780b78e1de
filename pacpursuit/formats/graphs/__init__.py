"""Graphs as people keep them: lists of edges, GraphML and NetworkX."""
