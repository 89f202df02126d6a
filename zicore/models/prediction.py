"""Any model's view of any pairs, as a table."""

import numpy as np
import pandas as pd

from zicore.errors import LimitError
from zicore.models.fitted import FittedModel
from zicore.network import Network, NodePairs

MOST_LISTED = 10_000_000
"""The size limit of a table of all pairs, which then takes about a gigabyte."""

_AT_ONCE = 500_000


def every_pair(network: Network) -> NodePairs:
    if network.space.possible > MOST_LISTED:
        raise LimitError(
            f"This network has {network.space.possible:,} pairs, and a table of more than "
            f"{MOST_LISTED:,} would not fit in memory. Name the pairs that you want, as in "
            "predict(network.to_pandas()) for the links."
        )
    return network.space.all_pairs()


def prediction(network: Network, fitted: FittedModel, pairs: NodePairs) -> pd.DataFrame:
    """The table of `Fit.predict`, for pairs by position."""
    source, target = pairs
    count = network.counts_of(source, target)
    numbers = np.empty((4, len(count)))
    for start in range(0, len(count), _AT_ONCE):
        some = slice(start, start + _AT_ONCE)
        ends = source[some], target[some]
        numbers[:, some] = (
            fitted.expected(*ends),
            fitted.at_least(*ends, 1),
            fitted.structural(*ends),
            fitted.at_least(*ends, count[some]),
        )
    names = pd.Index(network.names)
    table = pd.DataFrame({"source": names[source], "target": names[target], "count": count})
    table[["expected", "link", "structural", "p_value"]] = numbers.T
    if not (seen := network.space.observes(source, target)).all():
        table = table.astype({"count": "Int64", "p_value": "Float64"})
        table.loc[~seen, ["count", "p_value"]] = pd.NA
    return table
