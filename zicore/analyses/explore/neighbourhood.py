"""One node: whom it met, whom it should have met, and what each model expects of those pairs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore.analyses.compare.comparison import Comparison
from zicore.models.result import Fit

TAIL = 0.025
"""A range leaves out this chance at each end."""


@dataclass(frozen=True)
class Outlook:
    """One model's view of a node, over all its pairs."""

    links: float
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
    met: pd.DataFrame
    """Its links, strongest first."""
    missed: pd.DataFrame
    """Empty pairs that some model gives an even chance or more, likeliest by the last model."""
    outlooks: dict[str, Outlook]


def neighbourhood(result: Comparison, node: int) -> Neighbourhood:
    network, fits = result.network, result.fits
    own, others = np.full(network.nodes, node), np.arange(network.nodes)
    ends = np.array([np.append(own, others), np.append(others, own)])
    source, target = network.space.in_order(*ends[:, network.space.has(*ends)])
    count = network.counts_of(source, target)
    table = pd.DataFrame(
        {"partner": source + target - node, "incoming": source != node, "count": count}
    )

    outlooks, links = {}, []
    for name, fit in fits.items():
        link = fit.fitted.at_least(source, target, 1)
        expected = fit.fitted.expected(source, target)
        table[f"{name} expected"], table[f"{name} link"] = expected, link
        above = fit.fitted.at_least(source, target, count) <= TAIL
        below = 1 - fit.fitted.at_least(source, target, count + 1) < TAIL
        empty = expected[count == 0]
        alike = np.isclose(empty, empty.max(initial=0), rtol=1e-9, atol=0)
        outlooks[name] = Outlook(link.sum(), above.sum(), below.sum(), alike.sum())
        links.append(link)

    def with_ranges(rows: pd.DataFrame) -> pd.DataFrame:
        ends = source[rows.index], target[rows.index]
        ranges = {
            f"{name} {end}": quantile(fit, *ends, share)
            for name, fit in fits.items()
            for end, share in (("low", TAIL), ("high", 1 - TAIL))
        }
        return rows.assign(**ranges).reset_index(drop=True)

    met = table[count > 0].sort_values("count", ascending=False, kind="stable")
    likely = table[(count == 0) & (np.max(links, axis=0) >= 0.5)]
    missed = likely.sort_values([f"{name} link", f"{name} expected"], ascending=False)
    return Neighbourhood(node, len(count), with_ranges(met), with_ranges(missed), outlooks)


def quantile(fit: Fit, source: Ints, target: Ints, share: float) -> Ints:
    """For each pair, the smallest count n with P(A ≤ n) ≥ `share`."""
    count = np.zeros(len(source), np.int64)
    most = fit.fitted.expected(source, target).max(initial=0) / (1 - share)  # Markov's inequality
    for bit in reversed(range(int(most).bit_length())):
        higher = count + 2**bit
        count = np.where(fit.fitted.at_least(source, target, higher) > 1 - share, higher, count)
    return count
