"""A sum over pairs, in pieces: the pairs that are listed, and then the points of the grid."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from zicore._arrays import total
from zicore._types import Floats, Ints
from zicore.models.pairs import PairList, Pairs
from zicore.models.parameters import Parameters
from zicore.models.sums.grid import Grid, GridTiles
from zicore.models.terms import CELL

_PIECE = 250_000  # pairs, so that a large network's sums need little memory


@dataclass(frozen=True)
class Piece:
    """Items that each stand for `weight` pairs of one `cell`, `log_rate` and `log_q`.

    A function of λ and q, given for every item, can then be added up by cell or by end.
    """

    log_rate: Floats
    log_q: Floats
    weight: Floats
    cell: Ints
    cells: int
    by_end: Callable[[Floats], Floats]

    def by_cell(self, values: Floats) -> Floats:
        return total(self.cell, values * self.weight, self.cells)


def pieces(
    pairs: Pairs,
    lists: list[PairList],
    tiles: GridTiles | None,
    parameters: Parameters,
    fine: bool = False,
) -> Iterator[Piece]:
    def by_end(some: PairList, values: Floats) -> Floats:
        return pairs.by_end(some, values * some.weight)

    for listed in lists:
        for start in range(0, len(listed), _PIECE):
            some = listed[start : start + _PIECE]
            logs = parameters.log_rate(some), parameters.log_q(some)
            yield Piece(*logs, some.weight, some.cell, pairs.cells, partial(by_end, some))
    if tiles is not None:
        yield grid_piece(pairs, tiles, parameters, fine)


def grid_piece(pairs: Pairs, tiles: GridTiles, parameters: Parameters, fine: bool = False) -> Piece:
    grid = Grid(tiles, parameters, fine)
    cell = tiles.cell.repeat(grid.weight.shape[1])
    log_q = parameters.q.get(CELL, np.zeros(pairs.cells))[cell]
    return Piece(grid.log_rate.ravel(), log_q, grid.weight.ravel(), cell, pairs.cells, grid.by_end)
