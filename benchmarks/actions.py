"""Cost with scans, dashes and a zone: python -m benchmarks.actions"""

import sys

from benchmarks.strength import figure, line
from pacpursuit import load_scenario, run_batch

SCAN, DASH = {"scan_range": 3}, {"dash_notice": 0.5}


def town(size):
    corners = (3 * size // 10, 3 * size // 10, 7 * size // 10 - 1, size - 1)
    return {"zones": [{"name": "town", "cells": "r{}c{}:r{}c{}".format(*corners), "price": 30}]}


def measured(size, games, settings):
    (row,) = run_batch(load_scenario(f"grid-{size}", **settings), games=games, seed=0)
    captures = row["capture_rate"] * games
    in_town = f", {row['captures_in_town'] / captures:.1%} in it" if "zones" in settings else ""
    return figure(row, "cost", 2) + in_town


if __name__ == "__main__":
    games = int(sys.argv[1]) if sys.argv[1:] else 2000
    for name, settings in {
        "Neither": lambda _: {},
        "Scan": lambda _: SCAN,
        "Dash": lambda _: DASH,
        "Both": lambda _: SCAN | DASH,
        "Neither, with a town": town,
        "Dash, with one pursuer": lambda _: DASH | {"pursuers": 1},
    }.items():
        line(name, *(measured(size, games * 10 // size, settings(size)) for size in (10, 20)))
