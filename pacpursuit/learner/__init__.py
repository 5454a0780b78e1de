"""Learns a prior from games: from whole tracks in `fit`, or from what ghosts saw in a memory."""
