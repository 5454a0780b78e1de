"""From strategies to their arrays."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from pacpursuit.evaders.arrays import ABOUT, PART, Strategies
from pacpursuit.evaders.kinds import KINDS, LEANS, NOWHERE
from pacpursuit.evaders.moves import every_chance
from pacpursuit.evaders.strategy import Behaviour, Entry, Strategy, solved_goals, solving_room
from pacpursuit.evaders.styles import style_numbers
from pacpursuit.support.compiled import Floats, Ints
from pacpursuit.world import World
from pacpursuit.world.solved import solved_games

MOST_FIXED = 1_000_000  # chances that are worked out ahead


@lru_cache(maxsize=16)
def tabulate(strategies: tuple[Strategy, ...], slip: float, world: World) -> Strategies:
    """The tables for these strategies, each making a random move with chance `slip`."""
    first, parts, about, data = [0], [], [], _Data(world)
    goal_sets = solved_goals(strategies)
    for one in strategies:
        scale = (1 - slip) / sum(part.weight for part in one.behaviours)
        for part in one.behaviours:
            how = LEANS[part.lean], KINDS[part.kind].aim, part.flee, part.foresight
            parts.append((part.weight * scale, part.drift, *how, data.add_behaviour(part)))
        if slip > 0:
            parts.append((slip, 0.0, 0.0, NOWHERE, 0, False, -1))
        first.append(len(parts))
        likings = one.likings.get(world.layout.digest) if one.likings else None
        row = data.add_table(np.ones(len(world.origins)), likings, 1.0) if likings else -1
        game = goal_sets.index(one.goals) if one.goals in goal_sets else -1
        about.append((game, row, one.headed, -1))
    squares = world.layout.squares if any(one.dodges for one in strategies) else []
    found = Strategies(
        np.array(first, np.int32),
        np.array(parts, PART),
        np.stack([world.distance_to(strategy.goals) for strategy in strategies]),
        np.array(about, ABOUT),
        np.concatenate(data.numbers),
        np.array(data.rows, np.int32).reshape(-1, len(world.arena.moves)),
        world.turns if any(one.headed for one in strategies) else np.zeros((2, 0), np.int32),
        *solved_games(world, goal_sets, solving_room(strategies, goal_sets)),
        np.array(squares, np.int32).reshape(-1, 2),
    )
    # The chances of a strategy that heeds only its cell are asked for once, and then looked up.
    moves, board = len(world.origins), world.new_board(0, 1)
    fixed = [at for at, one in enumerate(strategies) if not (one.reacts or one.headed)]
    fixed = fixed[: MOST_FIXED // moves]
    chances = [every_chance(world, board, found, at) for at in fixed]
    found.about["fixed"][fixed] = len(found.numbers) + moves * np.arange(len(fixed))
    return found._replace(numbers=np.append(found.numbers, chances))


class _Data:
    """`Strategies.numbers` and `rows`, as they are gathered."""

    def __init__(self, world: World) -> None:
        self._world, self.numbers, self.rows = world, [np.zeros(0)], list[Ints]()

    def add_behaviour(self, part: Behaviour) -> int:
        world = self._world
        if part.kind == "style":
            return self._add(style_numbers(part.weights))
        if part.kind == "route":
            return self.add_table(heading_back(part.route, world), entries_along(part.route), 0.0)
        if part.kind == "table":  # from a cell that it has no row for, it wanders
            entries = [(None, *entry) for entry in part.table]
            return self.add_table(np.ones(len(world.origins)), entries, 0.0)
        return -1

    def add_table(self, by_move: Floats, entries: Sequence[Entry], unlisted: float) -> int:
        """Entries replace whole rows of `by_move`: for all headings, or else for their own."""
        world, first = self._world, self._world.arena.first.astype(np.intp)
        listed = np.nan_to_num(np.array(entries, float).reshape(-1, 4), nan=-1)
        (previous, cells, targets), values = listed[:, :3].T.astype(np.intp), listed[:, 3]
        moves, states = world.move_numbers(cells, targets), world.move_numbers(cells, previous)
        plain, headed = (moves >= 0) & (previous < 0), (moves >= 0) & (states >= 0)
        by_move[np.isin(world.origins, cells[plain])] = unlisted
        by_move[moves[plain]] = values[plain]
        rows, own = first[world.origins], np.unique(states[headed])
        widths = np.diff(first)[world.origins[own]]
        rows[own] = len(by_move) + widths.cumsum() - widths
        numbers = np.append(by_move, np.full(widths.sum(), unlisted))
        numbers[rows[states[headed]] + moves[headed] - first[cells[headed]]] = values[headed]
        self.rows.append((rows + self._add(numbers)).astype(np.int32))
        return len(self.rows) - 1

    def _add(self, numbers: Floats) -> int:
        self.numbers.append(numbers)
        return sum(map(len, self.numbers[:-1]))


def heading_back(route: Sequence[int], world: World) -> Floats:
    """For each of `arena.moves`, its chance: shared among those that end nearest to the route."""
    moves, starts = world.arena.moves, world.arena.first[:-1].astype(np.intp)
    gaps = np.where(world.evader_may, world.distance_to(tuple(set(route)))[moves], np.inf)
    best = gaps == np.minimum.reduceat(gaps, starts)[world.origins]
    return np.asarray(best / np.add.reduceat(best.astype(float), starts)[world.origins])


def entries_along(route: Sequence[int]) -> list[Entry]:
    """Where it passes a cell twice, the cell before says which way it goes on."""
    closed = route[0] == route[-1]
    steps = list(zip((route[0], *route), route, route[1:], strict=False))
    if len(route) > 1:
        steps.append((route[-2], route[-1], route[1] if closed else route[-1]))
    visits = Counter(route[closed:])
    ways = defaultdict[tuple[int | None, int], Counter[int]](Counter)
    for previous, cell, move in steps:
        ways[None, cell][move] += 1
        if visits[cell] > 1:
            ways[previous, cell][move] += 1
    return [(*at, to, made[to] / made.total()) for at, made in ways.items() for to in made]
