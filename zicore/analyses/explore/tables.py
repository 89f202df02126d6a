"""Nodes and pairs as tables for reading."""

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore.analyses.compare.comparison import Comparison
from zicore.models.family import title
from zicore.network import Network

_MOST_ATTRIBUTES = 5


def of_nodes(network: Network, nodes: Ints) -> pd.DataFrame:
    """Name, edges, side and first attributes."""
    table = pd.DataFrame(
        {"Node": names_of(network, nodes), "Edges": network.degree[nodes].astype(int)}
    )
    if network.sides:
        table["Side"] = np.take(
            [side.label for side in network.sides], network.space.second[nodes] * 1
        )
    for key, values in list(network.node_columns.items())[:_MOST_ATTRIBUTES]:
        table[f"{key} (attribute)" if key in table else key] = [values[node] for node in nodes]
    return table


def of_pairs(result: Comparison, source: Ints, target: Ints) -> pd.DataFrame:
    """Each pair's edges, and what each model expects of it.

    The strongest links come first, and the empty pairs follow, likeliest by the last model. The
    index is the pair's place in `source` and `target`.
    """
    table = pd.DataFrame({"Edges": result.network.counts_of(source, target)})
    for name, fit in result.fits.items():
        table[f"{title(name)} expects"] = fit.fitted.expected(source, target)
        table[f"{title(name)}: % to meet"] = 100 * fit.fitted.at_least(source, target, 1)
    return table.sort_values(["Edges", table.columns[-1]], ascending=False)


def names_of(network: Network, nodes: Ints) -> list[str]:
    return [network.names[node] for node in nodes]
