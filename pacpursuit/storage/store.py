"""A JSON file with a format and a version. Light enough for the menu."""

import contextlib
import json
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from pacpursuit.support import InputError, Warn, limits, plain, reason
from pacpursuit.support.saving import lock_beside, replacing
from pacpursuit.support.text import read_json_text

T = TypeVar("T")
Data = dict[str, Any]


class TooNewError(InputError):
    pass


@dataclass(frozen=True)
class Store(Generic[T]):
    """Nothing that goes wrong with it stops a game. A damaged file is set aside, not lost."""

    path: Path
    kind: str  # as in its `format`
    version: int
    parse: Callable[[Data, int], T]  # given its version; raises InputError
    dump: Callable[[T], Data]
    blank: T
    warn: Warn = lambda _: None

    def load(self) -> T:
        """Raises InputError."""
        text, place = read_json_text(self.path, limits.STORE_BYTES), plain(self.path)
        try:
            data = json.loads(text)
            name, version = data.pop("format", None), data.pop("version", None)
        except (ValueError, RecursionError, AttributeError, TypeError):
            name, version = None, None
        if type(version) is int and version > self.version:
            raise TooNewError(f"{place}: it is in a newer format than this program reads")
        if name != f"pacpursuit-{self.kind}" or type(version) is not int:
            raise InputError(f"{place}: it is damaged, or is no {self.kind} file of pacpursuit")
        return self.parse(data, version)

    def text_of(self, value: T) -> bytes:
        data = {"format": f"pacpursuit-{self.kind}", "version": self.version} | self.dump(value)
        return json.dumps(data, separators=(",", ":")).encode()

    def read(self) -> T:
        with contextlib.suppress(InputError, OSError):
            return self.load() if self.path.exists() else self.blank
        return self.update(lambda value: value) or self.blank

    def update(self, change: Callable[[T], T]) -> T | None:
        """Change the file as it then is, so that two programs may share it. None if it cannot."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with lock_beside(self.path):
                if (after := change(before := self._load_or_set_aside())) is not before:
                    with replacing(self.path) as file:
                        file.write(self.text_of(after))
                return after
        except TooNewError as error:
            self.warn(f"{error}, so it is left alone; upgrade pacpursuit")
        except OSError as error:
            self.warn(f"cannot keep the {self.kind} in {plain(self.path)}: {reason(error)}")
        return None

    def _load_or_set_aside(self) -> T:
        try:
            return self.load() if self.path.exists() else self.blank
        except TooNewError:
            raise
        except InputError:
            aside = self.path.with_stem(f"{self.path.stem}-damaged-{time.time_ns()}")
            self.path.rename(aside)
            self.warn(f"the {self.kind} file was damaged; it is kept as {plain(aside)}")
            return self.blank
