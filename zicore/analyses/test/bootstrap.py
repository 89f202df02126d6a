"""The likelihood ratio of zero-inflation, and its null law by parametric bootstrap.

Errors are judged on the root of the statistic. That is the length of a Gaussian vector's
projection on a cone, so its spread is at most 1 however many parameters there are, and it passes
its mean by x with a chance of at most exp(−x² / 2).
"""

import math
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.random import Generator
from scipy import special

from zicore._seeds import generator
from zicore._types import Floats, Progress
from zicore._workers import in_order, refitting
from zicore.models.block_model import BlockModel
from zicore.models.covariates.design import Design
from zicore.models.estimation.estimator import Estimator
from zicore.models.family import Model
from zicore.models.laws import INFLATED

LEVEL = 0.05

_TIE = 1e-4  # statistics this close differ by the optimiser's tolerance alone
_SECOND_GENERATION = 48  # replicates; the bias is then known to a fifth of the statistic's spread
_MOST_FACTOR = 2  # between generations; a larger one comes from a mean that is nearly 0
_SURE_GAIN = 5  # times the precision of a climb; a smaller gain is checked by a finer one
_PRECISION = 0.005  # a replicate is only set against the observed statistic, so needs this share
_ERRORS = 2  # standard errors, within which another seed is taken to fall
_SURE_NO = 3.5  # standard errors; more, since each round is another chance to stop by mistake
_SPLIT_SPREAD = 0.8  # of the root between splits, until a few of them show their own
_COSTLY = 600  # parameters, past which a round of the test takes minutes
_PROMISING = 1.5  # spreads of the root above the replicates' mean; the 5% point lies near it


@dataclass(frozen=True)
class LikelihoodRatio:
    statistic: float
    """Twice the log-likelihood that zero-inflation gains; its mean, if halves were tested."""
    p_value: float
    borderline: bool = False
    """Whether another seed could bring p to the other side of 5%."""


class Bootstrap:
    """One question of the test. It takes ever more splits and replicates until it is `settled`."""

    def __init__(self, model: Model, design: Design, most: int, seed: int) -> None:
        self._model, self._design, self._most, self._seed = model, design, most, seed
        self.nulls: list[BlockModel] = []
        """The fit without zero-inflation to each set of tested pairs."""
        self.observed: list[float] = []
        """The statistic of each."""
        self.drawn: list[tuple[float, float]] = []
        """The statistic of each replicate, and that of a replicate of its own fit, or NaN."""
        self.restrained = False
        """Whether a fit to the data had to be kept from running away."""
        self.settled = False
        """Whether more splits and replicates would be wasted."""

    def observe(self, estimator: Estimator, progress: Progress) -> None:
        null = BlockModel.designed(estimator, self._model, "mle", self._design)
        inflated = estimator.estimate(null.model.with_zeros(INFLATED), "mle", progress)
        gain = 2 * float(inflated.log_likelihood - null.log_likelihood)
        self.nulls.append(_unlisted(null))
        self.observed.append(gain if gain > _TIE else 0.0)
        self.restrained |= bool(null.restraint or inflated.restraint)

    def draw(self, replicates: int, executor: Executor | None, progress: Progress) -> None:
        """Go on to this many replicates, which the nulls share, and judge the answer anew."""
        statistic, new = float(np.mean(self.observed)), range(len(self.drawn), replicates)
        work = partial(_statistics, self._seed, _PRECISION * max(statistic, 1))
        tasks = [(self.nulls[index % len(self.nulls)], index) for index in new]
        for done, both in enumerate(in_order(work, tasks, executor), 1):
            self.drawn.append(both)
            progress(done / len(new))
        costly = self.nulls[0].free_parameters > _COSTLY
        self.ratio, self.settled = judged(self.observed, raised(self.drawn), self._most, costly)


