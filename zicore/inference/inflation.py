"""Is there zero-inflation? A likelihood-ratio test by parametric bootstrap.

q = 1 lies on the edge of the parameter space, so neither Wilks's nor Vuong's test applies.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import asdict, dataclass
from functools import partial
from statistics import fmean
from typing import Any

import pandas as pd

from zicore._checks import whole_number
from zicore._choices import DEFAULT_REPLICATES
from zicore._html import as_html
from zicore._seeds import generator
from zicore._types import Progress, no_progress, part_of
from zicore._words import number
from zicore._workers import batches, in_order
from zicore.blocks.choice import BlockChoice, choose_blocks, find_blocks, search_of
from zicore.blocks.search.strays import can_correct, corrected_blocks
from zicore.errors import ZicoreError
from zicore.laws import INFLATED
from zicore.models.block_model import BlockModel
from zicore.models.covariates.design import Design, design_of
from zicore.models.estimation.estimator import Estimator
from zicore.models.family import MODELS, Model
from zicore.models.held_out import folds, without
from zicore.models.sums.layout import Layout
from zicore.network import Network

LEVEL = 0.05

_TIE = 1e-4  # statistics this close differ by the optimiser's tolerance alone
_SECOND_GENERATION = 48  # replicates; the bias is then known to a fifth of the statistic's spread


@dataclass(frozen=True)
class LikelihoodRatio:
    statistic: float
    """Twice the log-likelihood that zero-inflation gains."""
    p_value: float


@dataclass(frozen=True, repr=False)
class InflationTest:
    """What `zicore.zero_inflation_test` returns."""

    poisson: LikelihoodRatio
    """zi-dcsbm against dcsbm."""
    negative_binomial: LikelihoodRatio
    """zinb-dcsbm against nb-dcsbm."""
    replicates: int
    split: bool
    """Whether half of the pairs found the blocks, and the other half took the test."""
    _corrected: bool
    _left_out: tuple[str, ...] = ()

    @property
    def answers(self) -> dict[str, str]:
        """The two questions, each with its answer at the 5% level."""
        return {
            "Is there zero-inflation against Poisson counts?": self._answer(
                self.poisson,
                "more pairs are empty than Poisson counts can explain",
                "Poisson counts can explain the empty pairs",
            ),
            "Is there zero-inflation once counts may be over-dispersed?": self._answer(
                self.negative_binomial,
                "more pairs are empty than even widely varying counts can explain",
                "counts that may vary widely can explain the empty pairs",
            ),
        }

    @property
    def note(self) -> str:
        """Which pairs were tested, and why."""
        if self.split:
            return (
                "Blocks found from the tested pairs would fake zero-inflation, so they were found "
                "on a random half of the pairs, and the other half was tested."
            ) + (
                " The network is too large to check for nodes in the wrong block, which make a Yes "
                "more likely. Blocks from an attribute or a file avoid that."
            ) * (not self._corrected)
        return "All pairs were tested. This is valid if the blocks did not come from these counts."

    def to_dict(self) -> dict[str, Any]:
        """The statistics, p-values and answers, ready for JSON."""
        numbers = {key: value for key, value in asdict(self).items() if key[0] != "_"}
        return numbers | {"answers": self.answers, "notes": [self.note, *self._left_out]}

    def __repr__(self) -> str:
        lines = [f"{question}\n  {answer}" for question, answer in self.answers.items()]
        return "\n".join([*lines, self.note, *self._left_out])

    def _repr_html_(self) -> str:
        return as_html(pd.DataFrame({"answer": self.answers}), self.note, *self._left_out)

    def _answer(self, ratio: LikelihoodRatio, yes: str, no: str) -> str:
        numbers = f"(statistic {number(ratio.statistic)}, p = {ratio.p_value:.3g})"
        if 1 / (self.replicates + 1) > LEVEL:
            return f"Too few replicates to tell {numbers}. Use 19 or more."
        return (
            f"Yes: {yes} {numbers}." if ratio.p_value <= LEVEL else f"No evidence: {no} {numbers}."
        )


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
    the replicates are raised by the bootstrap's own bias. Blocks that come from the counts are
    found on half of the pairs, and the rest is tested.
    """
    replicates = whole_number(replicates, "replicates", 1)
    design = design_of(network, covariates, exposure)
    plain, dispersed = null_fits(network, blocks, seed, part_of(progress, 0, 0.05), design)
    return InflationTest(
        likelihood_ratio(plain, replicates, seed, executor, part_of(progress, 0.05, 0.35)),
        likelihood_ratio(dispersed, replicates, seed, executor, part_of(progress, 0.35, 1)),
        replicates,
        plain.layout.held_out is not None,
        can_correct(network, plain.pairs.blocks),
        design.notes,
    )


