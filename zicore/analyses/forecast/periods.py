"""A network's edges in the order in which they came: periods, and links against effort.

Effort is a multiple of the network's edges, so 0.5 is half of them and 2 is twice as many.
"""

from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from zicore._types import Floats, Ints
from zicore.network import Network
from zicore.network.links import Events

MOST_AT_ONE_TIME = 2 / 3
"""If a single time holds a larger share of the edges, the times say too little to be used."""


class Log(NamedTuple):
    """The timed rows in order of time. `link` is a position in the network's links."""

    time: Floats
    link: Ints
    edges: Ints

    def periods(self, count: int) -> Ints:
        """Each row's period, of `count` that hold about equally many edges.

        Rows of the same time stay together, so some periods may be empty.
        """
        moment = np.cumsum(np.diff(self.time, prepend=self.time[0]) > 0)
        edges = np.bincount(moment, self.edges)
        middle = (np.cumsum(edges) - edges / 2) / edges.sum()
        return np.asarray(middle[moment] * count, np.int64)


_logs: WeakKeyDictionary[Network, Log | None] = WeakKeyDictionary()  # sorting is most of the work


def log_of(network: Network) -> Log | None:
    """None for a network without times, or with nearly all of its edges at one time."""
    if network.events is not None and network not in _logs:
        _logs[network] = _sorted_log(network, network.events)
    return _logs.get(network)


def _sorted_log(network: Network, events: Events) -> Log | None:
    space = network.space
    rows = np.flatnonzero(space.with_edges(events))
    rows = rows[np.argsort(events.time[rows], kind="stable")]
    time, edges = events.time[rows], events.count[rows]
    at_one_time = np.add.reduceat(edges, np.flatnonzero(np.diff(time, prepend=-np.inf)))
    if at_one_time.max() > MOST_AT_ONE_TIME * edges.sum():
        return None
    keys = space.key(network.linked.source, network.linked.target)
    link = pd.Index(keys).get_indexer(pd.Index(space.key(events.source, events.target)[rows]))
    return Log(time, link, edges)


def observed_links(network: Network, efforts: Floats) -> Floats:
    """The links that had been seen at each effort from 0 to 1.

    With times this is what happened. Without, it is the mean over keeping each edge at random
    with the chance k, which is Σ 1 − (1 − k)^count over the links.
    """
    if (log := log_of(network)) is None:
        counts, links = np.unique(network.linked.count, return_counts=True)
        return np.asarray((1 - (1 - efforts[:, None]) ** counts) @ links)
    is_first = ~pd.Index(log.link).duplicated()
    last_of_its_time = np.diff(log.time, append=np.inf) > 0
    edges, links = (np.append(0, np.cumsum(one)[last_of_its_time]) for one in (log.edges, is_first))
    return np.asarray(np.interp(efforts, edges / edges[-1], links))


def without_loops(network: Network) -> Network:
    """The same network, in which no node can meet itself."""
    if not network.with_loops:
        return network
    space = replace(network.space, loops=False, unobserved=np.zeros(0, np.int64))
    kept = network.linked.source != network.linked.target
    space = space.without(*network.space.from_keys(network.space.unobserved))
    return replace(network, space=space, linked=network.linked.take(kept))
