"""Where the project's own files are, and where the user's go."""

import os
import sys
from pathlib import Path

import platformdirs

from pacpursuit.support.process.current_folder import split_path

PACKAGE = Path(__file__).parent.parent

# The package is loaded by its place, since a checkout that is not installed is on no other path.
_START = """\
import sys
sys.path[:] = {path!a}
from importlib import machinery, util
spec = machinery.PathFinder.find_spec("pacpursuit", [{root!a}])
sys.modules["pacpursuit"] = util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["pacpursuit"])
from pacpursuit.support.process import current_folder
current_folder.withheld += {withheld!a}
"""


def home_folder() -> Path:
    """Replays and scores."""
    return _chosen("PACPURSUIT_HOME") or platformdirs.user_data_path("pacpursuit", False)


def memory_folder() -> Path:
    return home_folder() / "memories"


def cache_folder() -> Path:
    """Compiled code and trained policies; safe to delete."""
    return _chosen("PACPURSUIT_CACHE") or platformdirs.user_cache_path("pacpursuit", False)


def _chosen(variable: str) -> Path | None:
    return Path(path).expanduser() if (path := os.environ.get(variable)) else None


def shipped_folder(name: str) -> Path:
    """`mazes` or `replays`: inside the package when installed, beside it in a checkout."""
    installed = PACKAGE / "data" / name
    return installed if installed.is_dir() else PACKAGE.parent / name


def python_command(code: str) -> list[str]:
    """Runs this code in a fresh interpreter, with our modules but not the current folder's."""
    path, withheld = split_path()
    start = _START.format(path=path, withheld=withheld, root=str(PACKAGE.parent))
    return [sys.executable, "-P", "-c", start + code]
