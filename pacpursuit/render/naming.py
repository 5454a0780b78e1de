"""Letters for the goals that the ghosts expect, and plain names for their hypotheses."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from pacpursuit.evaders.people import PEOPLE
from pacpursuit.evaders.strategy import Strategy, usual_name
from pacpursuit.game.catalogue import COURSE
from pacpursuit.game.scenario import Scenario

LETTERS = "ABCDEGHJKLNPQRSTUWXYZ"  # none that stands for an actor or the flag in plain ASCII
_PACES = ((0.4, "dawdling"), (0.65, "strolling"), (0.85, "hurrying"), (2.0, "racing"))

_MEANINGS: dict[str, str] = COURSE["meanings"]


class Names(NamedTuple):
    letters: dict[int, str]  # by cell
    hypotheses: list[str]
    meanings: list[str]  # what each says that the evader does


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
    return Names(letters, names, [_meaning(one, letters) for one in hypotheses])


def _plain_name(hypothesis: Strategy, scenario: Scenario, letters: dict[int, str]) -> str:
    parts, goals = hypothesis.behaviours, hypothesis.goals
    usual = usual_name(parts, goals, scenario.mazes[0])
    if hypothesis.learnt and goals:
        return f"to {_lettered(goals, letters)}, as before"
    if not goals or re.sub(r" #\d+$", "", hypothesis.name) != usual:
        return hypothesis.name
    manner = "+".join(part.kind for part in parts)
    if manner == "drift":
        manner = next(word for below, word in _PACES if parts[0].drift < below)
    elif manner == "runner":
        manner = "sprinting"
    return f"to {_lettered(goals, letters)}, {manner}"


def _lettered(goals: tuple[int, ...], letters: dict[int, str]) -> str:
    return "/".join(dict.fromkeys(letters[goal] for goal in goals))


def _meaning(hypothesis: Strategy, letters: dict[int, str]) -> str:
    """In at most 24 characters, which is what the panel has."""
    part, goal = hypothesis.behaviours[0], _lettered(hypothesis.goals, letters)
    if hypothesis.likings or hypothesis.learnt:
        return "repeats earlier games"
    if len(hypothesis.behaviours) > 1:
        return "mixes ways of moving"
    if part.kind in ("drift", "runner"):
        return f"{part.drift:.0%} of steps aim for {goal}"
    if any(hypothesis.behaviours == one.behaviours for one in PEOPLE):
        meaning = _MEANINGS.get(hypothesis.name, _MEANINGS["style"])
        return meaning.replace("moves at random", "keeps going, any way")
    return _MEANINGS[part.kind]