def null_fits(
    network: Network,
    blocks: BlockChoice,
    seed: int,
    progress: Progress = no_progress,
    design: Design | None = None,
) -> list[BlockModel]:
    """dcsbm and nb-dcsbm, on the pairs that are tested."""
    design = design or Design(network)
    search = search_of(network, blocks) or search_of(design.network, blocks)
    network = design.network
    if search is None:
        found, untested = choose_blocks(network, blocks), None
    else:
        untested, tested = folds(network, 2, generator(seed))
        if not without(network, untested).links or not without(network, tested).links:
            raise ZicoreError(
                "The network has too few links to find blocks on one half and test the other. "
                "Give blocks from an attribute or a file."
            )
        found = find_blocks(without(network, tested), search, seed, part_of(progress, 0, 0.8))
        # Half of the pairs often misplace a node, whose empty pairs would then look structural.
        found = corrected_blocks(network, found, part_of(progress, 0.8, 1))
    estimator = Estimator(Layout(network.bare, found.membership, untested, design.table))
    return [
        BlockModel.designed(estimator, MODELS[name], "mle", design)
        for name in ("dcsbm", "nb-dcsbm")
    ]


def likelihood_ratio(
    null: BlockModel,
    replicates: int,
    seed: int,
    executor: Executor | None = None,
    progress: Progress = no_progress,
    stop_above: float = 1.0,
) -> LikelihoodRatio:
    """One question's answer. Once p is sure to pass `stop_above`, a lower bound is returned."""
    observed = statistic(Estimator(null.layout), null.model)
    if observed <= _TIE:
        progress(1.0)
        return LikelihoodRatio(0.0, 1.0)
    drawn: list[float] = []

    def p_value(bias: float) -> float:
        return (1 + sum(value + bias >= observed - _TIE for value in drawn)) / (1 + replicates)

    def statistics(count: int, generation: int) -> Generator[list[float], None, None]:
        work = partial(_statistics, null, seed, generation)
        return in_order(work, batches(count, 4), executor)

    with closing(statistics(replicates, 1)) as first:
        for batch in first:
            drawn += batch
            progress(0.8 * len(drawn) / replicates)
            if p_value(0.0) > stop_above:
                return LikelihoodRatio(observed, p_value(0.0))

    # The fitted null has taken up noise, so its statistics run lower than the true null's. Those
    # of a replicate's own fit run lower again by about as much, which measures that bias.
    parents, children = drawn[:_SECOND_GENERATION], []
    bias = 0.0
    if p_value(fmean(parents)) > p_value(0.0):  # else not even the largest bias would matter
        with closing(statistics(len(parents), 2)) as second:
            for batch in second:
                children += batch
                progress(0.8 + 0.2 * len(children) / len(parents))
        bias = max(fmean(parents) - fmean(children), 0.0)
    progress(1.0)
    return LikelihoodRatio(observed, p_value(bias))


def statistic(estimator: Estimator, null: Model) -> float:
    both = (estimator.estimate(model, "mle") for model in (null, null.with_zeros(INFLATED)))
    plain, inflated = (found.log_likelihood for found in both)
    return max(2 * float(inflated - plain), 0.0)


def _statistics(null: BlockModel, seed: int, generation: int, part: range) -> list[float]:
    """Of replicates of the null or, in generation 2, of a replicate of each one's own fit."""
    values = []
    for index in part:
        random = generator(seed, null.model.dispersed, index)
        drawn = null.replicate(random)
        if drawn is not None and generation == 2:
            drawn = BlockModel.estimated(drawn, null.model, "mle").replicate(random)
        values.append(0.0 if drawn is None else statistic(drawn, null.model))
    return values
