"""The four structure measures of one network. Gap, clustering and paths ignore direction."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Floats, Ints
from zicore.network import Network

MEASURES = ("spectral_gap", "clustering", "path_length", "excess_kurtosis")
TITLES = dict(
    zip(MEASURES, ("Spectral gap", "Clustering", "Path length", "Excess kurtosis"), strict=True)
)
MEANINGS = (
    "The spectral gap is how fast something diffuses through the network. Clustering is how often "
    "two neighbours of a node are linked. Path length is the mean number of hops between two "
    "nodes. Excess kurtosis is how much a few pairs dominate the counts."
)

ALL_SOURCES_UP_TO = 4_096
"""Nodes with links. Past this, path length is estimated from `SAMPLED_SOURCES` of them."""
SAMPLED_SOURCES = 256

_DENSE = 48  # one pair in so many is a link, and rows of bits beat lists
_LANCZOS_WORK = 3_000_000_000  # entries visited, after which the gap is given as a bound


@dataclass(frozen=True)
class Measured:
    values: Floats
    """In the order of `MEASURES`; NaN where one is undefined."""
    path_error: float | None
    """The standard error of a sampled path length."""
    gap_settled: bool

    def to_dict(self) -> dict[str, float | None]:
        return by_measure(self.values)


def by_measure(values: Floats) -> dict[str, float | None]:
    """Numbers keyed by measure, with None for one that is undefined."""
    pairs = zip(MEASURES, values.tolist(), strict=True)
    return {measure: value if np.isfinite(value) else None for measure, value in pairs}


def measure_network(network: Network, seed: int = 0) -> Measured:
    links = network.linked.source, network.linked.target, network.linked.count
    return measure(network.nodes, network.pairs, *links, generator(seed), tolerance=1e-8)


def measure(
    nodes: int,
    pairs: int,
    source: Ints,
    target: Ints,
    count: Ints,
    random: np.random.Generator,
    tolerance: float,
) -> Measured:
    """The measures of these links. `tolerance` bounds the gap's relative error."""
    from zicore.diagnostics import kernels

    # One signature for every caller, so that the kernels are compiled once.
    links = (np.require(array, np.int64, ["C", "W"]) for array in (source, target, count))
    start, other, weight = kernels.adjacency(nodes, *links)
    kurtosis = excess_kurtosis(count, pairs)
    if not len(other):
        return Measured(np.array([np.nan, 0.0, np.nan, kurtosis]), None, True)

    members = np.sort(kernels.largest_component(start, other))
    most_steps = max(300, min(_LANCZOS_WORK // (len(other) + 4 * nodes), 10 * len(members)))
    gap, settled = kernels.spectral_gap(start, other, weight, members, tolerance, most_steps)

    sources, error = np.flatnonzero(np.diff(start)), None
    if sampled := len(sources) > ALL_SOURCES_UP_TO:
        sources = random.choice(sources, SAMPLED_SOURCES, replace=False)
    if nodes * nodes < _DENSE * len(other):
        rows = kernels.bit_rows(start, other)
        clustering = kernels.clustering_by_bits(start, other, rows)
        hops, reached = kernels.distances_by_bits(rows, sources)
    else:
        clustering = kernels.clustering(start, other)
        hops, reached = kernels.distances(start, other, sources)
    path = hops.sum() / reached.sum()
    if sampled:
        error = float(np.std(hops - path * reached, ddof=1) / reached.mean() / len(sources) ** 0.5)
    return Measured(np.array([gap, clustering, path, kurtosis]), error, settled)


def excess_kurtosis(count: Ints, pairs: int) -> float:
    """Of the counts of all pairs, zeros included; NaN where they are all equal."""
    mean, zeros = count.sum(dtype=float) / pairs, pairs - len(count)
    squares = (count - mean) ** 2
    second = squares.sum() + zeros * mean**2
    fourth = (squares * squares).sum() + zeros * mean**4
    return float(pairs * fourth / second**2 - 3) if second > 0 else np.nan


def summary(network: Network) -> dict[str, object]:
    """The network's row in the paper's table of datasets, ready for JSON."""
    kurtosis = excess_kurtosis(network.linked.count, network.pairs)
    keys = ("nodes", "links", "edges", "loops", "directed", "density", "edges_per_pair")
    return {key: getattr(network, key) for key in keys} | {
        "excess_kurtosis": kurtosis if np.isfinite(kurtosis) else None,
        "two_mode": network.two_mode,
        "sides": network.sides and [len(side) for side in network.sides],
        "pairs": network.pairs,
        "doubts": list(network.doubts),
        "notes": list(network.notes),
    }


def summary_row(network: Network) -> pd.DataFrame:
    """The same numbers as a table of one row, under titles in words."""
    numbers = summary(network)
    words = {
        "nodes": "Nodes N",
        "links": "Links M",
        "edges": "Edges m",
        "density": "Density d",
        "edges_per_pair": "Edges per pair ρ",
        "excess_kurtosis": "Excess kurtosis",
    }
    return pd.DataFrame([{title: numbers[key] for key, title in words.items()}])
