"""UCINET's DL format."""

import re
from dataclasses import dataclass
from functools import partial
from itertools import groupby, zip_longest

import numpy as np

from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.edges import Edges
from zicore.readers.formats.cells import matrix_edges, numbered
from zicore.readers.formats.graph import Graph
from zicore.readers.options import ReadOptions
from zicore.readers.sheets import Part, by_name, pick
from zicore.readers.text.numbers import MISSING, as_number
from zicore.readers.wording import listed, quoted

_TOKEN = re.compile(r""""([^"\r\n]*)"|'([^'\r\n]*)'(?![^\s,])|([^\s,]+)""")
_KEYWORD = re.compile(
    r'"[^"\r\n]*"'  # A quoted label may look like a keyword.
    r"|\b(?P<key>n[rcm]?(?=[=\s]+\d{1,18}\b)|format|diagonal(?=[=\s]+(?:present|absent)))"
    r"[=\s]++(?P<value>\w+)"
    r"|\b(?:(?P<side>row|col|matrix|level)(?:umn)?\s+)?"
    r"(?P<labels>(?:labels?\s*+=?\s*+)?embedded:?|labels?\s*+:)",
    re.IGNORECASE,
)
_LAYOUT = re.compile(
    r"(?P<full>fullmatrix|fm)|(?P<upper>upperhalf|uh)|(?P<lower>lowerhalf|lh)"
    r"|(?P<edges>edgelist[12]?|el[12])|(?P<nodes>nodelist[12]?|nl[12])"
)
# UCINET stores a missing value as a number this large.
_MISSING_FROM = 1e37

Line = tuple[int, list[str]]
"""A line's number and its words."""


@dataclass
class _Header:
    layout: str
    sizes: dict[str, int]
    """Of "row", "col" and "matrix", which are also the keys of `labels` and `embedded`."""
    labels: dict[str, list[str]]
    embedded: set[str]
    diagonal: bool
    two_mode: bool


def read_dl(data: bytes, options: ReadOptions) -> Edges:
    text = data.decode()
    if not (start := re.search(r"(?i)\bdata\s*:", text)):
        raise ReadError("The DL file has no line 'data:'. Put it before the values.")
    header = _header(text[: start.start()])
    first = len(text[: start.end()].splitlines())
    lines = enumerate(map(_words, text[start.end() :].splitlines()), first)
    # A line with ! or | stands between two networks.
    runs = groupby((line for line in lines if line[1]), lambda line: line[1] in (["!"], ["|"]))
    lists = [list(run) for is_mark, run in runs if not is_mark] or [[]]
    parts: list[Part] = [partial(_list_edges, header, part) for part in lists]
    if header.layout not in ("edges", "nodes"):
        parts = _matrices(header, [line for part in lists for line in part])
    announced = max(header.sizes.values()) * len(parts)
    limits.check_limit(announced, limits.MAX_NODES_IN_FILE, "nodes in all networks")
    names = header.labels.get("matrix", []) + [""] * len(parts)
    return pick(by_name(zip(names, parts, strict=False), "matrix"), options)


def _words(text: str) -> list[str]:
    return list(map("".join, _TOKEN.findall(text)))


def _header(text: str) -> _Header:
    stated = {}
    written: dict[str, str] = {}
    embedded: set[str] = set()
    keywords = [word for word in _KEYWORD.finditer(text) if word.lastgroup]
    for word, following in zip_longest(keywords, keywords[1:]):
        sides = (word["side"] or "row col").lower().replace("level", "matrix").split()
        if word["key"]:
            stated[word["key"].lower()] = word["value"].lower()
        elif "embedded" in word["labels"].lower():
            embedded.update(sides)
        else:
            written |= dict.fromkeys(sides, text[word.end() : following and following.start()])
    size = int(stated.get("n") or stated.get("nr", 0))
    if not size:
        raise ReadError("The DL file does not give the number of nodes. Add it, as in: dl n=12")
    width, stacked = int(stated.get("nc", 0)) or size, int(stated.get("nm", 0)) or 1
    limits.check_limit(max(size, width), limits.MAX_NODES, "nodes")
    form, diagonal = stated.get("format", "fullmatrix"), stated.get("diagonal") != "absent"
    if not (layout := _LAYOUT.fullmatch(form)):
        raise ReadError(
            f"The DL format {quoted(form)} is not supported. "
            "Export it as a full or half matrix, an edge list or a node list."
        )
    if width != size and (layout["upper"] or layout["lower"] or not diagonal):
        raise ReadError("Only a square matrix has halves and a diagonal. Check nr, nc and format.")
    sizes = {"row": size, "col": width, "matrix": stacked}
    labels = {side: _labels(part, sizes[side]) for side, part in written.items()}
    two_mode = width != size or form.endswith("2")
    return _Header(str(layout.lastgroup), sizes, labels, embedded, diagonal, two_mode)


