"""Finds a matrix of one kind of node: by labels that head both rows and columns, or by its shape.

A statistics office adds titles, a header of several rows, a margin of error beside each estimate,
totals, footnote marks, and labels that are repeated for each printed page.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.columns import encode, end_to_end
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Doubt, Refusal
from zicore.readers.table import Table, extent, table_of
from zicore.readers.tables.grid import MATRIX, TWO_MODE, Grid, is_cell, label_key
from zicore.readers.text.delimited import SPACE
from zicore.readers.text.numbers import as_number, is_gap, is_number
from zicore.readers.wording import listed

_TOP_ROWS = 15
_SAMPLE = 20
_LIST_WIDTH = 5
"""A list without titles has at most this many columns of numbers."""
_FOOTNOTE = re.compile(r"(?:\s*(?:[*†‡¹²³⁴⁵⁶⁷⁸⁹]+|[(\[]\w{1,2}[)\]]|(?<=[^\W\d]) ?\d{1,2}))+$")


@dataclass(frozen=True)
class _Labels:
    top: int
    side: int
    """The row and the column that hold them."""
    down: list[str]
    """One for each row below `top`."""
    across: list[str]
    """One for each column."""
    stripped: bool
    """Whether footnote marks or the words for an end had to be taken off."""

    @cached_property
    def rows(self) -> dict[str, int]:
        return _first_places(self.down)

    @cached_property
    def columns(self) -> dict[str, int]:
        return _first_places(self.across)

    @cached_property
    def nodes(self) -> list[str]:
        """The keys of the labels that stand on both."""
        return [key for key in self.rows if key in self.columns]


def _first_places(labels: list[str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, label in enumerate(labels):
        if label.isalpha() or not is_gap(label):
            places.setdefault(label_key(label), place)
    return places


def aligned(table: Table) -> Table:
    """Spaces cannot mark empty cells, so an upper triangle has to be moved to the right edge."""
    width = len(table.columns)
    if table.separator != SPACE or not 2 < len(table) <= width + 1:
        return table
    rows = table.head(len(table))
    lengths = list(map(extent, rows))
    start = int(not any(map(is_number, rows[0])))  # Below a header.
    if lengths[start:] != list(range(width, width - len(rows) + start, -1)) or lengths[-1] > 2:
        return table
    left = int(not is_number(rows[start][0]) or lengths[-1] == 2)
    for row, length in zip(rows[start:], lengths[start:], strict=True):
        row[left:] = [*row[length:], *row[left:length]]
    return replace(table, columns=table_of(enumerate(rows)).columns)


def labelled_square(table: Table, options: ReadOptions) -> Grid | None:
    width = len(table.columns)
    if options.header is False or not (
        len(table) < 20 * width + 100 and width < 10 * len(table) + 20
    ):
        return None
    found = (c for c in _candidates(table) if _agree(c, table) and _hold_counts(c, table))
    if (labels := max(found, key=lambda labels: len(labels.nodes), default=None)) is None:
        return None
    header = table.top[labels.top]
    header = ["", *header[:-1]] if labels.across[1:] == header[:-1] else header
    body = table.without_title(labels.top).below(1)
    body = replace(body, titles=tuple(header), header_row=int(table.numbers[labels.top]))
    return _grid(labels, body, options)


def _candidates(table: Table) -> Iterator[_Labels]:
    """Each row near the top with each column near an edge, as they stand and without marks."""
    width = len(table.columns)
    tops = [top for top, row in enumerate(table.top) if len(set(row) - {""}) > max(width / 8, 1)]
    sides = {*range(min(width, 4)), *range(max(width - 3, 0), width)}
    ways: list[Callable[[list[str]], list[str]]] = [list, _without_footnotes, _without_role]
    for plain in ways:
        columns = {side: plain(table.columns[side].to_pylist()) for side in sorted(sides)}
        for top in tops[:_TOP_ROWS]:
            header = plain(table.top[top])
            for side, column in columns.items():
                down, corner = column[top + 1 :], header[side]
                # The corner is repeated above the labels on each printed page.
                right = ["" if t == corner and not is_cell(t) else t for t in header[side + 1 :]]
                ways_across = [[""] * (side + 1) + right, header[:side] + [""] * (width - side)]
                if (
                    not side
                    and not header[-1]
                    and header.count(corner) == 1
                    and label_key(corner) in map(label_key, down)
                ):
                    ways_across.insert(0, ["", *header[:-1]])  # R writes no corner.
                for across in ways_across:
                    yield _Labels(top, side, down, across, plain is not list)


def _agree(labels: _Labels, table: Table) -> bool:
    shared, wide, long = len(labels.nodes), len(labels.columns), len(labels.rows)
    is_first = all(sum(map(bool, row)) < 2 for row in table.top[: labels.top])
    corner = table.top[labels.top][labels.side]
    if not shared or wide < 2:
        return False
    if sum(is_number(labels.down[labels.rows[node]]) for node in labels.nodes) <= shared / 2:
        if labels.stripped or not is_first:
            return shared >= max(min(wide, long) / 2, 3) or (
                shared == wide == long and not (labels.stripped or all(map(is_cell, labels.nodes)))
            )
        return shared >= max(min(wide, long) / 2, 2 if corner else 1)
    # Numbers match by chance, and always do in a symmetric matrix without labels.
    down, across = (
        [t for t in side if is_number(t) or label_key(t).isdecimal()]
        for side in (labels.down, labels.across)
    )
    distinct = len(set(down)) == len(down) and len(set(across)) == len(across)
    values = [as_number(label.lstrip("XV")) for label in across]
    rising, many = values == sorted(values), shared > _LIST_WIDTH
    proven = rising and many if is_number(corner) else rising or many
    most = shared >= 0.8 * max(len(down), len(across))
    return is_first and not labels.stripped and distinct and most and proven


def _hold_counts(labels: _Labels, table: Table) -> bool:
    """Whether the cells between different nodes are mostly numbers, ticks or gaps."""
    rows, columns = list(labels.rows), list(labels.columns)
    if len(labels.nodes) > 2:
        rows = columns = labels.nodes[:_SAMPLE]
    texts = [
        table.columns[labels.columns[column]][labels.top + 1 + labels.rows[row]].as_py()
        for row, column in product(rows[:_SAMPLE], columns[:_SAMPLE])
        if row != column
    ]
    words = sum(not is_cell(text) or (text.isalpha() and text in labels.nodes) for text in texts)
    cells = sum(map(bool, texts))
    return words <= max(cells / 4, cells == 2 and any(map(is_number, texts))) and (
        cells > 0 or len(labels.nodes) > _SAMPLE
    )


def _without_footnotes(labels: list[str]) -> list[str]:
    plain = [_FOOTNOTE.sub("", label[:300]) for label in labels]
    # In "Zone 1" and "Zone 2", the number is the name.
    sources = Counter(new for new, _ in set(zip(plain, labels, strict=True)))
    return [new if sources[new] == 1 else old for new, old in zip(plain, labels, strict=True)]


def _without_role(labels: list[str]) -> list[str]:
    """Without the words that most labels end or start with, as in "North, place of origin"."""
    labels = _without_footnotes(labels)
    distinct = {label for label in labels if not is_cell(label)}
    gaps = [(label, gap) for label in distinct for gap in re.finditer(r"[\s,:;_()\[\]-]+", label)]
    ending, opening = (
        max((text for text, n in tally.items() if n > 0.6 * len(distinct)), key=len, default="")
        for tally in (
            Counter(label[gap.start() :] for label, gap in gaps),
            Counter(label[: gap.end()] for label, gap in gaps),
        )
    )
    plain = [label.removesuffix(ending).removeprefix(opening) for label in labels]
    # "Plant A" is not "Bee A".
    return [new if len(new) > 2 else old for new, old in zip(plain, labels, strict=True)]


def _grid(labels: _Labels, body: Table, options: ReadOptions) -> Grid:
    """Settles the labels that head only a row or only a column."""
    nodes = set(labels.nodes)
    starts = sorted(labels.columns[node] for node in nodes)
    codes, texts = encode(end_to_end(body.columns))
    numbers = np.array(list(map(as_number, texts)))[codes].reshape(-1, len(body))
    worded = ~np.array(list(map(is_cell, texts)))[codes].reshape(-1, len(body))
    has_number, of_nodes = ~np.isnan(numbers), [labels.rows[node] for node in labels.nodes]
    # A heading or a footnote has no counts beside it, and a column of remarks none below it.
    rows = [r for key, r in labels.rows.items() if key not in nodes and has_number[starts, r].any()]
    columns = [
        c for key, c in labels.columns.items() if key not in nodes and not worded[c, of_nodes].any()
    ]
    alone = [*(labels.down[row] for row in rows), *(labels.across[column] for column in columns)]
    spread = sum(b - a > 1 for a, b in pairwise(starts)) > len(starts) / 2
    if len(nodes) > 2 and (
        spread or labels.stripped or any(vocabulary.says(t, "rest") for t in alone)
    ):
        # A row that adds up the nodes' rows is a total, whatever it is called.
        sums = np.nansum(numbers[starts].clip(0, 1e100), axis=0)
        rows = [row for row in rows if sums[row] < 0.9 * sums[of_nodes].sum()]
        return _official(
            labels,
            body,
            [labels.down[r] for r in rows],
            [labels.across[c] for c in columns],
            options,
        )
    _refuse_gaps(body.keep(np.isin(np.arange(len(body)), of_nodes)))
    aside = {
        t for t in alone if vocabulary.meaning(t) in vocabulary.VALUES and not re.search(r"\d", t)
    }
    kept = {label_key(label) for label in alone if label not in aside} | nodes
    spelling = {key: labels.down[row] for key, row in labels.rows.items()}
    down_rows = np.array([label_key(label) in kept or not label for label in labels.down])
    down = [label for label, keep in zip(labels.down, down_rows, strict=True) if keep]
    span = (
        range(labels.side) if starts[0] < labels.side else range(labels.side + 1, len(body.columns))
    )
    places = [c for c in span if label_key(labels.across[c]) in kept or not labels.across[c]]
    known = set(down)
    across = [
        t if t in known else spelling.get(label_key(t), t)
        for t in map(labels.across.__getitem__, places)
    ]
    grid = Grid(body.keep(down_rows), places, down, across, (labels.side,))
    grid = grid.noted(
        f"Column {labels.side + 1} labels the rows." if labels.side else "",
        f"Left out {listed(sorted(aside))}, which is no node." if aside else "",
    )
    if not (extra := [label for label in alone if label not in aside]):
        return grid
    text = f"Only a row or only a column is labelled {listed(sorted(extra), 4)}. Each is read as a node."
    # A triangle without its diagonal lacks a row and a column, and so looks the same.
    triangle = set(extra) in ({across[0], down[-1]}, {down[0], across[-1]})
    sure = triangle and not has_number[places][:, down_rows].all()
    return grid.noted(text if sure else Doubt("mode", text, (TWO_MODE,), {"two_mode": False}))


def _official(
    labels: _Labels, body: Table, rows: list[str], columns: list[str], options: ReadOptions
) -> Grid:
    """The nodes are the labels that head both a row and a column, and the others are left out."""
    of_nodes = [labels.rows[node] for node in labels.nodes]
    subtitles = body.head(of_nodes[0])

    def estimate(start: int) -> int:
        """Of the columns under one label, the total, or else the first."""
        for column in range(start, len(labels.across)):
            if labels.across[column] not in ("", labels.across[start]):
                break
            if any(vocabulary.names_total(row[column]) for row in subtitles):
                return column
        return start

    places = [estimate(labels.columns[node]) for node in labels.nodes]
    names = [labels.down[row] for row in of_nodes]
    grid = Grid(
        body.keep(np.isin(np.arange(len(body)), of_nodes)), places, names, names, (labels.side,)
    )
    under = [row[places[0]] for row in subtitles if not is_cell(row[places[0]])]
    grid = grid.noted(
        f"The nodes are the {len(names):,} labels that head both a row and a column.",
        f"The counts are those under {listed(under[:1])}." if under else "",
    )
    others = [
        [t for t in side if not vocabulary.says(t, "rest", "total")] for side in (rows, columns)
    ]
    text = f"Left out {listed([*rows, *columns], 6)}, which head only a row or only a column."
    # A lone row beside a lone column may be one node, spelt in two ways.
    if all(others) or max(map(len, others)) > len(names) / 3:
        return grid.noted(Doubt("mode", text, (TWO_MODE,), {"two_mode": False}))
    return grid.noted(text if rows or columns else "")


def _refuse_gaps(body: Table) -> None:
    """Where spaces separate the cells, a short row does not show which of them is missing."""
    lengths = body.filled_cells().sum(axis=0)
    if body.separator == SPACE and set(np.diff(lengths)) not in ({0}, {1}, {-1}, set()):
        usual = np.bincount(lengths).argmax()
        row = int((lengths != usual).argmax())
        raise ReadError(
            f"In {body.place(row)} there are {lengths[row]} cells where {usual} are expected. "
            "Give each row of the matrix a cell for each node."
        )


def bare_square(table: Table, options: ReadOptions) -> Grid | None:
    """A square of numbers that has labels only on top, only on the left, or not at all."""
    width = len(table.columns)
    if abs(len(table) - width) > 1 or width < 2:
        return None
    titled, named = int(len(table) > width), int(len(table) < width)
    size, body = width - named, table.below(titled)
    labels = table.top[0] if titled else body.columns[0].to_pylist() if named else []
    rows = [row[named:] for row in body.top]
    diagonal = [row[place] for place, row in enumerate(rows)]
    inner = [cell for at, row in enumerate(rows) for cell in row[:at] + row[at + 1 : _SAMPLE]]
    if (
        size < 2
        or not any(map(is_number, inner))
        or not all(is_number(c) or is_gap(c) for c in inner)
    ):
        return None
    empty = not any(as_number(cell) > 0 for cell in diagonal)
    numbered = labels == [str(node) for node in range(1, size + 1)]
    worded = sum(not is_number(label) for label in labels) > size / 2
    worded = worded and not vocabulary.names_node(labels[0])
    if labels and not (
        all(labels) and len(set(labels)) == size and (worded or (empty and numbered))
    ):
        return None
    filled = body.filled_cells()[named:]
    if (
        not labels
        and table.separator
        and not (np.triu(filled, 1).any() and np.tril(filled, -1).any())
    ):
        if not empty and options.layout is None:
            raise Refusal(
                "This triangle may lack its diagonal. Label its rows and columns, or set layout "
                "to 'matrix' if its first cell is that of a node with itself.",
                MATRIX,
            )
    elif not (
        empty
        or options.layout
        or (size > _LIST_WIDTH and not any(map(vocabulary.is_familiar, labels)))
    ):
        return None
    _refuse_gaps(body)
    names = labels or [str(node) for node in range(1, size + 1)]
    if titled:
        body = replace(body, titles=tuple(labels), header_row=int(table.numbers[0]))
    grid = Grid(body, range(named, width), names, names, (0,) * named)
    text = "The table is guessed to be a square matrix, though its diagonal is not empty."
    return grid.noted(
        Doubt("layout", "" if empty else text, (TWO_MODE, {"layout": "list"}) * (not empty), MATRIX)
    )
