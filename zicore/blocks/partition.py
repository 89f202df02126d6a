"""A partition of a network's nodes into blocks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore.network import Network


@dataclass(frozen=True, eq=False, repr=False)
class Blocks(Mapping[str, int | str]):
    """A mapping from each node's name to its block. Blocks stand in order of size."""

    _names: tuple[str, ...]
    membership: Ints
    labels: tuple[int | str, ...]
    """The blocks, largest first: 0, 1, … where they were found, else as they were given."""
    method: str
    """Where they come from: "leiden", "likelihood", an attribute's name, or "given"."""
    modularity: float
    """The weighted modularity at resolution 1."""
    _resolution: float | None = None
    """Set where the blocks were found from the counts, so that they can be found again."""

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
        return pd.DataFrame({"node": self._names, "block": list(self.values())})

    @cached_property
    def _places(self) -> dict[str, int]:
        return dict(zip(self._names, self.membership.tolist(), strict=True))

    def __getitem__(self, node: str) -> int | str:
        return self.labels[self._places[node]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        sizes = ", ".join(map(str, self.sizes[:12])) + ", …" * (self.count > 12)
        return f"Blocks({self.method}: sizes {sizes}; modularity {self.modularity:.4f})"


def make_blocks(
    network: Network,
    membership: Ints,
    method: str,
    labels: Sequence[str] | None = None,
    resolution: float = 1.0,
) -> Blocks:
    """Number the groups of `membership` by size, ties going to the first node by name.

    Blocks without `labels` count as found from the network's own counts.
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
    found_at = resolution if labels is None else None
    return Blocks(network.names, numbered, names, method, modularity(network, numbered), found_at)


def modularity(network: Network, membership: Ints, resolution: float = 1.0) -> float:
    """The paper's Q: the share of edges inside blocks, less what the degrees alone would give."""
    if not network.links:
        return 0.0
    share = network.linked.count / network.edges
    b, d = membership[network.linked.source], membership[network.linked.target]
    size = int(membership.max()) + 1
    out, into = np.bincount(b, share, size), np.bincount(d, share, size)
    expected = out @ into if network.directed else ((out + into) ** 2).sum() / 4
    return float(share[b == d].sum() - resolution * expected)


def block_order(network: Network, blocks: Blocks) -> Ints:
    """The nodes by block, and inside a block by falling degree."""
    return np.lexsort((-network.degree, blocks.membership))
