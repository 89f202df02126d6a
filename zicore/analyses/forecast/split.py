"""Hiding a part of a network's edges, so that a forecast can be checked against them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from zicore._arrays import distinct, positions
from zicore._types import Bools, Floats, Ints
from zicore.analyses.forecast.periods import log_of, observed_links
from zicore.network import Links, Network
from zicore.network.links import Events
from zicore.network.subsets import of_rows


@dataclass(frozen=True, eq=False)
class Split:
    """`earlier` knows nothing of the hidden edges, not even the nodes that only they have."""

    whole: Network
    earlier: Network
    nodes: Ints
    """The position in `whole` of each node of `earlier`."""

    @property
    def effort(self) -> float:
        return self.whole.edges / self.earlier.edges

    def met(self, source: Ints, target: Ints) -> Bools:
        """Which of these pairs of `earlier` are links in the end."""
        return self.whole.counts_of(self.nodes[source], self.nodes[target]) > 0

    @property
    def new_among_known(self) -> int:
        known = np.isin(np.array(self.whole.linked[:2]), self.nodes, kind="table")
        return int(known.all(axis=0).sum()) - self.earlier.links

    def links_at(self, efforts: Floats) -> Floats:
        """The links that had been seen, at efforts from 0 to `effort`."""
        if self.earlier.events is not None:
            return observed_links(self.whole, efforts / self.effort)
        space, (source, target, _) = self.whole.space, self.earlier.linked
        seen = space.key(self.nodes[source], self.nodes[target])
        is_new = positions(seen, space.key(*self.whole.linked[:2])) < 0
        counts, links = np.unique(self.whole.linked.count[is_new], return_counts=True)
        still_hidden = np.clip((self.effort - efforts) / (self.effort - 1), 0, 1)
        new = (1 - still_hidden[:, None] ** counts) @ links
        return np.asarray(observed_links(self.earlier, np.minimum(efforts, 1)) + new)


def split_in_time(network: Network, until: float | None = None) -> Split | None:
    """Keep the rows up to a time; by default the one that comes closest to half of the edges.

    None if that leaves nothing hidden, or too few distinct times to forecast from.
    """
    if (log := log_of(network)) is None:
        return None
    if until is None:
        ends = np.flatnonzero(np.diff(log.time))
        until = log.time[ends[np.abs(np.cumsum(log.edges)[ends] - network.edges / 2).argmin()]]
    if not log.time[0] <= until < log.time[-1]:
        return None
    rows = log.time <= until
    split = _keeping(network, log.link[rows], log.edges[rows], log.time[rows])
    return None if log_of(split.earlier) is None else split


def split_at_random(network: Network, random: np.random.Generator, share: float) -> Split | None:
    """Keep each edge with the chance `share`. None if that keeps all or none."""
    edges = random.binomial(network.linked.count, share)
    if not 0 < edges.sum() < network.edges:
        return None
    return _keeping(network, np.flatnonzero(edges), edges[edges > 0])


def _keeping(network: Network, link: Ints, edges: Ints, times: Floats | None = None) -> Split:
    source, target = (end[link] for end in network.linked[:2])
    rows: Links | Events = Links(source, target, edges)
    if times is not None and network.events is not None:
        rows = Events(times, source, target, edges, network.events.dated)
    return Split(network, of_rows(network.bare, rows), distinct(np.append(source, target)))
