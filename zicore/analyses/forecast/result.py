"""What `zicore.forecast` returns."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from zicore._checks import share
from zicore._types import Floats
from zicore._words import records
from zicore.analyses.forecast.backtest import Backtest, efforts_to
from zicore.analyses.forecast.chances import Chances
from zicore.analyses.forecast.pace import Pace
from zicore.analyses.forecast.totals import REACH, AtEffort, Totals
from zicore.analyses.task import Result
from zicore.errors import ZicoreError
from zicore.network import Network

PAIRS_IN_JSON = 100

_EFFORTS = (1.5, 2.0, 3.0, REACH)
_COVERAGES = (0.9, 0.95, 0.99)


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(AtEffort, Result):
    """What watching longer would show. Make it with `zicore.forecast`.

    Attributes
    ----------
    effort : float
        The edges in the end, as a multiple of today's.
    new_links, low, high : float
        The new links that this effort brings, and their 90% interval. Without times, `high` is
        infinite and only `low` can be relied on, unless the edges are `independent`.
    new_among_known : float
        Those of them that join two of today's nodes.
    coverage : float
        The share of the next edges, as many as today's, that fall on today's links.
    links_in_all, share_seen : float
        Chao's lower bound on the links that endless watching would show, and today's share of it.
    backtest : Backtest or None
        None if the network is too small to hide a part of it.
    network : Network
        What was forecast: without loops, times, or the pairs that had no exposure.
    """

    network: Network
    effort: float
    backtest: Backtest | None
    totals: Totals
    """Internal: the numbers of rare links, on which the forecast rests."""
    pace: Pace | None
    """Internal: the log's length, if its times were used."""
    chances: Chances | None
    """Internal: the scores of the empty pairs, if they were ranked."""
    left_out: tuple[str, ...]
    """Internal: the notes on data and choices that played no part."""
    _observed: Floats  # the links at each of `efforts_to(1)`

    @property
    def verdict(self) -> str:
        return self._outline().said("lead")[0]

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(self._outline().said("note"))

    @property
    def links_in_all(self) -> float:
        return self.network.links + self.totals.unseen

    @property
    def share_seen(self) -> float:
        return self.network.links / self.links_in_all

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
        ahead = self.network.links + self.totals.table(efforts[efforts > 1])
        links, low, high = (np.append(self._observed, ahead[column]) for column in ahead)
        columns = {"effort": efforts, "edges": efforts * self.network.edges, "links": links}
        return pd.DataFrame(columns | {"low": low, "high": high, "observed": efforts <= 1})

    def pairs(self, node: str | None = None, most: int | None = None) -> pd.DataFrame:
        """The empty pairs, likeliest first, each with its chance of meeting within `effort`.

        Parameters
        ----------
        node : str, optional
            Keep to the pairs of this node.
        most : int, optional
            Keep to so many pairs.

        Returns
        -------
        pandas.DataFrame
            `source`, `target` and `chance`. The chances add up to `new_among_known`. Past
            2,000,000 empty pairs only the likeliest are listed, and past the latent model's limits
            none; `notes` then says so.
        """
        names = np.array(self.network.names, object)
        if node is not None and node not in names:
            raise ZicoreError(f"The network has no node {node!r}. Give its name as text.")
        if (found := self.chances) is None:
            return pd.DataFrame({"source": names[:0], "target": names[:0], "chance": np.zeros(0)})
        asked = (names == node) | (node is None)
        rows = np.flatnonzero((asked[found.source] | asked[found.target])[: found.listed])[:most]
        source, target = names[found.source[rows]], names[found.target[rows]]
        chance = expit(found.score[rows] + found.shift_for(self.new_among_known))
        return pd.DataFrame({"source": source, "target": target, "chance": chance})

    def to_pandas(self) -> pd.DataFrame:
        """By effort, this one and a few usual ones: the new links, and the coverage then."""
        efforts = np.unique([*_EFFORTS, self.effort])
        return self.totals.table(efforts).assign(
            new_among_known=self.totals.among_known(efforts),
            coverage=[self.totals.coverage_at(effort) for effort in efforts],
        )

    def to_dict(self) -> dict[str, Any]:
        """The numbers and sentences, with the 100 likeliest pairs, ready for JSON."""
        keys = "effort new_links low new_among_known coverage links_in_all share_seen verdict"
        efforts = {str(goal): self.effort_for(goal) for goal in _COVERAGES}
        return {key: getattr(self, key) for key in keys.split()} | {
            "high": self.high if self.high < math.inf else None,
            "links": self.network.links,
            "edges": self.network.edges,
            "duration": self.pace and self.pace.length,
            "effort_for": {goal: None if k == math.inf else k for goal, k in efforts.items()},
            "curve": records(self.curve()),
            "pairs": records(self.pairs(most=PAIRS_IN_JSON)),
            "backtest": self.backtest and self.backtest.to_dict(),
            "notes": list(self.notes),
        }
