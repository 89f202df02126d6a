"""Reads the cells of a matrix that has been found in a table."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pyarrow.compute as pc

from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.network.sides import PLAIN_TITLES
from zicore.readers import vocabulary
from zicore.readers.account import Account, accounting
from zicore.readers.columns import Column, among, encode, end_to_end, filled
from zicore.readers.edges import Edges, cell_edges
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Choice, Doubt, Remark
from zicore.readers.table import Table
from zicore.readers.tables.names import tidied
from zicore.readers.text.numbers import DASHES, is_gap, is_number, is_small, read_counts
from zicore.readers.wording import listed, quoted

TICKS = frozenset(
    {"x", "true", "yes", "y", "ja", "oui", "sí", "sim", "present", "p", "✓", "✔", "+"}
)
"""In a matrix without numbers, these mark one interaction, and `UNTICKED` none."""
UNTICKED = frozenset({"false", "no", "n", "nein", "nee", "non", "não", "absent", "a"})

MATRIX: Choice = {"layout": "matrix"}
TWO_MODE: Choice = MATRIX | {"two_mode": True}


@dataclass(frozen=True)
class Grid:
    """The cells of a matrix, cut out of their table, and the labels of its rows and columns."""

    body: Table
    """The rows below the header, under its titles."""
    columns: Sequence[int]
    """Those of `body` that hold the cells."""
    down: list[str]
    across: list[str]
    """A label for each row, and for each of `columns`. Those without one are left out."""
    labels: tuple[int, ...] = ()
    """The columns that label the rows."""
    sides: tuple[str, str] | None = None
    """The titles of the two sides, if the rows and the columns are two kinds of node."""

    def noted(self, *remarks: Remark) -> "Grid":
        return replace(self, body=self.body.noted(*remarks))


@lru_cache(maxsize=2**16)
def label_key(label: str) -> str:
    """R rewrites the titles of columns: 7 becomes X7 or V7, and a space becomes a dot."""
    return re.sub(
        r"^[xv](?=\d)", "", re.sub(r"\W", ".", unicodedata.normalize("NFKC", label).casefold())
    )


def is_cell(text: str) -> bool:
    """Whether `text` could stand inside a matrix."""
    return is_number(text) or is_gap(text) or text.lower() in TICKS or text.lower() in UNTICKED


def grid_edges(grid: Grid, options: ReadOptions) -> Edges:
    body = grid.body
    note = "The table is read as a matrix. If it is a list of edges, set layout to 'list'."
    mode = Doubt("mode", settled={"two_mode": grid.sides is not None})
    account = Account.of(body, "matrix").noted(note, mode)
    account = replace(account, columns={body.labels[place]: "label" for place in grid.labels})
    with accounting(account):
        return cell_edges(_cells(grid, account, options), options)


def _cells(grid: Grid, account: Account, options: ReadOptions) -> Edges:
    body = grid.body
    cells = end_to_end(body.columns[column] for column in grid.columns)
    used = np.flatnonzero(filled(cells) & ~among(cells, ["0"]))
    texts, (column, row) = cells.take(used), np.divmod(used, len(body))
    values, notes = _values(texts, body, options)
    if totals := _totals(grid, row, column, values):
        notes.append(f"Left out the totals, {listed(sorted(totals))}.")
    names, second, of_row, of_column = _nodes(grid, totals)
    source, target = of_row[row], of_column[column]
    inside, marks = (source >= 0) & (target >= 0), np.isnan(values)
    found = encode(texts.filter(marks))[1]

    def place(cell: int) -> str:
        return f"{body.place(row[cell])}, column {quoted(grid.across[column[cell]])}"

    def example(some: Bools) -> str:
        return quoted(texts[int(some.argmax())].as_py())

    unlabelled = (np.array(grid.down) == "")[row] != (np.array(grid.across) == "")[column]
    if (stray := unlabelled & (values > 0) & (np.maximum(source, target) >= 0)).any():
        text = (
            f"Left out {counted(int(stray.sum()), 'cell')} in a row or column without a label, "
            f"first {example(stray)} in {body.place(row[stray.argmax()])}."
        )
        notes.append(Doubt("layout", text, settled=MATRIX))
    withheld = inside & marks & (source != target)
    if (wrong := withheld & ~among(texts, filter(is_gap, found))).any():
        text = f"In {place(int(wrong.argmax()))}, {example(wrong)} is not a number."
        raise ReadError(f"{text} Put a count there, or leave the cell empty.")
    if (own := inside & marks & (source == target)).any():
        notes.append(
            f"Read {counted(int(own.sum()), 'mark')} such as {example(own)} on the diagonal "
            "as no interaction."
        )
    small = among(texts, filter(is_small, found))
    if withheld.any():
        text = f"Found {counted(int(withheld.sum()), 'withheld or missing cell')}, such as {example(withheld)}."
        # R fills the pairs that never met with NA when it makes a matrix of a list.
        no_zeros = len(used) >= len(cells) - len(body) * (second is None) and not small.any()
        unsure = options.unobserved and no_zeros and withheld.sum() > inside.sum() / 4
        text += " No cell is 0, so they may mean that a pair never met." * bool(unsure)
        notes.append(Doubt("count", text, ({"unobserved": False},), MATRIX) if unsure else text)
    edges = Edges(names, source, target, values, place, account.noted(*notes), small=small)
    return replace(edges.take(inside), second=second, side_titles=grid.sides or PLAIN_TITLES)


def _values(texts: Column, body: Table, options: ReadOptions) -> tuple[Floats, list[Remark]]:
    values, notes = read_counts(texts, body, options)
    if np.isnan(values).all():
        lower = pc.utf8_lower(texts)
        values = np.select([among(lower, TICKS), among(lower, UNTICKED)], [1.0, 0.0], np.nan)
        if (values == 1).any():
            notes = (f"Each {quoted(texts[int((values == 1).argmax())].as_py())} counts 1.",)
    return np.where(among(texts, DASHES), 0, values), list(notes)


def _nodes(grid: Grid, aside: set[str]) -> tuple[list[str], Bools | None, Ints, Ints]:
    """The names, which of them are on a second side, and the node of each row and column."""
    if grid.sides is not None:
        first, of_row = _coded(grid.down, aside, grid.body)
        other, of_column = _coded(grid.across, aside, grid.body)
        of_column[of_column >= 0] += len(first)
        return first + other, np.repeat([False, True], [len(first), len(other)]), of_row, of_column
    for labels in (grid.down, grid.across):
        if twice := [
            label for label, n in Counter(labels).items() if n > 1 and label not in {"", *aside}
        ]:
            raise ReadError(f"The matrix has the label {quoted(twice[0])} twice. Rename one.")
    names, codes = _coded([*grid.down, *grid.across], aside, grid.body)
    # A lower triangle without its diagonal has the first node only among its columns.
    if codes[len(grid.down)] > codes[: len(grid.down)].max():
        names, codes = _coded([*grid.across, *grid.down], aside, grid.body)
        codes = np.roll(codes, len(grid.down))
    return names, None, codes[: len(grid.down)], codes[len(grid.down) :]


def _coded(labels: list[str], aside: set[str], body: Table) -> tuple[list[str], Ints]:
    """The nodes among `labels`, and the place of each label among them, or -1."""
    names = list(dict.fromkeys(label for label in labels if label and label not in aside))
    plain, merged, _ = tidied(names, np.tile(np.arange(len(names)), 2), body)
    node = dict(zip(names, merged.tolist(), strict=False))
    return plain, np.array([node.get(label, -1) for label in labels])


def _totals(grid: Grid, row: Ints, column: Ints, values: Floats) -> set[str]:
    """The labels of the rows and columns that add up the others, by their name or their sums."""
    counts = np.clip(np.nan_to_num(values), -1e100, 1e100)
    named, sums, corner = set[str](), set[str](), counts > 0
    for labels, position, other in ((grid.down, row, column), (grid.across, column, row)):
        largest = int(np.bincount(position, counts, 1).argmax())
        own, label = position == largest, labels[largest]
        # In a sparse matrix of ones, a row may equal the sum of the others by chance.
        adds_up = counts.max(initial=0) > 1 and len(np.unique(position[counts > 0])) > 2
        adds_up = adds_up and np.allclose(np.bincount(other, np.where(own, -counts, counts)), 0)
        # A node may be called All, so that label has to prove itself, as any unknown one has.
        edge = {*labels[:2], *list(filter(None, labels))[-3:]}
        named |= {text for text in edge if vocabulary.names_total(text) and text.lower() != "all"}
        one_sided = len(labels) > 4 and (label in grid.down) != (label in grid.across)
        named |= {label} if adds_up and (one_sided or vocabulary.names_total(label)) else set()
        sums, corner = sums | {label}, corner & own & adds_up
    # Two totals meet in a corner that is not empty, as the centre of a star's diagonal is.
    return (named | sums if corner.any() else named) - {""}
