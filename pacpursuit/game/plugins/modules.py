"""Runs a player's file, and the modules beside it, from their text.

All are run afresh for each game, so what they remember cannot depend on which worker played which
games. Each player has its own `import`, so two may each have a `helper.py`.

pickle and importlib look in `sys.modules` instead, so its modules are lent to that during a call.
"""

import builtins
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, wraps
from importlib.machinery import ModuleSpec
from importlib.util import decode_source, resolve_name
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, ParamSpec, TypeVar, cast

from pacpursuit.game.choice import Choice
from pacpursuit.support.process import current_folder

P = ParamSpec("P")
T = TypeVar("T")

_PLAYER = "pacpursuit_player"
_OWNER = "__pacpursuit_player__"  # a global of each module, which tells whose it is

_results: dict[object, Any] = {}
_working = threading.RLock()
_calling = threading.local()  # `modules`: those of the player whose code this thread is running


def once_per_worker(function: Callable[P, T]) -> Callable[P, T]:
    """Keep this function's results, by its arguments, for all the games that a process plays."""
    scope = getattr(function, "__globals__", {})
    place = (scope.get(_OWNER), scope.get("__name__"), getattr(function, "__code__", function))

    @wraps(function)
    def once(*arguments: P.args, **keywords: P.kwargs) -> T:
        key = (place, arguments, tuple(sorted(keywords.items())))
        with _working:
            if key not in _results:
                _results[key] = function(*arguments, **keywords)
        result: T = _results[key]
        return result

    return once


class Modules:
    def __init__(self, choice: Choice) -> None:
        self._choice, self._loaded = choice, dict[str, ModuleType]()
        self._builtins = vars(builtins) | {"__import__": self._import}
        self._files: dict[str, tuple[str, str]] = {}  # by module name: its path and text
        for path, text in choice.helpers:
            parts = path.removesuffix(".py").removesuffix("/__init__").split("/")
            for depth in range(1, len(parts)):  # a folder needs no __init__.py
                self._files.setdefault(".".join(parts[:depth]), (f"{parts[0]}/__init__.py", ""))
            self._files[".".join(parts)] = (str(Path(choice.path).parent / path), text)

    @contextmanager
    def lent(self) -> Iterator[None]:
        earlier, _calling.modules = getattr(_calling, "modules", None), self
        for name, module in self._loaded.items():
            sys.modules.setdefault(name, module)
        try:
            yield
        finally:
            _calling.modules = earlier
            for name, module in self._loaded.items():
                if sys.modules.get(name) is module:
                    del sys.modules[name]

    def find(self, name: str) -> ModuleType | None:
        """One that no `import` line names, as in a pickle, is read from the player's folder."""
        base = Path(self._choice.path).expanduser().parent.joinpath(*name.split("."))
        above = name.rpartition(".")[0]
        if name not in self._files and (not above or above in self._files):
            for path in (base / "__init__.py", base.with_name(f"{base.name}.py")):
                if path.is_file():
                    self._files.setdefault(name, (str(path), decode_source(path.read_bytes())))
            if any(base.glob("*.py")):
                self._files.setdefault(name, (str(base / "__init__.py"), ""))
        return self._load(name) if name in self._files else None

    def run_player(self) -> ModuleType:
        current_folder.give_back()
        if _Finder not in sys.meta_path:
            sys.meta_path.append(_Finder)  # last, so that it hides no library
        module = self._new(_PLAYER, self._choice.path, "")
        exec(_compile(self._choice.source or "", self._choice.path), vars(module))
        return module

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> ModuleType:
        whole = resolve_name("." * level + name, globals["__package__"]) if level else name
        top = whole.partition(".")[0]
        if top not in self._files:
            return builtins.__import__(whole, None, None, fromlist)
        module = self._load(whole)
        for inner in fromlist or ():
            if not hasattr(module, inner) and f"{whole}.{inner}" in self._files:
                self._load(f"{whole}.{inner}")
        return module if fromlist else self._load(top)

    def _load(self, name: str) -> ModuleType:
        above, _, last = name.rpartition(".")
        package = self._load(above) if above else None
        if name not in self._loaded:
            if name not in self._files:
                raise ModuleNotFoundError(f"No module named {name!r}")
            path, text = self._files[name]
            within = name if Path(path).name == "__init__.py" else above
            module = self._loaded[name] = self._new(f"{_PLAYER}.{name}", path, within)
            if within == name:
                module.__path__ = []
            sys.modules.setdefault(name, module)
            exec(_compile(text, path), vars(module))
            if package:
                setattr(package, last, module)
        return self._loaded[name]

    def _new(self, name: str, path: str, package: str) -> ModuleType:
        module = sys.modules[name] = ModuleType(name)  # dataclasses and pickle look it up there
        own = {"__file__": path, "__package__": package, "__builtins__": self._builtins}
        vars(module).update(own | {_OWNER: self._choice._replace(label=self._choice.path)})
        return module


class _Finder:
    """Lets Python's own import find the modules of the player that is being called."""

    @classmethod
    def find_spec(cls, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        modules = getattr(_calling, "modules", None)
        if not (modules and (module := modules.find(name))):
            return None
        spec = module.__spec__ = ModuleSpec(name, cast(Any, cls), loader_state=module)
        return spec

    @staticmethod
    def create_module(spec: ModuleSpec) -> Any:
        return spec.loader_state

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        """It has been run."""


@lru_cache(maxsize=1024)
def _compile(text: str, path: str) -> CodeType:
    return compile(text, path, "exec", dont_inherit=True)
