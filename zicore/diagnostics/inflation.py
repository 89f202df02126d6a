"""Is there zero-inflation? A likelihood-ratio test by parametric bootstrap.

q = 1 lies on the edge of the parameter space, so neither Wilks's nor Vuong's test applies.
"""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

from zicore._seeds import generator
from zicore._types import Progress, no_progress, part_of
from zicore._workers import batches, in_order
from zicore.blocks.choice import BlockChoice, choose_blocks, search_of
from zicore.blocks.likelihood_strays import corrected_blocks
from zicore.diagnostics.verdicts import number
from zicore.errors import ZicoreError
from zicore.models.estimator import Estimator
from zicore.models.family import Model
from zicore.models.fitting import fit_all
from zicore.models.held_out import blocks_without, folds, without
from zicore.models.result import Fit
from zicore.network import Network

DEFAULT_REPLICATES = 199
LEVEL = 0.05

_TIE = 1e-4  # statistics this close differ by the optimiser's tolerance alone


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
            )
        return "All pairs were tested. This is valid if the blocks did not come from these counts."

    def to_dict(self) -> dict[str, Any]:
        """The statistics, p-values and answers, ready for JSON."""
        return asdict(self) | {"answers": self.answers, "notes": [self.note]}

    def __repr__(self) -> str:
        lines = [f"{question}\n  {answer}" for question, answer in self.answers.items()]
        return "\n".join([*lines, self.note])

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
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> InflationTest:
    """Test the DCSBM for zero-inflation, with Poisson and with negative binomial counts.

    p = (1 + the replicates whose statistic reaches the observed one) / (1 + replicates).
    Blocks that come from the counts are found on half of the pairs, and the rest is tested.
    """
    if not isinstance(replicates, int) or replicates < 1:
        raise ZicoreError(
            f"Cannot draw {replicates!r} replicates. Ask for 1 or more; 199 is usual."
        )
    nulls = null_fits(network, blocks, seed, part_of(progress, 0, 0.05))
    ratios = []
    for null, step in zip(
        nulls, (part_of(progress, 0.05, 0.35), part_of(progress, 0.35, 1)), strict=True
    ):
        observed, reached = statistic(null._estimator, null._model), 0
        if observed <= _TIE:
            ratios.append(LikelihoodRatio(0.0, 1.0))
            continue
        for done, tie_or_more in enumerate(exceedances(null, replicates, seed, executor), 1):
            reached += tie_or_more
            step(done / replicates)
        ratios.append(LikelihoodRatio(observed, (1 + reached) / (1 + replicates)))
    return InflationTest(ratios[0], ratios[1], replicates, nulls[0]._held_out is not None)


def null_fits(
    network: Network, blocks: BlockChoice, seed: int, progress: Progress = no_progress
) -> list[Fit]:
    """dcsbm and nb-dcsbm, on the pairs that are tested."""
    if search_of(blocks) is None:
        found, untested = choose_blocks(network, blocks), None
    else:
        untested, tested = folds(network, 2, generator(seed))
        if not without(network, untested).links or not without(network, tested).links:
            raise ZicoreError(
                "The network has too few links to find blocks on one half and test the other. "
                "Give blocks from an attribute or a file."
            )
        found = blocks_without(network, blocks, tested, seed, part_of(progress, 0, 0.8))
        found = corrected_blocks(network, found, part_of(progress, 0.8, 1))
    return list(fit_all(network, ["dcsbm:mle", "nb-dcsbm"], found, untested).values())


def statistic(estimator: Estimator, null: Model) -> float:
    both = (estimator.estimate(model, "mle") for model in (null, replace(null, inflated=True)))
    plain, inflated = (found.log_likelihood for found in both)
    return max(2 * float(inflated - plain), 0.0)


def exceedances(null: Fit, replicates: int, seed: int, executor: Executor | None) -> Iterator[bool]:
    """For each replicate in turn, whether its statistic ties with or passes the observed one."""
    observed = statistic(null._estimator, null._model)
    work = partial(_replicate, null._portable(), seed)
    for batch in in_order(work, batches(replicates, 4), executor):
        yield from (value >= observed - _TIE for value in batch)


def _replicate(null: Fit, seed: int, part: range) -> list[float]:
    drawn = (null._replicate(generator(seed, null._model.dispersed, index)) for index in part)
    return [0.0 if estimator is None else statistic(estimator, null._model) for estimator in drawn]
