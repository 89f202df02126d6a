"""The structure measures of many realisations, beside the network's own."""

import time
import zlib
from collections.abc import Generator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from numbers import Real

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Floats
from zicore._workers import batches, cores, in_order
from zicore.errors import ZicoreError
from zicore.models.family import name_to_type, parse_model
from zicore.models.result import Fit
from zicore.network.measures.measuring import (
    MEASURES,
    SAMPLED_SOURCES,
    Measured,
    excess_kurtosis,
    measure_network,
    measure_realisation,
)

_LINKS_IN_A_TASK = 400_000


@dataclass(frozen=True, eq=False)
class Ensembles:
    """For each model, one row of measures a realisation. NaN marks an undefined one."""

    observed: Measured
    draws: Mapping[str, Floats]
    asked: int
    gaps_settled: bool = True
    seconds: float = 0.0
    """The processor time spent, for each core."""

    @property
    def realisations(self) -> int:
        return min(len(rows) for rows in self.draws.values())

    def frame(self, model: str) -> pd.DataFrame:
        return pd.DataFrame(self.draws[model], columns=self.observed.names).rename_axis(
            "realisation"
        )

    def captured(self) -> pd.DataFrame:
        """By measure and model: the mean, and as a percentage with its central 95%."""
        rows = []
        for place, name in enumerate(self.observed.names):
            observed = self.observed.values[place]
            for model, draws in self.draws.items():
                values = draws[np.isfinite(draws[:, place]), place]
                mean = low = high = np.nan
                if len(values):
                    mean, low, high = values.mean(), *np.quantile(values, [0.025, 0.975])
                sd = values.std(ddof=1) if len(values) > 1 else np.nan
                scale = 100 / observed if abs(observed) > 1e-12 else np.nan
                ends = sorted([low * scale, high * scale])
                rows.append((name, model, observed, mean, sd, mean * scale, *ends))
        columns = ["measure", "model", "observed", "mean", "sd", "captured", "low", "high"]
        return pd.DataFrame(rows, columns=columns).set_index(columns[:2]).astype("Float64")

    def notes(self) -> list[str]:
        """Of ensembles that have stopped growing."""
        notes = self.approximations()
        if self.realisations < self.asked:
            notes.append(
                f"The time budget allowed {self.realisations:,} of {self.asked:,} realisations. "
                "Raise it for more."
            )
        return notes

    def approximations(self) -> list[str]:
        notes = []
        if (error := self.observed.path_error) is not None:
            notes.append(
                f"Path length is estimated from {SAMPLED_SOURCES} random sources: "
                f"{self.observed.values[2]:.3f} in the data, with standard error {error:.3f}."
            )
        if not (self.gaps_settled and self.observed.gap_settled):
            notes.append("Some spectral gaps are upper bounds, since their search was cut short.")
        return notes


def grow_ensembles(
    fits: Mapping[str, Fit],
    realisations: int,
    seed: int,
    seconds: float | None = None,
    executor: Executor | None = None,
    kurtosis_only: bool = False,
    measures: str = "default",
) -> Generator[Ensembles, None, None]:
    """The ensembles so far, again and again, until they are whole or `seconds` are used up.

    The budget is in processor time for each core, so that a busy machine draws no fewer.
    """
    if seconds is not None and not (isinstance(seconds, Real) and seconds == seconds):
        raise ZicoreError(f"The time budget is {seconds!r}. Give a number of seconds, such as 15.")
    observed = measure_network(next(iter(fits.values())).network, seed, measures)
    draws = {name: np.empty((realisations, len(observed.names))) for name in fits}
    yield Ensembles(observed, {name: rows[:0] for name, rows in draws.items()}, realisations)

    largest = max(fit.expected_links for fit in fits.values())
    parts = batches(realisations, int(np.clip(_LINKS_IN_A_TASK / largest, 1, 25)))
    portable = [fit.portable() for fit in fits.values()]
    tasks = ((fit, part) for part in parts for fit in portable)
    results = in_order(partial(_draw, seed, kurtosis_only, measures), tasks, executor)
    spent, settled = 0.0, True
    try:
        for part in parts:
            for name in fits:
                draws[name][part.start : part.stop], all_settled, cost = next(results)
                spent, settled = spent + cost / cores(), settled and all_settled
            so_far = {name: rows[: part.stop] for name, rows in draws.items()}
            yield Ensembles(observed, so_far, realisations, settled, spent)
            if seconds is not None and spent >= seconds and part.stop > 1:
                break
    finally:
        results.close()


def _draw(
    seed: int, kurtosis_only: bool, measures: str, task: tuple[Fit, range]
) -> tuple[Floats, bool, float]:
    fit, part = task
    began, network, found = time.thread_time(), fit.network, []
    # A stream of its own, so that a model's numbers do not depend on its company.
    method = parse_model(name_to_type(fit.model, fit.method))[1]  # a plain model's two agree
    stream = zlib.crc32(f"{fit.model}:{method}".encode())
    for realisation in part:
        random = generator(seed, stream, realisation)
        links = fit.fitted.draw(random)
        if kurtosis_only:
            kurtosis = excess_kurtosis(links.count, network.pairs)
            found.append(Measured(MEASURES, np.array([np.nan, np.nan, np.nan, kurtosis])))
        else:
            found.append(measure_realisation(network, links, random, measures))
    values = np.array([one.values for one in found])
    return values, all(one.gap_settled for one in found), time.thread_time() - began
