"""The pairs that a model finds hardest to believe, as rows of `Fit.predict`."""

import numpy as np
import pandas as pd

from zicore._types import Floats
from zicore.models.prediction import prediction
from zicore.models.result import Fit
from zicore.network import NodePairs

ALL_NODES_UP_TO = 1_500
"""Past this, missing pairs are sought among this many nodes of highest degree."""


def missing_pairs(fit: Fit, most: int = 10) -> pd.DataFrame:
    """Empty pairs of which the model expects more than one edge, the highest expectation first.

    Among equals, as under a model without degrees, the pairs of the busiest nodes come first.
    """
    network, degree = fit.network, fit.network.degree
    sides = np.split(np.arange(network.nodes), [network.space.first_side] * network.two_mode)
    share = ALL_NODES_UP_TO if network.nodes <= ALL_NODES_UP_TO else ALL_NODES_UP_TO // len(sides)
    busiest = [side[np.argsort(-degree[side], kind="stable")[:share]] for side in sides]
    source, target = network.space.all_pairs(np.concatenate(busiest))
    expected = fit.fitted.expected(source, target)
    kept = (network.counts_of(source, target) == 0) & (expected > 1)
    source, target = source[kept], target[kept]
    return _first(fit, (source, target), most, -expected[kept], -degree[source] * degree[target])


def excessive_pairs(fit: Fit, most: int = 10) -> pd.DataFrame:
    """Links with more edges than the model expects, the lowest `p_value` first."""
    source, target, count = fit.network.linked
    kept = count > np.maximum(fit.fitted.expected(source, target), 1.0)
    links = source[kept], target[kept], count[kept]
    # Where the tail underflows, the count's own probability still tells the pairs apart.
    keys = fit.fitted.at_least(*links), fit.fitted.log_probability(*links)
    return _first(fit, links[:2], most, *keys)


def _first(fit: Fit, pairs: NodePairs, most: int, *keys: Floats) -> pd.DataFrame:
    chosen = np.lexsort(keys[::-1])[:most]
    return prediction(fit.network, fit.fitted, (pairs[0][chosen], pairs[1][chosen]))
