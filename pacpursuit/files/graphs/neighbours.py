"""A table with a row for each node: its name, unless its place gives that, and its neighbours."""

from pacpursuit.files.graphs.edge_lists import count_titles, has_ends_named, is_counts
from pacpursuit.files.graphs.graph import Graph, number_in
from pacpursuit.files.graphs.networks import from_network
from pacpursuit.files.tables import Row, Table

Lists = dict[str, Row]


def lists_neighbours(table: Table) -> bool | None:
    """Whether only this reading accounts for the table. None if one of edges does too.

    Raises ValueError if it nearly does.
    """
    if _has_counted_rows(table):
        return True
    if has_ends_named(table):
        return False
    if _by_place(table):
        return None if all(len(row) == 2 for row in table.rows[1:]) else True
    rows = table.rows
    lists = {row[0].rstrip(":"): row[1:] for row in rows}
    if len(lists) < len(rows) or is_counts(table):
        return False
    if _is_mutual(lists):
        return True
    rows = rows[count_titles(table) :]
    seconds = {row[1] for row in rows if len(row) > 1}
    further = {name for row in rows for name in row[2:]}
    widths = {len(row) for row in rows}
    counts = all(row[1:2] == [str(len(row) - 2)] for row in rows)
    is_kind = len(seconds) == 1 and not seconds <= lists.keys() and len(further) > 2
    if max(widths) > 3 and (counts or is_kind) and 2 * len(further & lists.keys()) > len(further):
        raise ValueError(
            "it looks like lists of neighbours, with a count or a kind after each node; delete "
            "that column, or give --set read_as=edges or --set read_as=neighbours"
        )
    if not further or any(len(set(row)) < len(row) for row in rows):
        return False
    numbered = all(name.isdigit() for name in seconds)
    if len(widths) == 1:  # each column may as well be a weight
        return None if numbered and seconds | further <= lists.keys() else False
    if further <= lists.keys() | seconds:
        return True
    if not numbered:  # the names that have no row must be a few leaves
        words = all(number_in(name) is None for name in further)
        return words and 2 * len(seconds & lists.keys()) >= len(seconds)
    if not all(map(str.isdecimal, names := further | seconds | lists.keys())):
        return False
    in_a_run = max(map(int, names)) <= len(names)  # as nodes are numbered, and weights are not
    return widths != {2, 3} or (in_a_run and None)


def read_neighbours(table: Table) -> Graph:
    import networkx

    note = "took each row for a node and its neighbours"
    rows = [[row[0].rstrip(":"), *row[1:]] for row in table.rows]
    if by_place := _by_place(table):
        note = "took each row for the neighbours of the node with its number"
        note += ", after a line of counts" * (len(by_place) < len(rows))
        rows = [[node, *others] for node, others in by_place.items()]
    lines = ("\0".join(filter(None, row)) for row in rows)
    counted = _has_counted_rows(table)
    parse = networkx.parse_multiline_adjlist if counted else networkx.parse_adjlist
    try:
        graph = from_network(parse(lines, comments="\n", delimiter="\0"))
    except TypeError as error:
        raise ValueError(str(error)) from None
    return graph._replace(
        notes=(f"{note}; --set read_as=edges can change that", *graph.notes), declares_nodes=False
    )


def _by_place(table: Table) -> Lists:
    """The lists, if they agree with each other when the rows are numbered from 0 or from 1."""
    counted = table.rows[0][0] == str(len(table.rows) - 1)
    for rows in (table.rows, table.rows[1:])[: 1 + counted]:
        for first in (0, 1):
            lists = {str(node): row for node, row in enumerate(rows, first)}
            if _is_mutual(lists) and all(node not in row for node, row in lists.items()):
                return lists
    return {}


def _is_mutual(lists: Lists) -> bool:
    return all(node in lists.get(other, ()) for node, others in lists.items() for other in others)


def _has_counted_rows(table: Table) -> bool:
    """NetworkX's longer form: a node and a count, then a row for each neighbour."""
    first, second = table.rows[:2]
    return len(first) == len(second) == 2 and first[1].isdigit() and second[1].startswith("{")
