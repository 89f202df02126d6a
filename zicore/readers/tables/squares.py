"""Finds a matrix of one kind of node: by labels that head both rows and columns, or by its shape.

A statistics office adds titles, a header of several rows, a margin of error beside each estimate,
totals, footnote marks, and labels that are repeated for each printed page.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product

import numpy as np

from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.remarks import Doubt, Refusal
from zicore.readers.table import Table
from zicore.readers.tables.grid import MATRIX, TWO_MODE, Grid, is_cell, label_key, parsed
from zicore.readers.text.numbers import as_number, is_gap, is_number
from zicore.readers.wording import listed

_SAMPLE = 15
"""So many rows are tried as the header, and so many nodes' cells are looked at."""
_LIST_WIDTH = 5
"""A list without titles has at most this many columns of numbers."""
_FOOTNOTE = re.compile(r"(?:\s*(?:[*†‡¹²³⁴⁵⁶⁷⁸⁹]+|[(\[]\w{1,2}[)\]]|(?<=[^\W\d]) ?\d{1,2}))+$")


class _Labels:
    """The row `top` and the column `side` of a table, taken as its labels.

    `down` has one for each row below `top`, and `across` one for each column.
    """

    def __init__(
        self, top: int, side: int, down: list[str], across: list[str], exact: bool
    ) -> None:
        self.top, self.side, self.down, self.across = top, side, down, across
        self.exact = exact
        """Whether they are as the file has them, with no mark taken off."""
        self.rows, self.columns = _first_places(down), _first_places(across)
        self.nodes = [key for key in self.rows if key in self.columns]


