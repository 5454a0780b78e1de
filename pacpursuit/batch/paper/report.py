"""The paper's tables: its figures, beside our literal version and our `tts`."""

from collections.abc import Sequence

from pacpursuit.batch.intervals import rate_error
from pacpursuit.batch.paper.published import EXPERIMENTS, Experiment
from pacpursuit.batch.plan import Pairing, Plan
from pacpursuit.batch.reports.plots import share_plot
from pacpursuit.batch.reports.score_table import team_name
from pacpursuit.batch.reports.tables import Table, with_error
from pacpursuit.batch.tally import Row, Tally
from pacpursuit.game.choice import Choice
from pacpursuit.ghosts.team import ThompsonOptions
from pacpursuit.scenario.loading import load

FEWEST_PLOTTED = 20  # games still going, for a tick to be shown

_SCALE = "Times are in moves: the paper's T less one, a shift that we infer from exact values."
_TITLES = {
    "summary": "Summary: capture rate C1, capture time T and shortest-path rate C2",
    "vision": "Vision: grid-10, goals 7 and 70, drift 0.75",
    "pacman": "Pac-Man: the paper's maze is not published, so only the ratios compare",
    "left": "True draws on grid-10: goals 7 and 70, drifts 0.25 and 0.75, vision 2",
    "right": "True draws on grid-10: goals 7 and 70, drift 0.75, vision 0",
}
_GRID_COLUMNS = {"C1": ("capture_rate", 3), "T": ("capture_time", 2), "C2": ("shortest_rate", 3)}
_MAZE_COLUMNS = {"C1": ("capture_rate", 3), "T": ("capture_time", 1), "score": ("score", 0)}


class Paper:
    """The games for some of the paper's tables, and the report on them."""

    def __init__(self, tables: Sequence[str], games: int | None, seed: int, each: bool) -> None:
        self._experiments = [found for found in EXPERIMENTS if found.table in tables]
        pairings: dict[Pairing, int] = {}  # rows that share a setting share their `tts` games
        self._rows: list[dict[str, int]] = []
        for experiment in self._experiments:
            scenario = load(experiment.scenario, experiment.settings).scenario
            tracked = experiment.table == "truncation"
            teams = {"literal": experiment.literal}
            if each and not tracked and experiment.literal.startswith("tts-paper"):
                teams["each"] = f"{experiment.literal}:draws=each"
            if not tracked or _truncation(experiment.literal) == _truncation("tts"):
                teams["ours"] = "tts"
            self._rows.append({})
            for source, team in teams.items():
                players = (Choice(team), Choice(scenario.evader))
                pairing = Pairing(scenario, *players, games or experiment.games, None, tracked)
                self._rows[-1][source] = pairings.setdefault(pairing, len(pairings))
        self.plan = Plan(tuple(pairings), seed)

    def rows(self, tally: Tally) -> list[Row]:
        measured, rows = tally.rows(), list[Row]()
        for experiment, sources in zip(self._experiments, self._rows, strict=True):
            where = {"table": experiment.table, "row": experiment.label}
            if experiment.table != "truncation":
                rows.append(where | {"source": "published"} | _published(experiment))
            for source, index in sources.items():
                row = where | {"source": source} | measured[index]
                if experiment.table == "truncation":
                    rows += _draw_rows(row, tally, index)
                else:
                    rows.append({key: row[key] for key in row if "_diff" not in key})
                    del rows[-1]["baseline_row"]
        return rows


def paper_tables(rows: list[Row]) -> list[Table]:
    tables = []
    for name in ("summary", "vision", "pacman"):
        columns = _MAZE_COLUMNS if name == "pacman" else _GRID_COLUMNS
        cells = [
            [label, team_name(row)]
            + [with_error(row[key], row[f"{key}_se"], digits) for key, digits in columns.values()]
            for label, row in _with_ours_once([row for row in rows if row["table"] == name])
        ]
        if cells:
            tables.append(Table(_TITLES[name], ["row", "ghosts", *columns], cells, 2, _SCALE))
    for side, series in _draw_series(rows).items():
        cells = [
            [str(tick)]
            + [f"{shares[tick]:.2f}" if tick < len(shares) else "-" for shares in series.values()]
            for tick in range(max(map(len, series.values())))
        ]
        tables.append(Table(_TITLES[side], ["tick", *series], cells, 1))
    return tables


def paper_plots(rows: list[Row]) -> str:
    sides = _draw_series(rows).items()
    return "".join("\n" + share_plot(_TITLES[side], series) for side, series in sides)


def _truncation(team: str) -> float:
    return float(Choice(team).options.get("d", ThompsonOptions().d))


def _with_ours_once(rows: list[Row]) -> list[tuple[str, Row]]:
    """Each row and its label. Experiments that share a setting share one row of `tts`."""
    settings = {(found.table, found.label): found.setting for found in EXPERIMENTS}
    labelled = []
    for row in rows:
        label = row["row"] if row["source"] == "published" else ""
        if row["source"] == "ours":
            setting = settings[row["table"], row["row"]]
            sharing = [key[1] for key, other in settings.items() if other == setting]
            if row["row"] != sharing[-1]:
                continue
            label = ",".join(sharing) if len(sharing) > 1 else ""
        labelled.append((label, row))
    return labelled


def _published(experiment: Experiment) -> Row:
    row: Row = {"scenario": experiment.scenario, "ghosts": "published", "games": experiment.games}
    row["sees_all"] = not experiment.literal.startswith("tts")
    for name, rate in (("capture_rate", experiment.c1), ("shortest_rate", experiment.c2)):
        error = None if rate is None else rate_error(rate, experiment.games)
        row |= {name: rate, f"{name}_se": error}
    assert experiment.t is not None
    row |= {"capture_time": round(experiment.t - 1, 2), "capture_time_se": experiment.t_se}
    return row | {"score": experiment.score, "score_se": experiment.score_se}


def _draw_rows(row: Row, tally: Tally, index: int) -> list[Row]:
    kept = {key: row[key] for key in ("table", "row", "source", "scenario", "ghosts", "seed")}
    kept["d"] = _truncation(row["ghosts"])
    rows = []
    for tick, mean in enumerate(tally.sums[index].true_draws):
        rates = {"true_draw_rate": mean.value, "true_draw_rate_se": mean.error}
        rows.append(kept | {"tick": tick, "games": mean.count} | rates)
    return rows


def _draw_series(rows: list[Row]) -> dict[str, dict[str, list[float]]]:
    draws = [row for row in rows if row["table"] == "truncation"]
    fewest = min(FEWEST_PLOTTED, max((row["games"] for row in draws), default=0) // 2)
    sides: dict[str, dict[str, list[float]]] = {}
    for row in sorted(draws, key=lambda row: row["source"]):
        if row["games"] >= fewest:
            name = f"d={row['d']:g}" if row["source"] == "literal" else "tts"
            sides.setdefault(row["row"], {}).setdefault(name, []).append(row["true_draw_rate"])
    return sides
