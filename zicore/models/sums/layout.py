"""The lists of pairs of one network and partition, made once and shared by its models."""

from __future__ import annotations

from typing import Any

import numpy as np

from zicore._types import Ints
from zicore.models.family import Model
from zicore.models.pairs import Pairs
from zicore.models.sums.tiles import Tiles, node_tiles, uniform_tiles
from zicore.network import Network, NodePairs


class Layout:
    def __init__(self, network: Network, block: Ints, held_out: NodePairs | None = None) -> None:
        self.network, self.block, self.held_out = network, block, held_out
        self._pairs: dict[bool, Pairs] = {}
        self._tiles: dict[tuple[bool, bool, bool], Tiles] = {}

    def on(self, network: Network) -> Layout:
        """The same blocks and pairs, with another network's counts."""
        return Layout(network, self.block, self.held_out)

    def pairs(self, model: Model) -> Pairs:
        if model.blocks not in self._pairs:
            block = self.block if model.blocks else np.zeros_like(self.block)
            self._pairs[model.blocks] = Pairs(self.network, block, self.held_out)
        return self._pairs[model.blocks]

    def tiles(self, model: Model) -> Tiles:
        # The grid runs over log θ alone, so a q for each node needs every pair listed.
        exact = model.node and self.tiles(model.structure.with_degrees()).grid is not None
        key = (model.blocks, model.degrees or model.node, exact)
        if key not in self._tiles:
            pairs = self.pairs(model)
            self._tiles[key] = node_tiles(pairs, exact) if key[1] else uniform_tiles(pairs)
        return self._tiles[key]

    def __reduce__(self) -> tuple[Any, ...]:
        """The lists are large, and quick to make again."""
        return Layout, (self.network, self.block, self.held_out)
