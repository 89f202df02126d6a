"""Models against the data, block pair by block pair. The models need not know the blocks."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Bools, Floats, Ints, Progress, no_progress
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.compare.verdicts import end_titles
from zicore.analyses.explore.tables import names_of, of_pairs
from zicore.models.blocks.partition import Blocks
from zicore.network import Links, Network, PairSpace

_LISTED_UP_TO = 120_000  # pairs; past this, expectations are means over realisations
_DRAWN_LINKS = 1_000_000


@dataclass(frozen=True, eq=False)
class Tallies:
    """How many pairs of each block pair have at least 0, 1, 2, 4, … edges.

    The arrays go by row block, column block and `least`, and are symmetric unless `ordered`.
    """

    blocks: list[int]
    """The places of the blocks that are tallied."""
    ordered: bool
    least: Ints
    observed: Floats
    expected: dict[str, Floats]
    realisations: int
    """Over how many the expectations are means; 0 where they are exact."""

    @property
    def pairs(self) -> Floats:
        return self.observed[..., 0]

    @property
    def distinct(self) -> Bools:
        """The block pairs that have pairs, each once."""
        return self.pairs > 0 if self.ordered else np.triu(self.pairs > 0)

    @property
    def series(self) -> dict[str, Floats]:
        return {"observed": self.observed} | self.expected

    def what(self, step: int) -> str:
        return "links" if step == 1 else f"pairs with {self.least[step]:,} edges or more"

    def surplus(self, model: str, step: int) -> Floats:
        """Expected less observed pairs of `least[step]` edges or more; 0 if chance explains it.

        Chance is two standard deviations of a binomial count, and never less than 1.5 pairs.
        """
        expected, observed = self.expected[model][..., step], self.observed[..., step]
        # A mean of few realisations is itself noisy, and may be 0 by luck.
        mean = (expected + observed) / 2 if self.realisations else expected
        variance = mean * np.maximum(1 - mean / np.maximum(self.pairs, 1), 0)
        if self.realisations:
            variance *= 1 + 1 / self.realisations
        gap = expected - observed
        return np.where(np.abs(gap) > np.maximum(2 * np.sqrt(variance), 1.5), gap, 0.0)

    def furthest_off(self, step: int) -> tuple[int, int]:
        """The block pair in which the models together miss by the most pairs."""
        gaps = sum(np.abs(own - self.observed)[..., step] for own in self.expected.values())
        row, column = divmod(int(np.where(self.distinct, gaps, -1).argmax()), len(self.blocks))
        return self.blocks[row], self.blocks[column]

    def cell(self, row: int, column: int) -> tuple[int, int]:
        """Where two blocks stand in the arrays."""
        return self.blocks.index(row), self.blocks.index(column)

    def count_distribution(self, row: int, column: int) -> pd.DataFrame:
        """As `Comparison.count_distribution`, for one block pair that has pairs."""
        cell = self.cell(row, column)
        bins = [f"{low:,}–{2 * low - 1:,}" if low > 1 else str(low) for low in self.least[:-1]]
        numbers = {name: -np.diff(own[cell], append=0) for name, own in self.series.items()}
        index = pd.Index([*bins, f"{self.least[-1]:,}+"], name="edges")
        return pd.DataFrame(numbers, index).clip(lower=0) / float(self.pairs[cell])


@dataclass(frozen=True, eq=False)
class BlockPair:
    """The pairs between two blocks, and each model's view of them."""

    pairs: pd.DataFrame
    """The names of both ends, followed by the columns of `of_pairs`."""
    whole: bool
    """Whether `pairs` has them all, or only the links."""
    q: dict[str, float]
    """The mean chance that a pair is no extra zero."""
    mean: dict[str, float]
    """The mean expected count."""


def tally(
    result: Comparison, blocks: Blocks, chosen: list[int], progress: Progress = no_progress
) -> Tallies:
    """The tallies among the `chosen` blocks."""
    network = result.network
    space, size = network.space, len(chosen)
    least = np.append(0, 2 ** np.arange(int(network.linked.count.max()).bit_length()))
    places = np.full(blocks.count, size)  # one further row takes all the other blocks
    places[chosen] = np.arange(size)
    place = places[blocks.membership]

    def by_cell(source: Ints, target: Ints, weight: Floats | Bools) -> Floats:
        sums = np.bincount(place[source] * (size + 1) + place[target], weight, (size + 1) ** 2)
        square = sums.astype(float).reshape(size + 1, size + 1)[:size, :size]
        return square if space.ordered else square + square.T - np.diag(square.diagonal())

    left_out = space.from_keys(space.unobserved)
    pairs = _possible(network, place, size) - by_cell(*left_out, np.ones(len(left_out[0])))

    def tails(links: Links) -> Floats:
        return np.dstack([pairs, *(by_cell(*links[:2], links.count >= n) for n in least[1:])])

    listed = space.all_pairs(np.flatnonzero(place < size)) if pairs.sum() <= _LISTED_UP_TO else None
    draws = 0 if listed else int(np.clip(_DRAWN_LINKS // network.links, 2, 100))
    expected = {}
    for done, (name, fit) in enumerate(result.fits.items()):
        progress(done / len(result.fits))
        if listed:
            found = [by_cell(*listed, fit.fitted.at_least(*listed, int(n))) for n in least[1:]]
            expected[name] = np.dstack([pairs, *found])
        else:
            found = [tails(fit.sample(result.seed + draw).linked) for draw in range(draws)]
            expected[name] = np.mean(found, axis=0)
    return Tallies(chosen, space.ordered, least, tails(network.linked), expected, draws)


def block_pair(result: Comparison, blocks: Blocks, row: int, column: int) -> BlockPair:
    """Two blocks that have pairs. In a two-mode network, `row` holds the first side's nodes."""
    network, space = result.network, result.network.space
    in_row = (blocks.membership == row) & ~space.second
    in_column = (blocks.membership == column) & (space.second == network.two_mode)
    rows, columns = np.flatnonzero(in_row), np.flatnonzero(in_column)
    if whole := len(rows) * len(columns) <= _LISTED_UP_TO:
        first, second = np.repeat(rows, len(columns)), np.tile(columns, len(rows))
    else:
        first, second = map(generator(0).choice, (rows, columns), [_LISTED_UP_TO] * 2)
    kept = space.has(first, second)
    source, target = typical = space.in_order(first[kept], second[kept])
    if not whole:
        source, target, _ = network.linked
        inside = in_row[source] & in_column[target]
        if not space.ordered:
            inside |= in_row[target] & in_column[source]
        source, target = source[inside], target[inside]

    table = of_pairs(result, source, target)
    for place, end in enumerate(end_titles(network).values()):
        table.insert(place, end, names_of(network, (source, target)[place][table.index]))
    q, mean = {}, {}
    for name, fit in result.fits.items():
        empty = 1 - fit.fitted.at_least(*typical, 1)
        q[name] = float(np.mean(1 - fit.fitted.structural(*typical) * empty))
        mean[name] = float(np.mean(fit.fitted.expected(*typical)))
    return BlockPair(table, whole, q, mean)


def _possible(network: Network, place: Ints, size: int) -> Ints:
    """The pairs of each block pair, observed or not."""
    space = network.space
    first, other = (
        np.bincount(place[side], minlength=size)[:size]
        for side in (~space.second, space.second == space.two_mode)
    )
    pairs = np.outer(first, other)
    if not space.two_mode:
        np.fill_diagonal(pairs, [PairSpace(n, space.directed, space.loops).possible for n in first])
    return pairs
