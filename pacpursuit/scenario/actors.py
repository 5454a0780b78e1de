"""Places the evader, the ghosts and the goals: as named, as drawn, or else by default."""

from collections.abc import Sequence

from pacpursuit.formats.mazes import playable
from pacpursuit.formats.mazes.playable import Site
from pacpursuit.scenario import defaults
from pacpursuit.scenario.areas import sensors_of, zones_of
from pacpursuit.scenario.request import Request
from pacpursuit.scenario.settings import ANYWHERE, NO_GOAL
from pacpursuit.support.validation import validate
from pacpursuit.world import Goals, Layout
from pacpursuit.world.layout import WeightedCells
from pacpursuit.world.state import FAR

Cells = Sequence[int]
_OF_THE_SITE = ("name", "rows", "wrap", "nodes", "edges", "lengths", "positions")
_OF_ITS_STREETS = ("aliases", "barred", "contraflow")


def place_actors(request: Request, site: Site) -> tuple[WeightedCells, Layout]:
    """The evader's true start, and the layout with the ghosts' homes and their prior."""
    settings, layout = request.settings, site.layout
    with request.at("pursuer_starts"):
        labels = request.labels("pursuer_starts")
        drawn = [request.cell(layout, label, outside=False) for label in labels] or site.homes
    scattered = request.says("pursuer_starts", ANYWHERE)
    starts = _cells(request, site, request.labels("start"), "start") or site.starts
    usual = [site.furthest_from(drawn or [site.furthest_from([0])])]
    if not starts:
        aims = sorted(stated_goals(request, site))
        starts = [site.furthest_from(aims)] if usual == aims and not settings.prior_start else usual
        if not settings.start:
            site.notes.append(f"no start was given; the evader starts at {layout.label(starts[0])}")
    known = _known_starts(request, site, starts, usual)
    count = settings.pursuers or len(drawn) or (2 if settings.rules == "grid" else 4)
    homes = playable.place_ghosts(site, known, drawn, count)
    if not (drawn or scattered):
        site.notes.append(f"no ghosts were given; {count} start near {layout.label(homes[0])}")
    known_homes = () if scattered else homes
    goals = stated_goals(request, site)
    start = weighted_cells(request, site, "start", known_homes, goals) or ((starts[0], 1.0),)
    # A gap at the true goal would give it away.
    expected = "prior_start" if settings.prior_start else "start"
    hides_mark = settings.prior_start and not settings.start
    marked = known if hides_mark and request.source.grid_size is None else site.starts
    data = {
        **{key: getattr(layout, key) for key in _OF_THE_SITE + _OF_ITS_STREETS},
        "regions": _regions(request, site),
        "zones": zones_of(request, layout),
        "sensors": sensors_of(request, layout),
        "homes": homes,
        "scattered": scattered,
        "start_prior": weighted_cells(request, site, expected, known_homes, set()) or start,
        "fruit": site.fruit if site.fruit is not None else next(iter(marked), None),
    }
    return start, validate(Layout, data, lambda _: request.locate(()))


def place_goals(
    request: Request, site: Site, start: WeightedCells, layout: Layout
) -> tuple[Goals, list[Goals]]:
    """The true goals, and each set of goals that the ghosts think possible."""
    settings, starts = request.settings, [cell for cell, _ in start]
    goals = _cells(request, site, request.labels("goal"), "goal")
    drawn = _drawn_goals(request, site)
    likely = [_cells(request, site, cells, "prior_goals") for cells in settings.prior_goals]
    goalless = request.says("goal", NO_GOAL)
    if settings.rules == "arcade":
        refused = {"prior_goals", "prior_drifts"} | (set() if goalless else {"goal"})
        for key in sorted(request.given.keys() & refused):
            request.refuse(key, defaults.NO_GOALS)
        return (), []
    if not (goals or drawn or goalless) and settings.rules == "grid":
        with request.at():
            known = _known_starts(request, site, starts, [site.furthest_from(layout.homes)])
            drawn = playable.place_goals(site, known[:1], layout.homes)
        where = " or ".join(site.layout.label(cell) for cell in drawn)
        words = f"the ghosts expect {where}, and it is the first"
        if likely or settings.hypotheses:
            words = f"it is {site.layout.label(drawn[0])}"
        site.notes.append(f"no goal was given; {words}")
    if not likely:
        likely = [(cell,) for cell in drawn] or ([goals] if goals else [])
    goals = goals or tuple(drawn[:1])
    if set(starts) <= set(goals):
        request.refuse("goal", "the evader starts on its goal; move one of them")
    return goals, likely


def stated_goals(request: Request, site: Site) -> set[int]:
    """The goals that are named or drawn, which are known before anyone is placed."""
    named = _cells(request, site, request.labels("goal"), "goal")
    return {*named, *_drawn_goals(request, site)[:1]}


def _known_starts(request: Request, site: Site, starts: Cells, usual: Cells) -> Cells:
    """What defaults are placed by, since the ghosts see those: the start that they expect."""
    if not request.settings.prior_start:
        return starts
    return _cells(request, site, request.labels("prior_start"), "prior_start") or usual


def _cells(request: Request, site: Site, labels: Sequence[str], *path: str | int) -> Goals:
    with request.at(*path):
        return tuple(dict.fromkeys(request.cell(site.layout, label) for label in labels))


def weighted_cells(
    request: Request, site: Site, key: str, homes: Cells, goals: set[int]
) -> WeightedCells:
    settings = request.settings
    weights: dict[str, float] = getattr(settings, key) or {}
    if not request.says(key, ANYWHERE):
        return tuple((_cells(request, site, [at], key)[0], weights[at]) for at in weights)
    # Anywhere that the game is not already over.
    layout, steps = site.layout, site.steps_from(homes)
    free = [cell for cell in range(layout.size) if not (layout.in_house(cell) or cell in goals)]
    if len(layout.stranded) < layout.size / 2:
        free = [cell for cell in free if cell not in layout.stranded]
    clear = [cell for cell in free if steps.get(cell, FAR) > settings.capture_range]
    return tuple((cell, 1.0) for cell in clear or free)


def _regions(request: Request, site: Site) -> list[tuple[int, ...]]:
    listed = enumerate(request.settings.regions)
    regions = [_cells(request, site, cells, "regions", index) for index, cells in listed]
    if site.layout.aliases:  # a junction on a border goes to the first
        first = {cell: at for at, cells in reversed([*enumerate(regions)]) for cell in cells}
        regions = [tuple(one for one in own if first[one] == at) for at, own in enumerate(regions)]
    if sum(map(len, regions)) > len({cell for cells in regions for cell in cells}):
        request.refuse("regions", "a cell is in two regions; keep one")
    return regions


def _drawn_goals(request: Request, site: Site) -> list[int]:
    if request.says("goal", NO_GOAL):
        return []
    size = request.source.grid_size
    return site.goals if size is None else [7 * size // 10, 7 * size // 10 * size]
