"""Thinning a network to a given number of edges, in a way that keeps its bursts.

The edges are laid out in order of time, with the last joined to the first, and a *stretch* is a run
of them. A stretch of a long log is like a short log, however long its bursts last, which single
edges drawn at random are not. Edges of the same time, and all edges of a network without times,
come in random order.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
import pandas as pd

from zicore._types import Floats, Ints
from zicore.analyses.forecast.periods import Log

PERIODS = 16
"""A stretch starts at each of so many periods of equally many edges."""

Stretch: TypeAlias = tuple[int, ...]
"""Places in the list that `cut_up` gives: 2p is the start of period p, and 2p + 1 its rest."""

_MOST_EXACT = 10**9  # edges, the limit of NumPy's draw without replacement


def cut_up(log: Log, edges: int, random: np.random.Generator) -> tuple[list[Log], int]:
    """Two pieces for each period, and how many periods a stretch of `edges` fills.

    Those periods and the first piece of the next make up the stretch, to within rounding.
    """
    period = int(log.edges.sum()) / PERIODS
    filled = int(edges / period + 1e-9)
    starts = np.arange(PERIODS) * period
    cuts = np.append(np.column_stack([starts, starts + edges - filled * period]), PERIODS * period)
    return list(_pieces(log, np.diff(np.rint(cuts)).clip(0).astype(np.int64), random)), filled


def stretches(filled: int, left_out: int | None = None) -> list[Stretch]:
    """The stretch from each period on, in a log that lacks the period `left_out`."""
    kept = [piece for piece in range(2 * PERIODS) if piece // 2 != left_out]
    length = min(2 * filled + 1, len(kept))
    return [tuple((kept + kept)[first : first + length]) for first in range(0, len(kept), 2)]


def joined(pieces: list[Log], stretch: Stretch) -> Log:
    return Log(*map(np.concatenate, zip(*(pieces[at] for at in stretch), strict=True)))


def mean_links(log: Log, sizes: Floats) -> Floats:
    """The mean number of links over all stretches of each size.

    A link is missing from the stretches that fit into a gap between two of its edges.
    """
    total, end = log.edges.sum(), pd.Series(log.edges).cumsum()
    by_link = end.groupby(log.link)
    before = by_link.shift().fillna(by_link.transform("max") - total)  # the last joins the first
    gaps, times = np.unique(end - log.edges - before, return_counts=True)
    missing = [np.maximum(gaps - size + 1, 0) @ times / total for size in sizes]
    return np.where(sizes >= 1, by_link.ngroups - np.array(missing), sizes)


def _pieces(log: Log, sizes: Ints, random: np.random.Generator) -> Iterator[Log]:
    """Runs of so many edges each. A cut that falls among the edges of one time is at random."""
    left = log.edges.copy()
    for size in sizes:
        last = log.time.take(np.cumsum(left).searchsorted(size), mode="clip")
        taken, tied = left * (log.time < last), log.time == last
        taken[tied] = _drawn(left[tied], size - taken.sum(), random)
        left -= taken
        rows = np.flatnonzero(taken)
        yield Log(log.time[rows], log.link[rows], taken[rows])


def _drawn(edges: Ints, size: int, random: np.random.Generator) -> Ints:
    total = int(edges.sum())
    if size >= total:
        return edges
    if total >= _MOST_EXACT:
        return random.binomial(edges, size / total)
    return random.multivariate_hypergeometric(edges, size)
