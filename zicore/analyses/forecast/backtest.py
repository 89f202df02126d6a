"""The forecast's check on the user's own data: forecast the hidden edges from the others."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from zicore._types import Floats
from zicore._words import counted, percent, records
from zicore.analyses.forecast.chances import Chances
from zicore.analyses.forecast.rivals import Rivals
from zicore.analyses.forecast.split import Split
from zicore.analyses.forecast.totals import AtEffort, Totals, links_in_words, totals_of

_STEPS = 40
_NAMED = 100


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
    actual_coverage : float
        The share of the hidden edges that fell on the links that the forecast saw.
    """

    kind: str
    links: int
    effort: float
    actual: int
    actual_among_known: int
    actual_coverage: float
    totals: Totals
    """The counts behind the forecast."""
    observed: Floats
    """The links at each of `efforts_to(effort)`."""
    rivals: Rivals | None = None
    """DCSBM and zi-DCSBM, at the efforts from 1 on."""
    on_pairs: str = ""
    """How far the list of pairs can be trusted, if they were ranked."""

    @property
    def passed(self) -> bool:
        return round(self.low) <= self.actual <= self.high + 0.5

    @property
    def coverage_passed(self) -> bool:
        """Whether the coverage that followed lies in its interval, which only a log has."""
        low, high = self.totals.coverage_interval
        return not self.totals.timed or bool(low <= self.actual_coverage <= high)

    @property
    def models(self) -> dict[str, float]:
        """The new links that "dcsbm" and "zi-dcsbm" forecast; empty past the size limits."""
        curves = self.rivals.new_links if self.rivals else {}
        return {name: float(curve[-1]) for name, curve in curves.items()}

    @property
    def verdict(self) -> str:
        share, where = percent(1 / self.effort), "agrees" if self.passed else "disagrees"
        seen = f"the first {share}" if self.kind == "time" else f"a random {share}"
        return (
            f"From {seen} of the edges, the method forecast {links_in_words(self)}. The rest "
            f"brought {self.actual:,}, which {where} with that. It gave a coverage of "
            f"{percent(self.totals.coverage)}, and {percent(self.actual_coverage)} followed."
        )

    @property
    def notes(self) -> tuple[str, ...]:
        said = []
        if self.kind == "random":
            said.append(
                "The backtest hid edges at random. That is the easier test: it cannot show "
                "bursts, or change over time."
            )
        if models := self.models:
            plain, inflated = (round(links) for links in models.values())
            said.append(
                f"In the backtest, DCSBM forecast {counted(plain, 'new link')} and zi-DCSBM "
                f"{inflated:,}. They know only the nodes seen so far, which gained "
                f"{self.actual_among_known:,}."
            )
        return tuple(filter(None, [*said, self.on_pairs]))

    def curve(self) -> pd.DataFrame:
        """By `effort`: the links that were `observed`, and from 1 on each forecast of them."""
        efforts = efforts_to(self.effort)
        own = self.totals.table(efforts[_STEPS:]).rename(columns={"new_links": "forecast"})
        forecasts = own.assign(**self.rivals.new_links) if self.rivals else own
        seen = pd.DataFrame({"effort": efforts, "observed": self.observed})
        return seen.join(forecasts.set_axis(seen.index[_STEPS:]) + self.links)

    def to_dict(self) -> dict[str, Any]:
        """The numbers and sentences, ready for JSON."""
        keys = "kind links effort new_links low actual actual_among_known passed models"
        keys += " actual_coverage coverage_passed verdict"
        return {key: getattr(self, key) for key in keys.split()} | {
            "high": self.high if self.high < math.inf else None,
            "coverage": self.totals.coverage,
            "curve": records(self.curve()),
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        return "\n\n".join([self.verdict, *self.notes])


def backtest_of(split: Split, independent: bool = False) -> Backtest:
    """The totals alone, without the rival models or the pairs."""
    known = np.isin(split.whole.linked[:2], split.nodes, kind="table").all(axis=0)
    return Backtest(
        "random" if split.earlier.events is None else "time",
        split.earlier.links,
        split.effort,
        split.whole.links - split.earlier.links,
        int(known.sum()) - split.earlier.links,
        split.coverage,
        totals_of(split.earlier, independent),
        split.links_at(efforts_to(split.effort)),
    )


def efforts_to(effort: float) -> Floats:
    """The points of a curve: even steps from 0 to 1, and as many from there to `effort`."""
    ahead = np.linspace(1, effort, _STEPS + 1) if effort > 1 else [1.0]
    return np.append(np.arange(_STEPS) / _STEPS, ahead)


def with_pair_check(backtest: Backtest, chances: Chances, split: Split) -> Backtest:
    """`chances` are those of the part that was not hidden."""
    named = min(_NAMED, max(chances.listed // 10, 1))
    met = split.met(chances.source[:named], chances.target[:named]).sum()
    blind = named * backtest.actual_among_known / backtest.totals.empty
    said = (
        f"Of the {counted(named, 'empty pair')} that the backtest found likeliest, {met:,} met, "
        f"where a blind choice would have found about {blind:.0f}."
    )
    return replace(backtest, on_pairs=said)
