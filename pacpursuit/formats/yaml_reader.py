"""YAML as plain text, lists and mappings, with limits, and the line that each value is on.

Values stay text for the validator to convert, so `"2"` equals `2` and a node named `no` stays one.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple, NoReturn

import yaml

from pacpursuit.support import InputError, limits, plain, quoted
from pacpursuit.support.validation import KeyPath, dotted

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_TOO_DEEP = f"nesting is over the limit of {limits.NESTING} levels"
_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_KINDS = ("str", "int", "float", "bool", "seq", "map")
_PLAIN_TAGS = {f"tag:yaml.org,2002:{kind}" for kind in _PLAIN_KINDS}
# Their keys are a drawing's characters or the names of nodes, in which letter case may matter.
_KEYED_BY_NAMES = {"legend", "positions", "start", "prior_start", "table", "likings"}
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


def normal_key(key: str) -> str:
    return re.sub(r"[- ]", "_", key.strip().lower())


class Document(NamedTuple):
    place: str
    data: Any
    lines: dict[KeyPath, int]

    def locate(self, path: KeyPath) -> str:
        if not path:
            return self.place
        known = tuple(normal_key(step) if isinstance(step, str) else step for step in path)
        known = path if path in self.lines else known
        while known and known not in self.lines:
            known = known[:-1]
        line = f", line {self.lines[known]}" if known else ""
        return f"{self.place}{line}: {dotted(path)}"


def read_yaml(text: str, place: str) -> Document:
    text = _UNPRINTABLE.sub("?", text).replace("\N{NO-BREAK SPACE}", " ")
    text = "\n".join(line.rstrip().expandtabs(4) for line in text.split("\n"))
    try:
        return _Builder(yaml.parse(text, Loader=_LOADER), place).document()
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", error)
        where = f"{place}, line {mark.line + 1}" if mark else place
        if "nesting" in str(problem):  # the parser looks ahead, and may meet its own limit first
            raise InputError(f"{where}: {_TOO_DEEP}") from None
        advice = "check the indentation and quotes"
        raise InputError(f"{where}: not valid YAML: {plain(problem)}; {advice}") from None


class _Builder:
    def __init__(self, events: Iterator[Any], place: str) -> None:
        self._events, self._place = events, place
        self._lines: dict[KeyPath, int] = {}
        self._anchors: dict[str, tuple[Any, int]] = {}  # a value, and how many it expands to
        self._values = self._aliases = 0

    def document(self) -> Document:
        data = None
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self._value(next(self._events), ())
                if data is not None and value is not None:
                    self._refuse(event, "a second document starts here; keep one scenario a file")
                data = data or value
        return Document(self._place, data, self._lines)

    def _value(self, event: Any, path: KeyPath) -> Any:
        self._lines.setdefault(path, event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if len(path) > limits.NESTING:
            self._refuse(event, _TOO_DEEP)
        if event.tag is not None and event.tag not in _PLAIN_TAGS:
            self._refuse(event, f"the tag {quoted(event.tag)} is not allowed; remove it")
        before = self._values
        self._count(event, 1)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._value(item, (*path, index)) for index, item in enumerate(self._items())]
        else:
            value = self._mapping(path)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._values - before)
        return value

    def _mapping(self, path: KeyPath) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for event in self._items():
            line = event.start_mark.line + 1
            if not isinstance(event, yaml.ScalarEvent):
                self._refuse(event, "a key must be a plain word")
            exact = not _KEYED_BY_NAMES.isdisjoint(path)
            key = event.value if exact else event.value.strip().lower()
            inner = (*path, key if exact else normal_key(key))
            if inner in self._lines:
                first = self._lines[inner]
                self._refuse(event, f"duplicate key {quoted(key)}, first on line {first}; keep one")
            self._lines[inner] = line
            value = self._value(next(self._events), inner)
            if key == "<<" and isinstance(value, dict):
                merged = value
            else:
                own[key] = value
        return merged | own

    def _items(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _alias(self, event: Any) -> Any:
        self._aliases += 1
        if self._aliases > limits.ALIASES:
            self._refuse(event, f"aliases are over the limit of {limits.ALIASES}")
        if event.anchor not in self._anchors:
            self._refuse(event, f"the alias {quoted(event.anchor)} has no finished anchor above it")
        value, size = self._anchors[event.anchor]
        self._count(event, size)
        return value

    def _count(self, event: Any, values: int) -> None:
        self._values += values
        if self._values > limits.YAML_VALUES:
            limit = f"{limits.YAML_VALUES:,} values, counting what aliases repeat"
            self._refuse(event, f"the file is over the limit of {limit}")

    def _refuse(self, event: Any, problem: str) -> NoReturn:
        raise InputError(f"{self._place}, line {event.start_mark.line + 1}: {problem}")
