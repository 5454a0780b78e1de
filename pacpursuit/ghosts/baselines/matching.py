"""Least-cost assignment, compiled because the paper's heuristic needs it inside rollouts."""

import numpy as np

from pacpursuit.support.compiled import Floats, Ints, inline


def matching_buffers(size: int) -> tuple[Floats, Ints]:
    return np.zeros((size + 3, size + 1)), np.zeros((3, size + 1), np.int32)


@inline
def match(numbers: Floats, links: Ints) -> None:
    """The Hungarian method on the costs `numbers[:n, :n]`; column j gets row `links[0, j]`.

    The buffers' other rows are scratch, and column n stands for the row being added.
    """
    size = links.shape[1] - 1
    row_price, column_price, slack = numbers[size], numbers[size + 1], numbers[size + 2]
    owner, came_from, visited = links[0], links[1], links[2]
    for column in range(size + 1):
        row_price[column] = column_price[column] = 0.0
        owner[column] = -1
    for new_row in range(size):
        for column in range(size + 1):
            slack[column], visited[column] = np.inf, 0
        owner[size], here = new_row, size
        while owner[here] >= 0:
            visited[here] = 1
            row, least, nearest = owner[here], np.inf, 0
            for column in range(size):
                if not visited[column]:
                    reduced = numbers[row, column] - row_price[row] - column_price[column]
                    if reduced < slack[column]:
                        slack[column], came_from[column] = reduced, here
                    if slack[column] < least:
                        least, nearest = slack[column], column
            for column in range(size + 1):
                if visited[column]:
                    row_price[owner[column]] += least
                    column_price[column] -= least
                else:
                    slack[column] -= least
            here = nearest
        while here != size:
            owner[here] = owner[came_from[here]]
            here = came_from[here]
