"""What is known about pairs besides their counts: distances, kinship, hours watched together."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from zicore._arrays import positions
from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.network.links import Links
from zicore.network.names import as_name
from zicore.network.space import NodePairs, PairSpace

_NO_TEXT = ("", "NA")
_NO_NUMBER = (*_NO_TEXT, "N/A", "NAN", "NULL", "NONE", "-", ".", "?")
# Such as #DIV/0!, #N/A, #¡VALOR!, #NV, ##### and Err:502, in a spreadsheet's own language.
_ERROR = re.compile(r"#[^a-z#]{3,12}[!?]|#N[./]?[ABDV]|#{3,}|Err:\d{3}")
_MOST_SLIPS = 0.1
"""With more text than this share of its numbers, a column holds categories, such as 1, 2, other."""


@dataclass(frozen=True, eq=False)
class PairColumn:
    """One column of a table of pairs. A pair that it does not list has no value."""

    keys: Ints
    """Sorted, in the network's pair space."""
    values: Floats
    levels: tuple[str, ...] = ()
    """For a column of text, the categories that `values` number."""
    fault: str = ""
    """Why it cannot be used. This is said only if it is asked for."""

    def at(self, keys: Ints) -> Floats:
        """NaN for a pair without a value."""
        return np.append(self.values, np.nan)[positions(self.keys, keys)]

    def among(
        self, nodes: Ints, old: PairSpace, new: PairSpace, left_out: Iterable[str] = ()
    ) -> PairColumn:
        """The same for a network of just these nodes, with nothing about the names `left_out`."""
        source, target = (positions(nodes, end) for end in old.from_keys(self.keys))
        kept = (source >= 0) & (target >= 0)
        values, levels, fault = self.values[kept], self.levels, self.fault
        if levels:
            used, codes = np.unique(values, return_inverse=True)
            values, levels = codes.astype(float), tuple(levels[int(code)] for code in used)
        if any(repr(name) in fault for name in left_out):
            fault = (
                "This column of the table of pairs has a bad cell, or two values for one pair. "
                "Use it on the whole network to see which."
            )
        return PairColumn(new.key(source[kept], target[kept]), values, levels, fault)


def is_spreadsheet_error(text: str) -> bool:
    return _ERROR.fullmatch(text) is not None


def coded(column: Any) -> tuple[Floats, tuple[str, ...]]:
    """A column as numbers, or if it is text as numbered levels. A gap or an error value is NaN."""
    numbers, texts, is_word = _parsed(column)
    if not is_word.any():
        return numbers, ()
    level, levels = pd.factorize(texts.mask(texts.isin(_NO_TEXT)), sort=True)
    return np.where(level < 0, np.nan, level), tuple(levels)


def bad_cells(column: Any) -> Bools:
    """The few cells that hold text in a column of numbers, as a slip of the finger leaves them."""
    numbers, _, is_word = _parsed(column)
    known = np.isfinite(numbers).sum()
    return is_word & bool(is_word.sum() <= max(_MOST_SLIPS * known, known > 1))


def _parsed(column: Any) -> tuple[Floats, pd.Series[str], Bools]:
    """Each cell as a number and as text, and whether it is neither a number nor a gap."""
    column = pd.Series(column)
    if column.dtype.kind in "biuf":
        return column.to_numpy(float, na_value=np.nan), column, np.zeros(len(column), bool)
    code, distinct = pd.factorize(column)
    # A missing value has the code −1, and so takes the last text.
    texts = pd.Series([*(as_name(value).strip() for value in distinct), ""], dtype=object)
    texts = texts.mask(texts.map(is_spreadsheet_error), "").str.normalize("NFC")
    numbers = pd.to_numeric(texts, errors="coerce").to_numpy(float)
    is_word = ~(np.isfinite(numbers) | texts.str.upper().isin(_NO_NUMBER).to_numpy())
    return numbers[code], texts.take(code), is_word[code]


