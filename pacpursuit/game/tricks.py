"""Fooling the ghosts. A trick is when they close on a place where the evader is not."""

import numpy as np

from pacpursuit.game.frame import Frame, Trick
from pacpursuit.support.compiled import Floats
from pacpursuit.world import Observation, World
from pacpursuit.world.state import HUNTING

# Past a half, and no simple fraction, so that rounding on another machine cannot tip a replay.
CONVICTION = 0.5137
CLOSE = 2  # steps beyond a ghost's sight
LEAST_STEPS, MOST_STEPS = 5, 20  # from the evader: to count at all, and to be paid for
DECOY_STEPS = 8  # from the evader, at the least
BROKEN_STEPS = 3  # off the opening that the ghosts expect
APPROACH = 12  # steps over which the meter fills


def with_fooling(frame: Frame, last: Frame, seen: Observation, trust: float) -> Frame:
    """Add the decoys, the tricks and their chain, and a broken habit, to a frame of the board.

    They are scored off the board, where the score would tell the ghosts of their mistake.
    """
    world, rules, heat, events = seen.world, seen.world.rules, frame.heat, frame.events
    assert heat is not None
    if seen.previous is None:
        last = last._replace(trick=None, may_trick=False, decoys=rules.decoys)
        last = last._replace(may_break=True) if frame.level > last.level else last._replace(chain=1)
    bonus = last.bonus + (frame.score - last.score + last.bonus) * (last.chain - 1)
    chain, may_break = (1, False) if frame.seen else (last.chain, last.may_break)
    trick, may_trick, lure, decoys = last.trick, last.may_trick, last.lure, last.decoys
    if seen.noise is not None:
        decoys, events = decoys - 1, (*events, "decoy")
    if (found := frame.seen or frame.heard) or seen.noise is not None:
        lure = None if found else seen.noise
        may_trick = rules.trick_points > 0 and world.arena.rules.dots > 0
    if may_trick and not found and (new := find_trick(seen, heat, frame.evader, lure)):
        trick, may_trick = new._replace(points=new.points * chain), False
        chain, decoys = min(rules.most_chain, 2 * chain), min(decoys + 1, 2 * rules.decoys)
        bonus, events = bonus + trick.points, (*events, "fooled")
    expected = world.layout.expected
    if may_break and expected and world.gaps(expected)[frame.evader] >= BROKEN_STEPS:
        may_break, bonus, events = False, bonus + rules.habit_points, (*events, "habit_broken")
    landing = decoy_cell(seen, heat, frame.evader, trust) if decoys and not frame.seen else None
    frame = frame._replace(decoys=decoys, decoy_cell=landing, trust=trust * (rules.decoys > 0))
    frame = frame._replace(chain=chain, may_trick=may_trick, may_break=may_break, lure=lure)
    return frame._replace(score=frame.score + bonus, bonus=bonus, events=events, trick=trick)


def find_trick(seen: Observation, heat: Floats, evader: int, lure: int | None) -> Trick | None:
    """Most of the heat is far from the evader, and hunting ghosts are about to look at it.

    Or they are about to look at the `lure`.
    """
    world, ghosts = seen.world, seen.board.ghosts
    steps = world.gaps((evader,))
    wrong = np.where(steps >= LEAST_STEPS, heat, 0.0)
    if wrong.sum() < CONVICTION:
        return None
    hunters = ghosts[(ghosts["mode"] == HUNTING) & (ghosts["wait"] == 0)]
    now, before = (world.beyond_sight(tuple(hunters[key].tolist())) for key in ("cell", "origin"))
    if lure is not None and steps[lure] >= LEAST_STEPS:
        wrong[lure] += now[lure] <= CLOSE and now[lure] < before[lure]
    wrong[(now > CLOSE) | (now >= before)] = 0.0
    if wrong.sum() < CONVICTION:
        return None
    cell = int(wrong.round(9).argmax())
    points = world.rules.trick_points * min(MOST_STEPS, int(steps[cell]))
    return Trick(seen.tick, cell, points * (1 if lure is None else 2))


def nearness_to_a_trick(world: World, hunters: tuple[int, ...], heat: Floats, evader: int) -> float:
    """From 0 to 1: how much of the heat is wrong, and how near to it the ghosts have come."""
    wrong = heat * (world.gaps((evader,)) >= LEAST_STEPS)
    near = (1 - (world.beyond_sight(hunters) - CLOSE) / APPROACH).clip(0, 1)
    return float(min(1, wrong.sum() / CONVICTION) * (wrong @ near) / (wrong.sum() or 1))


def decoy_cell(observation: Observation, heat: Floats, evader: int, trust: float) -> int | None:
    """The hottest cell that is far off and well out of sight, if they would believe a noise."""
    world = observation.world
    far = np.where(world.gaps((evader,)) >= DECOY_STEPS, heat, 0.0)
    if not far.any():
        return None
    far[world.beyond_sight(observation.ghosts) <= CLOSE] = 0.0
    chance = far[cell := int(far.round(12).argmax())]
    true, false = trust * chance, (1 - trust) * (1 - chance) / (world.size - 1)
    return cell if true > CONVICTION * (true + false) else None
