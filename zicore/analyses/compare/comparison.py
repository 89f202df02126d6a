"""Several models side by side against the data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from types import MappingProxyType
from typing import Any, NamedTuple

import pandas as pd

from zicore._checks import whole_number
from zicore._choices import DEFAULT_MODELS, DEFAULT_REALISATIONS
from zicore._types import Progress, no_progress, part_of
from zicore.analyses import caveats
from zicore.analyses.compare import counts, verdicts
from zicore.analyses.compare.ensembles import Ensembles, grow_ensembles
from zicore.analyses.task import Result
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import BlockChoice
from zicore.models.blocks.partition import Blocks
from zicore.models.capabilities import capabilities
from zicore.models.covariates.design import design_of
from zicore.models.family import model_names
from zicore.models.fitting import fit_all
from zicore.models.result import Fit
from zicore.network import Network
from zicore.network.measures.measuring import Chosen, Measures, by_measure, chosen_measures

MOST_REALISATIONS = 1_000_000


class Look(NamedTuple):
    """How a comparison is drawn."""

    blocks: Blocks
    """What orders and marks the nodes."""
    draw: int = 0
    log: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    """What `zicore.compare` returns. Everything is keyed by the models' names as given."""

    network: Network
    seed: int
    measures: tuple[Chosen, ...]
    """What is measured on the data and on each realisation."""
    _fits: dict[str, Fit]
    _shares: pd.DataFrame
    _look: Look
    _drawn: Ensembles | None = None

    @property
    def fits(self) -> Mapping[str, Fit]:
        return MappingProxyType(self._fits)

    @property
    def chi_squared(self) -> dict[str, float]:
        """On bins that all the models share, so it depends on which are compared."""
        return counts.chi_squared(self._pooled)

    @property
    def cumulative_error(self) -> dict[str, float]:
        """The sum over bins of the absolute error in the share of pairs; from 0 to 2."""
        errors = counts.cumulative_errors(self._shares)
        return {name: float(errors[name].iloc[-1]) for name in self._fits}

    @property
    def observed(self) -> dict[str, float | None]:
        """The network's structure measures; None where one is undefined."""
        return self._ensembles.observed.to_dict()

    @property
    def realisations(self) -> int:
        """How many were drawn from each model."""
        return self._drawn.realisations if self._drawn else 0

    @property
    def verdict(self) -> str:
        """The result in a few sentences."""
        return verdicts.on_counts(self._fits, self._closest)

    @property
    def notes(self) -> tuple[str, ...]:
        """The fits' own notes, numbers that do not apply, and each approximation."""
        notes = verdicts.unconverged(self._fits)
        for name, fit in self._fits.items():
            notes += [*fit.notes, capabilities(name).lacks.get("criteria", "")]
            leads = any(
                name in best and len(best) < len(self._fits) for best in self._closest.values()
            )
            if leads and capabilities(name).zeros != "plain":
                notes += caveats.on_pooling(self.network, fit.exposure)
        if len(self._pooled) < 2:
            notes.append("Chi-squared says nothing here: too few pairs to fill two bins.")
        notes += self._drawn.notes() if self._drawn else []
        return tuple(filter(None, dict.fromkeys(notes)))

    def count_distribution(self) -> pd.DataFrame:
        """The share of pairs with 0, 1, 2–3, … edges: observed, and under each model."""
        return self._shares.copy()

    def captured(self) -> pd.DataFrame:
        """By measure and model: observed, mean, sd, and the percentage captured, low to high."""
        return self._ensembles.captured()

    def ensemble(self, model: str) -> pd.DataFrame:
        """The measures of each realisation of one model."""
        if model not in self._fits:
            raise ZicoreError(f"{model!r} was not compared. Choose {' or '.join(self._fits)}.")
        table = pd.DataFrame(self._ensembles.draws[model], columns=list(self.observed))
        return table.astype("Float64").rename_axis("realisation")

    def to_pandas(self) -> pd.DataFrame:
        """One row of key numbers for each model."""
        table = pd.DataFrame(
            map(self._numbers, self._fits), pd.Index(list(self._fits), name="model")
        )
        if table["parameters"].isna().any():
            table = table.astype({"parameters": "Int64", "aic": "Float64", "bic": "Float64"})
        return table.drop(columns=["model", "r"], errors="ignore")

    def to_dict(self) -> dict[str, Any]:
        """Everything but the single realisations, ready for JSON."""
        captured, models = self.captured().astype(float), {}
        for name in self._fits:
            own = captured.xs(name, level="model")
            models[name] = self._numbers(name) | {
                key: by_measure(own.index, own[key]) for key in ("mean", "sd", "captured")
            }
        return {
            "verdict": self.verdict,
            "observed": self.observed,
            "models": models,
            "realisations": self.realisations,
            "seed": self.seed,
            "notes": list(self.notes),
        }

    def _numbers(self, model: str) -> dict[str, Any]:
        return self._fits[model].to_dict() | {
            "chi_squared": self.chi_squared[model],
            "cumulative_error": self.cumulative_error[model],
        }

    @cached_property
    def _closest(self) -> dict[str, tuple[str, ...]]:
        return verdicts.closest_on_counts(self._fits, self.chi_squared, len(self._pooled))

    @cached_property
    def _pooled(self) -> pd.DataFrame:
        return counts.pooled(self._shares, self.network.pairs)

    @cached_property
    def _ensembles(self) -> Ensembles:
        return self._drawn or next(grow_ensembles(self._fits, 0, self.seed, measures=self.measures))


