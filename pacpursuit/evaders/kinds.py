"""The built-in ways to move, which bots play and ghosts expect. Light enough for `--help`."""

from typing import NamedTuple

NOWHERE, TO_GOAL, TO_DOT, TO_PELLET, TO_PREY, TO_COVER, FROM_GHOSTS, SIDEWAYS, TO_LAST = range(9)
BY_STYLE, BY_TABLE = 9, 10


class KindDefaults(NamedTuple):
    aim: int
    drift: float  # the default chance of following the aim
    flee: int  # the default distance under which it runs from a hunting ghost
    summary: str


BUILT_IN = {
    "drift": KindDefaults(TO_GOAL, 0.75, 0, "Drifts to a goal, on grids."),
    "wanderer": KindDefaults(NOWHERE, 0.0, 0, "Moves at random."),
    "coward": KindDefaults(NOWHERE, 0.0, 5, "Wanders, and runs from ghosts."),
    "forager": KindDefaults(TO_DOT, 1.0, 5, "Goes for the nearest dot, and runs from ghosts."),
    "rusher": KindDefaults(TO_PELLET, 0.9, 3, "Goes for the pellets."),
    "hunter": KindDefaults(TO_PREY, 0.9, 3, "Goes for frightened ghosts."),
    "hider": KindDefaults(TO_COVER, 0.7, 0, "Keeps to cleared corridors."),
    "runner": KindDefaults(TO_GOAL, 1.0, 0, "Runs a shortest way to its goal, often by an edge."),
    "shrewd": KindDefaults(TO_LAST, 1.0, 0, "Plays best, by the solved game. For small worlds."),
    "dodger": KindDefaults(SIDEWAYS, 0.8, 0, "Edges away from the nearest ghost, as in Tag."),
}

# Kinds of hypothesis that are given as data, and so are no bot until a scenario lists them.
KINDS = BUILT_IN | {
    "style": KindDefaults(BY_STYLE, 1.0, 0, "Weighs features of each move."),
    "table": KindDefaults(BY_TABLE, 1.0, 0, "Has a chance for each move from each cell."),
    "route": KindDefaults(BY_TABLE, 1.0, 0, "Follows a list of cells."),
}

# What a style may weigh, in the order of `styles.fill_features`. docs/models.md defines each.
HEADING_FEATURES = ("stay_again", "stay_at_wall", "straight", "back")
BOARD_FEATURES = (
    *("eat", "to_dot", "to_pellet", "to_pellet_chased", "to_prey"),
    *("from_ghost", "from_close_ghost"),
)
FEATURES = ("stay", *HEADING_FEATURES, *BOARD_FEATURES, "to_goal")

# How a runner chooses among equal steps: the chance that it takes the lowest-numbered cell, or if
# negative the highest. On a grid that keeps it to one axis, nine times in ten.
LEANS = {"low": 0.8, "high": -0.8, "none": 0.0}
