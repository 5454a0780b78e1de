"""A table with a row for each node: its name, unless its place gives that, and its neighbours."""

from pacpursuit.formats.graphs.edge_lists import count_titles, has_ends_named, is_counts
from pacpursuit.formats.graphs.graph import number_in
from pacpursuit.formats.tables import Row, Table


def lists_neighbours(table: Table) -> bool | None:
    """Whether its further columns are nodes, and not values. None if they could be either."""
    if has_ends_named(table):
        return False
    if _by_place(table):
        return any(len(row) != 2 for row in table.rows[1:]) or None
    if len(rows := rows_of(table)) > len({row[0] for row in rows}) or is_counts(table):
        return False  # each node would have one row
    if _is_mutual(rows):
        return True
    rows = rows[count_titles(table) :]
    nodes, ends = ({name for row in rows for name in row[at : at + 1]} for at in (0, 1))
    further, widths = {name for row in rows for name in row[2:]}, {*map(len, rows)}
    if not further or any(len({*row}) < len(row) for row in rows):
        return False
    if len(widths) == 1:  # even columns are values, unless each number could be a node
        return all(map(str.isdigit, ends)) and ends | further <= nodes and None
    if further <= nodes | ends:
        return True
    if not all(map(str.isdecimal, names := nodes | ends | further)):  # a few leaves need no row
        return not any(map(number_in, further)) and 2 * len(ends & nodes) >= len(ends)
    return widths != {2, 3} or (max(map(int, names)) <= len(names) and None)  # or a few weights


def rows_of(table: Table) -> list[Row]:
    """Each begins with its node."""
    return _by_place(table) or [[row[0].rstrip(":"), *row[1:]] for row in table.rows]


def _by_place(table: Table) -> list[Row]:
    """The rows after their numbers, from 0 or 1, if they then agree. Counts may come first."""
    bodies = (table.rows, table.rows[1:])[: 1 + (table.rows[0][0] == str(len(table.rows) - 1))]
    ways = ([[str(at), *row] for at, row in enumerate(rows, n)] for rows in bodies for n in (0, 1))
    return next(filter(_is_mutual, ways), [])


def _is_mutual(rows: list[Row]) -> bool:
    pairs = {(row[0], other) for row in rows for other in row[1:]}
    return all(node != other and (other, node) in pairs for node, other in pairs)
