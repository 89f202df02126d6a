"""Small array operations that the whole engine shares."""

import numpy as np

from zicore._types import Floats, Ints

_TABLE = 8  # entries for each value; a table up to this size is quicker than a search or a sort


def total(index: Ints, values: Floats, size: int) -> Floats:
    """The sum of `values` for each index from 0 to `size` − 1."""
    return np.bincount(index, values, size).astype(float, copy=False)


def positions(known: Ints, wanted: Ints) -> Ints:
    """Where each wanted value stands in the sorted array `known`, or −1."""
    if not len(known):
        return np.full(len(wanted), -1)
    if known[0] >= 0 and known[-1] < _TABLE * len(wanted):
        table = np.full(known[-1] + 3, -1)
        table[known + 1] = np.arange(len(known))
        return table.take(wanted + 1, mode="clip")
    place = np.minimum(np.searchsorted(known, wanted), len(known) - 1)
    return np.where(known[place] == wanted, place, -1)


def distinct(values: Ints) -> Ints:
    """The sorted distinct values, of which none is negative."""
    if len(values) and values.max() < _TABLE * len(values):
        return np.flatnonzero(np.bincount(values))
    return np.unique(values)


def spans(lengths: Ints) -> tuple[Ints, Ints]:
    """For runs of the given lengths laid end to end: each element's run, and its place in it."""
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (np.cumsum(lengths) - lengths)[run]
