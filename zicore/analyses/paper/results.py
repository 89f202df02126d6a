"""The paper's analysis: of one dataset, and of several together."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from zicore._choices import DEFAULT_MODELS
from zicore._types import Floats, Progress, no_progress, part_of
from zicore.analyses.compare.comparison import MOST_REALISATIONS, compare
from zicore.analyses.compare.ensembles import grow_ensembles
from zicore.analyses.compare.growth import growth
from zicore.analyses.paper import printed
from zicore.datasets import load_dataset
from zicore.errors import ZicoreError
from zicore.models.blocks.leiden import leiden_blocks
from zicore.network.measures.measuring import summary_row

PLAIN, INFLATED = DEFAULT_MODELS


@dataclass(frozen=True)
class PaperSettings:
    realisations: int = 1_000
    kurtosis_realisations: int = 1_000
    seed: int = 0
    resolution: float = 1.0
    directed: bool = False
    loops: bool = False


@dataclass(frozen=True, eq=False)
class DatasetResults:
    code: str
    row: tuple[float, ...]
    """In the order of `printed.TABLE_COLUMNS`."""
    loops: int
    growth: pd.DataFrame
    shares: pd.DataFrame
    fits: pd.DataFrame
    captured: pd.DataFrame
    gap_tests: dict[str, float]

    @property
    def same_model(self) -> bool:
        """Whether zero-inflation changes nothing, as on a complete network."""
        return bool(np.ptp(self.fits["log_likelihood"].to_numpy()) < 1e-6)

    def percentage(self, measure: str, model: str) -> float:
        return float(self.captured["captured"].astype(float)[measure, model])


def dataset_results(
    code: str,
    settings: PaperSettings,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> DatasetResults:
    if code not in printed.TABLE:
        raise ZicoreError(
            f"The paper has no dataset {code!r}. Choose among {', '.join(printed.CODES)}."
        )
    extra, seed = settings.kurtosis_realisations, settings.seed
    if not all(2 <= count <= MOST_REALISATIONS for count in (settings.realisations, extra)):
        raise ZicoreError(f"The t-tests need realisations. Ask for 2 to {MOST_REALISATIONS:,}.")
    network = load_dataset(code, directed=settings.directed, loops=settings.loops)
    share = 1.0 if extra == settings.realisations else 1 / (1 + 0.4 * extra / settings.realisations)
    result = compare(
        network,
        blocks=leiden_blocks(network, resolution=settings.resolution, seed=seed),
        realisations=settings.realisations,
        seed=seed,
        executor=executor,
        progress=part_of(progress, 0, share),
    )
    captured = result.captured()
    if extra != settings.realisations:
        for drawn in grow_ensembles(
            result.fits, extra, seed, executor=executor, kurtosis_only=True
        ):
            progress(share + (1 - share) * drawn.realisations / extra)
        captured.loc[["excess_kurtosis"]] = drawn.captured().loc[["excess_kurtosis"]]
    gaps = (
        result.ensemble(model)["spectral_gap"].dropna().to_numpy(float) for model in DEFAULT_MODELS
    )
    return DatasetResults(
        code,
        tuple(summary_row(network).astype(object).iloc[0]),
        network.loops,
        growth(network),
        result.count_distribution(),
        result.to_pandas(),
        captured,
        gap_tests(result.observed["spectral_gap"] or 0.0, *gaps),
    )


def gap_tests(observed: float, plain: Floats, inflated: Floats) -> dict[str, float]:
    """Two-sided: Student's test of DCSBM against the data, and Welch's between the models."""
    both = (plain, inflated)
    errors, freedom = (
        np.array([x.var(ddof=1) / len(x) for x in both]),
        np.array([len(x) - 1 for x in both]),
    )
    above = (plain.mean() - observed) / errors[0] ** 0.5
    below = (inflated.mean() - plain.mean()) / errors.sum() ** 0.5
    welch = errors.sum() ** 2 / (errors**2 / freedom).sum()
    return {
        "Observed gap": observed,
        "DCSBM": plain.mean(),
        "zi-DCSBM": inflated.mean(),
        "t, DCSBM − data": above,
        "p, DCSBM − data": 2 * special.stdtr(freedom[0], -abs(above)),
        "t, zi − DCSBM": below,
        "p, zi − DCSBM": 2 * special.stdtr(welch, -abs(below)),
    }


@dataclass(frozen=True, eq=False)
class PaperResults:
    datasets: tuple[DatasetResults, ...]
    settings: PaperSettings

    def table(self) -> pd.DataFrame:
        """The table of datasets: each of our columns, then the printed one."""
        rows = []
        for one in self.datasets:
            row: dict[str, object] = {"Dataset": one.code}
            for title, ours, theirs in zip(
                printed.TABLE_COLUMNS, one.row, printed.TABLE[one.code], strict=True
            ):
                row |= {title: ours, f"{title} printed": theirs}
            rows.append(row)
        return pd.DataFrame(rows)

    def table_as_printed(self) -> pd.DataFrame:
        """The same with the paper's two decimals, so that like stands beside like."""
        table = self.table()
        decimal = table.select_dtypes("float").columns
        return table.assign(**{title: table[title].map("{:,.2f}".format) for title in decimal})

    def growth(self) -> pd.DataFrame:
        return growth_quartiles([one.growth for one in self.datasets])

    def captured(self, measure: str) -> pd.DataFrame:
        """One measure, by dataset and model."""
        tables = {one.code: one.captured.loc[[measure]].droplevel(0) for one in self.datasets}
        return pd.concat(tables, names=["dataset"])

    def gap_tests(self) -> pd.DataFrame:
        return pd.DataFrame([{"Dataset": one.code} | one.gap_tests for one in self.datasets])


def growth_quartiles(curves: list[pd.DataFrame]) -> pd.DataFrame:
    """By share of time: the quartiles over datasets of ρ, d and the d of G(N,p)."""
    together = pd.concat(curves).groupby(level=0)
    quartiles = {"low": 0.25, "median": 0.5, "high": 0.75}
    return pd.concat(
        [together.quantile(q).add_suffix(f"_{name}") for name, q in quartiles.items()], axis=1
    )


def growth_of(codes: tuple[str, ...]) -> pd.DataFrame:
    """The same for these datasets. It needs no model, and so is quick."""
    return growth_quartiles([growth(load_dataset(code)) for code in codes])


def paper_results(
    codes: tuple[str, ...],
    settings: PaperSettings,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> PaperResults:
    found = [
        dataset_results(
            code, settings, executor, part_of(progress, done / len(codes), (done + 1) / len(codes))
        )
        for done, code in enumerate(codes)
    ]
    return PaperResults(tuple(found), settings)