def compare(
    network: Network,
    models: Iterable[str] = DEFAULT_MODELS,
    *,
    blocks: BlockChoice = "leiden",
    covariates: Iterable[str] | None = None,
    exposure: str | None = None,
    realisations: int = DEFAULT_REALISATIONS,
    measures: Measures = "default",
    seed: int = 0,
    seconds: float | None = None,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Comparison:
    """Fit the models on the same blocks, and set their counts and structure against the data.

    Each model's expected counts are compared with the observed ones. Then networks are drawn from
    it, called realisations, and their structure is measured as the data's is. The *percentage
    captured* is 100 × a measure's mean over the realisations / its observed value.

    Parameters
    ----------
    network : Network
        The data.
    models : iterable of str, default ("dcsbm", "zi-dcsbm")
        Names as in `fit`, such as "zinb-dcsbm", "zi-dcsbm:mle" or "latent".
    blocks : str, Blocks, mapping or sequence, default "leiden"
        As in `fit`. All the models share them.
    covariates : iterable of str, optional
        As in `fit`. Pairs that lack a value are left out, for every model and in the data.
    exposure : str, optional
        As in `fit`: a column of the table of pairs, or "together".
    realisations : int, default 1000
        How many networks to draw from each model. With 0, only the counts are compared.
    measures : "default", "all", or a list of keys and functions, default "default"
        The default is the paper's four: `spectral_gap`, `clustering`, `path_length` and
        `excess_kurtosis`. "all" adds `links`, `neighbour_spread`, `assortativity`, `degeneracy`
        and `shared_links`, the share of a realisation's links that the data have too;
        `spreading` or, if the network is two-mode, `nestedness`; and `reciprocity` if it is
        directed. A function takes a `Network` and returns a number, or None where that is
        undefined. It goes by its `__name__`, and may be called on several threads at once.
    seed : int, default 0
        Fixes the search for blocks, the latent model's fit, and the realisations.
    seconds : float, optional
        A budget of processor time for each core, which may end the realisations early.
    executor : concurrent.futures.Executor, optional
        Where to draw the realisations, such as a Dask cluster's. By default they are drawn on
        threads. The numbers are the same either way.
    progress : callable, optional
        Called now and then with the share of the work that is done.

    Returns
    -------
    Comparison
        Print it for a summary. `to_pandas()` has each model's key numbers, and `captured()` has
        the measures.

    See Also
    --------
    scorecard : Choose among models.

    References
    ----------
    Casiraghi and Andres, Empirical networks are sparse: enhancing multiedge models with
    zero-inflation, PNAS Nexus 4(1), pgaf001 (2025).

    Examples
    --------
    >>> net = Network.from_matrix([[0, 2, 0, 0], [2, 0, 3, 0], [0, 3, 0, 4], [0, 0, 4, 0]])
    >>> result = compare(net, ["gnp", "zi-gnp"], realisations=0)
    >>> result.to_pandas()["expected_links"].round(2).to_dict()
    {'gnp': 4.66, 'zi-gnp': 3.0}
    """
    realisations = whole_number(realisations, "realisations", 0, MOST_REALISATIONS)
    design, share = design_of(network, covariates, exposure), 0.1 if realisations else 1.0
    chosen = chosen_measures(network, measures)
    fits = fit_all(design, model_names(models), blocks, None, seed, part_of(progress, 0, share))
    # A model without blocks has only one.
    finest = max((fit.blocks for fit in fits.values()), key=lambda own: own.count)
    shares, seed = counts.count_distributions(fits), whole_number(seed, "seed")
    result = Comparison(design.network, seed, chosen, fits, shares, Look(finest))
    if realisations:
        rest = part_of(progress, share, 1)
        *_, result = with_realisations(result, realisations, seconds, executor, rest)
    return result


def with_realisations(
    result: Comparison,
    realisations: int,
    seconds: float | None = None,
    executor: Executor | None = None,
    progress: Progress = no_progress,
    measures: Measures | None = None,
) -> Iterator[Comparison]:
    """The same comparison again and again, with ever more realisations."""
    result = replace(result, measures=chosen_measures(result.network, measures or result.measures))
    realisations = whole_number(realisations, "realisations", 0, MOST_REALISATIONS)
    for drawn in grow_ensembles(
        result.fits, realisations, result.seed, seconds, executor, result.measures
    ):
        if drawn.realisations:
            progress(
                max(drawn.realisations / realisations, min(drawn.seconds / (seconds or inf), 1))
            )
            yield replace(result, _drawn=drawn)


def look_of(result: Comparison) -> Look:
    return result._look  # noqa: SLF001


def closest_on_links(result: Comparison) -> tuple[str, ...]:
    """One model or several that tie; none where it cannot be told."""
    return () if verdicts.untold(result.network) else result._closest["links"]  # noqa: SLF001


def percentages(result: Comparison) -> pd.DataFrame:
    """By model: the blocks, the key numbers, and each measure as a percentage of the data's."""
    table = result.to_pandas()[["parameters", "converged", "expected_links", "expected_edges"]]
    table.insert(0, "blocks", look_of(result).blocks.count)
    table = table.assign(links=100 * table["expected_links"] / result.network.links)
    if result.realisations:
        captured = result.captured()["captured"].astype(float)
        table = table.assign(
            **{name: captured[name] for name in result.observed if name not in table}
        )
    return table
