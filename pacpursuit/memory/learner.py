"""What ghosts have learnt of one evader, from their own observations of earlier games."""

import copy
import threading
from typing import Any

from pacpursuit.memory.knowledge import Knowledge

ADDING = threading.RLock()


class Learner:
    """A memory with no file."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge  # private; replaced whole, and never changed
        self.notes: dict[str, dict[Any, Any]] = {"ghosts": {}, "evader": {}}  # private

    @property
    def games(self) -> int:
        """How many it has learnt from."""
        return self.knowledge.games

    def copy(self, with_notes: bool) -> "Learner":
        """Private. As it is now."""
        other = Learner(self.knowledge)
        if with_notes:
            try:
                other.notes = copy.deepcopy(self.notes)
            except Exception:  # a player may keep anything there
                other.notes = {side: dict(notes) for side, notes in self.notes.items()}
        return other

    def add(self, learnt: Knowledge) -> None:
        """Private. What one more game taught."""
        with ADDING:
            self.knowledge = self.knowledge.plus(learnt)
