"""A scorecard: the best few models held to the data measure by measure, and its verdict."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from zicore._types import Floats
from zicore._words import percent, records
from zicore.analyses import caveats
from zicore.analyses.compare.ensembles import Ensembles
from zicore.analyses.rank.folds import ties
from zicore.analyses.rank.words import first_few, untold
from zicore.analyses.scorecard import judging
from zicore.analyses.task import Result
from zicore.models.family import title
from zicore.models.result import Fit

QUESTION = "Which model is best"


@dataclass(frozen=True, eq=False, repr=False)
class Scorecard(Result):
    """What `zicore.scorecard` returns."""

    _fits: Mapping[str, Fit]
    """From the best prediction to the worst; by BIC where no pairs could be held out."""
    _scores: Mapping[str, Floats]
    """`held_out` by group of pairs."""
    _drawn: Ensembles
    folds: int
    """How many fifths of the pairs were held out in turn."""
    notes: tuple[str, ...] = ()
    """What was left out, fits that cannot be leaned on, and each approximation."""

    @cached_property
    def best(self) -> str:
        """The best predictor of those that can stand in for the network, or of all if none can."""
        return max(self._fits, key=lambda name: judging.good_enough(self._of(name)))

    @property
    def fits(self) -> Mapping[str, Fit]:
        """Best first, by the names under which `fit` and `compare` give the same fits."""
        return {self.best: self._fits[self.best], **self._fits}

    @property
    def held_out(self) -> dict[str, float]:
        """The log-likelihoods of the pairs in the `folds`; empty if none could be held out."""
        return {name: float(own.sum()) for name, own in self._scores.items()}

    @property
    def realisations(self) -> int:
        return self._drawn.realisations

    @property
    def shared_links(self) -> dict[str, float]:
        """The share of each model's links that the data have too; NaN if it drew none."""
        return {name: float(self._captured["mean"]["shared_links", name]) for name in self.fits}

    @cached_property
    def verdict(self) -> str:
        """Which model is recommended, whether it is good enough, and what it gets wrong."""
        network, own = self._fits[self.best].network, self._of(self.best)
        if why := untold(network, QUESTION):
            return why
        wins, stands_in = self._how_the_first_wins(), "can stand in for this network"
        if judging.misses(own):
            stands_in += ", though not in everything"
        if not judging.good_enough(own):
            said = f"No model here is good enough to stand in for this network. {wins}."
        elif self.best == next(iter(self._fits)):
            said = f"{wins}, and {stands_in}."
        else:
            said = f"{title(self.best)} {stands_in}. {wins}, but its networks are unlike the data."
        missed = judging.in_words(own, judging.misses(own))
        missed = missed and f"{title(self.best)} misses {missed}."
        return " ".join(filter(None, [said, missed, caveats.cannot_be_told(network)]))

    def to_pandas(self) -> pd.DataFrame:
        """By measure and model: the `observed` value, the `mean`, its `miss` and a `verdict`.

        `by_chance` marks a miss that the model's own networks show too: the data lie within their
        central 95%.
        """
        return self._table.copy()

    def to_dict(self) -> dict[str, Any]:
        """The verdict, and each model's score and measures, best first; ready for JSON."""
        models = {}
        for name, fit in self.fits.items():
            own, shared = self._of(name), self.shared_links[name]
            models[name] = fit.to_dict() | {
                "held_out": self.held_out.get(name),
                "good_enough": judging.good_enough(own),
                "shared_links": shared if np.isfinite(shared) else None,
                "measures": dict(zip(own.index, records(own), strict=True)),
            }
        return {
            "verdict": self.verdict,
            "best": self.best,
            "models": models,
            "folds": self.folds,
            "realisations": self.realisations,
            "notes": list(self.notes),
        }

    def _how_the_first_wins(self) -> str:
        first, *others = self._fits
        if not self._scores:
            return f"{title(first)} comes first by BIC"
        if tied := [title(key) for key in others if ties(self._scores[first], self._scores[key])]:
            how = f"ties with {first_few(tied)} for the best prediction of unseen pairs"
            return f"{title(first)} {how}"
        margin = f", by about {percent(behind(self, others[0]))}" if others else ""
        return f"{title(first)} predicts unseen pairs best{margin}"

    def _of(self, model: str) -> pd.DataFrame:
        return judging.of_model(self._table, model)

    @cached_property
    def _captured(self) -> pd.DataFrame:
        return self._drawn.captured().astype(float)

    @cached_property
    def _table(self) -> pd.DataFrame:
        return judging.judged(self._captured)


def behind(card: Scorecard, model: str) -> float:
    """How far a model's held-out log-likelihood lies below the highest, as a share of its own."""
    own = card.held_out[model]
    return (max(card.held_out.values()) - own) / max(abs(own), 1e-9)
