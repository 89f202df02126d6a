"""The structure measures of one network. Gap, clustering and paths ignore direction."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Floats
from zicore.errors import ZicoreError
from zicore.network import Links, Network, with_links
from zicore.network.measures import formulas
from zicore.network.measures.formulas import Graph

Chosen: TypeAlias = str | Callable[[Network], Any]
"""A measure's key, or a user's own function."""
Measures: TypeAlias = Chosen | Iterable[Chosen]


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
    "assortativity": Measure(
        "Assortativity",
        "Assortativity is how far linked nodes have similar numbers of neighbours. Near 0, its "
        "percentages are large and say little.",
        formulas.assortativity,
    ),
    "degeneracy": Measure(
        "Degeneracy",
        "Degeneracy is the largest k for which some nodes all have k neighbours among themselves.",
        lambda graph: graph.kernels.degeneracy(*graph.rows),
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


def meanings(network: Network, names: Iterable[Chosen] = MEASURES) -> str:
    """A sentence for each of these measures, as it is taken on this kind of network."""
    return " ".join(
        _SQUARES if network.two_mode and name == "clustering" else _KNOWN[name].meaning
        for name in names
        if isinstance(name, str)
    )


def name_of(measure: Chosen) -> str:
    return getattr(measure, "__name__", str(measure))


def title_of(measure: Chosen) -> str:
    return ALL_TITLES.get(name_of(measure), name_of(measure))


def in_words(name: str) -> str:
    """A measure as a sentence names it."""
    return ALL_TITLES[name].lower() if name in ALL_TITLES else name


def chosen_measures(network: Network, measures: Measures) -> tuple[Chosen, ...]:
    """What `measures` stands for. "all" is all that apply to this kind of network."""
    applies = {
        "spreading": not network.two_mode,
        "reciprocity": network.directed,
        "nestedness": network.two_mode,
    }
    keys = tuple(name for name in _KNOWN if applies.get(name, True))
    if isinstance(measures, str):
        sets = {"default": MEASURES, "all": keys}
        measures = sets.get(measures) or map(str.strip, measures.split(","))
    chosen = tuple(dict.fromkeys(measures if isinstance(measures, Iterable) else [measures]))
    if unknown := [one for one in chosen if one not in keys and not callable(one)]:
        raise ZicoreError(
            f"There is no measure {unknown[0]!r} for this kind of network. Use default or all, or "
            f"choose among {', '.join(keys)}."
        )
    if not 0 < len(set(map(name_of, chosen))) == len(chosen):
        raise ZicoreError("Give at least one measure, and each function a __name__ of its own.")
    return chosen


def measure_network(network: Network, seed: int = 0, measures: Measures = "default") -> Measured:
    return measure_realisation(network, network.linked, generator(seed), measures, exact=True)


def measure_realisation(
    network: Network,
    links: Links,
    random: np.random.Generator,
    measures: Measures,
    exact: bool = False,
) -> Measured:
    """Less exactly than the data, since the errors average out over realisations."""
    chosen, graph = chosen_measures(network, measures), Graph(network, links, random, exact)
    values = [
        _KNOWN[one].of(graph) if isinstance(one, str) else _call(one, graph) for one in chosen
    ]
    return Measured(tuple(map(name_of, chosen)), np.array(values, float), graph.notes)


def _call(function: Callable[[Network], Any], graph: Graph) -> float:
    """None, like any number that is not finite, stands for undefined."""
    try:
        value = function(with_links(graph.network, *graph.links))
        return float(value) if value is not None and np.isfinite(value) else np.nan
    except Exception as error:
        raise ZicoreError(
            f"The measure {name_of(function)} gave no number for "
            f"{'the data' if graph.exact else 'a realisation'}: {error!r}. Let it return None "
            "where it is undefined."
        ) from error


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
