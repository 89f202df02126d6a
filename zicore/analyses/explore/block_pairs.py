"""Models against the data, block pair by block pair. The models need not know the blocks."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Bools, Floats, Ints, Progress, no_progress
from zicore.models.blocks.partition import Blocks
from zicore.models.result import Fit
from zicore.network import Links, Network

_LISTED_UP_TO = 120_000  # pairs; past this, expectations are means over realisations
_DRAWN_LINKS = 1_000_000
_MOST_ROWS = 5_000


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

    def surplus(self, model: str, step: int) -> Floats:
        """Expected less observed pairs of `least[step]` edges or more; 0 if chance explains it.

        Chance is two standard deviations of a binomial count, and never less than 1.5 pairs.
        """
        expected, observed = self.expected[model][..., step], self.observed[..., step]
        # A mean of few realisations is itself noisy, and may be 0 by luck.
        mean = (expected + observed) / 2 if self.realisations else expected
        variance = mean * np.maximum(1 - mean / np.maximum(self.pairs, 1), 0)
        if self.realisations:
            variance = variance * (1 + 1 / self.realisations)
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
        tails = {"observed": self.observed[cell]} | {m: e[cell] for m, e in self.expected.items()}
        filled = np.flatnonzero(np.max(list(tails.values()), axis=0) >= 0.5)
        least = self.least[: max(2, filled[-1] + 1)]
        bins = [f"{low:,}–{2 * low - 1:,}" if low > 1 else str(low) for low in least[:-1]]
        numbers = {name: -np.diff(tail[: len(least)], append=0) for name, tail in tails.items()}
        index = pd.Index([*bins, f"{least[-1]:,}+"], name="edges")
        return pd.DataFrame(numbers, index).clip(lower=0) / float(self.pairs[cell])


@dataclass(frozen=True, eq=False)
class BlockPair:
    """The pairs between two blocks, and each model's view of them."""

    pairs: pd.DataFrame
    """Source and target as positions, count, "<model> expected" and "<model> link"."""
    whole: bool
    """Whether `pairs` has them all, or only the strongest links and the most active nodes."""
    q: dict[str, float]
    """The mean chance that a pair is no extra zero."""
    mean: dict[str, float]
    """The mean expected count."""


def tally(
    fits: Mapping[str, Fit],
    blocks: Blocks,
    chosen: list[int],
    seed: int,
    progress: Progress = no_progress,
) -> Tallies:
    """The tallies among the `chosen` blocks."""
    network = next(iter(fits.values())).network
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
        found: list[Floats] = [pairs]
        kept = (place[links.source] < size) & (place[links.target] < size)
        for count in least[1:]:
            kept = kept & (links.count >= count)
            links, kept = links.take(kept), kept[kept]
            found.append(by_cell(links.source, links.target, kept))
        return np.dstack(found)

    listed = space.all_pairs(np.flatnonzero(place < size)) if pairs.sum() <= _LISTED_UP_TO else None
    draws = 0 if listed else int(np.clip(_DRAWN_LINKS // network.links, 2, 100))
    expected = {}
    for done, (name, fit) in enumerate(fits.items()):
        parts = []
        for step in range(draws or len(least) - 1):
            if listed:
                parts.append(by_cell(*listed, fit.fitted.at_least(*listed, int(least[step + 1]))))
            else:
                parts.append(tails(fit.sample(seed + step).linked))
            progress((done + (step + 1) / (draws or len(least) - 1)) / len(fits))
        expected[name] = np.dstack([pairs, *parts]) if listed else np.mean(parts, axis=0)
    return Tallies(chosen, space.ordered, least, tails(network.linked), expected, draws)


def block_pair(fits: Mapping[str, Fit], blocks: Blocks, row: int, column: int) -> BlockPair:
    """Two blocks that have pairs. In a two-mode network, `row` holds the first side's nodes."""
    network = next(iter(fits.values())).network
    second, active = network.space.second, np.argsort(-network.degree, kind="stable")
    rows = active[((blocks.membership == row) & ~second)[active]]
    columns = active[((blocks.membership == column) & (second == network.two_mode))[active]]
    if whole := len(rows) * len(columns) <= _MOST_ROWS:
        source, target = typical = _pairs(network, *_grid(rows, columns))
    else:
        source, target = _notable(network, rows, columns)
        if len(rows) * len(columns) <= _LISTED_UP_TO:
            typical = _pairs(network, *_grid(rows, columns))
        else:
            random = generator(0)
            typical = _pairs(network, *(random.choice(s, _LISTED_UP_TO) for s in (rows, columns)))

    table = pd.DataFrame(
        {"source": source, "target": target, "count": network.counts_of(source, target)}
    )
    q, mean = {}, {}
    for name, fit in fits.items():
        table[f"{name} expected"] = fit.fitted.expected(source, target)
        table[f"{name} link"] = fit.fitted.at_least(source, target, 1)
        empty = 1 - fit.fitted.at_least(*typical, 1)
        q[name] = float(np.mean(1 - fit.fitted.structural(*typical) * empty))
        mean[name] = float(np.mean(fit.fitted.expected(*typical)))
    table = table.sort_values(["count", table.columns[-1]], ascending=False, ignore_index=True)
    return BlockPair(table, whole, q, mean)


def _possible(network: Network, place: Ints, size: int) -> Floats:
    """The pairs of each block pair, observed or not."""
    second = network.space.second
    first, other = (np.bincount(place[s & (place < size)], None, size) for s in (~second, second))
    if network.two_mode:
        return np.outer(first, other).astype(float)
    pairs = np.outer(first, first).astype(float)
    inside = first * (first - 1) / (1 if network.directed else 2) + first * network.with_loops
    np.fill_diagonal(pairs, inside)
    return pairs


def _grid(rows: Ints, columns: Ints) -> tuple[Ints, Ints]:
    return np.repeat(rows, len(columns)), np.tile(columns, len(rows))


def _pairs(network: Network, source: Ints, target: Ints) -> tuple[Ints, Ints]:
    """The observed pairs among these combinations of nodes, each once."""
    kept = network.space.has(source, target)
    return network.space.in_order(source[kept], target[kept])


def _notable(network: Network, rows: Ints, columns: Ints) -> tuple[Ints, Ints]:
    """The strongest links between two lists of nodes, and all pairs of the first 50 of each."""
    source, target, count = network.linked
    inside = np.isin(source, rows) & np.isin(target, columns)
    if not network.space.ordered:
        inside |= np.isin(target, rows) & np.isin(source, columns)
    links = np.flatnonzero(inside)
    links = links[np.argsort(-count[links], kind="stable")[: _MOST_ROWS // 2]]
    first, second = _grid(rows[:50], columns[:50])
    return _pairs(network, np.append(source[links], first), np.append(target[links], second))
