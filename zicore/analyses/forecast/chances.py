"""Which empty pairs will meet: the latent model's chances, corrected by a backtest.

A pair's log odds of meeting are a weighted sum of four predictors, plus the one constant that
makes the chances add up to the forecast total.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logit

from zicore._seeds import generator
from zicore._types import Bools, Floats, Ints, Progress, no_progress, part_of
from zicore._workers import one_blas_thread
from zicore.analyses.forecast.periods import log_of, without_loops
from zicore.models.fitting import refusal
from zicore.models.latent.limits import MOST_LINKS, MOST_NODES
from zicore.network import Network

ALL_PAIRS_UP_TO = 2_000_000
"""Empty pairs. Past this, only the likeliest are listed, and a sample stands for the rest."""
USUAL_WEIGHTS = np.array([0.5, 0.3, 1.0, 0.0])
"""Of the latent log odds, recent activity, a link the other way, and the nodes' neighbours."""

_WEIGHT_SPREADS = np.array([0.3, 0.3, 1.0, 0.3])
_LIKELY_AND_SAMPLED = 600_000
_PAIRS_AT_ONCE = 100_000
_STREAM = 1


@dataclass(frozen=True, eq=False)
class EmptyPairs:
    """The `listed` empty pairs, followed by any sample of the others."""

    source: Ints
    target: Ints
    listed: int
    sample_weight: float
    """The number of unlisted pairs that each sampled one stands for."""

    @property
    def weight(self) -> Floats:
        return np.where(np.arange(len(self.source)) < self.listed, 1.0, self.sample_weight)


@dataclass(frozen=True, eq=False)
class Chances(EmptyPairs):
    score: Floats
    """The log odds of meeting, less a constant. The listed pairs stand likeliest first."""


@dataclass(frozen=True, eq=False)
class Predictors(EmptyPairs):
    table: Floats
    """A row for each pair, in the order of `USUAL_WEIGHTS`."""

    def weighed(self, weights: Floats = USUAL_WEIGHTS) -> Chances:
        score = np.einsum("ps,s->p", self.table, weights)
        order = np.arange(len(score))
        order[: self.listed] = np.argsort(-score[: self.listed], kind="stable")
        source, target = (end[order].astype(np.int32) for end in (self.source, self.target))
        return Chances(source, target, self.listed, self.sample_weight, score[order])

    def learnt_weights(self, met: Bools) -> Floats:
        """Halfway from the usual weights to those that best tell which of these pairs met.

        What held in a log's first half holds only in part in its second.
        """
        if met.all() or not met.any():
            return USUAL_WEIGHTS
        weight = self.weight
        table = np.column_stack([self.table - self.table.mean(axis=0), np.ones(len(met))])
        precision = np.append(_WEIGHT_SPREADS**-2.0, 1e-6)
        with one_blas_thread():
            shift = shift_for(table[:, :-1] @ USUAL_WEIGHTS, weight, float(weight @ met))
            found = usual = np.append(USUAL_WEIGHTS, shift)
            for _ in range(30):  # Newton's method for a logistic regression with a normal prior
                chance = expit(table @ found)
                gradient = (weight * (met - chance)) @ table - precision * (found - usual)
                curvature = (table.T * (weight * chance * (1 - chance))) @ table
                step = np.linalg.solve(curvature + np.diag(precision), gradient)
                found = found + step / max(1, 2 * np.abs(step).max())
                if np.abs(step).max() < 1e-4:
                    break
        return np.asarray((USUAL_WEIGHTS + found[:-1]) / 2)


def why_no_pairs(network: Network) -> str:
    """The reason why the empty pairs cannot be ranked; empty if they can."""
    if not refusal("latent", without_loops(network)):
        return ""
    return (
        "This network gets the totals alone. Ranking its empty pairs takes the latent model, whose "
        f"limits are {MOST_NODES:,} nodes and {MOST_LINKS:,} links."
    )


def predictors_of(network: Network, seed: int, progress: Progress = no_progress) -> Predictors:
    """Fit the latent model, and gather the predictors of each empty pair."""
    from zicore.models.latent.model import LatentModel  # loads numba
    from zicore.models.latent.pairs import Cover

    model = LatentModel.estimated(network.bare, None, seed, part_of(progress, 0, 0.8))
    place, random = np.argsort(model.order), generator(seed, _STREAM)
    empty = model.space.without(*(place[end] for end in network.linked[:2]))
    most = ALL_PAIRS_UP_TO if empty.size <= ALL_PAIRS_UP_TO else _LIKELY_AND_SAMPLED
    lists = Cover.of(empty, model.posterior.centre, most, random).weighted(random)
    source, target = model.order[np.concatenate([pairs for pairs, _ in lists], axis=1)]
    if not network.directed:
        source, target = np.minimum(source, target), np.maximum(source, target)

    chance = np.empty(len(source))
    for start in range(0, len(source), _PAIRS_AT_ONCE):
        progress(0.8 + 0.2 * start / len(source))
        some = slice(start, start + _PAIRS_AT_ONCE)
        chance[some] = model.at_least(source[some], target[some], 1)
    neighbours = _by_node(network, np.ones(network.links, bool))
    recent = _recent_activity(network, neighbours)
    table = np.column_stack(
        [
            logit(np.clip(chance, 1e-12, 1 - 1e-12)),
            recent[source] + recent[target],
            network.counts_of(target, source) > 0,
            np.log1p(neighbours[source] * neighbours[target]),
        ]
    )
    return Predictors(source, target, len(lists[0][0][0]), lists[-1][1], table)


def _recent_activity(network: Network, neighbours: Floats) -> Floats:
    """By node, the logarithm of its links in the last quarter over what is usual for its links."""
    if (log := log_of(network)) is None:
        return np.zeros(network.nodes)
    quarter, is_recent = log.periods(4), np.zeros(network.links, bool)
    is_recent[log.link[quarter == quarter[-1]]] = True
    usual = neighbours * is_recent.mean()
    return np.asarray(np.log((_by_node(network, is_recent) + 1) / (usual + 1)))


def _by_node(network: Network, links: Bools) -> Floats:
    return np.add(*(np.bincount(end, links, network.nodes) for end in network.linked[:2]))


def shift_for(score: Floats, weight: Floats, links: float) -> float:
    """The constant which, added to all log odds, makes so many links expected."""
    share = links / weight.sum()
    if not 1e-15 < share < 1 - 1e-12:
        return np.inf if share > 0.5 else -np.inf
    even = logit(share)
    ends = even - score.max() - 1, even - score.min() + 1
    return float(brentq(lambda shift: (weight * expit(score + shift)).sum() - links, *ends))
