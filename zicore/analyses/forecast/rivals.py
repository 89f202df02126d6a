"""What the paper's two models forecast, if their fitted rates went on unchanged."""

from typing import NamedTuple

import numpy as np

from zicore._seeds import generator
from zicore._types import Floats
from zicore.analyses.forecast.split import Split
from zicore.models.fitted import FittedModel
from zicore.models.fitting import fit_all
from zicore.network import Network, NodePairs

MODELS = ("dcsbm", "zi-dcsbm")
SURE = 0.9
"""Past this chance, zi-DCSBM counts as sure that an empty pair is an extra zero."""

_MOST_PAIRS = 300_000
_STREAM = 2


class Rivals(NamedTuple):
    """The two models, fitted to the earlier part of a network with Leiden's blocks."""

    new_links: dict[str, Floats]
    """By model, at each of the efforts that were asked for."""
    never: int
    """The empty pairs that zi-DCSBM was sure were extra zeros."""
    never_met: int
    """Those of them that met later."""


def rivals_of(split: Split, efforts: Floats, seed: int) -> Rivals:
    """Past 300,000 pairs, the numbers are estimates from a sample of the empty ones."""
    network = split.earlier.untimed
    fits = fit_all(network, MODELS, "leiden", seed=seed)
    pairs = _empty_pairs(network, generator(seed, _STREAM))
    weight = (network.pairs - network.links) / max(len(pairs[0]), 1)
    never = fits["zi-dcsbm"].fitted.structural(*pairs) > SURE
    return Rivals(
        {name: weight * _new_links(fit.fitted, pairs, efforts) for name, fit in fits.items()},
        round(weight * int(never.sum())),
        round(weight * int(split.met(*pairs)[never].sum())),
    )


def _new_links(model: FittedModel, empty: NodePairs, efforts: Floats) -> Floats:
    """Σ P(no extra zero | empty) (1 − exp(−λ (k − 1))), where the mean count is q λ."""
    structural = model.structural(*empty)
    q = 1 - structural * (1 - model.at_least(*empty, 1))
    rate = np.divide(model.expected(*empty), q, out=np.zeros(len(q)), where=q > 0)
    return np.array([-((1 - structural) * np.expm1(rate * (1 - k))).sum() for k in efforts])


def _empty_pairs(network: Network, random: np.random.Generator) -> NodePairs:
    space = network.space
    if space.possible <= _MOST_PAIRS:
        source, target = space.all_pairs()
    else:
        source = random.integers(space.first_side or space.nodes, size=_MOST_PAIRS)
        target = random.integers(space.first_side, space.nodes, size=_MOST_PAIRS)
    empty = space.has(source, target) & (network.counts_of(source, target) == 0)
    return source[empty], target[empty]
