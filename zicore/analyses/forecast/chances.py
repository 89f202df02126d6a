"""Which empty pairs will meet: the latent model's chances, corrected for what came lately.

A pair's log odds of meeting are a weighted sum of three predictors, plus the one constant that
makes the chances add up to the forecast total.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logit

from zicore._seeds import generator
from zicore._types import Floats, Ints, Progress
from zicore.analyses.forecast.periods import Log, log_of, without_loops
from zicore.models.fitting import refusal
from zicore.network import Network

ALL_PAIRS_UP_TO = 2_000_000
"""Empty pairs. Past this, only the likeliest are listed, and a sample stands for the rest."""

# The weights of the predictors, near those that fit real networks best. The latent model's odds
# hold only in part for what comes later, and less so in a log, where who meets whom drifts.
_LATENT_IN_A_LOG, _LATENT, _RECENT, _OTHER_WAY = 0.5, 0.75, 0.3, 1.0
_LIKELY_AND_SAMPLED = 600_000
_STREAM = 1


class Chances(NamedTuple):
    """The `listed` empty pairs, likeliest first, followed by any sample of the others."""

    source: Ints
    target: Ints
    score: Floats
    """The log odds of meeting, less a constant."""
    listed: int
    sample_weight: float
    """The number of unlisted pairs that each sampled one stands for."""

    def shift_for(self, links: float) -> float:
        """The constant which, added to all scores, makes so many links expected."""
        score = self.score
        weight = np.where(np.arange(len(score)) < self.listed, 1.0, self.sample_weight)
        share = links / weight.sum()
        if not 1e-15 < share < 1 - 1e-12:
            return np.inf if share > 0.5 else -np.inf
        ends = logit(share) - score.max() - 1, logit(share) - score.min() + 1
        return float(brentq(lambda shift: (weight * expit(score + shift)).sum() - links, *ends))


def why_no_pairs(network: Network) -> str:
    """The reason why the empty pairs cannot be ranked; empty if they can."""
    if not refusal("latent", without_loops(network)):
        return ""
    return (
        "This network gets the totals alone. It is too large for the latent model, which ranks "
        "the empty pairs."
    )


def chances_of(network: Network, seed: int, progress: Progress) -> Chances:
    """Fit the latent model, and score each empty pair."""
    from zicore.models.latent.model import LatentModel  # loads numba
    from zicore.models.latent.pairs import Cover

    model = LatentModel.estimated(network.bare, None, seed, progress)
    place, random = np.argsort(model.order), generator(seed, _STREAM)
    empty = model.space.without(*(place[end] for end in network.linked[:2]))
    most = ALL_PAIRS_UP_TO if empty.size <= ALL_PAIRS_UP_TO else _LIKELY_AND_SAMPLED
    lists = Cover.of(empty, model.posterior.centre, most, random).weighted(random)
    source, target = model.order[np.concatenate([pairs for pairs, _ in lists], axis=1)]
    if not network.directed:
        source, target = np.minimum(source, target), np.maximum(source, target)

    chance, log = model.at_least(source, target, 1), log_of(network)
    score = (_LATENT_IN_A_LOG if log else _LATENT) * logit(np.clip(chance, 1e-12, 1 - 1e-12))
    score += _OTHER_WAY * (network.counts_of(target, source) > 0)
    if log:
        recent = _recent_activity(network, log)
        score += _RECENT * (recent[source] + recent[target])
    listed, order = len(lists[0][0][0]), np.arange(len(score))
    order[:listed] = np.argsort(-score[:listed], kind="stable")
    source, target = (end[order].astype(np.int32) for end in (source, target))
    return Chances(source, target, score[order], listed, lists[-1][1])


def _recent_activity(network: Network, log: Log) -> Floats:
    """By node, the logarithm of its links in the last quarter over what is usual for its links."""
    quarter, is_recent = log.periods(4), np.zeros(network.links, bool)
    is_recent[log.link[quarter == quarter[-1]]] = True
    ends = np.array(network.linked[:2])
    recent, neighbours = (
        np.bincount(some.ravel(), minlength=network.nodes) for some in (ends[:, is_recent], ends)
    )
    return np.asarray(np.log((recent + 1) / (neighbours * is_recent.mean() + 1)))
