"""A partition of a network's nodes into blocks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from zicore._html import as_html
from zicore._types import Ints
from zicore.network import Links, Network


@dataclass(frozen=True)
class Search:
    """A way to find blocks from a network's counts, with every setting but the seed."""

    method: str
    resolution: float = 1.0
    dispersed: bool = True


@dataclass(frozen=True, eq=False, repr=False)
class Blocks(Mapping[str, int | str]):
    """A mapping from each node's name to its block. Blocks stand in order of size."""

    names: tuple[str, ...]
    """The nodes."""
    membership: Ints
    """Each node's place in `labels`."""
    labels: tuple[int | str, ...]
    """The blocks, largest first: 0, 1, … where they were found, else as they were given."""
    method: str
    """Where they come from: "leiden", "likelihood", an attribute's name, or "given"."""
    modularity: float
    """The weighted modularity at resolution 1."""
    search: Search | None = None
    """Internal: how the blocks were found, unless they were given."""
    found_on: str = ""
    """Internal: the `counts_digest` of the network on which they were found."""

    @property
    def count(self) -> int:
        """B, the number of blocks."""
        return len(self.labels)

    @property
    def sizes(self) -> tuple[int, ...]:
        """The number of nodes in each block, in the order of `labels`."""
        return tuple(np.bincount(self.membership).tolist())

    def to_pandas(self) -> pd.DataFrame:
        """One row a node, with the columns node and block."""
        return pd.DataFrame({"node": self.names, "block": list(self.values())})

    @cached_property
    def _places(self) -> dict[str, int]:
        return dict(zip(self.names, self.membership.tolist(), strict=True))

    def __getitem__(self, node: str) -> int | str:
        return self.labels[self._places[node]]

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)

    def _repr_html_(self) -> str:
        table = pd.DataFrame({"nodes": self.sizes}, pd.Index(self.labels, name="block"))
        return as_html(f"Blocks from {self.method}, with modularity {self.modularity:.4f}.", table)

    def __repr__(self) -> str:
        sizes = ", ".join(map(str, self.sizes[:12])) + ", …" * (self.count > 12)
        return f"Blocks({self.method}: sizes {sizes}; modularity {self.modularity:.4f})"


def make_blocks(
    network: Network,
    membership: Ints,
    origin: Search | str,
    labels: Sequence[str] | None = None,
) -> Blocks:
    """Number the groups of `membership` by size, ties going to the first node by name.

    `origin` is the search that found them on this network, or the name of where they were given.
    """
    groups, first, sizes = np.unique(
        membership[network.order], return_index=True, return_counts=True
    )
    order = np.lexsort((first, -sizes))
    numbered = np.argsort(order)[np.searchsorted(groups, membership)]
    numbered.setflags(write=False)
    names: tuple[int | str, ...] = tuple(
        range(len(groups)) if labels is None else (labels[group] for group in groups[order])
    )
    quality = modularity(network.linked, numbered, network.space.ordered)
    if isinstance(origin, str):
        return Blocks(network.names, numbered, names, origin, quality)
    digest = network.counts_digest
    return Blocks(network.names, numbered, names, origin.method, quality, origin, digest)


def modularity(links: Links, membership: Ints, ordered: bool, resolution: float = 1.0) -> float:
    """The paper's Q: the share of edges inside blocks, less what the degrees alone would give.

    Where the ends are `ordered` it is the directed one, which on two sides is Barber's.
    """
    if not len(links.count):
        return 0.0
    share = links.count / links.count.sum()
    b, d = membership[links.source], membership[links.target]
    size = int(membership.max()) + 1
    out, into = np.bincount(b, share, size), np.bincount(d, share, size)
    expected = out @ into if ordered else ((out + into) ** 2).sum() / 4
    return float(share[b == d].sum() - resolution * expected)


def block_order(network: Network, blocks: Blocks) -> Ints:
    """The nodes by block, and inside a block by falling degree."""
    return np.lexsort((-network.degree, blocks.membership))
