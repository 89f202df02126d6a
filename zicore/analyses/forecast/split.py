"""Hiding a part of a network's edges, so that a forecast can be checked against them."""

from typing import NamedTuple

import numpy as np

from zicore._arrays import distinct
from zicore._types import Bools, Floats, Ints
from zicore.analyses.forecast.periods import log_of, observed_links
from zicore.network import Links, Network
from zicore.network.links import Events
from zicore.network.subsets import of_rows


class Split(NamedTuple):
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
    def coverage(self) -> float:
        """The share of the hidden edges that fell on the links of `earlier`."""
        seen = self.earlier.edges
        in_the_end = self.whole.counts_of(*self.nodes[np.array(self.earlier.linked[:2])]).sum()
        return float(in_the_end - seen) / (self.whole.edges - seen)

    def links_at(self, efforts: Floats) -> Floats:
        """The links that had been seen, at efforts from 0 to `effort`.

        Without times this is the mean over random orders, drawn through what the cut really kept.
        """
        whole = self.whole.untimed if self.earlier.events is None else self.whole
        links = observed_links(whole, np.append(efforts, 1) / self.effort)
        return np.interp(
            links[:-1], [0, links[-1], whole.links], [0, self.earlier.links, whole.links]
        )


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
