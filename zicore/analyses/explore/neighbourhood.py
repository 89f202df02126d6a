"""One node: whom it met, whom it should have met, and what each model expects of those pairs."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._types import Floats, Ints
from zicore.models.result import Fit

TAIL = 0.025
"""A range leaves out this chance at each end."""

MOST_MET = 1_000
_MOST_MISSED = 10
_MOST_DOUBLINGS = 60


@dataclass(frozen=True)
class Outlook:
    """One model's view of a node, over all its pairs."""

    links: float
    edges: float
    above: int
    """The pairs whose count lies above their range."""
    below: int
    alike: int
    """How many empty pairs share the highest chance of a link."""


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """The tables have `partner` (a position), `incoming` and `count`.

    For each model they also have "<model> expected", "<model> link", "<model> low" and
    "<model> high".
    """

    node: int
    pairs: int
    links: int
    edges: int
    met: pd.DataFrame
    """Its links, strongest first; at most `MOST_MET`."""
    missed: pd.DataFrame
    """Empty pairs that some model gives an even chance or more, likeliest by the last model."""
    outlooks: dict[str, Outlook]


def neighbourhood(fits: Mapping[str, Fit], node: int) -> Neighbourhood:
    network = next(iter(fits.values())).network
    space, partner = network.space, np.arange(network.nodes)
    incoming = partner < (0 if network.directed else node)
    if network.directed:
        others = partner[partner != node]
        partner, incoming = np.append(partner, others), np.append(incoming, others >= 0)
    source, target = np.where(incoming, partner, node), np.where(incoming, node, partner)
    kept = space.has(source, target)
    source, target = source[kept], target[kept]
    count = network.counts_of(source, target)
    columns = {"partner": partner[kept], "incoming": incoming[kept] & network.directed}
    table = pd.DataFrame(columns | {"count": count})

    outlooks, links = {}, []
    for name, fit in fits.items():
        link = fit.fitted.at_least(source, target, 1)
        expected = fit.fitted.expected(source, target)
        table[f"{name} expected"], table[f"{name} link"] = expected, link
        own = source[count > 0], target[count > 0]
        above = fit.fitted.at_least(*own, count[count > 0]) <= TAIL
        below = 1 - fit.fitted.at_least(source, target, count + 1) < TAIL
        empty = expected[count == 0]
        alike = np.isclose(empty, empty.max(initial=0), rtol=1e-9, atol=0)
        totals = float(link.sum()), float(expected.sum())
        outlooks[name] = Outlook(*totals, int(above.sum()), int(below.sum()), int(alike.sum()))
        links.append(link)

    def with_ranges(rows: pd.DataFrame) -> pd.DataFrame:
        ends = source[rows.index], target[rows.index]
        ranges = {
            f"{name} {end}": quantile(fit, *ends, share)
            for name, fit in fits.items()
            for end, share in (("low", TAIL), ("high", 1 - TAIL))
        }
        return rows.assign(**ranges).reset_index(drop=True)

    last = list(fits)[-1]
    met = table[count > 0].nlargest(MOST_MET, "count")
    likely = table[(count == 0) & (np.max(links, axis=0) >= 0.5)]
    missed = likely.nlargest(_MOST_MISSED, [f"{last} link", f"{last} expected"])
    sizes = len(count), int((count > 0).sum()), int(count.sum())
    return Neighbourhood(node, *sizes, with_ranges(met), with_ranges(missed), outlooks)


def quantile(fit: Fit, source: Ints, target: Ints, share: float) -> Ints:
    """For each pair, the smallest count n with P(A ≤ n) ≥ `share`."""

    def up_to(count: Ints) -> Floats:
        return 1 - fit.fitted.at_least(source, target, count + 1)

    low, high = np.zeros(len(source), np.int64), np.zeros(len(source), np.int64)
    for _ in range(_MOST_DOUBLINGS):
        if not (short := up_to(high) < share).any():
            break
        low, high = np.where(short, high + 1, low), np.where(short, 2 * high + 1, high)
    while (low < high).any():
        middle = (low + high) // 2
        short = up_to(middle) < share
        low, high = np.where(short, middle + 1, low), np.where(short, high, middle)
    return high