def raised(drawn: list[tuple[float, float]]) -> Floats:
    """The replicates' statistics, corrected for the bootstrap's own bias.

    The fitted null has taken up noise, so its statistics run lower than the true null's. Those of
    a replicate's own fit run lower again by about the same factor, which on a sparse network is
    near 2, and that measures the bias.
    """
    first, second = np.mean(drawn[:_SECOND_GENERATION], axis=0)
    factor = first / second if first < _MOST_FACTOR * second else _MOST_FACTOR
    return np.asarray(np.array(drawn)[:, 0] + max(first - second, 0.0) * factor)


def judged(
    observed: list[float], replicates: Floats, most: int, costly: bool = False
) -> tuple[LikelihoodRatio, bool]:
    """The answer of a test with `most` replicates, and whether those so far have settled it.

    A mean over halves varies less than the statistic of one, so that setting it against single
    replicates errs on the safe side. A `costly` test goes on only while a Yes is in sight.
    """
    statistic, drawn, roots = float(np.mean(observed)), len(replicates), np.sqrt(replicates)
    root, by_split = math.sqrt(statistic), _split_error(observed)
    above, spread = root - roots.mean(), max(roots.std(), 1.0)
    at_least = (above - _ERRORS * by_split) / spread - _ERRORS / math.sqrt(drawn)
    if at_least > math.sqrt(2 * math.log(1 + most)):
        return LikelihoodRatio(statistic, 1 / (1 + most)), True

    # On a sparse network nearly all replicates gain nothing, so that any gain at all would look
    # significant. Hence p is no less than under the law for a single q, half of chi-squared(1).
    floor = math.ceil(special.ndtr(-root) * (1 + most)) / (1 + most)
    p_value = max((1 + int((replicates >= statistic - _TIE).sum())) / (1 + drawn), floor)
    critical = max(np.quantile(roots, 1 - LEVEL, method="higher"), special.ndtri(1 - LEVEL))
    # A normal sample's 95% point has 4.5 times the variance of its mean, and the bias about twice.
    by_draw = roots.std() * math.sqrt(4.5 / drawn + 2 / min(drawn, _SECOND_GENERATION))
    short = float(critical - root) / (math.hypot(by_split, by_draw) + _TIE)
    # The errors of a first round are wide, but a statistic below most replicates is a plain No.
    ratio = LikelihoodRatio(statistic, p_value, abs(short) < _ERRORS and p_value <= 0.5)
    return ratio, short > _SURE_NO or (costly and above < _PROMISING * spread)


def _split_error(observed: list[float]) -> float:
    """The standard error of the root over seeds, from the halves' statistics, two to a split."""
    if len(observed) == 1:
        return 0.0
    roots = np.sqrt(np.reshape(observed, (-1, 2)).mean(axis=1))
    return math.sqrt(_SPLIT_SPREAD**2 + len(roots) * roots.var()) / len(roots)


def _unlisted(null: BlockModel) -> BlockModel:
    """The same fit without its lists of pairs, which are large and quick to make again."""
    return replace(null, layout=null.layout.on(null.layout.network))


def _statistics(seed: int, enough: float, task: tuple[BlockModel, int]) -> tuple[float, float]:
    null, index = task
    random = generator(seed, null.model.dispersed, index)
    with refitting():
        first, plain = _replicated(_unlisted(null), enough, random)
        if index >= _SECOND_GENERATION:
            return first, math.nan
        return first, _replicated(plain, enough, random)[0]


def _replicated(null: BlockModel, enough: float, random: Generator) -> tuple[float, BlockModel]:
    """The statistic of one replicate, and the null's fit to it."""
    if (plain := null.replicate(random, enough)) is None:
        return 0.0, null
    inflated = plain.refitted(plain.model.with_zeros(INFLATED), plain.layout, enough)
    if _TIE < inflated.log_likelihood - plain.log_likelihood < _SURE_GAIN * enough:
        # On a sparse network the way from q = 1 starts nearly level, where a rough climb ends.
        inflated = inflated.refitted(inflated.model, inflated.layout, _TIE)
    return max(2 * (inflated.log_likelihood - plain.log_likelihood), 0.0), plain
