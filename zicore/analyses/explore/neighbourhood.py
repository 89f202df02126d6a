"""One node: whom it met, whom it should have met, and what each model expects of those pairs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore._words import counted, listing, number
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.explore.tables import names_of, of_pairs
from zicore.models.family import title
from zicore.models.result import Fit

TAIL = 0.025
"""A range leaves out this chance at each end."""


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """Its tables are those of `of_pairs`, with each partner's name and each model's range.

    Their index is the partner's position.
    """

    met: pd.DataFrame
    missed: pd.DataFrame
    """The empty pairs to which some model gives an even chance or more."""
    links: pd.DataFrame
    """The names of `source` and `target`, and the `count`, for each row of `met`."""
    summary: str


def neighbourhood(result: Comparison, node: int) -> Neighbourhood:
    network = result.network
    own, others = np.full(network.nodes, node), np.arange(network.nodes)
    ends = np.array([np.append(own, others), np.append(others, own)])
    ends = np.array(network.space.in_order(*ends[:, network.space.has(*ends)]))
    every = of_pairs(result, *ends)
    chances = every.filter(like="% to meet")
    table = every[(every["Edges"] > 0) | (chances.max(axis=1) >= 50)]

    source, target = ends[:, table.index]
    table = table.set_axis(source + target - node)
    table.insert(0, "Node", names_of(network, source + target - node))
    if network.directed:
        table.insert(1, "Direction", np.where(source == node, "outgoing", "incoming"))
    for name, fit in result.fits.items():
        table[f"{title(name)}: low"] = quantile(fit, source, target, TAIL)
        table[f"{title(name)}: high"] = quantile(fit, source, target, 1 - TAIL)

    met = table["Edges"] > 0
    links = table.assign(
        source=names_of(network, source), target=names_of(network, target), count=table["Edges"]
    )
    expects = [
        f"{title(name)} expects {number(total / 100)} links"
        for name, total in zip(result.fits, chances.sum(), strict=True)
    ]
    summary = (
        f"{network.names[node]} has {counted(table['Edges'].sum(), 'edge')}, and a link in "
        f"{met.sum():,} of its {counted(len(every), 'pair')}; {listing(expects)}."
    )
    return Neighbourhood(table[met], table[~met], links[met], summary)


def quantile(fit: Fit, source: Ints, target: Ints, share: float) -> Ints:
    """For each pair, the smallest count n with P(A ≤ n) ≥ `share`."""
    count = np.zeros(len(source), np.int64)
    most = fit.fitted.expected(source, target).max(initial=0) / (1 - share)  # Markov's inequality
    for bit in reversed(range(int(most).bit_length())):
        higher = count + 2**bit
        count = np.where(fit.fitted.at_least(source, target, higher) > 1 - share, higher, count)
    return count
