"""One set of nodes and one set of blocks for several parts."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from zicore._seeds import generator
from zicore.errors import LimitError
from zicore.models.blocks.partition import Blocks, make_blocks
from zicore.network import Network, build_network, with_links

MOST_LINKS = 500_000
"""In all parts together, for blocks that they share."""

_MOST_RUNS = 5
_RUNS_UP_TO = 40_000  # links, in all runs together
_ITERATIONS = 3


def on_shared_nodes(parts: Mapping[str, Network]) -> tuple[Network, dict[str, Network]]:
    """The parts pooled, and each part on the nodes of all. Nodes match by side and name."""
    place: dict[tuple[bool, str], int] = {}
    attributes: dict[str, dict[int, str]] = {}
    rows = {}
    for title, part in parts.items():
        keys = zip(part.space.second.tolist(), part.names, strict=True)
        own = np.array([place.setdefault(key, len(place)) for key in keys])
        rows[title] = own[part.linked.source], own[part.linked.target], part.linked.count
        for column, values in part.node_columns.items():
            attributes.setdefault(column, {}).update(zip(own.tolist(), values, strict=True))
    second = np.array([side for side, _ in place])
    first = next(iter(parts.values()))
    pooled = build_network(
        [name for _, name in place],
        *map(np.concatenate, zip(*rows.values(), strict=True)),
        directed=first.directed,
        loops=False,
        sort=False,
        second=second if first.two_mode else None,
        side_titles=first.side_titles,
    )
    order = np.argsort(second, kind="stable")  # the second side comes last
    moved = np.argsort(order)
    columns = {
        title: tuple(values.get(node, "") for node in order.tolist())
        for title, values in attributes.items()
    }
    pooled = replace(pooled, node_columns=columns)
    return pooled, {
        title: with_links(pooled, moved[source], moved[target], count)
        for title, (source, target, count) in rows.items()
    }


def multiplex_blocks(pooled: Network, layers: Mapping[str, Network], seed: int = 0) -> Blocks:
    """The partition of highest total modularity, with each part against its own null model.

    Blocks found on the pooled network would mostly rediscover the parts. This runs igraph.
    """
    import igraph
    import leidenalg

    if (links := sum(layer.links for layer in layers.values())) > MOST_LINKS:
        raise LimitError(
            f"Blocks that the parts share take at most {MOST_LINKS:,} links, and these parts have "
            f"{links:,}. Choose fewer parts."
        )
    graphs = [
        igraph.Graph(
            pooled.nodes,
            np.column_stack(layer.linked[:2]),
            pooled.space.ordered,
            edge_attrs={"weight": layer.linked.count.astype(float).tolist()},
        )
        for layer in layers.values()
    ]
    runs = [
        leidenalg.find_partition_multiplex(
            graphs,
            leidenalg.ModularityVertexPartition,
            n_iterations=_ITERATIONS,
            seed=int(generator(seed, run).integers(2**31)),
            weights="weight",
        )
        for run in range(max(1, min(_MOST_RUNS, _RUNS_UP_TO // links)))
    ]
    membership = np.array(max(runs, key=lambda run: round(run[1], 9))[0])
    membership[pooled.degree == 0] = -1
    return make_blocks(pooled, membership, "multiplex")
