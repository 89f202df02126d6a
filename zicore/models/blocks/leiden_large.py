"""The Leiden algorithm on a very large network, of which igraph would make several copies."""

import math

import numpy as np

from zicore._arrays import total
from zicore._types import Floats, Ints, Progress
from zicore.models.blocks import leiden_kernels as kernels
from zicore.models.blocks.partition import modularity
from zicore.network import Links

_MOST_ITERATIONS = 20
_LEAST_GAIN = 1e-3


def large_leiden(
    links: Links,
    nodes: int,
    ordered: bool,
    resolution: float,
    random: np.random.Generator,
    progress: Progress,
) -> Ints:
    """Each node's block, once an iteration adds less than a thousandth to the modularity."""
    graph = kernels.symmetric_rows(nodes, *links)
    mass: Floats = np.column_stack([total(end, links.count * 1.0, nodes) for end in links[:2]])
    if not ordered:
        mass[:] = mass.mean(axis=1, keepdims=True)
    mass *= math.sqrt(resolution / links.count.sum())
    block: Ints = np.arange(nodes)
    quality = -math.inf
    for done in range(_MOST_ITERATIONS):
        progress(done / (done + 2))
        block = _iteration(graph, mass, block, random)
        before, quality = quality, modularity(links, block, ordered, resolution)
        if quality - before < _LEAST_GAIN:
            break
    return block


def _iteration(
    graph: tuple[Ints, Ints, Floats], mass: Floats, block: Ints, random: np.random.Generator
) -> Ints:
    """Move nodes, cut the blocks into connected parts, and go on with the parts as nodes."""
    node_of = np.arange(len(block))
    while True:
        block = np.unique(block, return_inverse=True)[1].astype(np.uint32)
        order = random.permutation(len(block)).astype(np.uint32)
        kernels.move_nodes(*graph, mass, block, order)
        kept, part = np.unique(kernels.refined(*graph, mass, block, order), return_inverse=True)
        if len(kept) == len(block):
            return node_of
        members = np.argsort(part, kind="stable")
        graph = kernels.joined(*graph, part.astype(np.uint32), members, len(kept))
        mass = np.column_stack([total(part, column, len(kept)) for column in mass.T])
        block, node_of = block[kept], part[node_of]
