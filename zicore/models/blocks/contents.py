"""Blocks in words: what each one holds, where otherwise it would be only a number."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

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
    block = blocks.membership[nodes]
    by_activity = nodes[np.argsort(-network.degree[nodes], kind="stable")]
    present, first = np.unique(blocks.membership[by_activity], return_index=True)
    sizes = np.bincount(block)
    words = {
        int(own): f"{'around' if sizes[own] > 1 else 'only'} {network.names[node]}"
        for own, node in zip(present, by_activity[first], strict=True)
    }
    tables = {
        title: table
        for title, values in network.node_columns.items()
        if title != blocks.method and (table := _tally(block, nodes, values)) is not None
    }
    evidence = {title: _evidence(table) for title, table in tables.items()}
    if evidence and evidence[title := max(evidence, key=evidence.__getitem__)] > 0:
        commonest = tables[title].sort_values("nodes", ascending=False, kind="stable")
        shares: dict[int, list[tuple[str, float]]] = {}
        for own, value, count in commonest.groupby("block").head(2).to_numpy().tolist():
            shares.setdefault(own, []).append((value, count / sizes[own]))
        words |= {own: _in_words(title, found) for own, found in shares.items() if sizes[own] > 1}
    return words


def _tally(block: Ints, nodes: Ints, values: Sequence[str]) -> pd.DataFrame | None:
    """The nodes by block and value; None for an attribute that is no grouping, such as an id."""
    rows = pd.DataFrame({"block": block, "value": np.array(values, object)[nodes]})
    rows = rows[rows["value"] != ""]
    if not 1 < rows["value"].nunique() <= min(_MOST_VALUES, len(rows) / 2):
        return None
    return rows.groupby(["block", "value"]).size().reset_index(name="nodes")


def _evidence(table: pd.DataFrame) -> float:
    """How far block and value go together: the G statistic, less twice what chance gives."""
    nodes = table["nodes"]
    by_block, by_value = (
        table.groupby(key)["nodes"].transform("sum") for key in ("block", "value")
    )
    statistic = 2 * (nodes * np.log(nodes * nodes.sum() / (by_block * by_value))).sum()
    # A block of few nodes cannot show every value.
    values = table["value"].nunique()
    free = np.minimum(table.groupby("block")["nodes"].sum(), values - 1).sum() - (values - 1)
    return float(statistic - 2 * max(free, 1))


def _in_words(title: str, shares: list[tuple[str, float]]) -> str:
    (value, share), *others = shares
    if share == 1:
        return f"all {title} {value}"
    words = f"{min(share, 0.99):.0%} {title} {value}"
    if share < _ENOUGH and others:
        words += f", {others[0][1]:.0%} {others[0][0]}"
    return words
