"""Which pairs have met by when, in the data and in a random network."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._arrays import positions
from zicore._seeds import generator
from zicore._types import Ints
from zicore._words import percent
from zicore.analyses.compare.growth import STEPS, arrivals, growth, random_density
from zicore.models.blocks.leiden import leiden_blocks
from zicore.models.blocks.partition import block_order
from zicore.network import Network

_MOST_NODES = 420  # that the film shows

NEVER = STEPS + 1


@dataclass(frozen=True, eq=False)
class Filling:
    """For each pair of the nodes shown, the step from 1 on at which it first met, or `NEVER`."""

    real: Ints
    random: Ints
    density: float
    random_density: float
    curve: pd.DataFrame | None
    """None for a network without times, whose pairs all meet at the last step."""
    note: str
    """What a two-mode network's rows and columns are, and how many nodes are shown if not all."""

    @property
    def verdict(self) -> str:
        """What all the edges after the first half did to the density."""
        if self.curve is None:
            return ""
        share = self.curve["edges_per_pair"] / self.curve["edges_per_pair"].max()
        half = self.curve.assign(share=share)[share >= 0.5].iloc[0]
        return (
            f"After {percent(half['share'])} of the edges, {percent(half['density'])} of real "
            "pairs have met, and "
            f"{percent(min(half['random_density'], 0.999))} of random ones. All the other edges "
            f"take the real network to {percent(self.density)}."
        )


def filling(network: Network, seed: int) -> Filling:
    order = block_order(network, leiden_blocks(network, seed=seed))
    second = network.space.second[order]
    rows = order[~second][:_MOST_NODES]
    columns = order[second][:_MOST_NODES] if network.two_mode else rows
    curve = None if network.time_span is None else growth(network)
    first = np.full(network.links, STEPS) if curve is None else arrivals(network)[0] + 1
    space, shape = network.space, (len(rows), len(columns))
    ends = np.repeat(rows, len(columns)), np.tile(columns, len(rows))
    keys, pair = np.unique(space.key(*ends), return_inverse=True)
    real = np.append(first, NEVER)[positions(space.key(*network.linked[:2]), keys)][pair]

    # A pair of G(N,p) is linked once ρ passes its own exponential waiting time.
    per_pair = np.full(STEPS, network.edges_per_pair) if curve is None else curve["edges_per_pair"]
    random = 1 + np.searchsorted(per_pair, generator(seed).exponential(size=len(keys)))
    random = np.where(space.has(*ends), random[pair], NEVER)
    by_chance = min(random_density(network.edges_per_pair), 0.999)  # it never links all
    note = ""
    if network.two_mode:
        note += " Each row is one {}, and each column one {}.".format(*network.side_titles)
    if (shown := len(np.union1d(rows, columns))) < network.nodes:
        note += f" The squares show {shown:,} nodes of the largest groups."
    return Filling(
        real.reshape(shape), random.reshape(shape), network.density, by_chance, curve, note
    )
