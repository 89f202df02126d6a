"""The paper's analysis of several datasets."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from zicore._checks import whole_number
from zicore._choices import DEFAULT_MODELS
from zicore._types import Floats, Progress, no_progress, part_of
from zicore.analyses.compare.comparison import Comparison, compare
from zicore.analyses.compare.growth import growth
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
    comparisons: Mapping[str, Comparison]
    kurtosis: Mapping[str, Comparison]
    """The same with the number of realisations for kurtosis, which converges slowly."""
    growth: pd.DataFrame
    gap_tests: pd.DataFrame

    def measured(self, measure: str) -> Mapping[str, Comparison]:
        return self.kurtosis if measure == "excess_kurtosis" else self.comparisons

    def captured(self, measure: str) -> pd.DataFrame:
        """One measure, by dataset and model."""
        tables = {code: one.captured().xs(measure) for code, one in self.measured(measure).items()}
        return pd.concat(tables, names=["dataset"]).astype(float)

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
    networks = {code: load_dataset(code, directed=directed, loops=loops).untimed for code in codes}

    def compared(count: int, measures: str | tuple[str], step: Progress) -> dict[str, Comparison]:
        return {
            code: compare(
                network,
                blocks=leiden_blocks(network, resolution=resolution, seed=seed),
                realisations=count,
                measures=measures,
                seed=seed,
                executor=executor,
                progress=part_of(step, done / len(codes), (done + 1) / len(codes)),
            )
            for done, (code, network) in enumerate(networks.items())
        }

    share = 1.0 if extra == usual else usual / (usual + extra / 2)
    kurtosis = comparisons = compared(usual, "default", part_of(progress, 0, share))
    if extra != usual:
        kurtosis = compared(extra, ("excess_kurtosis",), part_of(progress, share, 1))
    tests = {
        code: gap_tests(
            one.observed["spectral_gap"],
            *(one.ensemble(name)["spectral_gap"].dropna().to_numpy(float) for name in one.fits),
        )
        for code, one in comparisons.items()
    }
    curves = growth_of(codes, directed, loops)
    return PaperResults(settings, comparisons, kurtosis, curves, pd.DataFrame(tests).T)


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
