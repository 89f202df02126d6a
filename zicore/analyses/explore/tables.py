"""Nodes and pairs by their names, under titles in words."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore.analyses.compare.verdicts import end_titles
from zicore.analyses.explore.block_pairs import BlockPair
from zicore.models.family import title
from zicore.network import Network

_MOST_ATTRIBUTES = 5


def of_nodes(network: Network, nodes: Ints) -> pd.DataFrame:
    """Name, edges, side and first attributes."""
    table = pd.DataFrame(
        {"Node": _names(network, nodes), "Edges": network.degree[nodes].astype(int)}
    )
    if network.sides:
        table["Side"] = np.take(
            [side.label for side in network.sides], network.space.second[nodes] * 1
        )
    for key, values in list(network.node_columns.items())[:_MOST_ATTRIBUTES]:
        table[f"{key} (attribute)" if key in table else key] = [values[node] for node in nodes]
    return table


def of_block_pair(network: Network, pair: BlockPair) -> pd.DataFrame:
    ends = {words: _names(network, pair.pairs[end]) for end, words in end_titles(network).items()}
    return _expected(pd.DataFrame(ends), pair.pairs, pair.mean)


def of_partners(network: Network, rows: pd.DataFrame, models: Iterable[str]) -> pd.DataFrame:
    """`rows` are those that a `Neighbourhood` met, or missed."""
    table = pd.DataFrame({"Node": _names(network, rows["partner"])})
    if network.directed:
        table["Direction"] = np.where(rows["incoming"], "incoming", "outgoing")
    return _expected(table, rows, models)


def _expected(table: pd.DataFrame, rows: pd.DataFrame, models: Iterable[str]) -> pd.DataFrame:
    table["Edges"] = rows["count"]
    for model in models:
        table[f"{title(model)} expects"] = rows[f"{model} expected"]
        if f"{model} low" in rows:
            ranges = map("{:,} to {:,}".format, rows[f"{model} low"], rows[f"{model} high"])
            table[f"{title(model)}: range"] = list(ranges)
        table[f"{title(model)}: % to meet"] = 100 * rows[f"{model} link"]
    return table


def _names(network: Network, nodes: Iterable[int]) -> list[str]:
    return [network.names[node] for node in nodes]
