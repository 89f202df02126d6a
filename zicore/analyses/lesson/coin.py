"""A coin with chance q, then a Poisson count with mean λ (the paper's figure 1A)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from zicore._types import Floats, Ints
from zicore.models.fitting import fit
from zicore.models.laws import POISSON
from zicore.network import Network

_EACH_COUNT_UP_TO = 15
_STEPS = 150  # of each slider, in equal ratios, so that they suit small and large counts alike


@dataclass(frozen=True, eq=False)
class CoinGame:
    lower: Ints
    """Each bin's lowest count, from 1 on; the last bin is open above."""
    observed: "pd.Series[float]"
    """The share of pairs in each bin, after that of the empty pairs."""
    coins: Floats
    dice: Floats
    """The values of q and of λ that the sliders offer."""

    def shares(self, q: float, rate: float) -> "pd.Series[float]":
        """The share of pairs that these settings put in each bin."""
        linked = q * self._die(rate)
        return pd.Series([1 - linked.sum(), *linked], self.observed.index)

    def score(self, q: Any, rate: float) -> Any:
        """How much the bars and the line of the linked pairs overlap, as a percentage.

        It is the area under both, over the area under either, so it is what the eye sees.
        """
        line, bars = np.multiply.outer(q, self._die(rate)), self.observed.to_numpy()[1:]
        return 100 * np.minimum(line, bars).sum(-1) / np.maximum(line, bars).sum(-1)

    def best(self, with_coin: bool = True) -> tuple[float, float]:
        """The q and λ of the highest score that the sliders can reach."""
        coins = self.coins if with_coin else np.ones(1)
        scores = np.array([self.score(coins, rate) for rate in self.dice])
        die, coin = np.unravel_index(scores.argmax(), scores.shape)
        return float(coins[coin]), float(self.dice[die])

    def _die(self, rate: float) -> Floats:
        return -np.diff(POISSON.at_least(self.lower.astype(float), np.array(rate)), append=0.0)


def coin_game(network: Network) -> CoinGame:
    if (most := int(network.linked.count.max())) <= _EACH_COUNT_UP_TO:
        lower, seen = np.arange(1, most + 2), np.bincount(network.linked.count, minlength=most + 2)
        seen[0] = network.pairs - network.links
        labels = pd.Index([*map(str, range(most + 1)), f"{most + 1}+"], name="edges")
        observed = pd.Series(seen / network.pairs, labels)
    else:
        lower = 2 ** np.arange(most.bit_length())
        observed = fit(network, "gnp").count_distribution()["observed"]
    return CoinGame(lower, observed, _steps(network.density / 10, 1), _steps(0.1, 2 * most))


def _steps(low: float, high: float) -> Floats:
    return np.unique([float(f"{value:.2g}") for value in np.geomspace(low, high, _STEPS)])
