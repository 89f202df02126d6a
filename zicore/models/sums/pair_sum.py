"""One sum over pairs: those that are listed, and then the points of the grid."""

import numpy as np

from zicore._arrays import total
from zicore._types import Floats
from zicore.models.pairs import PairList, Pairs
from zicore.models.parameters import Parameters
from zicore.models.sums.grid import STEP, Grid, GridTiles
from zicore.models.terms import CELL


class PairSum:
    """Items that each stand for `weight` pairs of one `cell`, `log_rate` and `log_q`.

    A function of λ and q, given for every item, can then be added up over all pairs.
    """

    def __init__(
        self,
        pairs: Pairs,
        listed: PairList,
        tiles: GridTiles | None,
        parameters: Parameters,
        step: float = STEP,
    ) -> None:
        self._pairs, self._listed = pairs, listed
        self._grid = None if tiles is None else Grid(tiles, parameters, step)
        self.log_rate, self.log_q = parameters.log_rate(listed), parameters.log_q(listed)
        self.weight, self.cell = listed.weight, listed.cell
        if (grid := self._grid) is not None:
            log_q = parameters.q.get(CELL, np.zeros(pairs.cells))[grid.cell]
            self.log_rate = np.append(self.log_rate, grid.log_rate)
            self.log_q = np.append(self.log_q, log_q)
            self.weight = np.append(self.weight, grid.weight)
            self.cell = np.append(self.cell, grid.cell)

    def by_cell(self, values: Floats) -> Floats:
        return total(self.cell, values * self.weight, self._pairs.cells)

    def by_end(self, values: Floats) -> Floats:
        listed, on_grid = np.split(values, [len(self._listed)])
        sums = self._pairs.by_end(self._listed, listed * self._listed.weight)
        return sums if self._grid is None else sums + self._grid.by_end(on_grid)