def pair_columns(
    frame: pd.DataFrame, names: Sequence[str], titles: Sequence[str], space: PairSpace, links: Links
) -> tuple[dict[str, PairColumn], list[str]]:
    """The columns of a list or matrix of pairs, and notes on what was left out or filled in."""
    if not isinstance(frame, pd.DataFrame):
        raise ReadError(
            f"The table of pairs is a {type(frame).__name__}. Give a pandas DataFrame, or read a "
            "file with read_network(…, pair_table=FILE)."
        )
    place = {name: node for node, name in enumerate(names)}
    ends, frame = _ends_and_rest(frame, place, titles)
    source, target = (
        _nodes(end, place, titles[side] if space.two_mode else None)
        for side, end in enumerate(ends)
    )
    notes, known = [], (source >= 0) & (target >= 0)
    if not known.any():
        raise ReadError(
            f"The names in the table of pairs, such as {as_name(ends[0].iloc[0])!r} and "
            f"{as_name(ends[1].iloc[0])!r}, match no node of the network, whose names are such as "
            f"{names[0]!r}. Name the nodes alike in both, in the table's first two columns."
        )
    if not known.all():
        # Notes are saved, and the names in these rows may be of people whom a filter left out.
        unnamed = np.setdiff1d(np.arange(len(names)), [source, target])
        notes.append(
            f"Left out {counted(int((~known).sum()), 'row')} of the table of pairs, with a name "
            "that matches no node."
            + "".join(f" No row names {names[node]!r} as it is spelt here." for node in unnamed[:1])
        )
    rows = np.flatnonzero(known & space.allows(source, target))
    if _one_way(space, (source[rows], target[rows]), links):
        notes.append("The table of pairs gives each pair one way, so its values hold both ways.")
        source, target = np.append(source, target), np.append(target, source)
        rows = np.append(rows, rows + len(frame))
    keys = space.key(source[rows], target[rows])
    rows = rows[np.argsort(keys, kind="stable")]
    keys, columns = np.sort(keys), {}

    def pair(row: int) -> str:
        return f"{names[source[row]]!r} and {names[target[row]]!r}"

    for title, cells in frame.items():
        column = cells.iloc[rows % len(frame)]
        bad = bad_cells(column)
        values, levels = coded(column.mask(bad))
        given = np.flatnonzero(~np.isnan(values))
        again = np.diff(keys[given], prepend=-1) == 0
        differs = again & ~np.isclose(values[given], np.roll(values[given], 1), atol=0)
        fault = ""
        if bad.any():
            fault = (
                f"The table of pairs gives {pair(rows[bad][0])} the text {column[bad].iloc[0]!r} "
                f"among the numbers of {title!r}. Write a plain number, or leave the cell empty."
            )
            notes.append(fault)
        elif differs.any():
            fault = (
                f"The table of pairs gives {pair(rows[given[differs][0]])} two different values "
                f"of {title!r}. Keep one row for each pair, or read the network as directed if "
                "the two ways differ."
            )
        given = given[~again]
        columns[str(title)] = PairColumn(keys[given], values[given], levels, fault)
    return columns, notes


def _ends_and_rest(
    frame: pd.DataFrame, place: dict[str, int], titles: Sequence[str]
) -> tuple[list[pd.Series[Any]], pd.DataFrame]:
    """A matrix is laid out as a list. A list's ends are its index, or two of its columns."""
    labels = [as_name(title) for title in frame.columns]
    if frame.index.nlevels == 2:
        frame = frame.reset_index()
    elif 2 * sum(title in place or f"{titles[1]} {title}" in place for title in labels) > len(
        labels
    ):
        row, column = np.divmod(np.arange(frame.size), frame.shape[1])
        values = pd.Series(frame.to_numpy().ravel()).infer_objects()
        ends = [pd.Series(frame.index[row]), pd.Series(frame.columns[column])]
        return ends, pd.DataFrame({frame.attrs.get("name", "value"): values})
    frame = frame.set_axis([str(title) for title in frame.columns], axis=1)
    if frame.shape[1] < 3 or frame.columns.has_duplicates or frame.empty:
        raise ReadError(
            "A table of pairs needs rows, two columns of names and at least one of values, each "
            "with a title of its own. A matrix needs the nodes' names on its rows and columns."
        )
    lower = {title.lower(): title for title in frame.columns}
    named = [lower[word] for word in ("source", "target") if word in lower]
    both = named if len(named) == 2 else list(frame.columns[:2])
    return [frame[title] for title in both], frame.drop(columns=both)


def _nodes(end: pd.Series[Any], place: dict[str, int], title: str | None) -> Ints:
    """Each name's node, or −1. Sides that share names have their titles before them."""
    code, distinct = pd.factorize(end)
    names = [as_name(value) for value in distinct]
    found = [place.get(name, place.get(f"{title} {name}", -1) if title else -1) for name in names]
    return np.array([*found, -1])[code]


def _one_way(space: PairSpace, pairs: NodePairs, links: Links) -> bool:
    """Whether a directed network's table has no pair both ways, and is no mere list of links."""
    source, target = pairs
    if not space.directed:
        return False
    keys, back = space.key(source, target), space.key(target, source)[source != target]
    return not np.isin(back, keys).any() and not np.isin(keys, space.key(*links[:2])).all()
