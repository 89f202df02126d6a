"""A coin with chance q, then a Poisson count with mean λ (the paper's figure 1A)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore.models.fitting import fit
from zicore.models.laws import INFLATED, POISSON
from zicore.network import Network

_EACH_COUNT_UP_TO = 15


@dataclass(frozen=True, eq=False)
class CoinGame:
    lower: Ints
    """Each bin's lowest count, from 1 on; the last bin is open above."""
    observed: "pd.Series[float]"
    pairs: Ints
    """How many pairs have each of `counts`, which start with 0."""
    counts: Ints
    best_q: float
    best_rate: float

    @property
    def mean(self) -> float:
        return float(self.pairs @ self.counts / self.pairs.sum())

    def shares(self, q: float, rate: float) -> "pd.Series[float]":
        """The share of pairs that these settings put in each bin."""
        tails = q * POISSON.at_least(self.lower.astype(float), np.array(rate))
        return pd.Series(-np.diff(tails, prepend=1.0, append=0.0), self.observed.index)

    def score(self, q: float, rate: float) -> float:
        """The likelihood for each link, as a percentage of the best that any settings reach."""
        best = self._log_likelihood(self.best_q, self.best_rate)
        return float(
            100 * np.exp(min(self._log_likelihood(q, rate) - best, 0) / self.pairs[1:].sum())
        )

    def _log_likelihood(self, q: float, rate: float) -> float:
        each = INFLATED.log_probability(POISSON, self.counts * 1.0, np.log(rate), np.log(q))
        return float(self.pairs @ each)


def coin_game(network: Network) -> CoinGame:
    best = fit(network, "zi-gnp")
    q, rate = best.block_table()[["q", "rate"]].iloc[0]
    if (most := int(network.linked.count.max())) <= _EACH_COUNT_UP_TO:
        lower, seen = np.arange(1, most + 2), np.bincount(network.linked.count, minlength=most + 2)
        seen[0] = network.pairs - network.links
        labels = pd.Index([*map(str, range(most + 1)), f"{most + 1}+"], name="edges")
        observed = pd.Series(seen / network.pairs, labels)
    else:
        lower, observed = 2 ** np.arange(most.bit_length()), best.count_distribution()["observed"]
    counts, links = np.unique(network.linked.count, return_counts=True)
    pairs = np.append(network.pairs - network.links, links)
    return CoinGame(lower, observed, pairs, np.append(0, counts), q, rate)
