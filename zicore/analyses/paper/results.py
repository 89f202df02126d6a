"""The paper's analysis of several datasets."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from types import SimpleNamespace
from typing import NamedTuple

import pandas as pd

from zicore._checks import whole_number
from zicore._choices import DEFAULT_MODELS
from zicore._types import Floats, Progress, no_progress, part_of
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

    def compared(count: int, measures: str, step: Progress) -> Comparisons:
        return compare_many(
            cases,
            realisations=count,
            measures=measures,
            executor=executor,
            progress=step,
        )

    share = 1.0 if extra == usual else usual / (usual + extra / 2)
    kurtosis = structure = compared(usual, "default", part_of(progress, 0, share))
    if extra != usual:
        kurtosis = compared(extra, "excess_kurtosis", part_of(progress, share, 1))
    for reason in (structure.failed | kurtosis.failed).values():
        raise ZicoreError(reason)
    pictures = {
        code: pictures_of(one, cases[code].blocks) for code, one in structure.comparisons.items()
    }
    tests = {
        code: gap_tests(
            one.observed["spectral_gap"],
            *(one.ensemble(name)["spectral_gap"].dropna().to_numpy(float) for name in one.fits),
        )
        for code, one in structure.comparisons.items()
    }
    curves = growth_of(codes, directed, loops)
    return PaperResults(settings, structure, kurtosis, pictures, curves, pd.DataFrame(tests).T)


def gap_tests(observed: float | None, plain: Floats, inflated: Floats) -> dict[str, float | None]:
    """Two-sided: Student's test of DCSBM against the data, and Welch's between the models."""
    from scipy import stats  # slow to load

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
