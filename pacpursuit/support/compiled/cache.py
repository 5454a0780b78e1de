"""Where machine code is kept, so that it cannot be stale: in the package, or the user's cache."""

import contextlib
import hashlib
import os
import platform
import re
import shutil
import sys
import time
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from pacpursuit.support.folders import PACKAGE, cache_folder
from pacpursuit.support.saving import replacing

COMPILED_LAYERS = ("support", "world", "evaders", "belief", "memory", "ghosts", "scenario")
# Numba then tests every index, and `direct` the types of every call.
IS_CHECKED = os.environ.get("NUMBA_BOUNDSCHECK", "0") not in ("", "0")
UNUSED_DAYS = 30  # after which another version's folder is removed
SUFFIX = ".kernel"
SHIPPED = PACKAGE / "data" / "compiled"  # filled when a wheel is built, for any CPU


class MachineCode(NamedTuple):
    entry: str  # the symbol that Python calls
    environment: str  # the symbol that must point to one of Numba's
    image: bytes  # an object file


def found_or_made(name: str, make: Callable[[], MachineCode]) -> MachineCode:
    if code := _read(SHIPPED / source_key() / (name + SUFFIX)):
        return code
    if code := _read(path := compiled_folder() / (name + SUFFIX)):
        return code
    from filelock import FileLock

    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # with nowhere to write, it is compiled in memory
            path.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(path.with_suffix(".lock")))
        if not (code := _read(path)):  # unless another process has just made it
            code = make()
            data = b"\n".join((code.entry.encode(), code.environment.encode(), code.image))
            with contextlib.suppress(OSError), replacing(path) as file:
                file.write(data + hashlib.sha256(data).digest())
    return code


def _read(path: Path) -> MachineCode | None:
    """A file ends with its checksum, since damaged machine code would crash Python."""
    with contextlib.suppress(OSError):
        data = path.read_bytes()
        if hashlib.sha256(data[:-32]).digest() == data[-32:]:
            entry, environment, image = data[:-32].split(b"\n", 2)
            return MachineCode(entry.decode(), environment.decode(), image)
    return None


def package_folder(name: str) -> Path:
    """Without importing it."""
    if not ((spec := find_spec(name)) and spec.origin):
        raise ModuleNotFoundError(f"No module named {name!r}")
    return Path(spec.origin).parent


@cache
def source_key() -> str:
    """A digest of all that machine code depends on, but for the model of CPU."""
    system = f"{sys.implementation.cache_tag} {sys.platform} {platform.machine()} {IS_CHECKED}"
    digest = hashlib.sha256(system.encode())
    paths = [package_folder(name) / "_version.py" for name in ("numba", "llvmlite")]
    for layer in COMPILED_LAYERS:
        paths += sorted((PACKAGE / layer).rglob("*.py"))
    for path in paths:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


@cache
def compiled_folder() -> Path:
    """In the user's cache, which machines with different CPUs may share."""
    import llvmlite.binding as llvm

    cpu = [llvm.get_host_cpu_name(), os.environ.get("NUMBA_CPU_NAME")]
    with contextlib.suppress(RuntimeError):
        cpu.append(llvm.get_host_cpu_features().flatten())
    name = hashlib.sha256(f"{source_key()} {cpu}".encode()).hexdigest()[:16]
    folder = cache_folder().absolute() / name
    with contextlib.suppress(OSError):
        os.utime(folder)  # which marks it as in use
    with contextlib.suppress(OSError):
        for other in folder.parent.iterdir():
            if _is_abandoned(other):
                shutil.rmtree(other, ignore_errors=True)
    return folder


def _is_abandoned(folder: Path) -> bool:
    """Whether it is one of ours, and long unused. The user may keep other things beside it."""
    since = time.time() - UNUSED_DAYS * 24 * 3600
    if not re.fullmatch("[0-9a-f]{16}", folder.name) or folder.stat().st_mtime > since:
        return False
    files = [path for path in folder.rglob("*") if path.is_file()]
    suffixes = r"\.(kernel|nbi|nbc|npz|npy|seal|lock|part)\b"
    ours = all(re.search(suffixes, path.name) for path in files)
    # Earlier releases leave no mark, but reading a file may.
    return ours and all(max(path.stat().st_atime, path.stat().st_mtime) < since for path in files)
