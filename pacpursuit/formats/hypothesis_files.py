"""`hypotheses` may name a file, which holds a list of them, or that with `slip` and `switch`."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pacpursuit.evaders.kinds import KINDS
from pacpursuit.formats.yaml_reader import normal_key, read_yaml
from pacpursuit.support import InputError, limits, plain, quoted
from pacpursuit.support.text import read_text
from pacpursuit.support.validation import Locate

HYPOTHESES_FORMAT = 1
_KEYS = ("hypotheses", "slip", "switch")
_SUFFIXES = (".yaml", ".yml", ".json", ".txt")


def with_hypotheses_read(settings: Any, locate: Locate, folder: Path) -> tuple[Any, Locate]:
    """The settings with the file's in place of its name, and what then locates each."""
    given = settings if isinstance(settings, Mapping) else {}
    key = next((key for key in given if normal_key(str(key)) == "hypotheses"), None)
    value, in_file = given.get(key), locate
    held = getattr(value, "settings", None)  # what `fit_prior` returns
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _names_a_file(value, folder)):
        path = folder / Path(os.fspath(value).strip()).expanduser()
        if "," in path.name and not path.exists():
            raise InputError(f"{locate((_KEYS[0],))}: give one file, or only names of kinds")
        held, in_file = _read(path)
    if held is None:
        return settings, locate
    own = {normal_key(str(name)) for name, value in given.items() if value is not None} - {_KEYS[0]}
    taken = {name: held[name] for name in _KEYS if name in held and name not in own}
    merged = {name: value for name, value in given.items() if name != key} | taken
    return merged, lambda path: (in_file if path and path[0] in taken else locate)(path)


def _names_a_file(text: str, folder: Path) -> bool:
    text = text.strip()
    if text.lower() in KINDS or "\n" in text:
        return False
    return text.lower().endswith(_SUFFIXES) or "/" in text or os.path.isfile(folder / text)  # noqa: PTH113


def _read(path: Path) -> tuple[dict[str, Any], Locate]:
    document, place = read_yaml(read_text(path, limits.FILE_BYTES), plain(path)), plain(path)
    data = document.data
    if isinstance(data, list):
        return {"hypotheses": data}, lambda inner: document.locate(inner[1:])
    if isinstance(data, dict) and data.keys() & {"kind", "mix"}:
        return {"hypotheses": [data]}, lambda inner: document.locate(inner[2:])
    if not isinstance(data, dict) or not isinstance(data.get("hypotheses"), list):
        raise InputError(f"{place}: it should hold a list of hypotheses, or `hypotheses:` and one")
    if str(data.get("version", 1)) != str(HYPOTHESES_FORMAT):
        version = quoted(data["version"])
        raise InputError(f"{place}: its version, {version}, is not one that this program reads")
    if extra := sorted(data.keys() - {"version", *_KEYS}):
        place = document.locate((extra[0],))
        raise InputError(f"{place}: a file of hypotheses holds only {', '.join(_KEYS)}")
    return data, document.locate
