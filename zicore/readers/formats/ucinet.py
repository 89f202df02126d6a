"""UCINET's DL format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import zip_longest

import numpy as np

from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.edges import Edges, cell_edges, two_mode
from zicore.readers.findings import Findings, listed, quoted
from zicore.readers.formats.graph import Graph
from zicore.readers.parts import Part, by_name, pick
from zicore.readers.text.numbers import MISSING, as_number

_TOKEN = re.compile(r""""([^"\r\n]*)"|'([^'\r\n]*)'(?![^\s,])|([^\s,]+)""")
_DATA = re.compile(r"\bdata\s*:", re.IGNORECASE)
_KEYWORD = re.compile(
    r"\b(?:(?P<size>n[rcm]?)[=\s]++(?P<number>\d{1,18})\b"
    r"|format[=\s]++(?P<format>\w+)|diagonal[=\s]++(?P<diagonal>present|absent)"
    r"|(?:(?P<side>row|col|column|matrix|level)\s+)?labels?\s*+(?:(?P<embedded>=?\s*+embedded:?)|:)"
    r"|(?P<alone>embedded))",
    re.IGNORECASE,
)
_LAYOUTS = {
    "fullmatrix": "full",
    "fm": "full",
    "upperhalf": "upper",
    "uh": "upper",
    "lowerhalf": "lower",
    "lh": "lower",
    "edgelist1": "edges",
    "edgelist": "edges",
    "el1": "edges",
    "nodelist1": "nodes",
    "nodelist": "nodes",
    "nl1": "nodes",
}
_TWO_MODE = ("edgelist2", "el2", "nodelist2", "nl2")
# UCINET stores a missing value as a number this large.
_MISSING_FROM = 1e37

Line = tuple[int, list[str]]


@dataclass
class _Header:
    sizes: dict[str, int] = field(default_factory=dict)
    format: str = "fullmatrix"
    diagonal: bool = True
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)
    size: int = 0


def read_dl(data: bytes, found: Findings) -> Edges:
    text = data.decode()
    if not (start := _DATA.search(text)):
        raise ReadError("The DL file has no line 'data:'. Put it before the values.")
    header = _header(text[: start.start()])
    first = len(text[: start.end()].splitlines())
    lines = [(n, _tokens(line)) for n, line in enumerate(text[start.end() :].splitlines(), first)]
    lines = [line for line in lines if line[1]]
    parts: list[Part]
    if _LAYOUTS[header.format] in ("edges", "nodes"):
        parts = [partial(_list_edges, header, part) for part in _lists(lines)]
    else:
        parts = [partial(_matrix_edges, header, part) for part in _matrices(header, lines)]
    limits.check_limit(header.size * len(parts), limits.MAX_NODES_IN_FILE, "nodes in all networks")
    names = header.labels.get("matrix", [])[: len(parts)]
    named = ((name or "", part) for name, part in zip_longest(names, parts))
    return pick(by_name(named, "matrix"), found)


def _tokens(text: str) -> list[str]:
    return ["".join(groups) for groups in _TOKEN.findall(text)]


def _header(text: str) -> _Header:
    header = _Header()
    written: dict[str, str] = {}
    # Quoted labels may look like keywords.
    keywords = list(_KEYWORD.finditer(re.sub(r'"[^"\r\n]*"', lambda m: "_" * len(m[0]), text)))
    for word, following in zip_longest(keywords, keywords[1:]):
        side = {"column": "col", "level": "matrix"}.get(s := (word["side"] or "").lower(), s)
        sides = [side] if side else ["row", "col"]
        if word["size"]:
            header.sizes[word["size"].lower()] = int(word["number"])
        elif word["format"]:
            header.format = word["format"].lower()
        elif word["diagonal"]:
            header.diagonal = word["diagonal"].lower() == "present"
        elif word["embedded"] or word["alone"]:
            header.embedded.update(sides)
        else:
            written |= dict.fromkeys(sides, text[word.end() : following and following.start()])
    rows = header.size = header.sizes.get("n") or header.sizes.get("nr", 0)
    if not rows:
        raise ReadError("The DL file does not give the number of nodes. Add it, as in: dl n=12")
    limits.check_limit(rows, limits.MAX_NODES, "nodes")
    limits.check_limit(header.sizes.get("nm", 1), limits.MAX_MEMBERS, "networks in a file")
    if header.format in _TWO_MODE or header.sizes.get("nc", rows) != rows:
        raise two_mode("its header gives the rows and the columns different nodes")
    if header.format not in _LAYOUTS:
        raise ReadError(
            f"The DL format {quoted(header.format)} is not supported. "
            "Export it as fullmatrix, upperhalf, lowerhalf, edgelist1 or nodelist1."
        )
    for side, labels in written.items():
        header.labels[side] = _labels(
            labels, header.sizes.get("nm", 1) if side == "matrix" else rows
        )
    return header


def _labels(text: str, expected: int) -> list[str]:
    """Labels with spaces are not always quoted, but then commas or lines set them apart."""
    tokens = _tokens(text)
    pieces = [piece.strip(' \t"') for piece in re.split(r"[,\r\n]", text) if piece.strip()]
    return pieces if len(tokens) != expected and len(pieces) == expected else tokens


