"""The graph, the rules, and what ghosts can sense."""

from pacpursuit.world.layout import Goals, Layout
from pacpursuit.world.senses import Observation
from pacpursuit.world.state import Arena, Board
from pacpursuit.world.world import World

__all__ = ["Arena", "Board", "Goals", "Layout", "Observation", "World"]
