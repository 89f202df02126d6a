"""Is there zero-inflation? A likelihood-ratio test by parametric bootstrap.

q = 1 lies on the edge of the parameter space, so neither Wilks's nor Vuong's test applies.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any

import pandas as pd

from zicore._checks import whole_number
from zicore._choices import DEFAULT_REPLICATES
from zicore._seeds import generator
from zicore._types import Progress, no_progress, part_of
from zicore._words import number
from zicore.analyses import caveats
from zicore.analyses.task import Result
from zicore.analyses.test.bootstrap import Bootstrap, LikelihoodRatio
from zicore.errors import ZicoreError
from zicore.models.block_model import BlockModel
from zicore.models.blocks.choice import BlockChoice, choose_blocks, find_blocks, search_of
from zicore.models.blocks.search.strays import can_correct, corrected_blocks
from zicore.models.covariates.design import Design, design_of
from zicore.models.estimation.estimator import Estimator
from zicore.models.family import MODELS
from zicore.models.held_out import folds, without
from zicore.models.sums.layout import Layout
from zicore.network import Network

LEVEL = 0.05

_STAGES = (19, 59, 119)
_RESTRAINED = (
    "A fit to these data had to be restrained, since it would have expected far too many edges. "
    "The statistic is that of the restrained fit, and the replicates were held to the same rule."
)


@dataclass(frozen=True, repr=False)
class InflationTest(Result):
    """What `zicore.zero_inflation_test` returns."""

    poisson: LikelihoodRatio
    """zi-dcsbm against dcsbm."""
    negative_binomial: LikelihoodRatio
    """zinb-dcsbm against nb-dcsbm."""
    replicates: int
    split: bool
    """Whether half of the pairs found the blocks, and the other half took the test."""
    _corrected: bool
    _untold: str = ""
    """Why the data cannot answer."""
    _notes: tuple[str, ...] = ()
    _pooling: tuple[str, ...] = ()
    """What to say after a Yes."""

    @property
    def answers(self) -> dict[str, str]:
        """The two questions, each with its answer at the 5% level."""
        return {
            "Is there zero-inflation against Poisson counts?": self._answer(
                self.poisson,
                "more pairs were empty than Poisson counts can explain",
                "Poisson counts can explain the empty pairs",
            ),
            "Is there zero-inflation once counts may be over-dispersed?": self._answer(
                self.negative_binomial,
                "more pairs were empty than even widely varying counts can explain",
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

    @property
    def verdict(self) -> str:
        """Both answers in a sentence or two."""
        if self._untold:
            return self._untold
        if 1 / (self.replicates + 1) > LEVEL:
            return "Zero-inflation cannot be told from so few replicates. Use 19 or more."
        plain, dispersed = (f"(p = {ratio.p_value:.3g})" for ratio in self._ratios.values())
        if self.negative_binomial.p_value <= LEVEL < self.poisson.p_value:
            return (
                f"The evidence is mixed: more pairs were empty than widely varying counts explain "
                f"{dispersed}, yet against Poisson counts the test finds no excess {plain}."
            )
        if self.negative_binomial.p_value <= LEVEL:
            return (
                "There is zero-inflation in the time that was observed: more pairs were empty "
                f"than even widely varying counts explain {dispersed}."
            )
        if self.poisson.p_value <= LEVEL:
            return (
                f"More pairs were empty than Poisson counts explain {plain}. Counts that vary "
                f"more widely could explain them {dispersed}, so zero-inflation is not the only "
                "reading."
            )
        return (
            f"There is no evidence of zero-inflation, against Poisson counts {plain} or against "
            f"widely varying ones {dispersed}."
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """Which pairs were tested, and what to keep in mind."""
        found = not self._untold and any(one.p_value <= LEVEL for one in self._ratios.values())
        return (self.note, *self._notes, *(self._pooling if found else ()))

    def to_pandas(self) -> pd.DataFrame:
        """A row for each law that the counts may follow: `statistic`, `p_value` and `answer`."""
        table = pd.DataFrame(map(asdict, self._ratios.values()), index=list(self._ratios))
        return table.assign(answer=list(self.answers.values())).rename_axis("against")

    def to_dict(self) -> dict[str, Any]:
        """The verdict, statistics, p-values and answers, ready for JSON."""
        numbers = {key: value for key, value in asdict(self).items() if key[0] != "_"}
        words = {"answers": self.answers, "notes": list(self.notes)}
        return {"verdict": self.verdict} | numbers | words

    @property
    def _ratios(self) -> dict[str, LikelihoodRatio]:
        return {"poisson": self.poisson, "negative_binomial": self.negative_binomial}

    def _answer(self, ratio: LikelihoodRatio, yes: str, no: str) -> str:
        if self._untold:
            return self._untold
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
    the replicates are raised by the bootstrap's own bias. It is never below half the tail of
    chi-squared with one degree of freedom.

    Parameters
    ----------
    network : Network
    blocks : str, Blocks, mapping or iterable, default "leiden"
        As in `fit`. Blocks that come from this network's counts are found again on half of the
        pairs, and the other half is tested. Any others are used as given, on all pairs.
    replicates : int, default 199
    covariates : iterable of str, optional
    exposure : str, optional
        As in `fit`. The question is then whether extra zeros are left once these are allowed for.
        The exposure "together" allows for nodes that were at different sites or on different days.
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
    stages = [whole_number(replicates, "replicates", 1)]
    design = design_of(network, covariates, exposure)
    return next(_in_stages(network, design, blocks, stages, seed, executor, progress))


def growing_test(
    network: Network,
    blocks: BlockChoice = "leiden",
    replicates: int = DEFAULT_REPLICATES,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress = no_progress,
    *,
    covariates: Iterable[str] | None = None,
    exposure: str | None = None,
) -> Iterator[InflationTest]:
    """The test with more and more replicates. The last is what `zero_inflation_test` gives."""
    stages = [*(stage for stage in _STAGES if stage < replicates), replicates]
    design = design_of(network, covariates, exposure)
    return _in_stages(network, design, blocks, stages, seed, executor, progress)


def _in_stages(
    network: Network,
    design: Design,
    blocks: BlockChoice,
    stages: list[int],
    seed: int,
    executor: Executor | None,
    progress: Progress,
) -> Iterator[InflationTest]:
    estimator = _on_tested_pairs(network, design, blocks, seed, part_of(progress, 0, 0.05))
    nulls = _nulls(estimator, design)
    plain, dispersed = (Bootstrap(null, seed, executor, estimator) for null in nulls)
    split, corrected = (
        nulls[0].layout.held_out is not None,
        can_correct(network, nulls[0].pairs.blocks),
    )
    notes = design.notes + (_RESTRAINED,) * (plain.restrained or dispersed.restrained)
    untold = caveats.cannot_be_told(design.network)
    pooling = tuple(caveats.on_pooling(network, design.exposure.name if design.exposure else None))
    for before, stage in pairwise([0, *stages]):
        step = part_of(part_of(progress, 0.05, 1), before / stages[-1], stage / stages[-1])
        ratios = (
            plain.ratio(stage, part_of(step, 0, 0.3)),
            dispersed.ratio(stage, part_of(step, 0.3, 1)),
        )
        yield InflationTest(*ratios, stage, split, corrected, untold, notes, pooling)


def null_fits(network: Network, blocks: BlockChoice, seed: int) -> list[BlockModel]:
    """dcsbm and nb-dcsbm, on the pairs that are tested."""
    design = Design(network)
    return _nulls(_on_tested_pairs(network, design, blocks, seed, no_progress), design)


def _nulls(estimator: Estimator, design: Design) -> list[BlockModel]:
    names = "dcsbm", "nb-dcsbm"
    return [BlockModel.designed(estimator, MODELS[name], "mle", design) for name in names]


def _on_tested_pairs(
    network: Network, design: Design, blocks: BlockChoice, seed: int, progress: Progress
) -> Estimator:
    search = search_of(network, blocks) or search_of(design.network, blocks)
    network = design.network
    if search is None:
        found, untested = choose_blocks(network, blocks), None
    else:
        untested, tested = folds(network, 2, generator(seed))
        if not without(network, untested).links or not without(network, tested).links:
            raise ZicoreError(
                "Zero-inflation cannot be told: the network has too few links to find blocks on "
                f"one half and test the other. A test needs at least {caveats.FEWEST_LINKS} links; "
                "with few more than that, give blocks from an attribute or a file."
            )
        found = find_blocks(without(network, tested), search, seed, part_of(progress, 0, 0.8))
        # Half of the pairs often misplace a node, whose empty pairs would pass for extra zeros.
        found = corrected_blocks(network, found, part_of(progress, 0.8, 1))
    return Estimator(Layout(network.bare, found.membership, untested, design.table))
