"""The structure measures of many realisations, beside the network's own."""

import time
import zlib
from collections.abc import Generator, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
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
    Measured,
    Measures,
    chosen_measures,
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
    remarks: tuple[str, ...] = ()
    """The notes of the realisations' measures."""
    seconds: float = 0.0
    """The processor time spent, for each core."""

    @property
    def realisations(self) -> int:
        return min(map(len, self.draws.values()))

    def captured(self) -> pd.DataFrame:
        """By measure and model: the mean, and as a percentage with its central 95%."""
        rows = []
        for place, name in enumerate(self.observed.names):
            observed = self.observed.values[place]
            scale = 100 / observed if abs(observed) > 1e-12 else np.nan
            for model, draws in self.draws.items():
                values = pd.Series(draws[:, place])
                mean, ends = values.mean(), sorted(scale * values.quantile([0.025, 0.975]))
                rows.append((name, model, observed, mean, values.std(), mean * scale, *ends))
        columns = ["measure", "model", "observed", "mean", "sd", "captured", "low", "high"]
        return pd.DataFrame(rows, columns=columns).set_index(columns[:2]).astype("Float64")

    def notes(self) -> list[str]:
        """Of ensembles that have stopped growing."""
        notes = list(dict.fromkeys([*self.observed.notes, *self.remarks]))
        if self.realisations < self.asked:
            notes.append(
                f"The time budget allowed {self.realisations:,} of {self.asked:,} realisations. "
                "Raise it for more."
            )
        return notes


def grow_ensembles(
    fits: Mapping[str, Fit],
    realisations: int,
    seed: int,
    seconds: float | None = None,
    executor: Executor | None = None,
    measures: Measures = "default",
) -> Generator[Ensembles, None, None]:
    """The ensembles so far, again and again, until they are whole or `seconds` are used up.

    The budget is in processor time for each core, so that a busy machine draws no fewer.
    """
    if seconds is not None and not (isinstance(seconds, Real) and seconds == seconds):
        raise ZicoreError(f"The time budget is {seconds!r}. Give a number of seconds, such as 15.")
    network = next(iter(fits.values())).network
    chosen = chosen_measures(network, measures)
    observed = measure_network(network, seed, chosen)
    draws = {name: np.empty((realisations, len(observed.names))) for name in fits}
    yield Ensembles(observed, {name: rows[:0] for name, rows in draws.items()}, realisations)

    largest = max(fit.expected_links for fit in fits.values())
    parts = batches(realisations, int(np.clip(_LINKS_IN_A_TASK / largest, 1, 25)))
    # Only a user's own function can ask for the nodes' attributes.
    sent = network.untimed if any(map(callable, chosen)) else network.bare
    bare = [replace(fit, network=sent) for fit in fits.values()]
    tasks = ((fit, part) for part in parts for fit in bare)
    spent, remarks = 0.0, set[str]()
    with closing(in_order(partial(_draw, seed, chosen), tasks, executor)) as results:
        for part in parts:
            for rows in draws.values():
                found, cost = next(results)
                rows[part] = [one.values for one in found]
                remarks.update(*(one.notes for one in found))
                spent += cost / cores()
            so_far = {name: rows[: part.stop] for name, rows in draws.items()}
            yield Ensembles(observed, so_far, realisations, tuple(sorted(remarks)), spent)
            if seconds is not None and spent >= seconds and part.stop > 1:
                break


def _draw(seed: int, measures: Measures, task: tuple[Fit, range]) -> tuple[list[Measured], float]:
    """The measures of these realisations, and the processor time that they took."""
    (fit, part), began = task, time.thread_time()
    # A stream of its own, so that a model's numbers do not depend on its company.
    method = parse_model(name_to_type(fit.model, fit.method))[1]  # a plain model's two agree
    stream = zlib.crc32(f"{fit.model}:{method}".encode())
    found = [
        measure_realisation(fit.network, fit.fitted.draw(random), random, measures)
        for random in (generator(seed, stream, realisation) for realisation in part)
    ]
    return found, time.thread_time() - began
