"""The Leiden algorithm on a very large network, where igraph takes three times as long.

The graph is the symmetric counts, in compressed rows. A node gains
weight(node, block) − (out · the block's in + in · the block's out) by joining a block, where the
columns of `mass` are out and in, scaled by the root of resolution / m.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from zicore._jit import compiled
from zicore._types import Floats, Ints
from zicore.network import Links


def iterations(
    links: Links, mass: Floats, resolution: float, random: np.random.Generator
) -> Iterator[Ints]:
    """Each node's block, after each of ever more iterations."""
    nodes, (source, target, count) = len(mass), links
    ends = source.astype(np.int32), target.astype(np.int32)
    whole = sparse.csr_array((count.astype(np.float32), ends), (nodes, nodes))
    whole += whole.T
    block = np.arange(nodes)
    while True:
        # Move nodes, cut the blocks into connected parts, and go on with the parts as nodes.
        graph, own, node_of = whole, mass * np.sqrt(resolution / count.sum()), np.arange(nodes)
        while True:
            size, rows = len(own), (graph.indptr, graph.indices, graph.data)
            order, part = random.permutation(size), np.arange(size)
            block = np.unique(block, return_inverse=True)[1]
            _move_nodes(*rows, own, order, block, None)
            _move_nodes(*rows, own, order, part, block)
            kept, part = np.unique(part, return_inverse=True)
            if len(kept) == size:
                break
            members = sparse.eye_array(len(kept), dtype=np.float32, format="csr")[part]
            graph, own = members.T.tocsr() @ graph @ members, members.T @ own
            block, node_of = block[kept], part[node_of]
        yield (block := node_of)


@compiled
def _move_nodes(
    start: Ints,
    other: Ints,
    weight: Floats,
    mass: Floats,
    order: Ints,
    block: Ints,
    within: Ints | None,
) -> None:
    """Move each node to its best block, and look again at the neighbours of those that moved.

    With `within`, it refines those blocks instead: only a node that is still alone moves, once.
    """
    nodes, (out, into) = len(order), (mass[:, 0], mass[:, 1])
    all_out, all_in = np.bincount(block, out, nodes), np.bincount(block, into, nodes)
    edges_to, near = np.zeros(nodes), np.empty(nodes + 1, np.int64)
    queue, queued, head, tail = order.copy(), np.ones(nodes, np.bool_), 0, nodes
    while head < tail:
        node = queue[head % nodes]
        head += 1
        if not queued[node]:
            continue
        queued[node], own, found = False, block[node], 0
        for entry in range(start[node], start[node + 1]):
            neighbour = other[entry]
            if neighbour != node and (within is None or within[neighbour] == within[node]):
                near[found] = theirs = block[neighbour]
                found += edges_to[theirs] == 0
                edges_to[theirs] += weight[entry]
        all_out[own] -= out[node]
        all_in[own] -= into[node]
        best, most = own, edges_to[own] - out[node] * all_in[own] - into[node] * all_out[own]
        most += 1e-9 * (1 + abs(most))  # so that rounding alone moves no node back and forth
        for theirs in near[:found]:
            gain = edges_to[theirs] - out[node] * all_in[theirs] - into[node] * all_out[theirs]
            if gain > most:
                best, most = theirs, gain
            edges_to[theirs] = 0.0
        block[node] = best
        all_out[best] += out[node]
        all_in[best] += into[node]
        if within is not None:
            queued[best] = False
        elif best != own:
            for neighbour in other[start[node] : start[node + 1]]:
                if not queued[neighbour] and block[neighbour] != best:
                    queue[tail % nodes], queued[neighbour] = neighbour, True
                    tail += 1
