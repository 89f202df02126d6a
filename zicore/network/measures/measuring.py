"""The structure measures of one network. Gap, clustering and paths ignore direction."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Floats, Ints
from zicore.network import Links, Network, PairSpace
from zicore.network.measures.further import further_measures, further_names

ALL_TITLES = {
    "spectral_gap": "Spectral gap",
    "clustering": "Clustering",
    "path_length": "Path length",
    "excess_kurtosis": "Excess kurtosis",
    "links": "Links",
    "neighbour_spread": "Spread of neighbours",
    "spreading": "Outbreak size",
    "reciprocity": "Reciprocity",
    "nestedness": "Nestedness",
    "shared_links": "Links shared with data",
}
MEASURES = tuple(ALL_TITLES)[:4]
"""The paper's, and the default."""
TITLES = {name: ALL_TITLES[name] for name in MEASURES}

_MEANINGS = {
    "spectral_gap": "The spectral gap is how fast something diffuses through the network.",
    "clustering": "Clustering is how often two neighbours of a node are linked.",
    "path_length": "Path length is the mean number of hops between two nodes.",
    "excess_kurtosis": "Excess kurtosis is how much a few pairs dominate the counts.",
    "links": "Links are the pairs with at least one edge.",
    "neighbour_spread": "The spread of neighbours is how much their number varies by node.",
    "spreading": "Outbreak size is the share of nodes that a cold reaches in three rounds.",
    "reciprocity": "Reciprocity is the share of links that are returned.",
    "nestedness": "Nestedness is how far nodes with few partners keep to those of nodes with many.",
    "shared_links": "Links shared with data is the share of a realisation's links that are real.",
}
_SQUARES = "Clustering is how often a path of three links closes into a square."
MEANINGS = " ".join(_MEANINGS[name] for name in MEASURES)

ALL_SOURCES_UP_TO = 4_096
"""Nodes with links. Past this, path length is estimated from `SAMPLED_SOURCES` of them."""
SAMPLED_SOURCES = 256

_DENSE = 48  # one pair in so many is a link, and rows of bits beat lists
_LANCZOS_WORK = 3_000_000_000  # entries visited, after which the gap is given as a bound


class _Effort(NamedTuple):
    gap_tolerance: float
    """A bound on the gap's relative error, which is about its square."""
    outbreaks: int


_OF_DATA, _OF_REALISATION = _Effort(1e-8, 40_000), _Effort(1e-3, 200)


@dataclass(frozen=True)
class Measured:
    names: tuple[str, ...]
    values: Floats
    """NaN where one is undefined."""
    path_error: float | None = None
    """The standard error of a sampled path length."""
    gap_settled: bool = True

    def to_dict(self) -> dict[str, float | None]:
        return by_measure(self.names, self.values)


def by_measure(names: Iterable[str], values: Floats) -> dict[str, float | None]:
    """Numbers keyed by measure, with None for one that is undefined."""
    pairs = zip(names, values.tolist(), strict=True)
    return {measure: value if np.isfinite(value) else None for measure, value in pairs}


def meanings(network: Network, names: Iterable[str] = MEASURES) -> str:
    """A sentence for each of these measures, as it is taken on this kind of network."""
    words = _MEANINGS | ({"clustering": _SQUARES} if network.two_mode else {})
    return " ".join(words[name] for name in names)


def measure_network(network: Network, seed: int = 0, measures: str = "default") -> Measured:
    return _measure(network, network.linked, generator(seed), measures, _OF_DATA)


def measure_realisation(
    network: Network, links: Links, random: np.random.Generator, measures: str
) -> Measured:
    """Less exactly than the data, since the errors average out over realisations."""
    return _measure(network, links, random, measures, _OF_REALISATION)


def _measure(
    network: Network, links: Links, random: np.random.Generator, measures: str, effort: _Effort
) -> Measured:
    found = _paper_measures(network.space, links, random, effort.gap_tolerance)
    if measures == "default":
        return found
    further = further_measures(network, links, effort.outbreaks, random)
    names = (*found.names, *further_names(network))
    return replace(found, names=names, values=np.append(found.values, further))


def _paper_measures(
    space: PairSpace, links: Links, random: np.random.Generator, tolerance: float
) -> Measured:
    from zicore.network.measures import kernels

    # One signature for every caller, so that the kernels are compiled once.
    nodes, arrays = space.nodes, (np.require(array, np.int64, ["C", "W"]) for array in links)
    start, other, weight = kernels.adjacency(nodes, *arrays)
    kurtosis = excess_kurtosis(links.count, space.size)
    if not len(other):
        return Measured(MEASURES, np.array([np.nan, 0.0, np.nan, kurtosis]))

    members = np.sort(kernels.largest_component(start, other))
    most_steps = max(300, min(_LANCZOS_WORK // (len(other) + 4 * nodes), 10 * len(members)))
    gap, settled = kernels.spectral_gap(start, other, weight, members, tolerance, most_steps)

    sources, error = np.flatnonzero(np.diff(start)), None
    if sampled := len(sources) > ALL_SOURCES_UP_TO:
        sources = random.choice(sources, SAMPLED_SOURCES, replace=False)
    rows = kernels.bit_rows(start, other) if nodes * nodes < _DENSE * len(other) else None
    if space.two_mode:
        clustering = kernels.square_clustering(start, other)
    elif rows is None:
        clustering = kernels.clustering(start, other)
    else:
        clustering = kernels.clustering_by_bits(start, other, rows)
    if rows is None:
        hops, reached = kernels.distances(start, other, sources)
    else:
        hops, reached = kernels.distances_by_bits(rows, sources)
    path = hops.sum() / reached.sum()
    if sampled:
        error = float(np.std(hops - path * reached, ddof=1) / reached.mean() / len(sources) ** 0.5)
    return Measured(MEASURES, np.array([gap, clustering, path, kurtosis]), error, settled)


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
