"""From a map's streets to cells: their directions, and their travel times."""
