"""What ghosts have learnt of one evader, from their own observations of earlier games."""

import copy
import os
import threading
from pathlib import Path
from typing import Any

from pacpursuit.learner.knowledge import Knowledge, as_json
from pacpursuit.support.errors import InputError, plain, reason
from pacpursuit.support.saving import lock_beside, replace_whole


class Memory:
    """Make one with `new_memory`, and give it to `new_game`."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge  # private; replaced whole, and never changed
        self.notes: dict[str, dict[Any, Any]] = {"ghosts": {}, "evader": {}}  # private

    @property
    def games(self) -> int:
        """How many it has learnt from."""
        return self.knowledge.games

    def copy(self, with_notes: bool) -> "Memory":
        """Private. As it is now."""
        other = Memory(self.knowledge)
        if with_notes:
            try:
                other.notes = copy.deepcopy(self.notes)
            except Exception:  # a player may keep anything there
                other.notes = {side: dict(notes) for side, notes in self.notes.items()}
        return other

    def add(self, learnt: Knowledge) -> None:
        """Private. What one more game taught."""
        with _adding:
            self.knowledge = self.knowledge.plus(learnt)

    def save(self, path: str | os.PathLike[str]) -> None:
        """For `new_memory(scenario, path)`."""
        try:
            with lock_beside(Path(path)):
                replace_whole(Path(path), as_json(self.knowledge))
        except OSError as error:
            raise InputError(f"{plain(path)}: cannot write it: {reason(error)}") from None


_adding = threading.Lock()
