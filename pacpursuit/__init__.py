"""Pursuit and evasion against Bayesian ghosts.

The names in `__all__` are the whole public API, and docs/api.md describes them.
Every module inside the package is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pacpursuit.support import InputError, PacpursuitError, PlayerError, ReplayError
from pacpursuit.support.version import VERSION

if TYPE_CHECKING:
    from pacpursuit._api import *  # noqa: F403

__version__ = VERSION
# ruff: noqa: F405
__all__ = [
    "SCAN", "Belief", "Decision", "Fit", "Frame", "Game", "InputError", "Memory", "Observation",
    "PacpursuitError", "PlayerError", "Replay", "ReplayError", "Scenario", "Solution", "Tracker",
    "View", "World", "fit_prior", "load_scenario", "new_game", "new_memory", "new_tracker",
    "once_per_worker", "parallel_env", "read_replay", "run_batch", "solve",
]  # fmt: skip

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # On first use, so that `--help` and the menu need not wait for Numba.
        if name not in __all__:
            raise AttributeError(f"module 'pacpursuit' has no attribute {name!r}")
        return getattr(import_module("pacpursuit._api"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
