"""The terms that add up to a pair's log λ, or to its log q."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from zicore._arrays import total
from zicore._types import Bools, Floats, Ints
from zicore.models.pairs import PairList, Pairs


@dataclass(frozen=True)
class Term(ABC):
    """A table of entries, of which each pair picks one or two."""

    separates: ClassVar[bool] = True
    """Whether a pair's value follows from its two ends and its cell, so that sums need no list."""

    @abstractmethod
    def free(self, pairs: Pairs) -> Bools:
        """For each entry, whether it is fitted. The others stand at −∞."""

    @abstractmethod
    def entries(self, listed: PairList) -> tuple[Ints, ...]:
        """The entries that each pair picks."""

    def parameters(self, pairs: Pairs) -> int:
        """How many parameters it adds to a model."""
        return int(self.free(pairs).sum())

    def neutral(self, pairs: Pairs) -> Floats:
        """The entries with which a model is the one without this term."""
        return np.where(self.free(pairs), 0.0, -np.inf)

    def of(self, values: Floats, listed: PairList) -> Floats:
        """Each pair's value, given the entries' `values`."""
        first, *others = (values[entry] for entry in self.entries(listed))
        return sum(others, first)

    def sums(self, listed: PairList, values: Floats, size: int, power: int = 1) -> Floats:
        """For each of the `size` entries, the sum of `values` over the pairs that pick it.

        A term that multiplies its entry by a factor multiplies `values` by this power of it.
        """
        return sum((total(entry, values, size) for entry in self.entries(listed)), np.zeros(size))


class ByCell(Term):
    """ω_bd or q_bd: an entry for each block pair that holds an edge. Without blocks, just one."""

    def free(self, pairs: Pairs) -> Bools:
        return np.ones(pairs.cells, bool)

    def entries(self, listed: PairList) -> tuple[Ints, ...]:
        return (listed.cell,)


class ByNode(Term):
    """θ_i θ_j or q_i q_j: an entry for each end that has an edge."""

    def free(self, pairs: Pairs) -> Bools:
        return pairs.degree > 0

    def entries(self, listed: PairList) -> tuple[Ints, ...]:
        return listed.first, listed.second

    def parameters(self, pairs: Pairs) -> int:
        """One fewer than the ends in each block, since the cells set the scale."""
        active = np.bincount(pairs.side[pairs.degree > 0], minlength=pairs.sides)
        by_end = int(np.maximum(active - 1, 0).sum())
        if not pairs.lacks_diagonal:
            return by_end
        # Two nodes that meet only each other cannot show which of them is the more active.
        touched = np.bincount(np.append(pairs.row, pairs.column), minlength=pairs.blocks)
        alone = pairs.row[pairs.within & (touched[pairs.row] == 2)]
        nodes = np.bincount(pairs.block, pairs.node_degree > 0)
        both_ways = (active.reshape(-1, pairs.blocks) == 2).all(axis=0)
        return by_end - int((both_ways & (nodes == 2))[alone].sum())


@dataclass(frozen=True)
class Covariate(Term):
    """x_ij β, for a covariate or one of its categories. x is a column of the pairs' values."""

    separates = False

    name: str
    column: int
    scale: float = 1.0
    """What the covariate was divided by, so that all entries are of a like size."""
    binary: bool = False
    level: str = ""
    baseline: str = ""
    """The category that `level` is compared with."""

    def free(self, pairs: Pairs) -> Bools:
        return np.ones(1, bool)

    def entries(self, listed: PairList) -> tuple[Ints, ...]:
        return (np.zeros(len(listed), int),)

    def of(self, values: Floats, listed: PairList) -> Floats:
        return _column(listed, self.column) * float(values[0])

    def sums(self, listed: PairList, values: Floats, size: int, power: int = 1) -> Floats:
        return np.array([values @ _column(listed, self.column) ** power])


@dataclass(frozen=True)
class Offset(Term):
    """log exposure_ij, which has no parameter."""

    separates = False

    name: str
    column: int
    typical: float
    """The logarithm of the mean exposure."""

    def free(self, pairs: Pairs) -> Bools:
        return np.ones(0, bool)

    def entries(self, listed: PairList) -> tuple[Ints, ...]:
        return ()

    def of(self, values: Floats, listed: PairList) -> Floats:
        return _column(listed, self.column).copy()


def _column(listed: PairList, column: int) -> Floats:
    assert listed.columns is not None
    return listed.columns[:, column]


CELL, NODE = ByCell(), ByNode()