def _labels(text: str, expected: int) -> list[str]:
    """Labels with spaces are not always quoted, but then commas or lines set them apart."""
    words = _words(text)
    pieces = [piece.strip(' \t"') for piece in re.split(r"[,\r\n]", text) if piece.strip()]
    return pieces if len(words) != expected == len(pieces) else words


def _checked(labels: list[str] | None, size: int) -> list[str]:
    """The labels, or numbers from 1 if there are none."""
    if labels and not len(labels) == len(set(labels)) == size:
        raise ReadError(
            f"There are {len(set(labels)):,} different labels for {size:,} nodes. "
            "Give each node one of its own, in quotation marks if it holds a space."
        )
    return labels or numbered(size)


def _list_edges(header: _Header, lines: list[Line], options: ReadOptions) -> Edges:
    """The first of each line is a row and the others are columns, which may be a second side."""
    two_mode, graph = header.two_mode, Graph(row_word="line")
    other = "col" if two_mode else "row"
    embedded = header.embedded if two_mode or not header.embedded else {"row"}
    # By side and by the word in the data, in lower case.
    nodes: dict[tuple[str, str], str] = {}

    def add(side: str, word: str, label: str) -> str:
        node = nodes.setdefault((side, word.casefold()), f"{side} {word}" if two_mode else word)
        graph.nodes.setdefault(node, {"label": label} if label != node else {})
        return node

    def node_of(side: str, word: str, line: int) -> str:
        if side not in embedded and (side, word) not in nodes:
            raise ReadError(
                f"In line {line}, {quoted(word)} is not a number from 1 to {header.sizes[side]}. "
                "Correct it, or add 'labels embedded' to the header."
            )
        return add(side, word, word)

    for side in ("row", other):
        labels = header.labels.get(side, [])
        labels = labels if side in embedded else _checked(labels, header.sizes[side])
        for number, label in enumerate(labels, 1):
            add(side, label if side in embedded else str(number), label)
    for number, words in lines:
        if header.layout == "edges" and len(words) > 3:
            raise ReadError(
                f"Line {number} has more than two ends and a value: {listed(words, 6)}. "
                "Put quotation marks around a label that holds a space."
            )
        values = {"weight": words[2]} if header.layout == "edges" and words[2:] else {}
        source = node_of("row", words[0], number)
        for word in words[1:2] if values else words[1:]:
            target = node_of(other, word, number)
            graph.add_edge(source, target, None if two_mode else True, values, number)
    if two_mode:
        graph.second = {node for (side, _), node in nodes.items() if side == "col"}
    elif (unnamed := header.sizes["row"] - len(graph.nodes)) < 0:
        graph.notes.add(f"The header announces {header.sizes['row']:,} nodes, and there are more.")
    elif unnamed:
        graph.notes.add(
            f"Added {counted(unnamed, 'isolated node')} that the header counts but does not name."
        )
        graph.nodes |= {f"unnamed {node + 1}": {} for node in range(unnamed)}
    return graph.edges(options)


def _matrices(header: _Header, lines: list[Line]) -> list[Part]:
    """A row may run over several lines, so only the number of words says where a matrix ends."""
    size, width, stacked = header.sizes.values()
    each = size * (width - 1) // (1 if header.layout == "full" else 2) + size * header.diagonal
    each += sum(header.sizes[side] for side in header.embedded - {"matrix"})
    words = [word for _, line in lines for word in line]
    if len(words) != each * stacked:
        raise ReadError(
            f"The data have {len(words):,} values and labels, and the header announces "
            f"{each * stacked:,}. Check n, nm, format and diagonal in the header."
        )
    starts = range(0, len(words), each or 1)
    return [partial(_matrix_edges, header, words[at : at + each]) for at in starts]


def _matrix_edges(header: _Header, words: list[str], options: ReadOptions) -> Edges:
    size, width, _ = header.sizes.values()
    down, across = header.labels.get("row"), header.labels.get("col")
    if "col" in header.embedded:
        across, words = words[:width], words[width:]
    given = np.ones((size, width), bool)
    if header.layout != "full":
        given = np.triu(given) if header.layout == "upper" else np.tril(given)
    np.fill_diagonal(given, header.diagonal)
    # A row's label stands in column −1.
    row, column = np.c_[np.full(size, "row" in header.embedded), given].nonzero()
    texts, column = np.array(words, object), column - 1
    down = texts[column < 0].tolist() or down
    kept = (column >= 0) & (texts != "0")
    row, column, texts = row[kept], column[kept], texts[kept]

    if size == width and not options.two_mode:
        down, across = down or across, across or down
    down, across = _checked(down, size), _checked(across, width)
    values = np.array(list(map(as_number, texts)), float)
    for cell in np.flatnonzero(np.isnan(values) & (row != column)):
        if texts[cell].lower() not in MISSING:
            raise ReadError(
                f"In row {down[row[cell]]}, column {across[column[cell]]}, "
                f"{quoted(texts[cell])} is not a number. Put a count there."
            )
    values[values >= _MISSING_FROM] = np.nan
    return matrix_edges(down, across, (row, column, values), header.layout != "full", options)
