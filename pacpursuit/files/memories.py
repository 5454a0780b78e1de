"""Memories on disk: a user's own file, and the arcade's, one for each maze."""

import time
from collections.abc import Callable
from pathlib import Path

from pacpursuit.files.replays.shelf import file_stem
from pacpursuit.game.scenario import Scenario
from pacpursuit.learner.knowledge import Knowledge, TooNewError, as_json, read_knowledge
from pacpursuit.learner.memory import Memory
from pacpursuit.support.errors import InputError, plain, reason
from pacpursuit.support.folders import memory_folder
from pacpursuit.support.saving import lock_beside, replacing

Warn = Callable[[str], None]


def read_memory(scenario: Scenario, path: Path) -> Knowledge:
    known = read_knowledge(path)
    scenario.check_memory(known, f"{plain(path)}: it")
    return known


class KeptMemory(Memory):
    """The player's own. A game is added to the file as it then is, so two may run at once."""

    def __init__(self, scenario: Scenario, warn: Warn) -> None:
        super().__init__(scenario.blank_knowledge())
        self._scenario, self._warn = scenario, warn
        self._path = memory_folder() / f"{file_stem(scenario.name, self.knowledge.world)}.json"
        if self._path.exists():
            self._with_file(None)

    def add(self, learnt: Knowledge) -> None:
        super().add(learnt)
        self._with_file(learnt)

    def _with_file(self, learnt: Knowledge | None) -> None:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with lock_beside(self._path):
                self.knowledge = self._stored()
                if learnt:
                    self.knowledge = self.knowledge.plus(learnt)
                    with replacing(self._path) as file:
                        file.write(as_json(self.knowledge).encode())
        except TooNewError as error:
            self._warn(f"{error}, so it is left alone")
        except OSError as error:
            self._warn(f"cannot keep the ghosts' memory in {plain(self._path)}: {reason(error)}")

    def _stored(self) -> Knowledge:
        if self._path.exists():
            try:
                return read_memory(self._scenario, self._path)
            except TooNewError:
                raise
            except InputError:
                aside = self._path.rename(self._path.with_suffix(f".damaged-{time.time_ns()}"))
                self._warn(f"the ghosts' memory was damaged; it is kept as {plain(aside)}")
        return self._scenario.blank_knowledge()
