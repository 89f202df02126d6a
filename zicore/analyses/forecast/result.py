"""What `zicore.forecast` returns, and its sentences."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from zicore._checks import share
from zicore._types import Floats, Ints
from zicore._words import counted, records
from zicore.analyses.forecast.backtest import Backtest, efforts_to
from zicore.analyses.forecast.chances import Chances, shift_for, why_no_pairs
from zicore.analyses.forecast.totals import REACH, AtEffort, Totals
from zicore.analyses.forecast.words import Pace, effort_in_words, percent, whole
from zicore.analyses.task import Result
from zicore.errors import ZicoreError
from zicore.network import Network
from zicore.network.times import DAY

MOST_EFFORT = 1_000_000
PAIRS_IN_JSON = 100

_EFFORTS = (1.5, 2.0, 3.0, REACH)
_COVERAGES = (0.9, 0.95, 0.99)
_FEW_SINGLES = 0.05  # of the links


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(AtEffort, Result):
    """What watching longer would show. Make it with `zicore.forecast`.

    Attributes
    ----------
    effort : float
        The edges in the end, as a multiple of today's.
    new_links, low, high : float
        The new links that this effort brings, and their 90% interval.
    new_among_known : float
        Those of them that join two of today's nodes.
    coverage : float
        The share of further edges that fall on pairs which are links already.
    backtest : Backtest or None
        None if the network is too small to hide a part of it.
    """

    network: Network
    """Internal: without loops or times."""
    effort: float
    backtest: Backtest | None
    totals: Totals
    """Internal: the counts behind the totals."""
    observed: Floats
    """Internal: the links at each of `efforts_to(1)`."""
    pace: Pace | None
    """Internal: None without times."""
    left_out: tuple[str, ...] = ()
    """Internal: the notes that do not depend on the effort."""
    chances: Chances | None = None
    """Internal: None until the pairs are ranked, and past the latent model's limits."""

    @property
    def new_among_known(self) -> float:
        return float(self.totals.among_known(self.effort))

    @property
    def coverage(self) -> float:
        return self.totals.coverage

    def effort_for(self, coverage: float) -> float:
        """The effort that reaches a coverage, as a multiple of today's edges.

        Parameters
        ----------
        coverage : float
            Between 0 and 1.

        Returns
        -------
        float
            1 if the coverage is reached already, and infinity if new links do not become rarer.
            Past 4 it is a rough guess.

        Examples
        --------
        >>> import zicore
        >>> round(zicore.forecast(zicore.load_dataset("karate")).effort_for(0.99), 1)
        1.1
        """
        return self.totals.effort_for(share(coverage, "coverage", 0.95))

    def curve(self) -> pd.DataFrame:
        """Links against effort: observed up to 1, and forecast from there to `effort`.

        Returns
        -------
        pandas.DataFrame
            `effort`, `edges`, `links`, the interval `low` to `high`, and whether the row is
            `observed`. Without times, observed links are the mean over random shares of the edges.
        """
        efforts = efforts_to(self.effort)
        ahead = efforts[efforts > 1]
        links, low, high = (
            np.append(self.observed, self.network.links + new)
            for new in (self.totals.new_links(ahead), *self.totals.interval(ahead))
        )
        columns = {"effort": efforts, "edges": efforts * self.network.edges, "links": links}
        return pd.DataFrame(columns | {"low": low, "high": high, "observed": efforts <= 1})

    def pairs(self) -> pd.DataFrame:
        """The empty pairs, likeliest first, each with its chance of meeting within `effort`.

        Returns
        -------
        pandas.DataFrame
            `source`, `target` and `chance`. The chances add up to `new_among_known`. Past
            2,000,000 empty pairs only the likeliest are listed, and past the latent model's limits
            none; `notes` then says so.
        """
        return self.listed(slice(None))

    def listed(self, rows: slice | range | Ints) -> pd.DataFrame:
        """Internal: these rows of `pairs`."""
        names = np.array(self.network.names, object)
        if (found := self.chances) is None:
            return pd.DataFrame({"source": names[:0], "target": names[:0], "chance": np.zeros(0)})
        source, target = (names[end[: found.listed][rows]] for end in (found.source, found.target))
        chance = expit(found.score[: found.listed][rows] + self._shift)
        return pd.DataFrame({"source": source, "target": target, "chance": chance})

    def rows_of(self, node: str) -> Ints:
        """Internal: the rows of `pairs` that have this node at either end."""
        found, place = self.chances, self.network.names.index(node)
        assert found is not None
        return np.flatnonzero(((found.source == place) | (found.target == place))[: found.listed])

    def at(self, effort: float) -> Forecast:
        """Internal: the same forecast for another effort, which takes no new fit."""
        return replace(self, effort=checked_effort(effort))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Internal: reasons to distrust the numbers, with which the verdict starts."""
        said = []
        if self.backtest is not None and not self.backtest.passed:
            widened = self.totals.backtest_miss is not None
            more = " The forecast's interval is wider for that." if widened else ""
            said.append(f"{self.backtest.outcome} {self.backtest.verdict}{more}")
        if self.backtest is not None and self.backtest.kind == "random" and self.totals.by_period:
            said.append(
                "This forecast is untested. It rests on how the links differ between the log's "
                "few times, and the backtest could check only the method without times."
            )
        if not within_reach(self.effort):
            said.append(
                f"This forecast reaches too far: past {effort_in_words(REACH, self.pace)} it is a "
                "guess, and so is its interval."
            )
        singles = int((self.network.linked.count == 1).sum())
        if not self.totals.timed and singles < _FEW_SINGLES * self.network.links:
            said.append(
                f"The forecast rests on the links that were seen just once, and there "
                f"{'is' if singles == 1 else 'are'} {f'only {singles:,}' if singles else 'none'}. "
                "If the counts are durations or amounts, or if rare links were dropped, the "
                "network only looks complete."
            )
        return tuple(said)

    @property
    def answer(self) -> str:
        """Internal: the sentence on new links."""
        effort = effort_in_words(self.effort, self.pace)
        links = round(self.new_links)
        return (
            f"{effort[0].upper()}{effort[1:]} would bring "
            f"{'about ' + counted(links, 'new link') if links else 'probably no new link'} (90% "
            f"interval {whole(self.low)} to {whole(self.high)}), on top of today's "
            f"{self.network.links:,}."
        )

    @property
    def completeness(self) -> str:
        """Internal: the sentence on coverage."""
        return (
            f"The coverage is {percent(self.coverage)}: that share of the next edges should fall "
            "on pairs that have met already."
        )

    def way_to(self, coverage: float) -> str:
        """Internal: `effort_for` as a sentence."""
        effort, goal = self.effort_for(coverage), f"A coverage of {percent(coverage)}"
        if effort == 1:
            return f"{goal} is reached already."
        if effort > 100:
            return f"{goal} is out of sight: it would take over 100 times the effort, if any does."
        doubt = "" if within_reach(effort) else " That is too far ahead to be more than a guess."
        return f"{goal} would take {effort_in_words(effort, self.pace)}.{doubt}"

    @property
    def verdict(self) -> str:
        said = [*self.warnings, self.answer, self.completeness]
        if (backtest := self.backtest) is not None and backtest.passed:
            said += [backtest.outcome, backtest.verdict]
        return " ".join(said)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Internal: the notes, without the backtest's."""
        said = []
        if newcomers := round(self.new_links) - round(self.new_among_known):
            said.append(
                f"About {newcomers:,} of the new links would involve nodes that have not been seen "
                "yet. That is the least certain part."
            )
        if self.pace is not None:
            said.append(
                "The forecast assumes that things go on as in this log, whose edges took about "
                f"{self.pace.in_words}, gaps included."
            )
        else:
            said.append(
                "Without times, each edge counts as a separate sighting. If edges come in bursts, "
                "or the counts are durations, expect more new links than this, perhaps several "
                "times as many."
            )
        if within_reach(self.effort):
            said.append(f"Past {effort_in_words(REACH, self.pace)}, a forecast is only a guess.")
        return (*said, *self.left_out)

    @property
    def on_list(self) -> str:
        """Internal: which pairs are listed; empty if all are."""
        if self.chances is None:
            return why_no_pairs(self.network)
        if self.chances.listed == self.totals.empty:
            return ""
        return (
            f"Of the {self.totals.empty:,} empty pairs, the {self.chances.listed:,} that the "
            "latent model finds likeliest are listed."
        )

    @property
    def notes(self) -> tuple[str, ...]:
        tested = self.backtest.notes if self.backtest else ()
        return tuple(filter(None, (*self.assumptions, self.on_list, *tested)))

    def to_pandas(self) -> pd.DataFrame:
        """By effort, this one and a few usual ones: the new links, and the coverage then."""
        efforts = np.unique([*_EFFORTS, self.effort])
        low, high = self.totals.interval(efforts)
        columns = {
            "new_links": self.totals.new_links(efforts),
            "low": low,
            "high": high,
            "new_among_known": self.totals.among_known(efforts),
            "coverage": np.array([self.totals.coverage_at(effort) for effort in efforts]),
        }
        if self.pace is not None:
            title, unit = ("more_days", DAY) if self.pace.in_seconds else ("more_time", 1)
            columns[title] = self.pace.length / unit * (efforts - 1)
        return pd.DataFrame(columns, index=pd.Index(efforts, name="effort"))

    def outlook(self) -> pd.DataFrame:
        """Internal: `to_pandas` in words."""
        rows, table = {}, self.to_pandas()
        for effort, row in zip(table.index, table.to_dict("records"), strict=True):
            rows[f"{round(effort, 2):,.8g}×"] = {
                **({"Time": self.pace.more(effort)} if self.pace else {}),
                "New links": whole(row["new_links"]),
                "90% interval": f"{whole(row['low'])} to {whole(row['high'])}",
                "Among known nodes": whole(row["new_among_known"]),
                "Coverage": percent(row["coverage"]),
            }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Effort")

    def to_dict(self) -> dict[str, Any]:
        """The numbers and sentences, with the 100 likeliest pairs, ready for JSON."""
        keys = ("effort", "new_links", "low", "high", "new_among_known", "coverage")
        efforts = {str(goal): self.effort_for(goal) for goal in _COVERAGES}
        return {key: getattr(self, key) for key in keys} | {
            "links": self.network.links,
            "edges": self.network.edges,
            "duration": self.pace.length if self.pace else None,
            "effort_for": {goal: None if k == math.inf else k for goal, k in efforts.items()},
            "curve": records(self.curve()),
            "pairs": records(self.listed(slice(PAIRS_IN_JSON))),
            "backtest": self.backtest and self.backtest.to_dict(),
            "verdict": self.verdict,
            "notes": list(self.notes),
        }

    @cached_property
    def _shift(self) -> float:
        assert self.chances is not None
        return shift_for(self.chances.score, self.chances.weight, self.new_among_known)


def within_reach(effort: float) -> bool:
    return round(effort, 1) <= REACH


def checked_effort(effort: object) -> float:
    if isinstance(effort, Real) and 1 <= float(effort) <= MOST_EFFORT:
        return float(effort)
    raise ZicoreError(
        f"Cannot use {effort!r} as the effort. It is a multiple of today's edges, from 1 to "
        f"{MOST_EFFORT:,}: give 2 for watching twice as long in all."
    )
