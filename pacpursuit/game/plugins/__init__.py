"""Ghost teams and evaders from a user's Python file."""
