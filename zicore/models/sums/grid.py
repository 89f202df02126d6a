"""Large tiles as a convolution of two histograms of log θ.

Each end is spread over eight grid points with Lagrange weights, so that the weighted sum of any
smooth function over the grid equals its sum over the ends to about eight digits.
"""

from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from zicore._arrays import positions, total
from zicore._types import Floats, Ints
from zicore.models.parameters import Parameters
from zicore.models.terms import CELL, NODE

_STEP = 0.125
_FINEST_STEP = 0.02
_FINE_POINTS = 5_000_000
_DEEPEST = 30.0  # rates this many e-folds below a group's highest are as good as equal
_STENCIL = np.arange(8)
_ABOVE = 3
_LAGRANGE = np.linalg.inv(np.vander(_STENCIL - float(_ABOVE), increasing=True))


class GridTiles:
    """Which ends and tiles are interpolated. `ends` stand in order of their `group`."""

    def __init__(self, ends: Ints, group: Ints, row: Ints, column: Ints, cell: Ints) -> None:
        used = np.union1d(row, column)
        group = positions(used, group)
        self.ends, self.group, self.groups = ends[group >= 0], group[group >= 0], len(used)
        self.row, self.column, self.cell = positions(used, row), positions(used, column), cell
        self.share = np.where(row == column, 0.5, 1.0)
        self.by_row: Any = pd.Series(self.row).groupby(self.row).indices
        """The tiles of each group, as is `by_column`."""
        self.by_column: Any = pd.Series(self.column).groupby(self.column).indices


class Grid:
    """The tiles at given parameters: `weight` pairs have `log_rate`, by tile and grid point."""

    def __init__(self, tiles: GridTiles, parameters: Parameters, fine: bool) -> None:
        """`fine` is for functions that change quickly, such as the chance of a range of counts."""
        step = np.clip(20 * len(tiles.cell) / _FINE_POINTS, _FINEST_STEP, _STEP) if fine else _STEP
        self._tiles, self._size = tiles, len(parameters.rate[NODE])
        log_theta = parameters.rate[NODE][tiles.ends]
        top = np.maximum.reduceat(log_theta, np.searchsorted(tiles.group, np.arange(tiles.groups)))
        depth = np.minimum(top[tiles.group] - log_theta, _DEEPEST) / step
        below = depth.astype(int)
        points = int(below.max()) + len(_STENCIL)
        self._index = (tiles.group * points + below)[:, None] + _STENCIL
        self._weights = np.vander(depth - below, len(_STENCIL), increasing=True) @ _LAGRANGE
        flat = total(self._index.ravel(), self._weights.ravel(), tiles.groups * points)
        self._histogram = flat.reshape(-1, points)
        padded = np.pad(self._histogram, ((0, 0), (points - 1, points - 1)))
        self._shifts = sliding_window_view(padded, 2 * points - 1, axis=1)[:, ::-1]
        """For each group, the matrix that convolves with its histogram. BLAS needs a copy."""

        highest = top[tiles.row] + top[tiles.column] + parameters.rate[CELL][tiles.cell]
        self.log_rate: Floats = highest[:, None] - step * (np.arange(2 * points - 1) - 2 * _ABOVE)
        self.weight = np.empty_like(self.log_rate)
        for group, some in tiles.by_row.items():
            self.weight[some] = self._histogram[tiles.column[some]] @ self._shifts[group].copy()
        self.weight *= tiles.share[:, None]

    def by_end(self, values: Floats) -> Floats:
        """The sum over each end's pairs of a function that is given at `log_rate`."""
        tiles = self._tiles
        values = values.reshape(self.weight.shape) * tiles.share[:, None]
        at_points = np.zeros_like(self._histogram)
        for own, other in ((tiles.row, tiles.by_column), (tiles.column, tiles.by_row)):
            for group, some in other.items():
                at_points[own[some]] += values[some] @ self._shifts[group].copy().T
        result = np.zeros(self._size)
        result[tiles.ends] = np.einsum("ij,ij->i", at_points.ravel()[self._index], self._weights)
        return result
