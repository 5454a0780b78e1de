"""A frame as sentences: what the ghosts sense, believe and mean to do."""
