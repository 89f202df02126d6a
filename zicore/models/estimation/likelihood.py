"""A model's log-likelihood as a function of one vector, with its gradient and curvature."""

from __future__ import annotations

from collections import defaultdict
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import special

from zicore._arrays import total
from zicore._types import Bools, Floats, Ints
from zicore.models.estimation.moments import at_fixed_mean, with_mean
from zicore.models.family import Model
from zicore.models.laws import CountLaw, Derivatives
from zicore.models.laws.derivatives import By, Variable
from zicore.models.pairs import PairList, Pairs
from zicore.models.parameters import Parameters
from zicore.models.sums.layout import Layout
from zicore.models.sums.pair_sum import Piece, grid_piece
from zicore.models.terms import CELL, NODE, Covariate, Term

_CHUNK = 16_384  # pairs at a time, so that the intermediate arrays stay in the processor's cache
_SECOND: list[By] = [("rate", "rate"), ("rate", "q"), ("q", "q")]


@dataclass(frozen=True)
class Part:
    """The stretch of the vector that holds one term's free entries."""

    variable: Variable
    term: Term
    free: Bools
    place: slice


@dataclass(frozen=True)
class Point:
    """The log-likelihood at one vector, and the derivatives that add up to its own."""

    value: float
    listed: Derivatives
    """For each listed pair, times its weight; without the values."""
    grid: tuple[Piece, Derivatives] | None
    counts: Derivatives
    """The law's `count_terms` for each distinct count, times its repeats."""


