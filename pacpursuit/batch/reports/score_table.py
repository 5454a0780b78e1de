"""The score table of `sim`, for people: one that fits a terminal, or all of it in parts."""

from collections.abc import Sequence
from typing import Any

from pacpursuit.batch.reports.tables import Table, table_width, with_error
from pacpursuit.batch.tally import Row
from pacpursuit.game.choice import evader_label, team_label
from pacpursuit.game.scenario import Scenario

Words = Sequence[str]
WIDTH, FEWEST_MEASURES = 80, 2

_PAIRING = ("scenario", "ghosts", "evader")
_HEADINGS = {
    "capture_rate": ("captured", 3),
    "win_rate": ("evader won", 3),
    "capture_time": ("capture time", 2),
    "mean_ticks": ("ticks", 2),
    "shortest_rate": ("shortest", 3),
    "cost": ("cost", 2),
    "score": ("score", 0),
    "board_score": ("score less tricks", 0),
    "scans": ("scans", 2),
    "dashes": ("dashes", 2),
    "price": ("price paid", 2),
}


def team_name(row: Row) -> str:
    return team_label(row["ghosts"], row["sees_all"])


def _name(row: Row, column: str) -> str:
    if column == "evader":
        return evader_label(row["evader"], row["foresight"])
    longest = 200 if column == "scenario" else 30
    return team_name(row) if column == "ghosts" else str(row[column])[:longest]


def score_table(rows: list[Row], scenarios: Sequence[Scenario]) -> Table:
    """A line a pairing, with as many of the measures that matter as fit the width."""
    kinds = dict.fromkeys(map(_what_matters, scenarios))
    names = list(dict.fromkeys(name for rank in zip(*kinds, strict=True) for name in rank))
    columns, unlike = {}, _tricks_differ(rows)
    for name in names:
        heading, digits = _HEADINGS[name.removesuffix("_diff")]
        sign = "+" * name.endswith("_diff")
        field = f"board_{name}" if unlike and heading == "score" else name
        cells = [_cell(row, field, digits, sign) for row in rows]
        if set(cells) != {"-"}:
            columns[f"{heading} gap" if sign else heading] = cells
    fewest, most = min(row["games"] for row in rows), max(row["games"] for row in rows)
    games = f"{fewest:,} to {most:,}" if fewest < most else f"{most:,}"
    title = f"{_title(rows)}, {games} game{'s' * (most != 1)} each"
    while len(columns) > FEWEST_MEASURES and table_width(_table(rows, columns)) > WIDTH:
        columns.popitem()
    notes = ["± is one standard error. --format markdown, csv or json gives every measure."]
    notes += ["Errors are over series. --plot draws the learning curve."] * ("series" in rows[0])
    shown = [name for name in names if f"{_HEADINGS[name.removesuffix('_diff')][0]} gap" in columns]
    notes += _allowance_note(rows, [name for name in shown if name.endswith("_diff")])
    if unlike:
        notes[:0] = _trick_notes(rows, "Scores leave out tricks")
    if any(heading.endswith(" gap") for heading in columns):
        notes.insert(0, f"A gap is the difference from {_baseline_name(rows)}, on the same seeds.")
    return _table(rows, columns, title, notes)


def full_tables(rows: list[Row]) -> list[Table]:
    """Every measure, in narrow tables."""

    def measures(*names: str) -> dict[str, list[str]]:
        columns = {}
        for name in names:
            heading, digits = _HEADINGS[name]
            if name == "capture_time" or any(row[name] is not None for row in rows):
                columns[heading] = [_cell(row, name, digits, "") for row in rows]
            if name in ("capture_rate", "win_rate"):
                heading = "95% interval" + " " * (name == "win_rate")
                columns[heading] = [_interval(row, name, digits) for row in rows]
        return columns

    wider = "Intervals are wider than two errors where outcomes are rare."
    scores, notes = ["score"], [f"± is one standard error. {wider}"]
    if _tricks_differ(rows):
        scores.append("board_score")
        notes[:0] = _trick_notes(rows, "Compare the scores less tricks")
    games = {"games": [f"{row['games']:,}" for row in rows]}
    tables = [
        _table(rows, games | measures("capture_rate", "capture_time"), _title(rows)),
        _table(rows, measures("win_rate", "shortest_rate")),
        _table(rows, measures("mean_ticks", "cost", *scores), "", notes),
    ]
    if later := measures("scans", "dashes", "price"):
        for key in (key for row in rows for key in row if key.startswith("captures_in_")):
            later[key.replace("_", " ", 2)] = [f"{row.get(key, '-')}" for row in rows]
        tables.append(_table(rows, later))
    if compared := [row for row in rows if row["baseline_row"] is not None]:
        columns = {}
        for name in ("capture_rate", "cost"):
            heading, digits = _HEADINGS[name]
            columns[heading] = [_cell(row, f"{name}_diff", digits, "+") for row in compared]
        columns["95% interval of cost"] = [_interval(row, "cost_diff", 2) for row in compared]
        title = f"Paired difference from {_baseline_name(rows)}, on the same seeds"
        notes = _allowance_note(rows, ["capture_rate_diff", "cost_diff"])
        tables.append(_table(compared, columns, title, notes, _labels(rows)))
    return tables


