"""The paper's analysis of several datasets."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple

import pandas as pd

from zicore._checks import whole_number
from zicore._choices import DEFAULT_MODELS
from zicore._types import Progress, no_progress, part_of
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.compare.growth import growth
from zicore.analyses.compare.pictures import Pictures, pictures_of
from zicore.analyses.many.comparing import Comparisons, compare_many
from zicore.analyses.paper import printed
from zicore.datasets.loading import load_dataset
from zicore.errors import ZicoreError
from zicore.models.blocks.leiden import leiden_blocks
from zicore.network.measures.measuring import summary_row

PLAIN, INFLATED = DEFAULT_MODELS


class PaperSettings(NamedTuple):
    realisations: int = 1_000
    kurtosis_realisations: int = 1_000
    seed: int = 0
    resolution: float = 1.0
    directed: bool = False
    loops: bool = False


@dataclass(frozen=True, eq=False)
class PaperResults:
    """Everything goes by the datasets' codes."""

    settings: PaperSettings
    structure: Comparisons
    kurtosis: Comparisons
    """With the number of realisations for kurtosis, which converges slowly."""
    pictures: dict[str, Pictures]
    growth: pd.DataFrame
    gap_tests: pd.DataFrame

    @property
    def comparisons(self) -> Mapping[str, Comparison]:
        return self.structure.comparisons

    def measured(self, measure: str) -> Comparisons:
        return self.kurtosis if measure == "excess_kurtosis" else self.structure

    def table(self) -> pd.DataFrame:
        """The table of datasets: each of our columns, then the printed one."""
        rows = []
        for code, one in self.comparisons.items():
            row: dict[str, object] = {"Dataset": code}
            ours = summary_row(one.network).astype(object).iloc[0]
            for title, own, theirs in zip(
                printed.TABLE_COLUMNS, ours, printed.TABLE[code], strict=True
            ):
                row |= {title: own, f"{title} printed": theirs}
            rows.append(row)
        return pd.DataFrame(rows)


def paper_results(
    codes: tuple[str, ...],
    settings: PaperSettings,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> PaperResults:
    if unknown := set(codes) - set(printed.CODES):
        raise ZicoreError(
            f"The paper has no dataset {min(unknown)!r}. Choose among {', '.join(printed.CODES)}."
        )
    usual, extra, seed, resolution, directed, loops = settings
    whole_number(min(usual, extra), "realisations", 2)  # a t-test needs two
    cases = {}
    for code in codes:
        network = load_dataset(code, directed=directed, loops=loops)
        blocks = leiden_blocks(network, resolution=resolution, seed=seed)
        cases[code] = SimpleNamespace(network=network, blocks=blocks, settings=settings)

    compared = partial(compare_many, cases, executor=executor)
    share = 1.0 if extra == usual else usual / (usual + extra / 2)
    kurtosis = structure = compared(realisations=usual, progress=part_of(progress, 0, share))
    if extra != usual:
        rest = part_of(progress, share, 1)
        kurtosis = compared(realisations=extra, measures="excess_kurtosis", progress=rest)
    for reason in (structure.failed | kurtosis.failed).values():
        raise ZicoreError(reason)
    found = structure.comparisons
    pictures = {code: pictures_of(found[code], cases[code].blocks) for code in codes}
    tests = pd.DataFrame(map(_gap_tests, found.values()), [*found])
    curves = growth_of(codes, directed, loops)
    return PaperResults(settings, structure, kurtosis, pictures, curves, tests)


def _gap_tests(result: Comparison) -> dict[str, Any]:
    """Two-sided: Student's test of DCSBM against the data, and Welch's between the models."""
    from scipy import stats  # slow to load

    observed = result.observed["spectral_gap"]
    plain, inflated = (
        result.ensemble(name)["spectral_gap"].dropna().astype(float) for name in result.fits
    )
    above = stats.ttest_1samp(plain, observed)
    below = stats.ttest_ind(inflated, plain, equal_var=False)
    return {
        "Observed gap": observed,
        "DCSBM": plain.mean(),
        "zi-DCSBM": inflated.mean(),
        "t, DCSBM − data": above.statistic,
        "p, DCSBM − data": above.pvalue,
        "t, zi − DCSBM": below.statistic,
        "p, zi − DCSBM": below.pvalue,
    }


def growth_of(codes: tuple[str, ...], directed: bool = False, loops: bool = False) -> pd.DataFrame:
    """By share of time: the quartiles over datasets of ρ, d and the d of G(N,p)."""
    curves = [growth(load_dataset(code, directed=directed, loops=loops)) for code in codes]
    together = pd.concat(curves).groupby(level=0)
    quartiles = {"low": 0.25, "median": 0.5, "high": 0.75}
    return pd.concat(
        [together.quantile(q).add_suffix(f"_{name}") for name, q in quartiles.items()], axis=1
    )
