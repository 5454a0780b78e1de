"""Measures what sensors are worth and what they cost, for the tables in docs/results.md."""

import statistics

from benchmarks.sections import run_sections
from benchmarks.speed import costs
from benchmarks.strength import BLIND, figure, line
from pacpursuit import load_scenario, run_batch


def wires(cells, **chances):
    return [{"name": f"wire {cell}", "regions": [[cell]], **chances} for cell in cells]


def search():
    """Mean ticks for tts and blend to find a wanderer blind on grid-10, with wires on two rows."""
    rows, rules = [*range(30, 40), *range(60, 70)], BLIND | {"hypotheses": ["wanderer"]}
    rules |= {"pursuer_starts": [0, 0], "start": "anywhere"}
    unaware = {"assumed": {"false_alarm": 0.0001}}
    for name, sensors in (
        ("none", []),
        ("perfect", wires(rows, detect=1, false_alarm=0)),
        *(
            (f"detect 0.9, false alarm {rate}", wires(rows, detect=0.9, false_alarm=rate))
            for rate in (0, 0.01, 0.05, 0.2)
        ),
        ("0.05, taken for 0.0001", wires(rows, detect=0.9, false_alarm=0.05, **unaware)),
    ):
        scenario = load_scenario("grid-10", sensors=sensors, **rules)
        found = run_batch(scenario, ghosts=["tts", "blend"], games=1000, seed=0)
        line(name, *(figure(row, "mean_ticks", 1) for row in found))


def speed():
    """Milliseconds a tick of tts with no sensors and with 64, and the ratio."""
    for name, games in (("grid-10", 100), ("grid-20", 30)):
        # These tell the ghosts nothing, so the same games are played.
        sensors = wires(range(20, 84), detect=0.05, false_alarm=0.05)
        both = load_scenario(name), load_scenario(name, sensors=sensors)
        runs = [[statistics.mean(costs(one, "tts", games)) for one in both] for _ in range(7)]
        without, with_64 = map(min, zip(*runs, strict=True))
        line(name, f"{without:.2f}", f"{with_64:.2f}", f"{with_64 / without:.2f}")


if __name__ == "__main__":
    run_sections("sensors", __doc__, search, speed)
