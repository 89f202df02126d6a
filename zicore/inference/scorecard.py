"""Which model, and is it good enough? The best few, held to the data measure by measure."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Progress, no_progress, part_of
from zicore.blocks.partition import Blocks
from zicore.diagnostics import verdicts
from zicore.diagnostics.ensembles import Ensembles, grow_ensembles
from zicore.diagnostics.measures import ALL_TITLES
from zicore.errors import ZicoreError
from zicore.inference.ranking import FOLDS, Ranking, held_out_scores
from zicore.models.family import titles
from zicore.models.held_out import folds
from zicore.models.result import Fit
from zicore.network import Network

TOLERANCES = {
    "links": 0.10,
    "neighbour_spread": 0.20,
    "clustering": 0.10,
    "path_length": 0.10,
    "reciprocity": 0.10,
    "nestedness": 0.20,
    "excess_kurtosis": 0.40,
    "spreading": 0.20,
    "spectral_gap": 0.25,
}
"""How far the mean over realisations may lie from the data, as a share of the observed value."""
HOLDS, TOO_HIGH, TOO_LOW, UNDEFINED = "holds", "too high", "too low", "undefined"

BLOCK_MODELS = 4
"""How many stand beside the latent model."""
REALISATIONS = 200

_SECONDS = 20  # for realisations
_CLOSE = 0.005  # of the held-out log-likelihood; a smaller lead is no lead
_GOOD_ENOUGH = 0.75  # of the measures must hold


@dataclass(frozen=True, eq=False)
class Scorecard:
    fits: Mapping[str, Fit]
    """Best first, by the names under which `compare` gives the same fits."""
    held_out: Mapping[str, float]
    """Log-likelihoods over the folds so far; empty where no pairs could be held out."""
    folds: int
    drawn: Ensembles
    refusal: str = ""
    """Why no pairs could be held out."""

    @cached_property
    def table(self) -> pd.DataFrame:
        """By measure and model: `Comparison.captured`, the signed `miss`, and its `verdict`."""
        table = self.drawn.captured().astype(float)
        order = [name for name in TOLERANCES if name in self.drawn.observed.names]
        table = table.reindex(
            pd.MultiIndex.from_product([order, self.fits], names=table.index.names)
        )
        size = table["observed"].abs()
        miss = (table["mean"] - table["observed"]) / size.where(size > 1e-12)
        miss[table["mean"] == table["observed"]] = 0.0
        tolerance = table.index.get_level_values("measure").map(TOLERANCES).to_numpy()
        shown = miss.round(2)  # a miss that reads as 10% must pass a tolerance of 10%
        cases = [shown.isna(), shown > tolerance, shown < -tolerance]
        verdict = np.select(cases, [UNDEFINED, TOO_HIGH, TOO_LOW], HOLDS)
        return table.assign(miss=miss, tolerance=tolerance, verdict=verdict)

    @property
    def shared_links(self) -> dict[str, float]:
        """The share of each model's links that the data have too; NaN if it drew none."""
        means = self.drawn.captured()["mean"].astype(float)
        return {name: float(means["shared_links", name]) for name in self.fits}

    @property
    def behind(self) -> dict[str, float]:
        """How far each held-out log-likelihood lies below the best, as a share of its own."""
        best = max(self.held_out.values(), default=0.0)
        return {name: (best - own) / max(abs(own), 1e-9) for name, own in self.held_out.items()}

    @property
    def best(self) -> str:
        return next(iter(self.fits))

    @cached_property
    def answer(self) -> str:
        """Which model wins, and whether it is good enough."""
        name, best = titles(self.fits), self.best
        good = [model for model in self.fits if self._good_enough(model)]
        wins = f"{name[best]} {self._how_it_wins()}"
        if best in good:
            save = ", though not in everything" if self._misses(best) else ""
            return f"{wins}, and can stand in for this network{save}."
        if good:
            return f"{wins}, but its networks are unlike the data. {name[good[0]]}'s come closer."
        return f"No model here is good enough to stand in for this network. {wins}."

    @cached_property
    def reasons(self) -> str:
        """What the winner gets right and wrong."""
        own = self._of(self.best)
        right = [_in_words(measure) for measure in own.index[own["verdict"] == HOLDS]]
        wrong = [
            f"{_in_words(measure)} ({_how_far(own['miss'][measure])})"
            for measure in self._misses(self.best)
        ]
        gets = f"gets {verdicts.listing(right)} right" if right else "gets no measure right"
        misses = f" It misses {verdicts.listing(wrong)}." if wrong else ""
        return f"{titles(self.fits)[self.best]} {gets}.{misses}"

    @property
    def notes(self) -> list[str]:
        refusal = [f"No pairs were held out. {self.refusal}"] if self.refusal else []
        return [*refusal, *verdicts.unconverged(self.fits), *self.drawn.approximations()]

    def _how_it_wins(self) -> str:
        others = list(self.fits)[1:]
        if not self.held_out:
            return "has the lowest BIC"
        if others and (lead := self.behind[others[0]]) < _CLOSE:
            return f"predicts unseen pairs about as well as {titles(self.fits)[others[0]]}"
        margin = f", by {verdicts.percent(lead)}" if others else ""
        return f"predicts unseen pairs best{margin}"

    def _of(self, model: str) -> pd.DataFrame:
        return self.table.loc[(slice(None), model), :].droplevel("model")

    def _misses(self, model: str) -> list[str]:
        own = self._of(model)
        return list(own.index[own["verdict"].isin([TOO_HIGH, TOO_LOW])])

    def _good_enough(self, model: str) -> bool:
        """A network with the wrong links or triangles is another network, whatever else holds."""
        holds, misses = (self._of(model)["verdict"] == HOLDS).sum(), self._misses(model)
        essential = {"links", "clustering", "path_length"}.isdisjoint(misses)
        return bool(essential and holds >= _GOOD_ENOUGH * (holds + len(misses)))


