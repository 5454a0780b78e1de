"""Reads the ghosts or evader that a user names: a built-in one, a Python file or a function."""

import ast
import os
import sys
from collections.abc import Callable, Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from pacpursuit.game.choice import Choice, split_options
from pacpursuit.game.plugins.portable import function_choice
from pacpursuit.support import InputError, limits, plain, quoted
from pacpursuit.support.text import read_text

Player = str | os.PathLike[str] | Callable[..., Any]


def read_choice(player: Player) -> Choice:
    if callable(player):
        return function_choice(player)
    if not isinstance(player, str | os.PathLike):
        raise InputError(f"a player is a name, a Python file or a function, not {quoted(player)}")
    text = os.fspath(player).strip()
    if not text:
        raise InputError("a strategy's name is empty; give one such as tts or forager")
    if (name := split_options(text)[0]).lower().endswith(".py"):
        path = Path(name).expanduser()
        source = read_text(path)
        return Choice(plain(text), source, helpers_of(path.resolve().parent, source))
    return Choice(plain(text))


def helpers_of(folder: Path, source: str, by_call: bool = True) -> tuple[tuple[str, str], ...]:
    """The modules and packages in the folder that this imports, directly or through each other.

    `by_call` includes those that `importlib.import_module` is asked for.
    """
    found: dict[str, str] = {}
    wanted, tried = _imports(source, by_call), {"pacpursuit", *sys.builtin_module_names}
    while wanted := wanted - tried:
        tried.add(name := wanted.pop())
        for path in _files_of(folder, name):
            found[path.relative_to(folder).as_posix()] = text = read_text(path)
            wanted |= _imports(text, by_call)
            if len(found) > limits.HELPERS:
                problem = f"{plain(folder)}: a player imports over {limits.HELPERS} files from here"
                raise InputError(f"{problem}; install them as a package instead")
    return tuple(sorted(found.items()))


def _files_of(folder: Path, name: str) -> Iterable[Path]:
    package, module = folder / name, folder / f"{name}.py"
    if not (package / "__init__.py").is_file():
        if module.is_file():
            return [module]
        if name in sys.modules or find_spec(name):  # as in Python, a bare folder comes last
            return []
    return package.rglob("*.py") if package.is_dir() else []


def _imports(source: str, by_call: bool) -> set[str]:
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError, RecursionError):
        return set()  # running it will say what is wrong
    names = []
    for node in nodes:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names.append(node.module or "")
        elif by_call and isinstance(node, ast.Call) and node.args:
            first, is_import = node.args[0], ast.unparse(node.func).endswith("import_module")
            names += [str(first.value)] if is_import and isinstance(first, ast.Constant) else []
    return {name.partition(".")[0] for name in names} - {""}
