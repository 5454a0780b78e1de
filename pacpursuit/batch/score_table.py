"""The score table of `sim`, for people."""

from pacpursuit.batch.tables import Table, with_error
from pacpursuit.batch.tally import Row, normal_interval
from pacpursuit.game.choice import team_label

_HEADINGS = {
    "capture_rate": ("captured", 3),
    "win_rate": ("evader won", 3),
    "capture_time": ("capture time", 2),
    "mean_ticks": ("ticks", 2),
    "shortest_rate": ("shortest", 3),
    "cost": ("cost", 2),
    "score": ("score", 0),
}


def team_name(row: Row) -> str:
    return team_label(row["ghosts"], row["sees_all"])


def score_tables(rows: list[Row]) -> list[Table]:
    """Narrow tables, each of which fits 80 columns when the names are short."""
    labels = [
        column
        for column in ("scenario", "ghosts", "evader")
        if column == "ghosts" or len({row[column] for row in rows}) > 1
    ]

    def table(
        title: str, chosen: list[Row], columns: dict[str, list[str]], note: str = ""
    ) -> Table:
        cells = [
            [team_name(row) if label == "ghosts" else row[label] for label in labels]
            + [column[index] for column in columns.values()]
            for index, row in enumerate(chosen)
        ]
        return Table(title, [*labels, *columns], cells, len(labels), note)

    def measures(*names: str) -> dict[str, list[str]]:
        columns = {}
        for name in names:
            heading, digits = _HEADINGS[name]
            if name == "capture_time" or any(row[name] is not None for row in rows):
                columns[heading] = [
                    with_error(row[name], row[f"{name}_se"], digits) for row in rows
                ]
            if name in ("capture_rate", "win_rate"):
                columns[f"95% interval{' ' * (name == 'win_rate')}"] = [
                    _interval(row[f"{name}_low"], row[f"{name}_high"], digits) for row in rows
                ]
        return columns

    first = rows[0]
    shared = [first[column] for column in ("scenario", "evader") if column not in labels]
    games = {"games": [f"{row['games']:,}" for row in rows]}
    tables = [
        table(
            ", ".join([*shared, f"seed {first['seed']}"]),
            rows,
            games | measures("capture_rate", "capture_time"),
        ),
        table("", rows, measures("win_rate", "shortest_rate")),
        table(
            "",
            rows,
            measures("mean_ticks", "cost", "score"),
            "± is one standard error. Intervals for rates are Wilson's.",
        ),
    ]
    if compared := [row for row in rows if row["baseline_row"] is not None]:
        columns = {}
        for name in ("capture_rate", "cost"):
            heading, digits = _HEADINGS[name]
            pairs = [(row[f"{name}_diff"], row[f"{name}_diff_se"]) for row in compared]
            columns[heading] = [with_error(gap, error, digits, "+") for gap, error in pairs]
        columns["95% interval of cost"] = [_interval(*normal_interval(*pair), 2) for pair in pairs]
        base = rows[compared[0]["baseline_row"]]
        name = team_name(base) if base["ghosts"] != compared[0]["ghosts"] else base["evader"]
        tables.append(table(f"Paired difference from {name}, on the same luck", compared, columns))
    return tables


def _interval(low: float | None, high: float | None, digits: int) -> str:
    return "-" if low is None or high is None else f"{low:.{digits}f} to {high:.{digits}f}"