class Likelihood:
    """The vector holds the free entries of each term of log λ and of log q, then the log shape.

    With `mean`, the expected counts stay at that Poisson model's and only the q are free: the
    paper's estimator. With `restraint`, that multiple of the Poisson log-likelihood of the means
    is added, in which held-out pairs count as empty.
    """

    def __init__(
        self, model: Model, layout: Layout, mean: Parameters | None = None, restraint: float = 0.0
    ) -> None:
        self.model, self.layout, self._mean, self.restraint = model, layout, mean, restraint
        self.pairs, tiles = layout.pairs(model), layout.tiles(model)
        # Without covariates a hurdle's q has a closed form, and empty pairs tell nothing of rates.
        self._known_q = model.hurdle and not model.logit
        links_only = self._known_q and not restraint
        self.listed = fitted = tiles.links if links_only else tiles.listed
        if restraint and len(self.pairs.held_out):
            self.listed = tiles.live(self.pairs.held_out) + fitted
        self._grid = None if links_only else tiles.grid
        self._zeros = len(self.listed) - len(tiles.links)
        # The first pairs of the list are there for the restraint alone.
        self._silent = self._zeros if self._known_q else len(self.listed) - len(fitted)
        self.weight = self.listed.weight
        """How many pairs each listed one stands for."""
        self._counts, self._kind = np.unique(tiles.links.count, return_inverse=True)
        factorials = float(tiles.links.weight @ special.gammaln(self._counts + 1)[self._kind])
        self.noise = 4e-15 * (1 + restraint) * (factorials + float(self.pairs.cell_links.sum()))
        """The rounding error of a value."""
        self.interpolated = self._grid is not None

        terms: dict[Variable, tuple[Term, ...]] = {
            "rate": model.rate_terms if mean is None else (),
            "q": () if self._known_q else model.q_terms,
        }
        self.parts: list[Part] = []
        bounded: list[bool] = []
        for variable, own in terms.items():
            for term in own:
                free, start = term.free(self.pairs), len(bounded)
                bounded += [variable == "q" and not model.logit] * int(free.sum())
                self.parts.append(Part(variable, term, free, slice(start, len(bounded))))
        self.bounded = np.array(bounded + [False] * model.dispersed, bool)
        """The entries that are a log q, and so cannot pass 0."""
        self.size = len(self.bounded)

    def only(self, kept: Bools) -> Likelihood:
        """The likelihood of just these listed pairs, as a function of the same vector."""
        some = copy(self)
        some.weight = self.weight * kept
        return some

    def vector(self, parameters: Parameters) -> Floats:
        entries = {"rate": parameters.rate, "q": parameters.q}
        parts = [entries[part.variable][part.term][part.free] for part in self.parts]
        if self.model.dispersed:
            parts.append(np.log([parameters.law.shape]))
        return np.concatenate(parts)

    def parameters(self, vector: Floats) -> Parameters:
        entries: dict[Variable, dict[Term, Floats]] = {"rate": {}, "q": {}}
        for part in self.parts:
            values = entries[part.variable][part.term] = np.full(len(part.free), -np.inf)
            values[part.free] = vector[part.place]
        if self._mean is not None:
            return with_mean(self._mean, entries["q"])
        if self._known_q:
            entries["q"] = {CELL: hurdle_log_q(self.pairs)}
        law = self.model.law(float(np.exp(vector[-1])) if self.model.dispersed else 0.0)
        return Parameters(entries["rate"], entries["q"], law)

    def at(self, parameters: Parameters, value_only: bool = False) -> Point:
        """With `value_only`, the pairs' derivatives are not kept."""
        law, value = parameters.law, 0.0
        listed = Derivatives(np.empty(0), defaultdict(lambda: np.zeros(len(self.listed))))
        for where, some in self._chunks:
            weight = self.weight[where]
            found = self._of_pairs(parameters, some, where.start)
            found = found if (weight == 1).all() else found.times(weight)
            value += found.value.sum()
            for key in () if value_only else found.by:
                listed.by[key][where] = found.by[key]
        repeats = total(self._kind, self.weight[self._zeros :], len(self._counts))
        counts = law.count_terms(self._counts).times(repeats)
        value += counts.value.sum()
        if self._known_q:
            empty = self.pairs.cell_pairs - self.pairs.cell_links
            value += special.xlogy(empty, empty / self.pairs.cell_pairs).sum()
        if self._grid is None:
            return Point(float(value), listed, None, counts)
        points = grid_piece(self.pairs, self._grid, parameters)
        on_grid = self._of_empty(law, points.log_rate, points.log_q, self._known_q)
        value += on_grid.value @ points.weight
        return Point(float(value), listed, (points, on_grid), counts)

    def gradient(self, point: Point) -> Floats:
        sums = [self.sums(point, part, part.variable) for part in self.parts]
        return self._with_shape(sums, point, "shape")

    def curvature(self, point: Point) -> Floats:
        """The Hessian's diagonal, near enough to scale steps by."""
        sums = [self.sums(point, part, (part.variable, part.variable)) for part in self.parts]
        return self._with_shape(sums, point, ("shape", "shape"))

    def hessian(self, point: Point, out: Floats | None = None) -> Floats:
        """The Hessian, where no tile is interpolated. It is written into any `out`."""
        from zicore.models.kernels import fill_hessian

        second = np.zeros((3, len(self.listed)))
        for row, both in enumerate(_SECOND):
            second[row] = point.listed.by.get(both, 0.0)
        hessian = np.empty((self.size, self.size)) if out is None else out
        columns = np.empty((0, 0)) if self.listed.columns is None else self.listed.columns
        fill_hessian(hessian, *self._places, columns, second)
        if self.model.dispersed:
            sums = [self.sums(point, part, (part.variable, "shape")) for part in self.parts]
            hessian[-1] = hessian[:, -1] = self._with_shape(sums, point, ("shape", "shape"))
        return hessian

    def places_of_links(self) -> Ints:
        """For each link, the places in the vector of the θ and ω in its rate."""
        place, on_q, column = self._places
        return np.asarray(place[self._zeros :, (on_q == 0) & (column < 0)])

    def _of_pairs(self, parameters: Parameters, some: PairList, start: int) -> Derivatives:
        log_rate, log_q = parameters.log_rate(some), parameters.log_q(some)
        if start < self._zeros:
            found = self._of_empty(parameters.law, log_rate, log_q, start < self._silent)
        else:
            found = self.model.zeros.linked_pair(parameters.law, some.count, log_rate, log_q)
            if self.restraint:
                found += self._of_means(some.count, log_rate + log_q)
        if parameters.logit:
            found = _by_logit(found, log_q)
        return found if self._mean is None else at_fixed_mean(found)

    def _of_empty(
        self, law: CountLaw, log_rate: Floats, log_q: Floats, silent: bool
    ) -> Derivatives:
        if silent:
            return self._of_means(None, log_rate + log_q)
        found = self.model.zeros.empty_pair(law.at_zero(np.exp(log_rate)), np.exp(log_q))
        return found + self._of_means(None, log_rate + log_q) if self.restraint else found

    def _of_means(self, count: Floats | None, log_mean: Floats) -> Derivatives:
        """The restraint, less its value at μ = A. Without `count`, the pairs are empty."""
        value = slope = bend = -self.restraint * np.exp(log_mean)
        if count is not None:
            slope = bend + self.restraint * count
            value = slope + self.restraint * count * (log_mean - np.log(count))
        return Derivatives(value, {"rate": slope, "q": slope, **dict.fromkeys(_SECOND, bend)})

    @cached_property
    def _chunks(self) -> list[tuple[slice, PairList]]:
        """Runs of the listed pairs that are all of one kind: silent, empty, or links."""
        marks = 0, self._silent, self._zeros, len(self.listed)
        runs = [
            slice(start, min(start + _CHUNK, end))
            for begin, end in pairwise(marks)
            for start in range(begin, end, _CHUNK)
        ]
        return [(run, self.listed[run]) for run in runs]

    @cached_property
    def _places(self) -> tuple[Ints, Ints, Ints]:
        """The `place`, `on_q` and `column` of `fill_hessian`."""
        places, on_q, column = [], [], []
        for part in self.parts:
            rank = (part.place.start + np.maximum(np.cumsum(part.free) - 1, 0)).astype(np.uint32)
            for entry in part.term.entries(self.listed):
                places.append(rank[entry])
                on_q.append(part.variable == "q")
                column.append(part.term.column if isinstance(part.term, Covariate) else -1)
        return np.column_stack(places), np.array(on_q, np.int64), np.array(column, np.int64)

    def sums(self, point: Point, part: Part, by: By) -> Floats:
        """One derivative, added up over the pairs of each free entry of a part."""
        sums = np.zeros(len(part.free))
        if by in point.listed.by:
            power = 1 + (by == (part.variable, part.variable))
            sums += part.term.sums(self.listed, point.listed.by[by], len(sums), power)
        if point.grid and by in point.grid[1].by:
            points, values = point.grid[0], point.grid[1].by[by]
            sums += points.by_end(values) if part.term == NODE else points.by_cell(values)
        return sums[part.free]

    def _with_shape(self, sums: list[Floats], point: Point, by: By) -> Floats:
        """The parts' sums, and then this derivative of the whole, if the law has a shape."""
        if not self.model.dispersed:
            return np.concatenate(sums)
        whole = point.listed.by[by].sum() + point.counts.by[by].sum()
        if point.grid:
            whole += point.grid[1].by[by] @ point.grid[0].weight
        return np.concatenate([*sums, [whole]])


def hurdle_log_q(pairs: Pairs) -> Floats:
    """A hurdle's best q_bd is the share of the cell's pairs that are links."""
    return np.log(pairs.cell_links / pairs.cell_pairs)


def _by_logit(found: Derivatives, log_q: Floats) -> Derivatives:
    """The same, with the derivatives by log q turned into those by logit q."""
    rest = -np.expm1(log_q)
    by = found.by.copy()
    by["q"] = by["q"] * rest
    for key in found.by:
        if isinstance(key, tuple) and "q" in key:
            by[key] = by[key] * rest ** key.count("q")
    by["q", "q"] = by.get(("q", "q"), 0.0) - by["q"] * (1 - rest)
    return Derivatives(found.value, by)