def _lists(lines: list[Line]) -> list[list[Line]]:
    """The lists of a file, between which stands a line with ! or |."""
    parts: list[list[Line]] = [[]]
    for line in lines:
        if line[1] in (["!"], ["|"]):
            parts.append([])
        else:
            parts[-1].append(line)
    return [part for part in parts if part] or [[]]


def _list_edges(header: _Header, lines: list[Line], found: Findings) -> Edges:
    graph = Graph(row_word="line")
    labels = header.labels.get("row", [])
    if header.embedded:
        graph.nodes = {label: {} for label in labels}
    else:
        numbers = map(str, range(1, header.size + 1))
        pairs = zip_longest(numbers, _checked(labels, header) if labels else [])
        graph.nodes = {node: {"label": label} if label else {} for node, label in pairs}
    for number, tokens in lines:
        as_edge = _LAYOUTS[header.format] == "edges"
        if as_edge and len(tokens) > 3:
            raise ReadError(
                f"Line {number} has more than two ends and a value: {listed(tokens, 6)}. "
                "Put quotation marks around a label that holds a space."
            )
        source, *targets = ends = tokens[:2] if as_edge else tokens
        for end in ends:
            if end not in graph.nodes and not header.embedded:
                raise ReadError(
                    f"In line {number}, {quoted(end)} is not a number from 1 to {header.size}. "
                    "Correct it, or add 'labels embedded' to the header."
                )
            graph.nodes.setdefault(end, {})
        weight = {"weight": tokens[2]} if as_edge and len(tokens) > 2 else {}
        for target in targets:
            graph.add_edge(source, target, None, weight, number)
    if (unnamed := header.size - len(graph.nodes)) < 0:
        found.note(f"The header announces {header.size:,} nodes, and the data name more.")
    elif unnamed:
        found.note(
            f"Added {counted(unnamed, 'isolated node')} that the header counts but does not name."
        )
        graph.nodes |= {f"unnamed {node + 1}": {} for node in range(unnamed)}
    return graph.edges(found)


def _matrices(header: _Header, lines: list[Line]) -> Iterator[list[tuple[int, str]]]:
    """The values of each matrix, with their lines. A row may run over several lines."""
    size, stacked = header.size, header.sizes.get("nm", 1) or 1
    cells = size * (size - 1) // (1 if _LAYOUTS[header.format] == "full" else 2)
    each = cells + size * (header.diagonal + len(header.embedded & {"row", "col"}))
    tokens = [(n, token) for n, line in lines if line not in (["!"], ["|"]) for token in line]
    if len(tokens) != each * stacked:
        raise ReadError(
            f"The data have {len(tokens):,} values and labels, and the header announces "
            f"{each * stacked:,}. Check n, nm, format and diagonal in the header."
        )
    return (tokens[each * part : each * (part + 1)] for part in range(stacked))


def _checked(labels: list[str], header: _Header) -> list[str]:
    if len(labels) != header.size or len(set(labels)) < len(labels):
        raise ReadError(
            f"There are {len(set(labels)):,} different labels for {header.size:,} nodes. "
            "Give each node one of its own, in quotation marks if it holds a space."
        )
    return labels


def _matrix_edges(header: _Header, tokens: list[tuple[int, str]], found: Findings) -> Edges:
    size, layout, remaining = header.size, _LAYOUTS[header.format], iter(tokens)
    down, across = list(header.labels.get("row", [])), header.labels.get("col", [])
    if "col" in header.embedded:
        across = [next(remaining)[1] for _ in range(size)]
    if "row" in header.embedded:
        down = []
    cells = []
    for row in range(size):
        if "row" in header.embedded:
            down.append(next(remaining)[1])
        for column in range(
            row if layout == "upper" else 0, row + 1 if layout == "lower" else size
        ):
            if column != row or header.diagonal:
                number, text = next(remaining)
                if text != "0" and (value := _value(text, number, row == column, found)):
                    cells.append((row, column, value, number))

    numbers = [str(node) for node in range(1, size + 1)]
    down = _checked(down or across or numbers, header)
    across = _checked(across or down, header)
    if set(down).isdisjoint(across):
        raise two_mode("its rows and columns have no label in common")
    place = {name: position for position, name in enumerate(dict.fromkeys(down + across))}
    rows, columns, values, lines = np.array(cells, float).reshape(-1, 4).T
    target = np.array([place[name] for name in across])[columns.astype(int)]
    edges = cell_edges(
        list(place), rows.astype(int), target, values, lambda cell: f"line {lines[cell]:.0f}", found
    )
    if layout == "full":
        return edges
    return replace(edges, declared=False, two_way=np.ones(len(values), bool))


def _value(text: str, line: int, on_diagonal: bool, found: Findings) -> float:
    value = as_number(text)
    if value < _MISSING_FROM:
        return value
    if np.isnan(value) and text.lower() not in MISSING and not on_diagonal:
        raise ReadError(f"In line {line}, {quoted(text)} is not a number. Put a count there.")
    found.note("Missing values and marks on the diagonal are read as no interaction.")
    return 0.0
