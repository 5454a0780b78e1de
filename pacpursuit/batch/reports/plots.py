"""Plots in plain text."""

from collections import Counter
from collections.abc import Mapping, Sequence

BINS = 12
BAR_WIDTH = 50
PLOT_ROWS = 11
COLUMNS_A_TICK = 4

Point = tuple[str, float | None, float | None, float | None]  # a label, a value, and its interval


def histograms(series: Sequence[tuple[str, Counter[int]]]) -> str:
    """Capture times, a histogram for each title, all on the same bins and scale."""
    times = [time for _, counts in series for time in counts]
    if not times:
        return "There were no captures to plot.\n"
    low, step = min(times), (max(times) - min(times)) // BINS + 1
    starts = range(low, max(times) + 1, step)
    bins = [range(start, start + step) for start in starts]
    binned = [[sum(counts[time] for time in one) for one in bins] for _, counts in series]
    tallest, lines = max(map(max, binned)), []
    for (title, _), counts in zip(series, binned, strict=True):
        lines += ["", f"Capture times: {title}"]
        for start, count in zip(starts, counts, strict=True):
            span = f"{start}-{start + step - 1}" if step > 1 else str(start)
            lines.append(f"{span:>11} |{'█' * -(-count * BAR_WIDTH // tallest)} {count}")
    return "\n".join(lines) + "\n"


def interval_plots(plots: Mapping[str, Sequence[Point]]) -> str:
    """For each title, a line for each point, with its interval. All share one scale."""
    every = [point for points in plots.values() for point in points]
    ends = [end for _, *three in every for end in three if end is not None]
    if not ends:
        return "There is nothing to plot.\n"
    least, most, lines = min(ends), max(ends), []
    width = max(len(point[0]) for point in every)

    def column(value: float) -> int:
        return round((value - least) / (most - least or 1) * (BAR_WIDTH - 1))

    for title, points in plots.items():
        lines += ["", title]
        for label, value, low, high in points:
            marks = [" "] * BAR_WIDTH
            if low is not None and high is not None:
                marks[column(low) : column(high) + 1] = "─" * (column(high) + 1 - column(low))
            if value is not None:
                marks[column(value)] = "●"
            figure = "-" if value is None else f"{value:.2f}"
            lines.append(f"{label:>{width}} |{''.join(marks)}| {figure}")
        lines.append(f"{'':>{width}}  {least:<{BAR_WIDTH // 2}.4g}{most:>{BAR_WIDTH // 2}.4g}")
    return "\n".join([*lines, "● is the mean, and ─ its 95% interval."]) + "\n"


def share_plot(title: str, series: Mapping[str, Sequence[float]]) -> str:
    """Shares from 0 to 1 by tick. Each series has a letter, and `*` marks where several meet."""
    ticks = max(map(len, series.values()), default=0)
    canvas = [[" "] * (ticks * COLUMNS_A_TICK) for _ in range(2 * PLOT_ROWS - 1)]
    letters = {name: chr(ord("a") + index) for index, name in enumerate(series)}
    for name, shares in series.items():
        for tick, share in enumerate(shares):
            line, at = canvas[round((1 - share) * (len(canvas) - 1))], tick * COLUMNS_A_TICK + 1
            line[at] = letters[name] if line[at] == " " else "*"
    lines = [title]
    for index, line in enumerate(canvas):
        label = "" if index % 2 else f"{1 - index / (len(canvas) - 1):.1f}"
        lines.append(f"{label:>4} |{''.join(line)}".rstrip())
    lines.append("     +" + "-" * (ticks * COLUMNS_A_TICK))
    lines.append("tick   " + "".join(f"{tick:<{COLUMNS_A_TICK}}" for tick in range(ticks)).rstrip())
    key = "  ".join(f"{letter}: {name}" for name, letter in letters.items())
    return "\n".join([*lines, f"{key}  *: several"]) + "\n"
