"""Reads the cells of a matrix that has been found in a table."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.account import Account, accounting
from zicore.readers.columns import among, encode, end_to_end
from zicore.readers.edges import Edges, cell_edges
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Choice, Doubt
from zicore.readers.table import Table
from zicore.readers.tables.names import tidied
from zicore.readers.text.numbers import DASHES, as_number, is_gap, is_number, is_small, read_counts
from zicore.readers.wording import listed, quoted

MATRIX: Choice = {"layout": "matrix"}
TWO_MODE: Choice = MATRIX | {"two_mode": True}

_TICKS = re.compile(r"x|true|yes|y|ja|oui|sí|sim|present|p|✓|✔|\+", re.IGNORECASE)
_UNTICKED = re.compile(r"false|no|n|nein|nee|non|não|absent|(?-i:A)", re.IGNORECASE)


class Grid(NamedTuple):
    """The cells of a matrix, cut out of their table, and the labels of its rows and columns."""

    body: Table
    """The rows below the header, under its titles."""
    columns: Sequence[int]
    """Those of `body` that hold the cells."""
    down: list[str]
    across: list[str]
    """A label for each row, and for each of `columns`."""
    labels: tuple[int, ...]
    """The columns that label the rows."""
    sides: tuple[str, str] | None = None
    """The titles of the two sides, if the rows and the columns are two kinds of node."""


@lru_cache(maxsize=2**16)
def label_key(label: str) -> str:
    """R rewrites the titles of columns: 7 becomes X7 or V7, and a space becomes a dot."""
    return re.sub(
        r"^[xv](?=\d)", "", re.sub(r"\W", ".", unicodedata.normalize("NFKC", label).casefold())
    )


def is_cell(text: str) -> bool:
    """Whether `text` could stand inside a matrix."""
    return bool(
        is_number(text) or is_gap(text) or _TICKS.fullmatch(text) or _UNTICKED.fullmatch(text)
    )


def parsed(table: Table) -> tuple[Floats, Bools]:
    """For each column and row, roughly the number in the cell, and whether it holds a word."""
    codes, texts = encode(*table.columns)
    numbers = np.clip([as_number(text.replace(",", ".")) for text in texts], -1e100, 1e100)
    codes = codes.reshape(-1, len(table))
    return numbers[codes], ~np.array(list(map(is_cell, texts)))[codes]


def grid_edges(grid: Grid, options: ReadOptions) -> Edges:
    account = Account.of(grid.body, "matrix").noted(
        "The table is read as a matrix. If it is a list of edges, set layout to 'list'.",
        Doubt("mode", settled={"two_mode": grid.sides is not None}),
    )
    account = replace(account, columns={grid.body.labels[place]: "label" for place in grid.labels})
    with accounting(account):
        return cell_edges(_cells(grid, account, options), options)


def _cells(grid: Grid, account: Account, options: ReadOptions) -> Edges:
    body = grid.body
    cells = end_to_end(body.columns[column] for column in grid.columns)
    used = np.flatnonzero(~among(cells, ["", "0", *DASHES]))
    texts, (column, row) = cells.take(used), np.divmod(used, len(body))
    values, notes = read_counts(texts, body, options)
    words = encode(texts.filter(np.isnan(values)))[1]
    if np.isnan(values).all():  # In a matrix without numbers, a tick counts 1.
        values[among(texts, filter(_TICKS.fullmatch, words))] = 1
        values[among(texts, filter(_UNTICKED.fullmatch, words))] = 0
        notes = (f"Each {listed(filter(_TICKS.fullmatch, words))} counts 1.",)
    if totals := _totals(grid, row, column, values):
        notes += (f"Left out the totals, {listed(sorted(totals))}.",)
    names, second, of_row, of_column = _nodes(grid, totals)
    source, target = of_row[row], of_column[column]
    inside = (source >= 0) & (target >= 0)

    def place(cell: int) -> str:
        return f"{body.place(row[cell])}, column {quoted(grid.across[column[cell]])}"

    def example(some: Bools) -> str:
        return quoted(texts[int(some.argmax())].as_py())

    withheld = inside & np.isnan(values) & (source != target)
    if (wrong := withheld & ~among(texts, filter(is_gap, words))).any():
        text = f"In {place(int(wrong.argmax()))}, {example(wrong)} is not a number."
        raise ReadError(f"{text} Put a count there, or leave the cell empty.")
    if (own := inside & np.isnan(values) & (source == target)).any():
        found = f"{counted(own.sum(), 'mark')} such as {example(own)}"
        notes += (f"Read {found} on the diagonal as no interaction.",)
    small = among(texts, filter(is_small, words))
    if withheld.any():
        found = counted(withheld.sum(), "withheld or missing cell")
        text = f"Found {found}, such as {example(withheld)}."
        notes += (text,)
        # R fills the pairs that never met with NA when it makes a matrix of a list.
        no_zeros = len(used) >= len(cells) - len(body) * (second is None) and not small.any()
        if options.unobserved and no_zeros and withheld.sum() > inside.sum() / 4:
            text += " No cell is 0, so they may mean that a pair never met."
            notes += (Doubt("count", text, ({"unobserved": False},), MATRIX),)
    edges = Edges(names, source, target, values, place, account.noted(*notes), small=small)
    return replace(edges.take(inside), second=second, side_titles=grid.sides or edges.side_titles)


def _nodes(grid: Grid, aside: set[str]) -> tuple[list[str], Bools | None, Ints, Ints]:
    """The names, which of them are on a second side, and the node of each row and column or -1."""

    def coded(*labels: str) -> dict[str, str]:
        names = [label for label in dict.fromkeys(labels) if label and label not in aside]
        plain, codes, _ = tidied(names, np.tile(np.arange(len(names)), 2), grid.body)
        return {name: plain[code] for name, code in zip(names, codes, strict=False)}

    if grid.sides:
        sides = coded(*grid.down), coded(*grid.across)
    else:
        # A lower triangle without its diagonal has the first node only among its columns.
        sides = (
            coded(*grid.across[: grid.across[0] not in grid.down], *grid.down, *grid.across),
        ) * 2
    nodes: dict[tuple[str, bool], int] = {}
    keys = [
        {t: (name, bool(side and grid.sides)) for t, name in sides[side].items()} for side in (0, 1)
    ]
    places = [{t: nodes.setdefault(key, len(nodes)) for t, key in side.items()} for side in keys]
    second = np.array([side for _, side in nodes]) if grid.sides else None
    of_row = np.array([places[0].get(label, -1) for label in grid.down])
    of_column = np.array([places[1].get(label, -1) for label in grid.across])
    return [name for name, _ in nodes], second, of_row, of_column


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
        named |= {
            t for t in labels[:2] + labels[-3:] if vocabulary.names_total(t) and t.lower() != "all"
        }
        one_sided = len(labels) > 4 and (label in grid.down) != (label in grid.across)
        named |= {label} if adds_up and (one_sided or vocabulary.names_total(label)) else set()
        sums, corner = sums | {label}, corner & own & adds_up
    # Two totals meet in a corner that is not empty, as the centre of a star's diagonal is.
    return named | sums if corner.any() else named
