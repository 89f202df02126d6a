"""The lists of pairs of one network and partition, made once and shared by its models."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from zicore._types import Ints
from zicore.models.family import Model
from zicore.models.pairs import Pairs, PairValues
from zicore.models.sums.tiles import Tiles, listed_tiles, node_tiles, uniform_tiles
from zicore.network import Network, NodePairs


class Layout:
    def __init__(
        self,
        network: Network,
        block: Ints,
        held_out: NodePairs | None = None,
        table: PairValues | None = None,
    ) -> None:
        self.network, self.block, self.held_out, self.table = network, block, held_out, table
        self._pairs: dict[bool, Pairs] = {}
        self._tiles: dict[tuple[object, ...], Tiles] = {}

    def on(self, network: Network) -> Layout:
        """The same blocks and pairs, with another network's counts."""
        return Layout(network, self.block, self.held_out, self.table)

    def pairs(self, model: Model) -> Pairs:
        if model.blocks not in self._pairs:
            block = self.block if model.blocks else np.zeros_like(self.block)
            self._pairs[model.blocks] = Pairs(self.network, block, self.held_out, self.table)
        return self._pairs[model.blocks]

    def tiles(self, model: Model, idle: bool = False) -> Tiles:
        """With `idle`, they also hold the pairs of ends that have a θ but no edge."""
        make: Callable[..., Tiles]
        if not model.separates:
            # A hurdle gives a chance of a link even to the pairs of a node without edges.
            make, settings = listed_tiles, [model.degrees and not model.hurdle]
        elif model.by_node:
            # The grid runs over log θ alone, so a q for each node needs every pair listed.
            exact = model.node and self.tiles(model.structure.with_degrees()).grid is not None
            make, settings = node_tiles, [exact, idle]
        else:
            make, settings = uniform_tiles, []
        if (key := (model.blocks, make, *settings)) not in self._tiles:
            self._tiles[key] = make(self.pairs(model), *settings)
        return self._tiles[key]

    def __reduce__(self) -> tuple[Any, ...]:
        """The lists are large, and quick to make again."""
        return Layout, (self.network, self.block, self.held_out, self.table)
