"""The graph, the rules, and what ghosts can sense."""
