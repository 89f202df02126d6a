"""The likelihood ratio of zero-inflation, and its null law by parametric bootstrap."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from zicore._seeds import generator
from zicore._types import Progress, no_progress
from zicore._workers import batches, in_order, refitting
from zicore.models.block_model import BlockModel
from zicore.models.estimation.estimator import Estimator
from zicore.models.laws import INFLATED
from zicore.network import Links, PairSpace

_TIE = 1e-4  # statistics this close differ by the optimiser's tolerance alone
_SECOND_GENERATION = 48  # replicates; the bias is then known to a fifth of the statistic's spread
_MOST_FACTOR = 2  # between generations; a larger one comes from a mean that is nearly 0
_SURE_GAIN = 5  # times the precision of a climb; a smaller gain is checked by a finer one
_PRECISION = 0.005  # a replicate is only set against the observed statistic, so needs this share


@dataclass(frozen=True)
class LikelihoodRatio:
    statistic: float
    """Twice the log-likelihood that zero-inflation gains."""
    p_value: float


class Bootstrap:
    """One question of the test. It keeps its replicates, so that more can be added."""

    def __init__(
        self,
        null: BlockModel,
        seed: int,
        executor: Executor | None = None,
        estimator: Estimator | None = None,
    ) -> None:
        """The `estimator` that made `null` has the simpler fits already."""
        self._null, self._seed, self._executor = null, seed, executor
        inflated = (estimator or Estimator(null.layout)).estimate(
            null.model.with_zeros(INFLATED), "mle"
        )
        self.observed = max(2 * float(inflated.log_likelihood - null.log_likelihood), 0.0)
        self.restrained = bool(null.restraint or inflated.restraint)
        """Whether either fit to the data had to be kept from running away."""
        self.first: list[float] = []
        """The statistics of replicates of the null."""
        self.second: list[float] = []
        """Those of a replicate of each one's own fit."""
        self._bounded = 0

    def ratio(
        self, replicates: int, progress: Progress = no_progress, stop_above: float = 1.0
    ) -> LikelihoodRatio:
        """Once p is sure to pass `stop_above`, a lower bound is returned."""
        if self.observed <= _TIE:
            progress(1.0)
            return LikelihoodRatio(0.0, 1.0)

        # On a sparse network nearly all replicates gain nothing, so that any gain at all would look
        # significant. Hence p is no less than under the law for a single q, half of chi-squared(1).
        least = max(math.ceil(math.erfc(math.sqrt(self.observed / 2)) / 2 * (1 + replicates)), 1)
        if least / (1 + replicates) > stop_above or self._out_of_reach(replicates, progress):
            progress(1.0)
            return LikelihoodRatio(self.observed, least / (1 + replicates))

        def p_value(raised: float) -> float:
            reached = sum(value + raised >= self.observed - _TIE for value in self.first)
            return max(1 + reached, least) / (1 + replicates)

        for share in self._grow(self.first, replicates, 1):
            progress(0.8 * share)
            if p_value(0.0) > stop_above:
                return LikelihoodRatio(self.observed, p_value(0.0))

        # The fitted null has taken up noise, so its statistics run lower than the true null's.
        # Those of a replicate's own fit run lower again by about the same factor, which on a sparse
        # network is near 2, and that measures the bias.
        parents = self.first[:_SECOND_GENERATION]

        def bias() -> float:
            """The most that it can be, since no statistic that is still to come is negative."""
            first, second = sum(parents), sum(self.second)
            factor = first / second if first < _MOST_FACTOR * second else _MOST_FACTOR
            return max(first - second, 0.0) * factor / len(parents)

        if p_value(bias()) > p_value(0.0):
            for share in self._grow(self.second, len(parents), 2):
                progress(0.8 + 0.2 * share)
                if p_value(bias()) == p_value(0.0):
                    break
        progress(1.0)
        return LikelihoodRatio(self.observed, p_value(bias()))

    def _out_of_reach(self, replicates: int, progress: Progress) -> bool:
        """Whether no replicate can reach the observed statistic, so that none need be fitted.

        No zero-inflated Poisson fit beats giving each pair its own count as its rate. A
        replicate's deviance from the null thus bounds its statistic, and so the bias too.
        """
        null, held_out = self._null, self._null.layout.held_out
        if null.model.dispersed:
            return False
        fitted = null.pairs.space if held_out is None else null.pairs.space.without(*held_out)
        while self._bounded < replicates:
            progress(0.0)
            drawn = null.draw(_stream(null, self._seed, self._bounded))
            if (1 + _MOST_FACTOR) * deviance(null, drawn, fitted) >= self.observed:
                return False
            self._bounded += 1
        return True

    def _grow(self, drawn: list[float], wanted: int, generation: int) -> Iterator[float]:
        """Add to `drawn`, and yield the share of the missing ones that have come."""
        had, enough = len(drawn), _PRECISION * self.observed
        work = partial(_statistics, self._null, self._seed, generation, enough)
        parts = batches(wanted - had, 5 if generation == 1 else 2)  # the second often stops early
        tasks = [range(had + part.start, had + part.stop) for part in parts]
        with closing(in_order(work, tasks, self._executor)) as results:
            for batch in results:
                drawn += batch
                yield (len(drawn) - had) / (wanted - had)


def _statistics(
    null: BlockModel, seed: int, generation: int, enough: float, part: range
) -> list[float]:
    with refitting():
        return [_statistic(null, generation, enough, _stream(null, seed, index)) for index in part]


def _stream(null: BlockModel, seed: int, replicate: int) -> Generator:
    return generator(seed, null.model.dispersed, replicate)


def deviance(null: BlockModel, links: Links, fitted: PairSpace) -> float:
    """Of a realisation from a Poisson fit, whose rates on the `fitted` pairs sum to their edges."""
    seen = fitted.observes(links.source, links.target)
    count, rate = links.count[seen], null.expected(links.source[seen], links.target[seen])
    return 2 * float(count @ np.log(count / rate) - count.sum() + null.pairs.cell_edges.sum())


def _statistic(null: BlockModel, generation: int, enough: float, random: Generator) -> float:
    plain = null.replicate(random, enough)
    if plain is not None and generation == 2:
        plain = plain.replicate(random, enough)
    if plain is None:
        return 0.0
    inflated = plain.refitted(plain.model.with_zeros(INFLATED), plain.layout, enough)
    if _TIE < inflated.log_likelihood - plain.log_likelihood < _SURE_GAIN * enough:
        # On a sparse network the way from q = 1 starts nearly level, where a rough climb ends.
        inflated = inflated.refitted(inflated.model, inflated.layout, _TIE)
    return max(2 * (inflated.log_likelihood - plain.log_likelihood), 0.0)
