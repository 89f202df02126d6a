"""The structure measures of one network. Gap, clustering and paths ignore direction."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Floats
from zicore.errors import ZicoreError
from zicore.network import Links, Network
from zicore.network.measures import formulas
from zicore.network.measures.formulas import Graph


class Measure(NamedTuple):
    title: str
    meaning: str
    of: Callable[[Graph], float]


_KNOWN = {
    "spectral_gap": Measure(
        "Spectral gap",
        "The spectral gap is how fast something diffuses through the network.",
        formulas.spectral_gap,
    ),
    "clustering": Measure(
        "Clustering",
        "Clustering is how often two neighbours of a node are linked.",
        formulas.clustering,
    ),
    "path_length": Measure(
        "Path length",
        "Path length is the mean number of hops between two nodes.",
        formulas.path_length,
    ),
    "excess_kurtosis": Measure(
        "Excess kurtosis",
        "Excess kurtosis is how much a few pairs dominate the counts.",
        lambda graph: formulas.excess_kurtosis(graph.links.count, graph.space.size),
    ),
    "links": Measure(
        "Links",
        "Links are the pairs with at least one edge.",
        lambda graph: len(graph.links.count),
    ),
    "neighbour_spread": Measure(
        "Spread of neighbours",
        "The spread of neighbours is how much their number varies by node.",
        formulas.neighbour_spread,
    ),
    "spreading": Measure(
        "Outbreak size",
        "Outbreak size is the share of nodes that a cold reaches in three rounds. It ignores the "
        "times of the contacts.",
        formulas.spreading,
    ),
    "reciprocity": Measure(
        "Reciprocity", "Reciprocity is the share of links that are returned.", formulas.reciprocity
    ),
    "nestedness": Measure(
        "Nestedness",
        "Nestedness is how far nodes with few partners keep to those of nodes with many.",
        formulas.nestedness,
    ),
    "shared_links": Measure(
        "Links shared with data",
        "Links shared with data is the share of a realisation's links that are real.",
        formulas.shared_links,
    ),
}
ALL_TITLES = {name: measure.title for name, measure in _KNOWN.items()}
MEASURES = tuple(_KNOWN)[:4]
"""The paper's, and the default."""

_SQUARES = "Clustering is how often a path of three links closes into a square."


class Measured(NamedTuple):
    names: tuple[str, ...]
    values: Floats
    """NaN where one is undefined."""
    notes: list[str]
    """On each value that is approximate."""

    def to_dict(self) -> dict[str, float | None]:
        return by_measure(self.names, self.values)


def by_measure(names: Iterable[str], values: Iterable[float]) -> dict[str, float | None]:
    """Numbers keyed by measure, with None for one that is undefined."""
    pairs = zip(names, values, strict=True)
    return {name: float(value) if np.isfinite(value) else None for name, value in pairs}


def meanings(network: Network, names: Iterable[str] = MEASURES) -> str:
    """A sentence for each of these measures, as it is taken on this kind of network."""
    return " ".join(
        _SQUARES if network.two_mode and name == "clustering" else _KNOWN[name].meaning
        for name in names
    )


def chosen_measures(network: Network, measures: str | Iterable[str]) -> tuple[str, ...]:
    """The keys that `measures` stands for. "all" is all that apply to this kind of network."""
    applies = {
        "spreading": not network.two_mode,
        "reciprocity": network.directed,
        "nestedness": network.two_mode,
    }
    if measures == "all":
        return tuple(name for name in _KNOWN if applies.get(name, True))
    if isinstance(measures, tuple):
        return measures
    if measures != "default":
        raise ZicoreError(f"There is no set of measures {measures!r}. Use default or all.")
    return MEASURES


def measure_network(
    network: Network, seed: int = 0, measures: str | Iterable[str] = "default"
) -> Measured:
    return measure_realisation(network, network.linked, generator(seed), measures, exact=True)


def measure_realisation(
    network: Network,
    links: Links,
    random: np.random.Generator,
    measures: str | Iterable[str],
    exact: bool = False,
) -> Measured:
    """Less exactly than the data, since the errors average out over realisations."""
    names, graph = chosen_measures(network, measures), Graph(network, links, random, exact)
    return Measured(names, np.array([_KNOWN[name].of(graph) for name in names], float), graph.notes)


def summary(network: Network) -> dict[str, object]:
    """The network's row in the paper's table of datasets, ready for JSON."""
    kurtosis = formulas.excess_kurtosis(network.linked.count, network.pairs)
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
    words = {
        "nodes": "Nodes N",
        "links": "Links M",
        "edges": "Edges m",
        "density": "Density d",
        "edges_per_pair": "Edges per pair ρ",
        "excess_kurtosis": "Excess kurtosis",
    }
    return pd.DataFrame([summary(network)])[list(words)].rename(columns=words)
