"""The pairs that a model finds hardest to believe."""

import numpy as np
import pandas as pd

from zicore._types import Floats, Ints
from zicore.models import laws
from zicore.models.expected import log_probabilities, rates_and_q
from zicore.models.held_out import counts_of
from zicore.models.pairs import PairList
from zicore.models.result import Fit

ALL_NODES_UP_TO = 1_500
"""Past this, missing pairs are sought among this many nodes of highest degree."""


def missing_pairs(fit: Fit, most: int = 10) -> pd.DataFrame:
    """Empty pairs whose rate says they should have met, least likely by chance first.

    `chance` is the count law's own probability of a zero, and `structural` the probability,
    given the zero, that the pair could never have met.
    """
    network, pairs, parameters = fit.network, fit._pairs, fit._parameters
    nodes = np.sort(np.argsort(-network.degree, kind="stable")[:ALL_NODES_UP_TO])
    source, target = (nodes[end] for end in np.triu_indices(len(nodes), 1))
    if network.directed:
        source, target = np.append(source, target), np.append(target, source)
    empty = counts_of(network, (source, target)) == 0
    listed = pairs.listed(source[empty], target[empty])
    log_rate, _ = rates_and_q(listed, parameters)
    chosen = _lowest(-log_rate, most)
    listed = listed[chosen[log_rate[chosen] > 0]]

    log_rate, log_q = rates_and_q(listed, parameters)
    zero = log_probabilities(listed, parameters, fit._model.hurdle)
    return _named(fit, listed).assign(
        rate=np.exp(log_rate),
        chance=np.exp(laws.log_zero(np.exp(log_rate), parameters.dispersion)),
        structural=np.minimum(np.abs(np.expm1(log_q)) * np.exp(np.minimum(-zero, 700)), 1.0),
    )


def excessive_pairs(fit: Fit, most: int = 10) -> pd.DataFrame:
    """Links with far more edges than their rate; `chance` is that of so many or more."""
    links, parameters, hurdle = fit._pairs.links, fit._parameters, fit._model.hurdle
    links = links[links.count > np.maximum(np.exp(parameters.log_rate(links)), 1.0)]
    rate = np.exp(parameters.log_rate(links))
    chance = laws.at_least(links.count, rate, parameters.dispersion)
    chance *= np.exp(parameters.log_q(links)) / (laws.chance_of_link(rate, 0.0) if hurdle else 1)
    # Where the tail underflows, the count's own probability still tells the pairs apart.
    own = log_probabilities(links, parameters, hurdle)
    chosen = _lowest(np.where(chance > 1e-300, np.log(np.maximum(chance, 1e-300)), own), most)
    return _named(fit, links[chosen]).assign(
        count=links.count[chosen].astype(int), rate=rate[chosen], chance=chance[chosen]
    )


def _lowest(values: Floats, most: int) -> Ints:
    return np.argsort(values, kind="stable")[:most]


def _named(fit: Fit, listed: PairList) -> pd.DataFrame:
    names = np.array(fit.network.names, object)
    source, target = names[listed.first], names[listed.second - fit._pairs.shift]
    return pd.DataFrame({"source": source, "target": target})
