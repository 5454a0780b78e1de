"""A compiled solver for small zero-sum games, since learning solves one at every step."""

import numpy as np

from pacpursuit.support.compiled import Floats, Ints, kernel

_EPSILON = 1e-10
_LEAST_PIVOT = 1e-8  # learnt payoffs are full of near ties, and a smaller pivot is only rounding


def solver_buffers(rows: int, columns: int) -> tuple[Floats, Ints]:
    return np.zeros((rows + 1, columns + 1)), np.zeros(rows + columns, np.int32)


@kernel
def solve(
    table: Floats, rows: int, columns: int, labels: Ints, row_mix: Floats, column_mix: Floats
) -> float:
    """The value of the game `table[:rows, :columns]`, and both best mixes. Rows maximise.

    The simplex method with Bland's rule, on: maximise sum(y) with (payoff + shift) y <= 1.
    The table is overwritten.
    """
    shift = -np.inf
    for row in range(rows):
        for column in range(columns):
            shift = max(shift, 1.0 - table[row, column])
    for row in range(rows):
        for column in range(columns):
            table[row, column] += shift
        table[row, columns], row_mix[row], labels[columns + row] = 1.0, 0.0, columns + row
    for column in range(columns):
        table[rows, column], column_mix[column], labels[column] = -1.0, 0.0, column
    table[rows, columns] = 0.0

    for _ in range(20 * (rows + columns)):  # rounding could defeat even Bland's rule
        entering = -1
        for column in range(columns):
            earlier = entering < 0 or labels[column] < labels[entering]
            if table[rows, column] < -_EPSILON and earlier:
                entering = column
        if entering < 0:
            break
        leaving, least = -1, np.inf
        for row in range(rows):
            if table[row, entering] > _LEAST_PIVOT:
                ratio = max(0.0, table[row, columns]) / table[row, entering]
                earlier = labels[columns + row] < labels[columns + leaving]
                if ratio < least - _EPSILON or (ratio < least + _EPSILON and earlier):
                    leaving, least = row, ratio
        if leaving < 0:
            break
        inverse = 1.0 / table[leaving, entering]
        table[leaving, entering] = 1.0
        for column in range(columns + 1):
            table[leaving, column] *= inverse
        for row in range(rows + 1):
            if row != leaving:
                factor, table[row, entering] = table[row, entering], 0.0
                for column in range(columns + 1):
                    table[row, column] -= factor * table[leaving, column]
        labels[entering], labels[columns + leaving] = labels[columns + leaving], labels[entering]

    value = 1.0 / table[rows, columns]
    for column in range(columns):
        if labels[column] >= columns:
            row_mix[labels[column] - columns] = max(0.0, table[rows, column] * value)
    for row in range(rows):
        if labels[columns + row] < columns:
            column_mix[labels[columns + row]] = max(0.0, table[row, columns] * value)
    return float(value - shift)
