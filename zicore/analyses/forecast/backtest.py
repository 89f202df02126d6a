"""The forecast's check on the user's own data: forecast the hidden edges from the others."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zicore._types import Floats
from zicore._words import counted, records
from zicore.analyses.forecast.chances import Chances
from zicore.analyses.forecast.rivals import Rivals
from zicore.analyses.forecast.split import Split
from zicore.analyses.forecast.totals import AtEffort, Totals, totals_of
from zicore.analyses.forecast.words import percent, whole
from zicore.models.family import titles

_STEPS = 40
_NAMED = 100
_WEAK_AUC = 0.6
_FEWEST_FOR_A_SHARE = 20  # pairs


class PairCheck(NamedTuple):
    """How well the empty pairs were ranked."""

    auc: float
    """The chance that a pair that met stood before one that did not."""
    named: int
    named_met: int
    """Of the `named` likeliest pairs."""


@dataclass(frozen=True, eq=False, repr=False)
class Backtest(AtEffort):
    """A forecast from a part of the edges, beside what the rest brought.

    Attributes
    ----------
    kind : {"time", "random"}
        Whether the later part of a log was hidden, or edges at random.
    links, effort : int, float
        The links that the forecast saw, and all edges as a multiple of those that it saw.
    new_links, low, high : float
        The forecast and its 90% interval.
    actual : int
        The new links that followed.
    passed : bool
        Whether they lie in the interval.
    """

    kind: str
    links: int
    effort: float
    actual: int
    actual_among_known: int
    totals: Totals
    """Internal: the counts behind the forecast."""
    observed: Floats
    """Internal: the links at each of `efforts_to(effort)`."""
    rivals: Rivals | None = None
    """Internal: DCSBM and zi-DCSBM, at the efforts from 1 on."""
    pair_check: PairCheck | None = None
    """Internal: None if the pairs were not ranked, or if all or none of them met."""

    @classmethod
    def of(cls, split: Split) -> Backtest:
        """Internal: the totals alone."""
        return cls(
            "random" if split.earlier.events is None else "time",
            split.earlier.links,
            split.effort,
            split.whole.links - split.earlier.links,
            split.new_among_known,
            totals_of(split.earlier),
            split.links_at(efforts_to(split.effort)),
        )

    @property
    def passed(self) -> bool:
        return round(self.low) <= self.actual <= round(self.high)

    @property
    def miss(self) -> float:
        """Internal: the log of what followed over what was forecast."""
        return math.log((self.actual + 1) / (self.new_links + 1))

    @property
    def models(self) -> dict[str, float]:
        """The new links that "dcsbm" and "zi-dcsbm" forecast; empty past the size limits."""
        curves = self.rivals.new_links if self.rivals else {}
        return {name: float(curve[-1]) for name, curve in curves.items()}

    @property
    def share_met(self) -> float:
        """Internal: of the pairs of known nodes that were empty."""
        return self.actual_among_known / max(self.totals.empty, 1)

    @property
    def outcome(self) -> str:
        """Internal: the sentence that goes before the verdict."""
        if not self.passed:
            return "This forecast failed its backtest."
        easier = "" if self.kind == "time" else ", though only the easier one, without times"
        return f"The method passed its backtest{easier}."

    @property
    def verdict(self) -> str:
        share = percent(1 / self.effort)
        seen, rest = (
            (f"the first {share} of this log's edges", "followed")
            if self.kind == "time"
            else (f"a random {share} of the edges", "came with the rest")
        )
        return (
            f"From {seen}, the method forecast {counted(round(self.new_links), 'new link')} "
            f"({whole(self.low)} to {whole(self.high)}), and {self.actual:,} {rest}."
        )

    @property
    def on_pairs(self) -> str:
        """Internal: how far the list of pairs can be trusted; empty if it was not checked."""
        if (check := self.pair_check) is None:
            return ""
        weak = " Over the whole list, the order was little or no better than blind."
        return (
            f"Of the {counted(check.named, 'empty pair')} that the backtest found likeliest, "
            f"{check.named_met:,} met, where a blind choice would have found about "
            f"{whole(check.named * self.share_met)}.{weak if check.auc < _WEAK_AUC else ''}"
        )

    @property
    def notes(self) -> tuple[str, ...]:
        said = []
        if self.kind == "random":
            said.append(
                "The backtest hid edges at random, for lack of enough distinct times. That is the "
                "easier test: it cannot show bursts, or change over time."
            )
        if models := self.models:
            plain, inflated = (round(links) for links in models.values())
            said.append(
                f"In the backtest, DCSBM forecast {counted(plain, 'new link')} and zi-DCSBM "
                f"{inflated:,}. They know only the nodes seen so far, which gained "
                f"{self.actual_among_known:,}."
            )
        if self.rivals and self.rivals.never >= _FEWEST_FOR_A_SHARE:
            said.append(
                f"zi-DCSBM was over 90% sure that {self.rivals.never:,} of the backtest's empty "
                "pairs were extra zeros, which draw no count. Of those, "
                f"{percent(self.rivals.never_met / self.rivals.never)} then met, against "
                f"{percent(self.share_met)} of all empty pairs."
            )
        if self.on_pairs:
            said.append(self.on_pairs)
        return tuple(said)

    def curve(self) -> pd.DataFrame:
        """By `effort`: the links that were `observed`, and from 1 on each forecast of them."""
        efforts = efforts_to(self.effort)
        ahead = efforts[_STEPS:]
        low, high = self.totals.interval(ahead)
        new = {"forecast": self.totals.new_links(ahead), "low": low, "high": high}
        forecasts = pd.DataFrame(new | (self.rivals.new_links if self.rivals else {}))
        seen = pd.DataFrame({"effort": efforts, "observed": self.observed})
        return seen.join(forecasts.set_axis(seen.index[_STEPS:]) + self.links)

    def to_pandas(self) -> pd.DataFrame:
        """The new links that followed, and those that each method forecast."""
        names = titles(self.models)
        rows = {"what followed": self.actual, "forecast": self.new_links}
        rows |= {names[name]: links for name, links in self.models.items()}
        return pd.DataFrame({"new_links": rows}, dtype=float)

    def to_dict(self) -> dict[str, Any]:
        """The numbers and sentences, ready for JSON."""
        keys = "kind links effort new_links low high actual actual_among_known passed models"
        return {key: getattr(self, key) for key in keys.split()} | {
            "auc": self.pair_check.auc if self.pair_check else None,
            "curve": records(self.curve()),
            "verdict": self.verdict,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        return "\n\n".join([self.verdict, *self.notes])


def efforts_to(effort: float) -> Floats:
    """The points of a curve: even steps from 0 to 1, and as many from there to `effort`."""
    ahead = np.linspace(1, effort, _STEPS + 1) if effort > 1 else [1.0]
    return np.append(np.arange(_STEPS) / _STEPS, ahead)


def pair_check(chances: Chances, split: Split) -> PairCheck | None:
    met, weight = split.met(chances.source, chances.target), chances.weight
    if met.all() or not met.any():
        return None
    rank = np.unique(chances.score, return_inverse=True)[1]
    hits, misses = (np.bincount(rank, weight * kind) for kind in (met, ~met))
    auc = (hits * (np.cumsum(misses) - misses / 2)).sum() / (hits.sum() * misses.sum())
    named = min(_NAMED, max(chances.listed // 10, 1))
    return PairCheck(float(auc), named, int(met[:named].sum()))
