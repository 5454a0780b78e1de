"""What ghosts have learnt of one evader, from their own observations of earlier games."""

import contextlib
import copy
import os
import threading
from pathlib import Path
from typing import Any

from pacpursuit.learner.knowledge import FADE, Knowledge, as_json, read_knowledge
from pacpursuit.support.errors import InputError
from pacpursuit.support.saving import lock_beside, saving, writing_to


class Memory:
    """Make one with `new_memory`, and give it to `new_game`."""

    def __init__(self, knowledge: Knowledge, path: Path | None = None) -> None:
        """`path` is the file that it was read from."""
        self.knowledge = knowledge  # private; replaced whole, and never changed
        self._file = path and path.resolve()
        self._unsaved = Knowledge(knowledge.world, knowledge.name)  # what that file lacks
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
            if self._file:
                self._unsaved = self._unsaved.plus(learnt)

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """For `new_memory(scenario, path)`. Games that others have saved to its own file stay."""
        with _adding, writing_to(path := Path(path)), lock_beside(path):
            known, new = self.knowledge, self._unsaved
            if path.resolve() == self._file and not overwrite:
                with contextlib.suppress(InputError):  # what took its place is then refused
                    if (stored := read_knowledge(path)).world == known.world:
                        known, overwrite = stored.plus(new, FADE**new.games), True
            with saving(path, f"memory of world {known.world}", overwrite) as file:
                file.write(as_json(known).encode())
            if path.resolve() == (self._file or path.resolve()):
                self.knowledge, self._file = known, path.resolve()
                self._unsaved = Knowledge(known.world, known.name)


_adding = threading.Lock()
