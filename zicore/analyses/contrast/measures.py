"""What is measured on a part at a given number of edges, and with what error."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import exprel

from zicore._arrays import distinct
from zicore._seeds import generator
from zicore._types import Bools, Floats
from zicore.analyses.contrast.stretches import PERIODS, Stretch, cut_up, joined, stretches
from zicore.analyses.forecast import totals
from zicore.analyses.forecast.periods import Log
from zicore.network import Links, Network
from zicore.network.measures.measuring import measure_realisation

TITLES = {
    "links": "links",
    "clustering": "clustering",
    "empty_share": "the share of empty pairs",
    "q": "q",
    "coverage": "coverage",
}

_PAUSE = 0.5 / totals.PERIODS
"""Of a stretch. Two edges lie this close about as often as they share a forecast's period."""


def at_edges(
    network: Network,
    log: Log,
    edges: int,
    measures: tuple[str, ...],
    timed: bool,
    random: np.random.Generator,
) -> tuple[Floats, Floats]:
    """By measure: the mean over stretches, and its standard error.

    The error is a jackknife's, which leaves out each period in turn, and that of one link more.
    Where every link of a small part recurs, leaving out a period changes nothing. Yet another
    sample could well show one link more or less, with the node or the triangles that it brings.
    """
    pieces, filled = cut_up(log, edges, random)

    @cache
    def of(stretch: Stretch) -> list[float]:
        return _measured(network, joined(pieces, stretch), measures, timed)

    value, *without = (
        np.mean([of(stretch) for stretch in stretches(filled, left_out)], axis=0)
        for left_out in (None, *range(PERIODS))
    )
    mean = dict(zip(measures, value, strict=True))
    one_link = {
        "links": 1,
        "clustering": 1 / mean["links"],
        "empty_share": 2 * (1 - mean["empty_share"]) / mean["links"],
        "q": 2 * mean["q"] / mean["links"],
        "coverage": 1 / edges,
    }
    jackknife = np.sqrt((PERIODS - 1) * np.var(without, axis=0))
    return value, np.hypot(jackknife, [one_link[measure] for measure in measures])


def _measured(network: Network, log: Log, measures: tuple[str, ...], timed: bool) -> list[float]:
    count = np.bincount(log.link, log.edges, network.links)
    seen = np.flatnonzero(count)
    links = Links(network.linked.source[seen], network.linked.target[seen], np.ones_like(seen))
    present = distinct(np.append(links.source, links.target))
    pairs, edges = network.space.among(present).size, count.sum()
    once = _in_one_burst(log, network.links) if timed else count == 1
    found = {
        "links": len(seen),
        "empty_share": 1 - len(seen) / pairs,
        "q": _q(edges, len(seen), pairs),
        "coverage": 1 - count[once].sum() / edges,
    }
    if "clustering" in measures:
        mean = measure_realisation(network, links, generator(0), ("clustering",)).values[0]
        # With one kind of node it is a mean over the nodes, to which the absent ones add 0.
        found["clustering"] = mean if network.two_mode else mean * network.nodes / len(present)
    return [float(found[measure]) for measure in measures]


def _q(edges: float, links: int, pairs: int) -> float:
    """Of zi-G(N,p), whose rate λ gives a link its mean count: λ / (1 − e^−λ) = m / M."""
    if (mean := edges / links) == 1:
        return 1.0
    rate = brentq(lambda rate: 1 / exprel(-rate) - mean, 0, mean + 1)
    return min(edges / (pairs * rate), 1.0)


def _in_one_burst(log: Log, links: int) -> Bools:
    """The links whose edges follow each other closely.

    Asking whether they fall into one period would not do: a busier part has shorter periods,
    whose ends cut more bursts in two, and its coverage would seem higher.
    """
    end = pd.Series(log.edges).cumsum()
    pause = end - log.edges - end.groupby(log.link).shift()
    return np.isin(np.arange(links), log.link[pause > _PAUSE * end.max()], invert=True)
