"""Rows that give each pair both ways, which an undirected network must not count twice."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from zicore._types import Bools, Floats
from zicore._words import counted
from zicore.errors import ReadError
from zicore.network.links import Links

_TYPOS, _SHARE_OF_TYPOS = 2, 0.01
"""Typos are few: this many pairs, or this share of them."""
_EQUAL_FOR_EACH_TYPO, _EQUAL_AMONG_ONES = 5, 50
"""Separate counts are hardly ever equal so often. Ties that count 1 are often returned, though."""
_NEARLY = 0.8
"""Where this share of the pairs is equal both ways, adding the two deserves a warning."""
_FEWEST_ROWS = 10
"""In a shorter log, every row may be answered at the same time by chance."""
_SAMPLED_ROWS = 200_000
"""Of a longer list, a share is looked at first, which is much quicker."""


class Mirror(NamedTuple):
    found: bool = False
    """Whether every pair is given both ways with the same count, but for a few typos."""
    once: Bools | None = None
    """The rows that count each pair once; None where the two ways are to be added."""
    note: str = ""
    doubt: str = ""


def mirror_of(
    names: Sequence[str], rows: Links, chosen: str | None = None, times: Floats | None = None
) -> Mirror:
    """How to count these rows without direction. `chosen` is the option `mirrored`.

    Where a pair is counted once, its larger way is kept. A log's rows are separate events, so
    they are added unless "once" is chosen.

    >>> mirror_of("ab", Links(*np.array([[0, 1], [1, 0], [3, 3]]))).once.tolist()
    [True, False]
    """
    if chosen not in (None, "once", "sum"):
        raise ReadError(f"Set mirrored to 'once' or 'sum', not {chosen!r}.")
    source, target, count = rows
    if chosen == "sum":
        return Mirror()
    if chosen is None and times is not None:
        return Mirror(doubt=_given_twice(rows, times))
    if chosen is None and len(source) > _SAMPLED_ROWS:
        # A pair and its reverse have the same sum of ends, so they are sampled together.
        sample = rows.take((source + target) % 64 == 1)
        if 1000 < len(sample.source) < len(source):
            seen = mirror_of(names, sample)
            if not (seen.found or seen.note):
                return seen
    cells = sparse.csr_array((count, (source, target)), (len(names), len(names)))
    differing = sparse.triu(cells != cells.T, 1, "coo")
    pairs, typos = sparse.triu(cells + cells.T, 1).nnz, differing.nnz
    needed = _EQUAL_FOR_EACH_TYPO if cells.max() > 1 else _EQUAL_AMONG_ONES
    found = pairs - typos >= max(1, needed * typos) and typos <= max(
        _TYPOS, _SHARE_OF_TYPOS * pairs
    )
    # Each equal pair fills two cells, and another pair mostly one.
    share = 2 * (pairs - typos) / max(2 * pairs - typos, 1)
    if not found and chosen is None:
        note = (
            f"Warning: the counts are nearly mirrored, with {pairs - typos:,} of {pairs:,} pairs "
            "the same both ways. The two ways are added, which may count interactions twice. To "
            "keep only the larger, set mirrored to 'once'."
        )
        return Mirror(note=note) if share >= _NEARLY else Mirror()
    lead = (cells - cells.T)[source, target]
    once = (lead > 0) | ((lead == 0) & (source <= target))
    if chosen or not typos:
        note = (
            "Where a pair is given both ways, only the way with the larger count is kept."
            if typos
            else "Every pair is given both ways with the same count, and is counted once. "
            "To add the two, set mirrored to 'sum'."
        )
        return Mirror(found, once, note)
    one, other = differing.row[0], differing.col[0]
    doubt = (
        f"The counts are the same both ways, except in {counted(typos, 'pair')}: "
        f"{names[one]!r} to {names[other]!r} is {cells[one, other]:.15g}, but {names[other]!r} to "
        f"{names[one]!r} is {cells[other, one]:.15g}. Each pair is counted once, by its larger "
        "count. Correct the cell, or set mirrored to 'once' to accept that or to 'sum' to add "
        "the two ways, or choose directed."
    )
    return Mirror(found, once, doubt=doubt)


def _given_twice(rows: Links, times: Floats) -> str:
    """The doubt for a log such as a table of matches that has a row for each team."""
    source, target, _ = rows
    if len(source) < _FEWEST_ROWS or source.sum() != target.sum():
        return ""
    ways = (source, target, times), (target, source, times)
    there, back = (np.array(way)[:, np.lexsort(way)] for way in ways)
    if (there != back).any():
        return ""
    return (
        "Every row is also given the other way at the same time, and the two are added. "
        "Set mirrored to 'once' if they are one event, or else to 'sum'."
    )
