"""Letters for the goals that the ghosts expect, and plain names for their hypotheses."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from pacpursuit.evaders.strategy import Strategy, usual_name
from pacpursuit.game.scenario import Scenario

LETTERS = "ABCDEGHJKLNPQRSTUWXYZ"  # none that stands for an actor or the flag in plain ASCII
_PACES = ((0.4, "dawdling"), (0.65, "strolling"), (0.85, "hurrying"), (2.0, "racing"))


class Names(NamedTuple):
    letters: dict[int, str]  # by cell
    hypotheses: list[str]


def names_for(scenario: Scenario) -> Names:
    hypotheses = scenario.prior.hypotheses
    # Cells that all hypotheses treat alike share a letter, so a row of exits is one goal.
    wanted_by: defaultdict[int, tuple[int, ...]] = defaultdict(tuple)
    for index, hypothesis in enumerate(hypotheses):
        for goal in hypothesis.goals:
            wanted_by[goal] += (index,)
    letter = dict(zip(dict.fromkeys(wanted_by.values()), LETTERS, strict=False))
    letters = {cell: letter.get(group, "?") for cell, group in wanted_by.items()}
    plain = [_plain_name(one, scenario, letters) for one in hypotheses]
    alike, seen, names = Counter(plain), Counter[str](), []
    for name in plain:
        seen[name] += 1
        names.append(f"{name} {seen[name]}" if alike[name] > 1 else name)
    return Names(letters, names)


def _plain_name(hypothesis: Strategy, scenario: Scenario, letters: dict[int, str]) -> str:
    parts, goals = hypothesis.behaviours, hypothesis.goals
    usual = usual_name(parts, goals, scenario.mazes[0])
    if not goals or re.sub(r" #\d+$", "", hypothesis.name) != usual:
        return hypothesis.name
    manner = "+".join(part.kind for part in parts)
    if manner == "drift":
        manner = next(word for below, word in _PACES if parts[0].drift < below)
    elif manner == "runner":
        manner = "sprinting"
    return f"to {'/'.join(dict.fromkeys(letters[goal] for goal in goals))}, {manner}"
