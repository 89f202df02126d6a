"""The three steps of the Leiden algorithm, compiled, for networks too large to hand to igraph.

A graph is (start, other, weight): compressed rows of the symmetric counts, without loops. A node
gains weight(node, block) − (out · the block's in + in · the block's out) by joining a block, where
the columns of `mass` are out and in, scaled by the root of resolution / m.
"""

import numpy as np

from zicore._jit import compiled
from zicore._types import Floats, Ints


@compiled
def symmetric_rows(
    nodes: int, source: Ints, target: Ints, count: Ints
) -> tuple[Ints, Ints, Floats]:
    start = np.zeros(nodes + 1, np.int64)
    for link in range(len(source)):
        if source[link] != target[link]:
            start[source[link] + 1] += 1
            start[target[link] + 1] += 1
    start = np.cumsum(start)
    free, other = start.copy(), np.empty(start[nodes], np.uint32)
    weight = np.empty(start[nodes], np.float32)
    for link in range(len(source)):
        if source[link] != target[link]:
            for one, two in ((source[link], target[link]), (target[link], source[link])):
                other[free[one]], weight[free[one]] = two, count[link]
                free[one] += 1
    return start, other, weight


@compiled
def move_nodes(
    start: Ints, other: Ints, weight: Floats, mass: Floats, block: Ints, order: Ints
) -> None:
    """Move each node to its best block, and look again at the neighbours of those that moved."""
    nodes = len(order)
    totals, edges_to, near = _totals(mass, block), np.zeros(nodes), np.empty(nodes + 1, np.uint32)
    queue, queued, head, waiting = order.copy(), np.ones(nodes, np.bool_), 0, nodes
    while waiting:
        node = queue[head]
        head, waiting, queued[node] = (head + 1) % nodes, waiting - 1, False
        found = 0
        for entry in range(start[node], start[node + 1]):
            near[found] = theirs = block[other[entry]]
            found += edges_to[theirs] == 0
            edges_to[theirs] += weight[entry]
        own = block[node]
        totals[own, 0] -= mass[node, 0]
        totals[own, 1] -= mass[node, 1]
        best = _best(node, own, near[:found], edges_to, mass, totals)
        totals[best, 0] += mass[node, 0]
        totals[best, 1] += mass[node, 1]
        if best != own:
            block[node] = best
            for neighbour in other[start[node] : start[node + 1]]:
                if not queued[neighbour] and block[neighbour] != best:
                    queue[(head + waiting) % nodes], queued[neighbour] = neighbour, True
                    waiting += 1


@compiled
def refined(
    start: Ints, other: Ints, weight: Floats, mass: Floats, block: Ints, order: Ints
) -> Ints:
    """Connected parts of the blocks: each node that is still alone joins its best part."""
    nodes = len(order)
    part, alone = np.arange(nodes).astype(np.uint32), np.ones(nodes, np.bool_)
    totals, edges_to, near = mass.copy(), np.zeros(nodes), np.empty(nodes + 1, np.uint32)
    for node in order:
        if alone[node]:
            found = 0
            for entry in range(start[node], start[node + 1]):
                if block[other[entry]] == block[node]:
                    near[found] = theirs = part[other[entry]]
                    found += edges_to[theirs] == 0
                    edges_to[theirs] += weight[entry]
            totals[node, 0] = totals[node, 1] = 0.0
            part[node] = best = _best(node, node, near[:found], edges_to, mass, totals)
            totals[best, 0] += mass[node, 0]
            totals[best, 1] += mass[node, 1]
            alone[best] = best == node
    return part


@compiled
def joined(
    start: Ints, other: Ints, weight: Floats, part: Ints, members: Ints, parts: int
) -> tuple[Ints, Ints, Floats]:
    """The graph of the parts. `members` are the nodes, part by part."""
    rows, near, sums = np.zeros(parts + 1, np.int64), np.empty_like(other), np.empty_like(weight)
    place, size = np.zeros(parts, np.int64) - 1, 0
    for node in members:
        own = part[node]
        for entry in range(start[node], start[node + 1]):
            theirs = part[other[entry]]
            if place[theirs] >= rows[own]:
                sums[place[theirs]] += weight[entry]
            elif theirs != own:
                place[theirs], near[size], sums[size] = size, theirs, weight[entry]
                size += 1
        rows[own + 1] = size
    return rows, near[:size], sums[:size]


@compiled
def _totals(mass: Floats, block: Ints) -> Floats:
    totals = np.zeros_like(mass)
    for node in range(len(block)):
        totals[block[node], 0] += mass[node, 0]
        totals[block[node], 1] += mass[node, 1]
    return totals


@compiled
def _best(node: int, own: int, near: Ints, edges_to: Floats, mass: Floats, totals: Floats) -> int:
    """Of `own` and the blocks `near`, the one that gains most. It clears `edges_to`."""
    out, into = mass[node, 0], mass[node, 1]
    best, most = own, edges_to[own] - out * totals[own, 1] - into * totals[own, 0]
    most += 1e-9 * (1 + abs(most))  # so that rounding alone moves no node back and forth
    for block in near:
        gain = edges_to[block] - out * totals[block, 1] - into * totals[block, 0]
        if gain > most:
            best, most = block, gain
        edges_to[block] = 0.0
    return best
