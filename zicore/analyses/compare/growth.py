"""How a network fills up as its interactions arrive (the paper's figure 1B)."""

from typing import Any

import numpy as np
import pandas as pd

from zicore._types import Floats, Ints
from zicore.network import Network
from zicore.network.times import events_of

STEPS = 50


def arrivals(network: Network) -> tuple[Ints, Floats]:
    """The step at which each link first appears, and the edges that each step adds.

    The steps, 0 … STEPS − 1, hold equal shares of the distinct time stamps.
    """
    events, space = events_of(network), network.space
    stamps, rank = np.unique(events.time, return_inverse=True)
    kept = space.with_edges(events)
    step = (((rank + 1) * STEPS - 1) // len(stamps))[kept]
    links, rows = space.key(*network.linked[:2]), space.key(events.source, events.target)
    first = np.full(network.links, STEPS)
    np.minimum.at(first, np.searchsorted(links, rows[kept]), step)
    return first, np.bincount(step, events.count[kept], STEPS).astype(float)


def random_density(edges_per_pair: Any) -> Any:
    """The d of G(N,p) at this ρ."""
    return -np.expm1(-edges_per_pair)


def growth(network: Network) -> pd.DataFrame:
    """By share of the time stamps: ρ, d, and the d of G(N,p), all with the final N."""
    first, edges = arrivals(network)
    per_pair = np.cumsum(edges) / network.pairs
    return pd.DataFrame(
        {
            "edges_per_pair": per_pair,
            "density": np.cumsum(np.bincount(first, minlength=STEPS)) / network.pairs,
            "random_density": random_density(per_pair),
        },
        index=pd.Index(np.arange(1, STEPS + 1) / STEPS, name="share_of_time"),
    )
