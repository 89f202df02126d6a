"""A model's log-likelihood as a function of one vector, with its gradient and curvature."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from zicore._arrays import total
from zicore._types import Floats
from zicore.models import laws
from zicore.models.family import Model
from zicore.models.grid import Grid
from zicore.models.pairs import PairList, Pairs
from zicore.models.parameters import Parameters
from zicore.models.scores import Scores, empty_pair, linked_pair
from zicore.models.tiles import Tiles

_CHUNK = 16_384  # pairs at a time, so that the intermediate arrays stay in the processor's cache


@dataclass(frozen=True)
class Point:
    """The log-likelihood at one vector, with each listed pair's weighted derivatives."""

    value: float
    listed: Scores
    grid: Grid | None
    on_grid: Scores
    counts_alone: dict[str, float]


class Likelihood:
    """The vector holds, of log θ, log ω, log q_i, log q_bd and log(1 / r), those that are free.

    With `mean`, the expected counts stay at that Poisson model's and only the q are free: the
    paper's estimator.
    """

    def __init__(
        self, model: Model, pairs: Pairs, tiles: Tiles, mean: Parameters | None = None
    ) -> None:
        self.model, self.pairs, self.tiles, self.mean = model, pairs, tiles, mean
        self._active = np.flatnonzero(tiles.active)
        self._listed = tiles.links if model.hurdle else tiles.listed
        self._zeros = len(self._listed) - len(tiles.links)
        self._weighted = bool((self._listed.weight != 1).any())
        self._counts, kind = np.unique(tiles.links.count, return_inverse=True)
        self._repeats = total(kind, tiles.links.weight, len(self._counts))
        factorials = float(self._repeats @ special.gammaln(self._counts + 1))
        self._constant = (_hurdle_zeros(pairs) if model.hurdle else 0.0) - factorials
        self.noise = 4e-15 * (factorials + float(pairs.cell_links.sum()))
        """The rounding error of a value."""

        # For each letter of `scores` that is free: whether it has an entry for each end.
        self._by_node = {"y": model.degrees} if mean is None else {}
        if model.inflated:
            self._by_node["s"] = model.node
        self._parts, self.size = {}, 0
        for letter, by_node in self._by_node.items():
            length = len(self._active) * by_node + pairs.cells
            self._parts[letter] = slice(self.size, self.size + length)
            self.size += length
        self.size += model.dispersed
        self.bounded = np.zeros(self.size, bool)
        """The entries that are a log q, and so cannot pass 0."""
        self.bounded[self._parts.get("s", slice(0))] = True
        self.interpolated = tiles.grid is not None and not model.hurdle

    def vector(self, parameters: Parameters) -> Floats:
        both = {
            "y": (parameters.log_theta, parameters.log_omega),
            "s": (parameters.log_q_end, parameters.log_q_cell),
        }
        parts = [self._joined(letter, *both[letter]) for letter in self._parts]
        if self.model.dispersed:
            parts.append(np.log([parameters.dispersion]))
        return np.concatenate(parts)

    def parameters(self, vector: Floats) -> Parameters:
        log_theta, log_omega = self._split("y", vector)
        log_q_end, log_q_cell = self._split("s", vector)
        if self.mean is not None:
            log_theta = self.mean.log_theta - np.where(self.tiles.active, log_q_end, 0.0)
            log_omega = self.mean.log_omega - log_q_cell
        if self.model.hurdle:
            log_q_cell = np.log(self.pairs.cell_links / self.pairs.cell_pairs)
        dispersion = float(np.exp(vector[-1])) if self.model.dispersed else 0.0
        return Parameters(log_theta, log_omega, log_q_end, log_q_cell, dispersion)

    def at(self, parameters: Parameters) -> Point:
        listed: Scores = {}
        for part, scores in self._chunks(parameters):
            for key, values in self._tied(scores).items():
                if key not in listed:
                    listed[key] = np.zeros(len(self._listed))
                listed[key][part] = values * self._listed.weight[part] if self._weighted else values
        value = self._constant + listed[""].sum()

        grid, on_grid = None, {}
        if self.interpolated and self.tiles.grid is not None:
            grid = Grid(self.tiles.grid, parameters)
            log_q = parameters.log_q_cell[grid.cell] if self.model.inflated else None
            on_grid = empty_pair(grid.log_rate, log_q, parameters.dispersion)
            value += (on_grid[""] * grid.weight).sum()
        alone = {}
        if parameters.dispersion:
            sums = np.array(laws.log_rising(self._counts, parameters.dispersion)) @ self._repeats
            value, alone = value + sums[0], {"a": sums[1], "aa": sums[2]}
        return Point(float(value), listed, grid, on_grid, alone)

    def gradient(self, point: Point) -> Floats:
        return self._derivative(point, 1)

    def curvature(self, point: Point) -> Floats:
        """The Hessian's diagonal, near enough to scale steps by."""
        return self._derivative(point, 2)

    def hessian(self, point: Point) -> Floats:
        """The Hessian, where no tile is interpolated."""
        hessian = np.empty((self.size, self.size))
        for first, rows in self._parts.items():
            for second, columns in self._parts.items():
                if rows.start <= columns.start:
                    self._fill(hessian[rows, columns], point, first, second)
                else:
                    hessian[rows, columns] = hessian[columns, rows].T
            if self.model.dispersed:
                key = "ya" if first == "y" else "as"
                hessian[rows, -1] = hessian[-1, rows] = self._sums(point, key, first)
        if self.model.dispersed:
            hessian[-1, -1] = self._overall(point, "aa")
        return hessian

    def _chunks(self, parameters: Parameters) -> Iterator[tuple[slice, Scores]]:
        for part, some in self._pieces:
            log_rate = parameters.log_rate(some)
            log_q = parameters.log_q(some) if self.model.inflated else None
            spread = parameters.dispersion
            if part.start < self._zeros:
                yield part, empty_pair(log_rate, log_q, spread)
            else:
                yield part, linked_pair(some.count, log_rate, log_q, spread, self.model.hurdle)

    @cached_property
    def _pieces(self) -> list[tuple[slice, PairList]]:
        parts = [
            slice(start, min(start + _CHUNK, end))
            for begin, end in ((0, self._zeros), (self._zeros, len(self._listed)))
            for start in range(begin, end, _CHUNK)
        ]
        return [(part, self._listed[part]) for part in parts]

    def _tied(self, scores: Scores) -> Scores:
        return scores if self.mean is None else at_fixed_mean(scores)

    def _derivative(self, point: Point, order: int) -> Floats:
        parts = [self._sums(point, letter * order, letter) for letter in self._parts]
        if self.model.dispersed:
            parts.append(np.array([self._overall(point, "a" * order)]))
        return np.concatenate(parts)

    def _sums(self, point: Point, key: str, letter: str) -> Floats:
        """One derivative, summed over the pairs of each entry of a letter."""
        values = point.listed.get(key, np.zeros(len(self._listed)))
        by_cell = self.pairs.by_cell(self._listed, values)
        if (grid := point.grid) is not None:
            by_tile = (point.on_grid[key] * grid.weight).sum(axis=1)
            by_cell += total(grid.cell[:, 0], by_tile, self.pairs.cells)
        if not self._by_node[letter]:
            return by_cell
        by_end = self.pairs.by_end(self._listed, values)
        if grid is not None:
            by_end += grid.by_end(point.on_grid[key])
        return self._joined(letter, by_end, by_cell)

    def _overall(self, point: Point, key: str) -> float:
        on_grid = 0.0 if point.grid is None else (point.on_grid[key] * point.grid.weight).sum()
        return float(point.listed[key].sum() + on_grid + point.counts_alone[key])

    def _fill(self, block: Floats, point: Point, first: str, second: str) -> None:
        """The part of the Hessian between the entries of two letters."""
        values = point.listed.get(first + second, np.zeros(len(self._listed)))
        cells, ends = self.pairs.cells, len(self._active)
        if not (self._by_node[first] or self._by_node[second]):
            block[:] = np.diag(self.pairs.by_cell(self._listed, values))
            return
        first_cell, second_cell, both_ends = self._places
        end_by_cell = total(first_cell, values, ends * cells)
        end_by_cell += total(second_cell, values, ends * cells)
        end_by_cell = end_by_cell.reshape(ends, cells)
        block[-cells:, -cells:] = np.diag(end_by_cell.sum(axis=0) / 2)
        if self._by_node[first]:
            block[:ends, -cells:] = end_by_cell
        if self._by_node[second]:
            block[-cells:, :ends] = end_by_cell.T
        if self._by_node[first] and self._by_node[second]:
            end_by_end = np.zeros((ends, ends))
            end_by_end.ravel()[both_ends] = values
            np.add(end_by_end, end_by_end.T, out=block[:ends, :ends])
            block[np.arange(ends), np.arange(ends)] += end_by_cell.sum(axis=1)

    @cached_property
    def _places(self) -> tuple[np.ndarray, ...]:
        """Each listed pair's flat positions in the tables of end by cell, and of end by end."""
        rank = np.cumsum(self.tiles.active) - 1
        first, second, cell = rank[self._listed.first], rank[self._listed.second], self._listed.cell
        cells = self.pairs.cells
        return first * cells + cell, second * cells + cell, first * len(self._active) + second

    def _joined(self, letter: str, by_end: Floats, by_cell: Floats) -> Floats:
        return np.concatenate([by_end[self._active], by_cell]) if self._by_node[letter] else by_cell

    def _split(self, letter: str, vector: Floats) -> tuple[Floats, Floats]:
        by_end, cells = np.zeros(self.pairs.ends), self.pairs.cells
        if letter not in self._parts:
            return by_end, np.zeros(cells)
        part = vector[self._parts[letter]]
        if self._by_node[letter]:
            by_end -= np.inf
            by_end[self._active] = part[:-cells]
        return by_end, part[-cells:]


def at_fixed_mean(scores: Scores) -> Scores:
    """The derivatives in log q along λ = μ / q."""
    bend = scores["yy"] + scores["ss"] - 2 * scores["ys"] if "ss" in scores else scores["yy"]
    return {"": scores[""], "s": scores["s"] - scores["y"], "ss": bend}


def _hurdle_zeros(pairs: Pairs) -> float:
    """The log-likelihood of which pairs are links, at its maximum q_bd = M_bd / pairs."""
    links, empty = pairs.cell_links, pairs.cell_pairs - pairs.cell_links
    both = np.array([links, empty])
    return float(special.xlogy(both, both / pairs.cell_pairs).sum())
