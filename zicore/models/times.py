"""Times for a realisation: each drawn link borrows those of a real link of about its count.

That keeps the bursts, nights and weekends of the log. Times that are scattered at random would
let an outbreak grow up to three times too large.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zicore._arrays import positions, spans
from zicore._types import Floats, Ints
from zicore.network import Links, Network
from zicore.network.links import Events
from zicore.network.times import events_of

_CANDIDATES = 8  # real links of a similar count, of which each drawn link takes one
_PERIODS = 16  # of equally many rows, by which a node's active times are told


class Log(NamedTuple):
    """A network's timed rows, in order of link and then of time."""

    rows: Events
    first_row: Ints
    """By link, and one past the last."""
    edges_before: Ints
    """By row, and one past the last."""
    period: Ints
    """By row."""
    activity: Floats
    """By node and period: its share of that node's rows."""


class Loans(NamedTuple):
    """The times of some links.

    Edge k of a link with c edges takes the time of edge ⌊(k + phase) C / c⌋ of its lender, which
    has C. So the lender's times are thinned or repeated evenly.
    """

    lender: Ints
    phase: Floats


def log_of(network: Network) -> Log:
    events, nodes, key = events_of(network), network.nodes, network.space.key
    link = positions(key(*network.linked[:2]), key(events.source, events.target))
    used = np.flatnonzero((link >= 0) & (events.count > 0))
    used = used[np.lexsort((events.time[used], link[used]))]
    rows = events.take(used)
    borders = np.quantile(rows.time, np.arange(1, _PERIODS) / _PERIODS)
    period = np.searchsorted(borders, rows.time)
    cells = np.concatenate([rows.source, rows.target]) * np.int64(_PERIODS) + np.tile(period, 2)
    # A tenth of a row in each period leaves a chance to meet at times when a node was not seen.
    activity = np.bincount(cells, minlength=nodes * _PERIODS).reshape(nodes, _PERIODS) + 0.1
    return Log(
        rows,
        np.searchsorted(link[used], np.arange(network.links + 1)),
        np.append(0, np.cumsum(rows.count, dtype=np.int64)),
        period,
        activity / activity.sum(axis=1, keepdims=True),
    )


def own_times(log: Log) -> Loans:
    """Those of the real links themselves."""
    links = len(log.first_row) - 1
    return Loans(np.arange(links), np.full(links, 0.5))


def borrow(log: Log, links: Links, random: np.random.Generator) -> Loans:
    """A lender is likelier the more active the drawn link's two nodes were at its times."""
    counts = np.diff(log.edges_before[log.first_row])
    order = np.argsort(counts, kind="stable")
    low, high = (np.searchsorted(counts[order], links.count, side) for side in ("left", "right"))
    wider = np.maximum(_CANDIDATES - (high - low), 0) // 2
    low, high = np.maximum(low - wider, 0), np.minimum(high + wider, len(counts))
    shape = _CANDIDATES, len(low)
    candidate = order[(low + random.random(shape) * (high - low)).astype(int)]
    start, stop = log.first_row[candidate], log.first_row[candidate + 1]
    period = log.period[(start + random.random(shape) * (stop - start)).astype(int)]
    weight = np.cumsum(log.activity[links.source, period] * log.activity[links.target, period], 0)
    chosen = (weight < random.random(len(low)) * weight[-1]).sum(axis=0)
    return Loans(candidate[chosen, np.arange(len(low))], random.random(len(low)))


def timed_rows(log: Log, links: Links, random: np.random.Generator) -> Events:
    """The edges of these links with borrowed times, in order of time."""
    lender, phase = borrow(log, links, random)
    start, stop = log.first_row[lender], log.first_row[lender + 1]
    link, place = spans(stop - start)
    row = start[link] + place
    first, last = log.edges_before[start][link], log.edges_before[stop][link]
    before, after = (
        np.ceil((edges - first) / (last - first) * links.count[link] - phase[link]).astype(np.int64)
        for edges in (log.edges_before[row], log.edges_before[row + 1])
    )
    source, target, _ = links.take(link)
    rows = replace(
        log.rows.take(row), source=source, target=target, count=after - before, part=None
    )
    kept = np.flatnonzero(rows.count)
    return rows.take(kept[np.argsort(rows.time[kept], kind="stable")])
