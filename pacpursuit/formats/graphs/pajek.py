"""Pajek's network files."""

import re
from collections import Counter

from pacpursuit.formats.graphs.graph import Graph, check_edge_count, number_in
from pacpursuit.formats.graphs.networks import Attributes, Link, assemble, mark_arcs
from pacpursuit.support import quoted
from pacpursuit.world.layout import check_size

_Listed = tuple[str, str, str]  # two ends and a weight
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_ABOUT_NODES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(text: str) -> Graph:
    """Raises ValueError."""
    nodes: dict[str, Attributes] = {}
    links: list[Link] = []
    section, kinds, notes, row, first_mode, numbers = "", [], [], 0, 0, dict[str, str]()
    for line, content in enumerate(text.split("\n"), 1):
        words = [inside or bare for inside, bare in _WORD.findall(content)]
        if not words or content.lstrip().startswith("%"):
            continue
        if content.lstrip().startswith("*"):
            heading, row = words[0].lower(), 0
            if heading == "*vertices" and section in _ABOUT_NODES:
                continue
            section = heading
            if section == "*vertices":
                if nodes:
                    raise ValueError(f"a second network starts on line {line}; save one in a file")
                counts = [int(word) for word in words[1:3] if word.isdecimal()] or [0]
                check_size(0, counts[0])
                nodes = {str(node + 1): {} for node in range(counts[0])}
                first_mode = sum(counts[1:])
            elif section in _ABOUT_NODES:
                notes.append(f"skipped the {section[1:]} on line {line}")
            elif section not in (*_LINKS, "*network"):
                raise ValueError(f"line {line} starts an unknown section, {quoted(words[0])}")
        elif section == "*vertices":
            if "0" in words[:1] and "0" not in nodes:  # some programs count from 0
                nodes = {str(node): {} for node in range(len(nodes))}
            place = dict(zip("xy", words[2:], strict=False))
            nodes[words[0]] = {"label": words[1] if words[1:] else ""} | place
            numbers[nodes[words[0]]["label"]] = words[0]
        elif section in _LINKS:
            row += 1
            for one, other, weight in _links(section, words, row, first_mode, line):
                ends = [end if end in nodes else numbers.get(end, end) for end in (one, other)]
                if nodes and (missing := [end for end in ends if end not in nodes]):
                    raise ValueError(f"line {line} names {quoted(missing[0])}, which is no vertex")
                links.append((*ends, {"weight": weight}))  # type: ignore[arg-type]
                kinds.append(not section.startswith("*edges"))
            check_edge_count(len(links))
        elif section not in _ABOUT_NODES:
            raise ValueError(f"line {line} is in no section")
    mark_arcs(links, kinds)
    graph = assemble([*nodes.items()], links, _name(nodes, notes), any(kinds[:1]))
    return graph._replace(notes=(*graph.notes, *notes))


def _links(section: str, words: list[str], row: int, first_mode: int, line: int) -> list[_Listed]:
    if section == "*matrix":
        if odd := [word for word in words if number_in(word) is None]:
            raise ValueError(f"line {line} of the matrix has {quoted(odd[0])}")
        cells = enumerate(words, first_mode + 1)
        return [(str(row), str(column), word) for column, word in cells if number_in(word)]
    if section.endswith("list"):
        return [(words[0], other, "1") for other in words[1:]]
    words = words[words[0].endswith(":") :]  # the number of its relation
    if len(words) < 2:
        raise ValueError(f"line {line} lacks an end")
    weighed = words[2:] and number_in(words[2]) is not None
    return [(words[0], words[1], words[2] if weighed else "1")]


def _name(nodes: dict[str, Attributes], notes: list[str]) -> tuple[str, ...]:
    """A vertex with no label goes by its number, which also tells those of one label apart."""
    seen = Counter[str]()
    for number, found in nodes.items():
        label = found.get("label") or number
        seen[label] += 1
        found["label"] = label if seen[label] == 1 else f"{label}_{number}"
    if repeated := [label for label, count in seen.items() if count > 1]:
        notes.append(f"added its number to each vertex that repeats a label: {quoted(repeated[0])}")
    return ("label",)
