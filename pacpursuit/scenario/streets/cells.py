"""Lays out streets that have lengths: their junctions, their cells, and their one-way steps."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from pacpursuit.formats.mazes.playable import bare_layout
from pacpursuit.scenario.request import Request
from pacpursuit.scenario.streets.directions import against_traffic
from pacpursuit.scenario.streets.travel_times import MOST_ERROR, Street, Timing, streets_of, timed
from pacpursuit.support import limits
from pacpursuit.world import Layout

BOW = 0.2  # how far a second road is drawn to the side, as a share of its length


def laid_out(request: Request, plain: Layout, edges: Sequence[Street], notes: list[str]) -> Layout:
    """`plain` has the nodes that these edges join, and their positions."""
    settings = request.settings
    streets = streets_of(edges) if settings.true_times else edges
    timing = timed(len(plain.nodes), streets, settings.step, settings.true_times)
    if (cells := timing.cells) > limits.CELLS:
        limit = f"over the limit of {limits.CELLS:,}"
        request.refuse("step", f"it makes {cells:,} cells, {limit}; give a longer step")
    error = f"shortest routes are off by {timing.error:.1%} on average"
    if timing.error > MOST_ERROR and settings.true_times:
        advice = "give a shorter step, or true_times=no to play it all the same"
        request.refuse("step", f"at {timing.step:g}, {error}, over {MOST_ERROR:.0%}; {advice}")
    if settings.step is None:
        chosen = f"chose a step of {timing.step:g}, which makes {cells:,} cells"
        notes.append(f"{chosen}; `step` can change it")
    layout = _with_junctions(plain, streets, timing)
    merged = f"merged {len(layout.aliases):,} node(s) into their junctions; " * bool(layout.aliases)
    notes += [merged + error] * (timing.error >= 0.0005 or bool(merged))
    return layout


def _with_junctions(plain: Layout, streets: Sequence[Street], timing: Timing) -> Layout:
    """A loop, or a longer road between two cells, gets nodes of its own, to tell it apart."""
    cell_of = {node: cell for cell, node in enumerate(sorted({*timing.owners}))}
    names = [plain.nodes[node] for node in cell_of]
    places = [plain.positions[node] for node in cell_of] if plain.positions else []
    home, pairs = [cell_of[at] for at in timing.owners], zip(streets, timing.ticks, strict=True)
    roads = [Street(home[one], home[to], n, way) for (one, to, _, way), n in pairs if n]
    spans = (math.dist(places[one.start], places[one.end]) / one.length for one in roads if places)
    pace = next(filter(None, spans), 1.0)  # of positions to a tick
    pieces, taken = dict[tuple[int, int], Street](), set[frozenset[int]]()
    for at in sorted(range(len(roads)), key=lambda at: roads[at].length):
        start, end, ticks, one_way = roads[at]
        stops, pair = [start], frozenset((start, end))
        for side in (1, -1) if start == end else (1,) * (pair in taken and ticks > 1):
            stops.append(len(names))
            names.append(f"{names[start][:90]}~{names[end][:90]}~{len(names)}")
            if places:
                (x, y), (to_x, to_y) = places[start], places[end]
                turn = math.atan2(to_y - y, to_x - x) + math.pi / 2 + (start == end) * side
                bow = cmath.rect(BOW * ticks * pace, turn)
                places.append(((x + to_x) / 2 + bow.real, (y + to_y) / 2 + bow.imag))
        taken.add(pair)
        for number, leg in enumerate(pairwise((*stops, end))):
            pieces[at, number] = Street(*leg, (ticks + number) // len(stops), one_way)
    listed, steps, unused = [pieces[key] for key in sorted(pieces)], [], len(names)
    for start, end, ticks, one_way in listed:
        cells = start, *range(unused, unused := unused + int(ticks) - 1), end
        steps += [(*step, one_way) for step in pairwise(cells)]
    owned = enumerate(timing.owners)
    merged = tuple((plain.nodes[node], cell_of[to]) for node, to in owned if node != to)
    edges, lengths = tuple(one[:2] for one in listed), tuple(int(one.length) for one in listed)
    graph = {"edges": edges, "lengths": lengths, "barred": against_traffic(steps)}
    nodes = {"nodes": tuple(names), "positions": tuple(places), "aliases": merged}
    return bare_layout(name=plain.name, **nodes, **graph)
