"""A scorecard: the best few models held to the data measure by measure, and its words."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from zicore._types import Floats
from zicore._words import listing, percent, records
from zicore.analyses import caveats
from zicore.analyses.compare import verdicts
from zicore.analyses.compare.ensembles import Ensembles
from zicore.analyses.rank.ranking import held_out_tie
from zicore.analyses.rank.ranking_words import distinct
from zicore.analyses.task import Result
from zicore.models.family import titles
from zicore.models.result import Fit
from zicore.network.measures.measuring import ALL_TITLES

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
BY_CHANCE = "may be chance"

_LEAST_HOLDING, _MOST_MISSED = 0.5, 0.25  # shares of the measures, for a model that is good enough


@dataclass(frozen=True, eq=False, repr=False)
class Scorecard(Result):
    """What `zicore.scorecard` returns."""

    fits: Mapping[str, Fit]
    """Best first, by the names under which `compare` gives the same fits."""
    scores: Mapping[str, Floats]
    """Internal: `held_out` by group of pairs."""
    folds: int
    drawn: Ensembles
    refusal: str = ""
    """Why no pairs could be held out."""
    left_out: tuple[str, ...] = ()
    """Why a model that is usually scored is not."""

    @property
    def held_out(self) -> dict[str, float]:
        """Log-likelihoods over the folds so far; empty where no pairs could be held out."""
        return {name: float(own.sum()) for name, own in self.scores.items()}

    @cached_property
    def table(self) -> pd.DataFrame:
        """By measure and model: `Comparison.captured`, the signed `miss`, and its `verdict`.

        `by_chance` marks a miss that the model's own networks show too: the data lie within their
        central 95%.
        """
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
        usual = (table["low"] <= 100) & (table["high"] >= 100)
        by_chance = usual & np.isin(verdict, [TOO_HIGH, TOO_LOW])
        return table.assign(miss=miss, tolerance=tolerance, verdict=verdict, by_chance=by_chance)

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

    @property
    def verdict(self) -> str:
        """Which model wins, whether it is good enough, and what it gets right and wrong."""
        return f"{self.answer} {self.reasons}".strip()

    @cached_property
    def answer(self) -> str:
        """Which model wins, and whether it is good enough."""
        name, best = titles(self.fits), self.best
        if tiny := caveats.tiny(self.fits[best].network):
            return f"Which model is best, and whether it is good enough, cannot be told: {tiny}."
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
        own, network = self._of(self.best), self.fits[self.best].network
        if caveats.tiny(network):
            return ""
        right = [_in_words(measure) for measure in own.index[own["verdict"] == HOLDS]]
        wrong, unsure = (
            listing([f"{_in_words(one)} ({_how_far(own['miss'][one])})" for one in some])
            for some in (self._misses(self.best), own.index[own["by_chance"]])
        )
        gets = f"gets {listing(right)} right" if right else "gets no measure right"
        said = [f"{titles(self.fits)[self.best]} {gets}."]
        if wrong:
            said.append(f"It misses {wrong}.")
        if unsure:
            said.append(f"On {unsure}, it is no further off than its own networks are by chance.")
        if untold := caveats.cannot_be_told(network):
            said.append(untold)
        return " ".join(said)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was left out, fits that cannot be leaned on, and each approximation."""
        refusal = [f"No pairs were held out. {self.refusal}"] if self.refusal else []
        own = dict.fromkeys(note for fit in self.fits.values() for note in fit.notes)
        doubts = [*verdicts.unconverged(self.fits), *own]
        return (*refusal, *self.left_out, *doubts, *self.drawn.approximations())

    def with_scores(self, scores: Mapping[str, Floats]) -> Scorecard:
        """Internal: this card with those of `grow_latent_scores`, on the folds that both have."""
        if not self.scores:
            return replace(self)
        both = {**self.scores, **scores}
        groups, own = min(map(len, both.values())), len(self.scores[self.best])
        both = {name: both[name][:groups] for name in self.fits if name in both}
        fits = {name: self.fits[name] for name in best_first(both, both)}
        return replace(self, fits=fits, scores=both, folds=round(self.folds * groups / own))

    def to_pandas(self) -> pd.DataFrame:
        """By measure and model: the `observed` value, the `mean`, its `miss` and a `verdict`."""
        return self.table.copy()

    def to_dict(self) -> dict[str, Any]:
        """The verdict, and each model's score and measures, best first; ready for JSON."""
        models = {}
        for name, fit in self.fits.items():
            own, shared = self._of(name), self.shared_links[name]
            models[name] = fit.to_dict() | {
                "held_out": self.held_out.get(name),
                "good_enough": self._good_enough(name),
                "shared_links": shared if np.isfinite(shared) else None,
                "measures": dict(zip(own.index, records(own), strict=True)),
            }
        return {
            "verdict": self.verdict,
            "best": self.best,
            "models": models,
            "realisations": self.drawn.realisations,
            "notes": list(self.notes),
        }

    def _how_it_wins(self) -> str:
        name, others = titles(self.fits), distinct(self.fits)[1:]
        if not self.held_out:
            return "ranks first by BIC"
        best = self.scores[self.best]
        if tied := [name[key] for key in others if held_out_tie(best, self.scores[key])]:
            return f"ties with {listing(tied)} for the best prediction of unseen pairs"
        margin = f", by {percent(self.behind[others[0]])}" if others else ""
        return f"predicts unseen pairs best{margin}"

    def _of(self, model: str) -> pd.DataFrame:
        return self.table.loc[(slice(None), model), :].droplevel("model")

    def _misses(self, model: str) -> list[str]:
        own = self._of(model)
        return list(own.index[own["verdict"].isin([TOO_HIGH, TOO_LOW]) & ~own["by_chance"]])

    def _good_enough(self, model: str) -> bool:
        """A network with the wrong links or triangles is another network, whatever else holds."""
        said, misses = self._of(model)["verdict"], self._misses(model)
        judged = (said != UNDEFINED).sum()
        return bool(
            {"links", "clustering", "path_length"}.isdisjoint(misses)
            and len(misses) <= _MOST_MISSED * judged
            and (said == HOLDS).sum() >= _LEAST_HOLDING * judged
        )


def best_first(names: Iterable[str], scores: Mapping[str, Floats]) -> list[str]:
    """Equals keep their order, and models without a score come last."""
    return sorted(
        names, key=lambda name: -round(scores[name].sum(), 6) if name in scores else np.inf
    )


def _in_words(measure: str) -> str:
    return ALL_TITLES[measure].lower()


def _how_far(miss: float) -> str:
    return f"{abs(miss):,.0%} too {'high' if miss > 0 else 'low'}"