def _first_places(labels: list[str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, label in enumerate(labels):
        if label.isalpha() or not is_gap(label):
            places.setdefault(label_key(label), place)
    return places


def labelled_square(table: Table) -> Grid | None:
    width = len(table.columns)
    if len(table) > 20 * width + 100 or width > 10 * len(table) + 20:
        return None
    found = (c for c in _candidates(table) if _agree(c, table) and _hold_counts(c, table))
    labels = max(found, key=lambda labels: len(labels.nodes), default=None)
    return _grid(labels, table) if labels else None


def _candidates(table: Table) -> Iterator[_Labels]:
    """Each row near the top with each column near an edge, as they stand and without marks."""
    width = len(table.columns)
    tops = [top for top, row in enumerate(table.top) if len(set(row) - {""}) > max(width / 8, 1)]
    for plain in (list, _without_marks):
        sides = {
            s: plain(table.columns[s].to_pylist()) for s in range(width) if s < 4 or s > width - 3
        }
        for top in tops[:_SAMPLE]:
            header = plain(table.top[top])
            for side, column in sides.items():
                down, corner = column[top + 1 :], header[side]
                # The corner is repeated above the labels on each printed page.
                right = ["" if t == corner and not is_cell(t) else t for t in header[side + 1 :]]
                ways = [[""] * (side + 1) + right, header[:side] + [""] * (width - side)]
                if not (side or header[-1] or corner in header[1:]) and label_key(
                    corner
                ) in _first_places(down):
                    ways.insert(0, ["", *header[:-1]])  # R writes no corner.
                yield from (_Labels(top, side, down, across, plain is list) for across in ways)


def _without_marks(labels: list[str]) -> list[str]:
    """Without footnote marks, and the words that most labels share, as in "North, of origin"."""
    plain = [_FOOTNOTE.sub("", label[:300]) for label in labels]
    # In "Zone 1" and "Zone 2", the number is the name.
    sources = Counter(new for new, _ in set(zip(plain, labels, strict=True)))
    labels = [new if sources[new] == 1 else old for new, old in zip(plain, labels, strict=True)]
    distinct = set(filter(None, labels))
    for affix in (r"(?<=\w{3})[\s,:;_(\[-].*", r"^[^\s:_-]+[\s:_-]+(?=\w{3})"):
        found = Counter(match[0] for label in distinct if (match := re.search(affix, label)))
        found.update("," + label.rpartition(",")[2] for label in distinct)
        for text in (text for text, times in found.items() if times > max(0.6 * len(distinct), 2)):
            labels = [label.removesuffix(text).removeprefix(text) for label in labels]
    return labels


def _agree(labels: _Labels, table: Table) -> bool:
    shared, wide, long = len(labels.nodes), len(labels.columns), len(labels.rows)
    plain = labels.exact and labels.top <= table.lone_cells_above
    corner = table.top[labels.top][labels.side]
    if not shared or wide < 2:
        return False
    if sum(is_number(labels.down[labels.rows[node]]) for node in labels.nodes) <= shared / 2:
        return shared >= max(min(wide, long) / 2, (2 if corner else 1) if plain else 3)
    # Numbers match by chance, and always do in a symmetric matrix without labels.
    down, across = (
        [as_number(label.lstrip("XV")) for label in side if is_number(label.lstrip("XV"))]
        for side in (labels.down, labels.across)
    )
    rising, many = across == sorted(set(across)), shared > _LIST_WIDTH
    proven = rising and many if is_number(corner) else rising or many
    return (
        plain
        and proven
        and len(set(down)) == len(down)
        and shared >= 0.8 * max(len(down), len(across))
    )


def _hold_counts(labels: _Labels, table: Table) -> bool:
    """Whether the cells between different nodes are mostly numbers, ticks or gaps."""
    many = labels.nodes[:_SAMPLE] if len(labels.nodes) > 2 else None
    cells = [
        table.columns[labels.columns[column]][labels.top + 1 + labels.rows[row]].as_py()
        for row, column in product(many or list(labels.rows)[:_SAMPLE], many or labels.columns)
        if row != column
    ]
    if not (texts := list(filter(None, cells))):
        return len(labels.nodes) > _SAMPLE  # A large, sparse matrix has empty corners.
    words = sum(not is_cell(text) or (text.isalpha() and text in labels.nodes) for text in texts)
    return words <= max(len(texts) / 4, len(texts) == 2 and any(map(is_number, texts)))


def _grid(labels: _Labels, table: Table) -> Grid:
    """Settles the labels that head only a row or only a column."""
    header, down, across = table.top[labels.top], labels.down, labels.across
    body = table.under(labels.top, across if across[1:] == header[:-1] else header)
    rows = [labels.rows[node] for node in labels.nodes]
    columns = [labels.columns[node] for node in labels.nodes]
    numbers, worded = parsed(body)
    sums = np.nansum(numbers[columns], axis=0)
    has_cells = (body.filled_cells() & ~worded)[columns].any(axis=0)
    # A heading or a footnote has no counts beside it, and a column of remarks none below it.
    lone_rows = {down[r]: r for r in labels.rows.values() if r not in rows and has_cells[r]}
    lone_columns = {
        across[c]: c
        for c in labels.columns.values()
        if c not in columns and not worded[c, rows].any()
    }
    lone = [*lone_rows, *lone_columns]
    spread = np.median(np.diff([-1, *sorted(columns)])) > 1 and len(rows) > 2
    marked = not labels.exact or any(vocabulary.says(label, "rest") for label in lone)
    if spread or (marked and len(lone) < 10):
        # An office's nodes are those on both. A row that adds up theirs is a total by any name.
        twins = any(sums[row] < 0.9 * sums[rows].sum() for row in lone_rows.values())
        text = f"Left out {listed(lone, 6)}, which head only a row or only a column."
        # A lone row beside a lone column may be one node, spelt in two ways.
        unsure: object = len(lone) > len(rows) / 2 + 10 or (
            twins and lone_columns and not all(vocabulary.says(t, "rest", "total") for t in lone)
        )
        under = [row[columns[0]] for row in body.head(rows[0]) if not is_cell(row[columns[0]])]
        body = body.noted(f"The counts are those under {listed(under[:1])}." if under else "")
    else:
        _refuse_gaps(body.keep(np.isin(np.arange(len(body)), rows)))
        for side in (down, across):
            if twice := [
                t for t, n in Counter(side).items() if n > 1 and label_key(t) in labels.nodes
            ]:
                raise ReadError(f"The matrix has the label {listed(twice[:1])} twice. Rename one.")
        # A rank or an age beside the matrix is no node.
        extra = [
            t
            for t in lone
            if len(lone) > 10 or not (vocabulary.names_a_value(t) or vocabulary.names_total(t))
        ]
        rows = sorted(rows + [row for label, row in lone_rows.items() if label in extra])
        columns = sorted(columns + [c for label, c in lone_columns.items() if label in extra])
        text = f"Only a row or only a column is labelled {listed(sorted(lone), 4)}."
        text += f" Read {listed(extra, 4)} as nodes." if extra else " That is no node."
        # A triangle without its diagonal lacks a row and a column, and so looks the same.
        triangle = (
            len(lone_rows) == len(lone_columns) == 1 and np.isnan(numbers[columns][:, rows]).any()
        )
        unsure = extra and not triangle
        unlabelled = [
            c for c in range(columns[0], len(across)) if not across[c] and c != labels.side
        ]
        if (numbers[unlabelled][:, rows] > 0).any() or any(
            sums[r] > 0 for r, t in enumerate(down) if not t
        ):
            body = body.noted(
                Doubt("layout", "Left out counts that have no label.", settled=MATRIX)
            )
    spelling = {key: down[row] for key, row in labels.rows.items()}
    own = [t if t in down else spelling.get(label_key(t), t) for t in (across[c] for c in columns)]
    kept = body.keep(np.isin(np.arange(len(body)), rows)).noted(
        f"Column {labels.side + 1} labels the rows." if labels.side else "",
        Doubt("mode", text, (TWO_MODE,), {"two_mode": False}) if unsure else text if lone else "",
    )
    return Grid(kept, columns, [down[row] for row in rows], own, (labels.side,))


def _refuse_gaps(body: Table) -> None:
    """Where spaces separate the cells, a short row does not show which of them are missing."""
    steps = np.diff(body.filled_cells().sum(axis=0))
    if body.separator == " " and set(steps) not in ({0}, {1}, set()):
        raise ReadError(
            f"In {body.place(int(steps.nonzero()[0][0]) + 1)} the number of cells changes, and "
            "spaces cannot mark an empty one. Give each row of the matrix a cell for each node."
        )


def bare_square(table: Table, forced: bool) -> Grid | None:
    """A square of numbers that has labels only on top, only on the left, or not at all."""
    width = len(table.columns)
    if abs(len(table) - width) > 1:
        return None
    named = int(len(table) < width)
    body = table.under(0, table.top[0]) if len(table) > width else table
    labels = body.columns[0].to_pylist() if named else list(body.titles)
    numbers, worded = (cells[named:] for cells in parsed(body))
    filled, size = np.isfinite(numbers), len(body)
    empty = not (numbers.diagonal() > 0).any()
    serial = [str(node) for node in range(1, size + 1)]
    sound = len(set(labels) - {""}) == size > 2 * sum(map(is_number, labels))
    if size < 2 or worded.sum() > worded.trace() or not filled.any():
        return None
    if (
        labels
        and not (empty and labels == serial)
        and (not sound or any(map(vocabulary.names_node, labels)))
    ):
        return None
    if not (empty or forced):
        if not labels and not (np.triu(filled, 1).any() and np.tril(filled, -1).any()):
            raise Refusal(
                "This triangle may lack its diagonal. Label its rows and columns, or set layout "
                "to 'matrix' if its first cell is that of a node with itself.",
                MATRIX,
            )
        if size <= _LIST_WIDTH or any(map(vocabulary.is_familiar, labels)):
            return None
        text = "The table is guessed to be a square matrix, though its diagonal is not empty."
        body = body.noted(Doubt("layout", text, (TWO_MODE, {"layout": "list"}), MATRIX))
    _refuse_gaps(body)
    return Grid(body, range(named, width), labels or serial, labels or serial, (0,) * named)
