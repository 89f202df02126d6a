"""Blocks in words: what each one holds, where otherwise it would be only a number."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from zicore._types import Ints
from zicore.models.blocks.partition import Blocks
from zicore.network import Network

_ENOUGH = 0.7
"""The share of a block from which one value describes it alone."""

_MOST_VALUES = 200


def describe_blocks(network: Network, blocks: Blocks) -> dict[int | str, str]:
    """A few words for each block, by its label.

    They give the commonest values of the attribute that best tells the blocks apart, such as
    "92% class PC". Where no attribute does, they name the block's most active node. Each side of
    a two-mode network is described apart.

    >>> import zicore
    >>> club = zicore.load_dataset("karate")
    >>> describe_blocks(club, zicore.leiden_blocks(club))[0]
    '92% club Officer'
    """
    second = network.space.second
    sides = [np.flatnonzero(side) for side in (~second, second) if side.any()]
    described = [_describe_side(network, blocks, nodes) for nodes in sides]
    return {
        label: "; ".join(side[block] for side in described if block in side)
        for block, label in enumerate(blocks.labels)
    }


def block_titles(network: Network, blocks: Blocks) -> dict[int | str, str]:
    """Each block's label with its description, as "0: 92% class PC". Named blocks need none."""
    if isinstance(blocks.labels[0], str) and blocks.method != "given":
        return {label: str(label) for label in blocks.labels}
    return {label: f"{label}: {words}" for label, words in describe_blocks(network, blocks).items()}


def block_summary(network: Network, blocks: Blocks) -> pd.DataFrame:
    """A row for each block: its label, its nodes (by side, if there are two) and its contents."""
    table = pd.DataFrame({"Block": list(map(str, blocks.labels)), "Nodes": blocks.sizes})
    if network.two_mode:
        second = network.space.second
        for title, side in zip(network.side_titles, (~second, second), strict=True):
            table[f"Side: {title}"] = np.bincount(blocks.membership[side], minlength=blocks.count)
    return table.assign(Contents=list(describe_blocks(network, blocks).values()))


def _describe_side(network: Network, blocks: Blocks, nodes: Ints) -> dict[int, str]:
    nodes = nodes[np.argsort(-network.degree[nodes], kind="stable")]
    block = blocks.membership[nodes]
    tables = {}
    for title, column in network.node_columns.items():
        values = pd.Series(column).take(nodes).replace("", None)
        # An attribute with very many values, such as an id, is no grouping.
        if title != blocks.method and 1 < values.nunique() <= min(_MOST_VALUES, values.count() / 2):
            tables[title] = values.groupby(block).value_counts().unstack(fill_value=0)
    evidence = {title: _evidence(table.to_numpy()) for title, table in tables.items()}
    best = max(evidence, key=evidence.__getitem__, default="")
    words = {}
    for own, first, size in zip(
        *np.unique(block, return_index=True, return_counts=True), strict=True
    ):
        words[own] = f"{'around' if size > 1 else 'only'} {network.names[nodes[first]]}"
        if size > 1 and evidence.get(best, 0) > 0 and own in tables[best].index:
            words[own] = _in_words(best, tables[best].loc[own] / size)
    return words


def _evidence(table: Ints) -> float:
    """How far block and value go together: the G statistic, less twice what chance gives."""
    by_block, values = table.sum(axis=1), table.shape[1]
    statistic = 2 * rel_entr(table, np.outer(by_block, table.sum(axis=0)) / table.sum()).sum()
    # A block of few nodes cannot show every value.
    free = np.minimum(by_block, values - 1).sum() - (values - 1)
    return float(statistic - 2 * max(free, 1))


def _in_words(title: str, shares: Any) -> str:
    (value, share), (other, rest) = shares.nlargest(2).items()
    if share == 1:
        return f"all {title} {value}"
    words = f"{min(share, 0.99):.0%} {title} {value}"
    return f"{words}, {rest:.0%} {other}" if share < _ENOUGH and rest else words
