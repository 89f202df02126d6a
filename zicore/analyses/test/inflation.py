"""Is there zero-inflation? A likelihood-ratio test by parametric bootstrap.

q = 1 lies on the edge of the parameter space, so neither Wilks's nor Vuong's test applies.
"""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import asdict, dataclass, replace
from itertools import pairwise, product
from typing import Any

import pandas as pd

from zicore._checks import whole_number
from zicore._choices import DEFAULT_REPLICATES
from zicore._types import Progress, no_progress, part_of
from zicore.analyses import caveats
from zicore.analyses.task import Result
from zicore.analyses.test import words
from zicore.analyses.test.bootstrap import LEVEL, Bootstrap, LikelihoodRatio
from zicore.analyses.test.halves import both_ways, splits
from zicore.models.blocks.choice import BlockChoice, choose_blocks, search_of
from zicore.models.blocks.search.strays import can_correct
from zicore.models.covariates.design import Design, design_of
from zicore.models.estimation.estimator import Estimator
from zicore.models.family import MODELS
from zicore.models.sums.layout import Layout
from zicore.network import Network

_ROUNDS = (4, 20, 50, 110)
"""The replicates after each round, until all that were asked for are drawn. Each adds a split."""
_SHARES = (0.0, 0.5, 0.65, 0.78, 0.9, 1.0)
"""The progress between rounds. The first has much of it, since a large network often ends there."""
_FITS, _DRAWS = (0.3, 0.35, 0.45, 0.5, 0.6), (0.6, 0.8, 1.0)
"""The progress within a round, which finds blocks, fits the data, and draws replicates."""


@dataclass(frozen=True, repr=False)
class InflationTest(Result):
    """What `zicore.zero_inflation_test` returns."""

    poisson: LikelihoodRatio
    """zi-dcsbm against dcsbm."""
    negative_binomial: LikelihoodRatio
    """zinb-dcsbm against nb-dcsbm."""
    replicates: int
    split: bool
    """Whether halves of the pairs were tested, each under blocks from the other half."""
    verdict: str
    """Both answers in a few sentences."""
    answers: dict[str, str]
    """The two questions, each with its answer at the 5% level."""
    notes: tuple[str, ...]
    """Which pairs were tested, and what to keep in mind."""

    @property
    def note(self) -> str:
        """Which pairs were tested, and why."""
        return words.on_pairs(self.split)

    def to_pandas(self) -> pd.DataFrame:
        """By law of the counts: the `statistic`, `p_value`, `borderline` and `answer`."""
        rows = [asdict(self.poisson), asdict(self.negative_binomial)]
        laws = pd.Index(["poisson", "negative_binomial"], name="against")
        return pd.DataFrame(rows, index=laws).assign(answer=list(self.answers.values()))

    def to_dict(self) -> dict[str, Any]:
        """The verdict, statistics, p-values and answers, ready for JSON."""
        return asdict(self) | {"notes": list(self.notes)}


def zero_inflation_test(
    network: Network,
    *,
    blocks: BlockChoice = "leiden",
    replicates: int = DEFAULT_REPLICATES,
    covariates: Iterable[str] | None = None,
    exposure: str | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> InflationTest:
    """Test the DCSBM for zero-inflation, with Poisson and with negative binomial counts.

    p = (1 + the replicates whose statistic reaches the observed one) / (1 + replicates), once
    the replicates are raised by the bootstrap's own bias. It is never below half the tail of
    chi-squared with one degree of freedom. Drawing stops once the answer is sure. Where another
    seed could still turn it, it is marked `borderline`.

    Parameters
    ----------
    network : Network
    blocks : str, Blocks, mapping or iterable, default "leiden"
        As in `fit`. Blocks that come from this network's counts are found again on half of the
        pairs, and the other half is tested; the statistic is the mean over up to ten such halves.
        Any other blocks are used as given, on all pairs.
    replicates : int, default 199
        The most that are drawn for each question.
    covariates : iterable of str, optional
    exposure : str, optional
        As in `fit`. The question is then whether extra zeros are left once these are allowed for.
        For a network in parts, the exposure is "together" by default, which allows for nodes that
        were at different sites or on different days. "none" tests the pooled network.
    seed : int, default 0
    executor : concurrent.futures.Executor, optional
        Runs the replicates; threads by default.
    progress : callable, optional

    Returns
    -------
    InflationTest

    Examples
    --------
    >>> import zicore
    >>> net = zicore.load_dataset("karate")
    >>> zero_inflation_test(net, blocks="club", replicates=19).poisson.p_value
    0.05
    """
    *_, whole = growing_test(
        network, blocks, replicates, covariates, exposure, seed, executor, progress
    )
    return whole


def growing_test(
    network: Network,
    blocks: BlockChoice,
    replicates: int,
    covariates: Iterable[str] | None,
    exposure: str | None,
    seed: int,
    executor: Executor | None,
    progress: Progress,
) -> Iterator[InflationTest]:
    """The test after each round. A question that is settled takes no part in the later ones."""
    most = whole_number(replicates, "replicates", 1)
    design = design_of(network, covariates, exposure, or_parts=True)
    search = search_of(network, blocks) or search_of(design.network, blocks)
    questions = [Bootstrap(MODELS[name], design, most, seed) for name in ("dcsbm", "nb-dcsbm")]
    divisions = splits(design.network, seed)
    if design.exposure and not exposure:
        design = replace(design, notes=(words.TOGETHER, *design.notes))

    for done, drawn in enumerate([*_ROUNDS, most]):
        step = part_of(progress, *_SHARES[done : done + 2])
        layouts: Iterable[Layout] = []
        if search:
            layouts = both_ways(
                design, next(divisions), search, seed + done, part_of(step, 0, _FITS[0])
            )
        elif not done:
            given = choose_blocks(design.network, blocks).membership
            layouts = [Layout(design.network.bare, given, None, design.table)]
        unsettled = [question for question in questions if not question.settled]
        fits = product(map(Estimator, layouts), unsettled)
        for (estimator, question), share in zip(fits, pairwise(_FITS), strict=False):
            question.observe(estimator, part_of(step, *share))
        for question, share in zip(unsettled, pairwise(_DRAWS), strict=False):
            question.draw(min(drawn, most), executor, part_of(step, *share))

        if drawn >= most or all(question.settled for question in questions):
            break
        yield _result(design, questions, most, whole=False)
    progress(1.0)
    yield _result(design, questions, most, whole=True)


def _result(design: Design, questions: list[Bootstrap], most: int, whole: bool) -> InflationTest:
    poisson, dispersed = (question.ratio for question in questions)
    network, layout = design.network, questions[0].nulls[0].layout
    split = layout.held_out is not None
    untold = caveats.cannot_be_told(network) or words.TOO_FEW * (1 / (1 + most) > LEVEL)
    notes = [*design.notes, words.on_pairs(split)]
    if split and not can_correct(network, layout.block.max() + 1):
        notes.append(words.UNCORRECTED)
    if any(question.restrained for question in questions):
        notes.append(words.RESTRAINED)
    if not untold and min(poisson.p_value, dispersed.p_value) <= LEVEL:
        notes += caveats.on_pooling(network, design.exposure.name if design.exposure else None)
    answers = {
        asked: untold or (words.answer(own.ratio) if whole or own.settled else "Still open.")
        for asked, own in zip(words.QUESTIONS, questions, strict=True)
    }
    verdict = untold or (words.verdict(poisson, dispersed) if whole else words.RUNNING)
    if not untold and words.TOGETHER in notes:
        verdict += " This allows for who was there."
    return InflationTest(poisson, dispersed, most, split, verdict, answers, tuple(notes))
