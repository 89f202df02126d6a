"""Something spreads, with a chance for each contact, on the data and on realisations."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from zicore._seeds import generator
from zicore._types import Floats, Progress, no_progress
from zicore._words import listing, percent
from zicore.analyses.compare.comparison import Comparison
from zicore.models.family import titles
from zicore.models.fitted import FittedModel
from zicore.network import Links, Network

_LINKS_IN_ALL_RUNS = 2_000_000
_MOST_ROUNDS = 5_000


@dataclass(frozen=True, eq=False)
class Spreading:
    curves: pd.DataFrame
    """By round, the mean share of nodes reached: "observed", and under each model."""
    runs: int
    titles: Mapping[str, str]
    """Of the models."""

    @property
    def verdict(self) -> str:
        """Where the models stand when the data are half-way."""
        observed = self.curves["observed"]
        halfway = (observed.iloc[0] + observed.iloc[-1]) / 2
        place = max(1, int(np.argmax(observed.to_numpy() >= halfway)))
        then, names = self.curves.iloc[place], self.titles
        others = listing([f"{percent(then[key])} under {name}" for key, name in names.items()])
        return (
            f"By round {self.curves.index[place]:,} it has reached {percent(then['observed'])} of "
            f"the nodes in the real network, against {others}."
        )


def spreading(
    comparison: Comparison, chance: float, runs: int = 100, progress: Progress = no_progress
) -> Spreading:
    fits = comparison.fits
    largest = max(comparison.network.links, *(fit.expected_links for fit in fits.values()))
    models, runs = {name: fit.fitted for name, fit in fits.items()}, affordable(runs, largest)
    curves = mean_curves(comparison.network, models, chance, runs, comparison.seed, progress)
    return Spreading(curves, runs, titles(fits))


def affordable(runs: int, links: float) -> int:
    """Fewer runs, on networks of many links."""
    return int(np.clip(_LINKS_IN_ALL_RUNS // links, 4, runs))


def mean_curves(
    network: Network,
    models: Mapping[str, FittedModel],
    chance: float,
    runs: int,
    seed: int,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """In each round every contact happens once more. Each run has a new start and realisation."""
    rounds: dict[str, list[Floats]] = {name: [] for name in ("observed", *models)}
    for run in range(runs):
        progress(run / runs)
        for name, own in rounds.items():
            # The same start for all, and a curve that stays put when another model changes.
            random = generator(seed, run)
            start = int(random.integers(network.nodes))
            links = models[name].draw(random) if name in models else network.linked
            own.append(arrival_rounds(network, links, chance, start, random))

    ordered = {name: np.sort(np.concatenate(own)) for name, own in rounds.items()}
    reached = ordered["observed"][np.isfinite(ordered["observed"])]
    last = int(np.clip(np.quantile(reached, 0.97), 5, _MOST_ROUNDS))
    index = pd.Index(np.unique(np.linspace(0, last, 120).round().astype(int)), name="round")
    curves = {
        name: np.searchsorted(own, index, "right") / len(own) for name, own in ordered.items()
    }
    return pd.DataFrame(curves, index)


def arrival_rounds(
    network: Network,
    links: Links,
    chance: float,
    start: int,
    random: np.random.Generator,
) -> Floats:
    """Each link holds it up for a geometric number of rounds; it arrives by the quickest path."""
    source, target, count = links
    delay = random.geometric(-np.expm1(count * np.log1p(-chance))).astype(float)
    ends = source.astype(np.int32), target.astype(np.int32)
    graph = sparse.csr_array((delay, ends), shape=(network.nodes, network.nodes))
    return np.asarray(csgraph.dijkstra(graph, directed=network.directed, indices=start))