def grow_scorecard(
    ranking: Ranking,
    latent: Fit | None,
    blocks: Blocks,
    seed: int,
    progress: Progress = no_progress,
) -> Iterator[Scorecard]:
    """The scorecard so far, after each fold and its share of the realisations.

    `ranking` brings the block models, fitted on these `blocks`. Its order holds where no pairs
    can be held out.
    """
    block_fits = {ranking.names_to_type[key]: fit for key, fit in ranking.fits.items()}
    fits = block_fits | ({} if latent is None else {latent.model: latent})
    shown: dict[str, Fit] = {}
    with ExitStack() as stack:
        scores = _held_out_so_far(ranking.best.network, list(fits), blocks, seed, progress)
        for done, (totals, refusal) in enumerate(scores, 1):
            order = sorted(fits, key=lambda name: -totals.get(name, 0.0))
            dropped = [name for name in order if name in block_fits][BLOCK_MODELS:]
            before, shown = shown, {name: fits[name] for name in order if name not in dropped}
            if shown.keys() != before.keys():
                stack.close()
                growing = grow_ensembles(shown, REALISATIONS, seed, _SECONDS, measures="all")
                stack.callback(growing.close)
            for drawn in growing:
                progress(done / FOLDS)
                if drawn.realisations >= REALISATIONS * done / FOLDS:
                    break
            held_out = {name: totals[name] for name in shown if totals}
            yield Scorecard(shown, held_out, done if totals else 0, drawn, refusal)


def _held_out_so_far(
    network: Network, names: list[str], blocks: Blocks, seed: int, progress: Progress
) -> Iterator[tuple[dict[str, float], str]]:
    """After each fold, the totals as `rank` adds them up; or none, and the reason."""
    totals, done = dict.fromkeys(names, 0.0), 0
    try:
        for part in folds(network, FOLDS, generator(seed)):
            step = part_of(progress, done / FOLDS, (done + 1) / FOLDS)
            scores = held_out_scores(network, names, blocks, [part], seed, step)
            totals, done = {name: totals[name] + scores[name] for name in names}, done + 1
            yield totals, ""
    except ZicoreError as error:
        cause = str(error).partition(". ")[0]  # its remedy is what happens here anyway
        yield from [({}, f"{cause}.")] * (FOLDS - done)


def _in_words(measure: str) -> str:
    return ALL_TITLES[measure].lower()


def _how_far(miss: float) -> str:
    return f"{abs(miss):,.0%} too {'high' if miss > 0 else 'low'}"
