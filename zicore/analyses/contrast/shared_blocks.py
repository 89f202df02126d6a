"""One set of nodes and one set of blocks for several parts."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from zicore.errors import LimitError
from zicore.models.blocks.partition import Blocks, make_blocks
from zicore.network import Network, with_links

MOST_LINKS = 500_000
"""In all parts together, for blocks that they share."""

_ITERATIONS = 5


def on_shared_nodes(parts: Mapping[str, Network]) -> tuple[Network, dict[str, Network]]:
    """The parts pooled, and each part on the nodes of all. Nodes match by side and name."""
    first, *_ = networks = parts.values()
    pooled = Network.from_pandas(
        pd.concat(part.to_pandas().assign(part=number) for number, part in enumerate(networks)),
        directed=first.directed,
        attributes=pd.concat(part.attributes for part in networks).groupby(level=0).last(),
        two_mode=first.two_mode,
        by="part",
        mirrored="sum",
    )
    division = pooled.division
    assert division is not None
    pooled = replace(pooled, side_titles=first.side_titles)
    return pooled, {
        title: with_links(pooled, *division.links_of(number)) for number, title in enumerate(parts)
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
    membership, _ = leidenalg.find_partition_multiplex(
        graphs,
        leidenalg.ModularityVertexPartition,
        n_iterations=_ITERATIONS,
        seed=seed % 2**31,
        weights="weight",
    )
    return make_blocks(pooled, np.array(membership), "multiplex")