def _cell(row: Row, field: str, digits: int, sign: str) -> str:
    mark = "*" * (field in row["allowances"].split())
    return with_error(row[field], row[f"{field}_se"], digits, sign) + mark


def _allowance_note(rows: list[Row], fields: list[str]) -> list[str]:
    note = (
        "* No game differed, or none in who won. So this ± is no standard error, but an\n"
        "  allowance for rare games that would, as if one more had gone each way."
    )
    return [note] * any(field in row["allowances"].split() for row in rows for field in fields)


def main_measure(scenario: Scenario) -> tuple[str, str]:
    """The field to plot, and its name for people."""
    name = "cost" if scenario.goals or scenario.mazes[0].zones else "mean_ticks"
    name = "score" if scenario.rules.name == "arcade" else name
    return name, _HEADINGS[name][0]


def _what_matters(scenario: Scenario) -> tuple[str, ...]:
    """The measures of this kind of game, the most telling first."""
    if scenario.mazes[0].zones:
        return "capture_rate", "cost", "price", "cost_diff"
    if scenario.goals:
        return "capture_rate", "capture_time", "cost", "cost_diff"
    if scenario.rules.name == "arcade":
        return "win_rate", "score", "mean_ticks", "score_diff"
    return "capture_rate", "mean_ticks", "score", "mean_ticks_diff"


def _tricks_differ(rows: list[Row]) -> bool:
    """Whether tricks score in a row and not in the one that it is compared with, or the reverse."""
    compared = (row for row in rows if row["baseline_row"] is not None and row["score"] is not None)
    return any(row["can_trick"] != rows[row["baseline_row"]]["can_trick"] for row in compared)


def _trick_notes(rows: list[Row], lead: str) -> list[str]:
    notes = [f"{lead}, since only some of these ghosts can be fooled."]
    if lost := sum(row["games"] - row["board_games"] for row in rows if row["score"] is not None):
        notes.append(f"They leave out {lost:,} resumed game(s) whose tricks were not recorded.")
    return notes


def _labels(rows: list[Row]) -> list[str]:
    varied = {column for column in _PAIRING if len({row[column] for row in rows}) > 1}
    return [column for column in _PAIRING if column in {"ghosts", *varied}] + swept_in(rows[0])


def swept_in(row: Row) -> list[str]:
    """The settings that were swept, whose fields follow the players'."""
    keys = list(row)
    return keys[keys.index("evader") + 1 : keys.index("sees_all")]


def _title(rows: list[Row]) -> str:
    shared = [_name(rows[0], column) for column in _PAIRING if column not in _labels(rows)]
    shared += [f"in series of {rows[0]['series']}"] if "series" in rows[0] else []
    return ", ".join([*shared, f"seed {rows[0]['seed']}"])


def _table(
    rows: list[Row], columns: dict[str, Any], title: str = "", notes: Words = (), labels: Words = ()
) -> Table:
    labels = labels or _labels(rows)
    cells = [
        [_name(row, label) for label in labels] + [column[index] for column in columns.values()]
        for index, row in enumerate(rows)
    ]
    return Table(title, [*labels, *columns], cells, len(labels), "\n".join(notes))


def _baseline_name(rows: list[Row]) -> str:
    compared = next(row for row in rows if row["baseline_row"] is not None)
    base = rows[compared["baseline_row"]]
    if any(base[key] != compared[key] for key in swept_in(base)):
        return ", ".join(f"{key}={_name(base, key)}" for key in swept_in(base))
    side = "ghosts" if base["evader"] == compared["evader"] else "evader"
    bases = {rows[row["baseline_row"]][side] for row in rows if row["baseline_row"] is not None}
    if len(bases) > 1 and swept_in(base):  # a swept option is part of a player's name
        return f"the first {'team' if side == 'ghosts' else side} of its combination"
    return _name(base, side)


def _interval(row: Row, field: str, digits: int) -> str:
    low, high = row[f"{field}_low"], row[f"{field}_high"]
    return "-" if low is None or high is None else f"{low:.{digits}f} to {high:.{digits}f}"
