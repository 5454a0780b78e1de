"""Where the project's own files are, and where the user's go."""

import json
import os
import sys
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).parent.parent


def home_folder() -> Path:
    """Replays and scores."""
    chosen = os.environ.get("PACPURSUIT_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("pacpursuit", False)


def cache_folder() -> Path:
    """Compiled code and trained policies; safe to delete."""
    chosen = os.environ.get("PACPURSUIT_CACHE")
    return (
        Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("pacpursuit", False)
    )


def shipped_folder(name: str) -> Path:
    """`mazes` or `replays`: inside the package when installed, beside it in a checkout."""
    installed = PACKAGE / "data" / name
    return installed if installed.is_dir() else PACKAGE.parent / name


def python_command(code: str) -> list[str]:
    """Runs this code in a fresh interpreter that finds the same modules as this one."""
    start = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    return [sys.executable, "-c", start + code, json.dumps(list(map(str, sys.path)))]
