"""The empty pairs that a model finds hardest to believe, as rows of `Fit.predict`."""

import numpy as np
import pandas as pd

from zicore.analyses.compare.verdicts import end_titles
from zicore.models.prediction import prediction
from zicore.models.result import Fit
from zicore.output.outline import Outline

ALL_NODES_UP_TO = 1_500
"""Past this, missing pairs are sought among this many nodes of highest degree."""


def missing_pairs(fit: Fit, most: int = 10) -> pd.DataFrame:
    """Empty pairs of which the model expects more than one edge, the highest expectation first.

    Pairs that the model cannot tell apart, as in a block pair of a model without degrees, take
    one row: that of the busiest nodes, with their number in `alike`.
    """
    network, degree = fit.network, fit.network.degree
    sides = np.split(np.arange(network.nodes), [network.space.first_side] * network.two_mode)
    share = ALL_NODES_UP_TO if network.nodes <= ALL_NODES_UP_TO else ALL_NODES_UP_TO // len(sides)
    busiest = [side[np.argsort(-degree[side], kind="stable")[:share]] for side in sides]
    source, target = network.space.all_pairs(np.concatenate(busiest))
    expected = fit.fitted.expected(source, target)
    kept = np.flatnonzero((network.counts_of(source, target) == 0) & (expected > 1))
    kept = kept[np.argsort(-degree[source[kept]] * degree[target[kept]], kind="stable")]
    _, first, alike = np.unique(-expected[kept], return_index=True, return_counts=True)
    chosen = kept[first[:most]]
    table = prediction(network, fit.fitted, (source[chosen], target[chosen]))
    return table.assign(alike=alike[:most])


def present(fit: Fit, missing: pd.DataFrame, out: Outline) -> None:
    """The table of `missing_pairs`, under titles in words."""
    words = end_titles(fit.network) | {
        "expected": "Expected",
        "link": "Chance of a link",
        "alike": "Pairs alike",
    }
    title = "The empty pairs of which the model expects the most edges"
    if fit.network.nodes > ALL_NODES_UP_TO:
        title += f", among the {ALL_NODES_UP_TO:,} most active nodes"
    out.legend(
        "In the table below, pairs that the model cannot tell apart share a row. The pairs that "
        "met surprisingly often are the backbone, which is on the Explore page."
    )
    out.table("missing", title, missing[list(words)].rename(columns=words), folded=True)
