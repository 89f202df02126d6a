"""Rows that give each pair both ways, which an undirected network must not count twice."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from zicore._types import Bools, Floats
from zicore._words import counted
from zicore.errors import ReadError
from zicore.network.links import Links

_EQUAL_FOR_EACH_TYPO = 4
"""Separate counts of the two ways are hardly ever equal in four pairs out of five."""
_TYPOS_AMONG_ONES = 2
"""Ties that count 1 are often returned, so among them only this many may lack their mirror."""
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
        if 1000 < len(sample.source) < len(source) and not mirror_of(names, sample).found:
            return Mirror()
    cells = sparse.csr_array((count, (source, target)), (len(names), len(names)))
    differing = sparse.triu(cells != cells.T, 1).tocoo()
    upper = sparse.triu(cells, 1)
    equal = (upper - upper.multiply(differing)).data
    equal = equal[equal > 0]
    found = len(equal) >= max(1, _EQUAL_FOR_EACH_TYPO * differing.nnz) and (
        differing.nnz <= _TYPOS_AMONG_ONES or np.median(equal) > 1
    )
    if not found and chosen is None:
        return Mirror()
    lead = (cells - cells.T)[source, target]
    once = (lead > 0) | ((lead == 0) & (source <= target))
    if not differing.nnz:
        note = (
            "Every pair is given both ways with the same count, and is counted once. "
            "To add the two, set mirrored to 'sum'."
        )
        return Mirror(found, once, note)
    if chosen:
        note = "Where a pair is given both ways, only the way with the larger count is kept."
        return Mirror(found, once, note)
    one, other = differing.row[0], differing.col[0]
    doubt = (
        f"The counts are the same both ways, except in {counted(differing.nnz, 'pair')}: "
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
    if not np.array_equal(*(np.array(way)[:, np.lexsort(way)] for way in ways)):
        return ""
    return (
        "Every row is also given the other way at the same time, and the two are added. "
        "Set mirrored to 'once' if they are one event, or else to 'sum'."
    )
