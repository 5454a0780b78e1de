"""Compiles the engine into a wheel as it is built. Hatchling runs this; the package never does."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The path is given outright, since PYTHONSAFEPATH keeps the current folder off it.
_REHEARSAL = (
    "import sys; sys.path.insert(0, sys.argv[1]); from pacpursuit.cli.rehearsal import main; main()"
)


class Precompile(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # its sources will change
            return
        self._scratch = scratch = tempfile.TemporaryDirectory()
        settings = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA_")}
        settings |= {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
        settings |= {"NUMBA_DISABLE_INTEL_SVML": "1"}
        settings |= {"PACPURSUIT_CACHE": scratch.name, "PACPURSUIT_HOME": scratch.name}
        words = [sys.executable, "-B", "-c", _REHEARSAL, self.root]
        done = subprocess.run(words, cwd=self.root, env=settings, capture_output=True, text=True)
        if done.returncode:
            why = done.stderr[-2000:]
            self.app.display_warning(f"The engine will be compiled at its first start:\n{why}")
            return
        for path in Path(scratch.name).glob("*/*.kernel"):
            inside = f"pacpursuit/data/compiled/{done.stdout.strip()}/{path.name}"
            build_data["force_include"][str(path)] = inside
        build_data |= {"pure_python": False, "infer_tag": True}
