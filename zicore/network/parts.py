"""The sites, days or files that a network pools, and the columns that could name them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from zicore._arrays import distinct, positions
from zicore._types import Floats, Ints
from zicore._words import counted, listing
from zicore.errors import ReadError
from zicore.network.links import Events, Links, totals_by
from zicore.network.names import words_of
from zicore.network.space import PairSpace

MOST_VALUES = 200
"""The most parts that a column may make."""
FEWEST_EDGES = 20
"""A part with fewer edges is too small to compare."""

_PART_WORDS = re.compile(
    r"(site|plot|locat|localit|place|habitat|transect|station|island|region|area|ward|school|farm"
    r"|colony|year|season|month|week|day|period|round|wave|session|survey|treatment|study|network)",
)
_FEWEST_ROWS = 5  # for each value, on average
_SAMPLED_NODES = 400
_SPLIT = 0.15  # of all pairs, kept apart beyond those that chance would keep apart


class RowLabels(NamedTuple):
    """The part that each row names: `values[codes[row]]`, or none where the code is −1."""

    by: str
    """A column's title, a period such as "day", or "file"."""
    values: Sequence[str]
    codes: Ints
    in_order: bool = False
    """Whether the values come in the order to keep, as files and days do. Otherwise by name."""


@dataclass(frozen=True, eq=False)
class Division:
    """The links of each part, in order of (part, source, target). They add up to the network's."""

    by: str
    titles: tuple[str, ...]
    part: Ints
    linked: Links

    @property
    def labels(self) -> RowLabels:
        return RowLabels(self.by, self.titles, self.part)

    def links_of(self, part: int) -> Links:
        return self.linked.take(slice(*np.searchsorted(self.part, [part, part + 1])))

    def presence(self, nodes: int) -> Any:
        """A sparse nodes × parts array, with 1 where the node has an edge in the part."""
        ends, part = np.concatenate(self.linked[:2]), np.tile(self.part, 2)
        ones = np.ones(len(ends), bool)
        return sparse.csr_array((ones, (ends, part)), (nodes, len(self.titles))).astype(np.int32)

    def sizes(self, nodes: int) -> pd.DataFrame:
        """The nodes, links and edges of each part."""
        table = {
            "nodes": self.presence(nodes).sum(axis=0),
            "links": np.bincount(self.part),
            "edges": np.bincount(self.part, self.linked.count),
        }
        return pd.DataFrame(table, pd.Index(self.titles, name="part")).astype(np.int64)


def division_of(
    labels: RowLabels, rows: Links | Events, space: PairSpace
) -> tuple[Division | None, Ints]:
    """The parts that hold an edge, and each row's part among them, or −1.

    The labels are taken as they are: each row has one, and they are distinct and in order.
    """
    counting = space.with_edges(rows)
    held = np.bincount(labels.codes[counting], minlength=len(labels.values)) > 0
    part = np.append(np.where(held, np.cumsum(held) - 1, -1), -1).astype(np.int32)[labels.codes]
    if not held.any():
        return None, part
    pairs = space.nodes**2
    keys = part * np.int64(pairs) + space.key(rows.source, rows.target)
    keys, count = totals_by(keys[counting], rows.count[counting])
    linked = Links(*space.from_keys(keys % pairs), count)
    return Division(labels.by, tuple(compress(labels.values, held)), keys // pairs, linked), part


def tidy_labels(labels: RowLabels) -> tuple[RowLabels, list[str]]:
    """A column's values as titles of parts, with a part of their own for rows without a value."""
    by, values = labels.by, [*(value.strip() for value in labels.values), ""]
    rows = np.bincount(labels.codes.astype(int) % len(values), minlength=len(values))
    titles = list(filter(None, dict.fromkeys(compress(values, rows))))
    if not titles:
        raise ReadError(f"The column {by!r} is empty, so it makes no parts. Choose another.")
    if len(titles) > MOST_VALUES:
        raise ReadError(
            f"Dividing by {by!r} would make {len(titles):,} parts, such as {titles[0][:40]!r}, "
            f"and the limit is {MOST_VALUES}. Choose a column of a few sites or seasons, or for "
            "a log a period such as day or month."
        )
    if not labels.in_order:
        titles.sort(key=_natural_order)
    numbers, notes = pd.Index([*titles, ""]).get_indexer(pd.Index(values)), []
    if blank := int(rows[numbers == len(titles)].sum()):
        title = f"(no {by})"
        while title in titles:
            title = f"({title})"
        titles.append(title)
        notes.append(
            f"The column {by!r} is empty in {counted(blank, 'row')}. They stay in the network, as "
            f"the part {title!r}. Fill in the column to put them where they belong."
        )
    return RowLabels(by, titles, numbers[labels.codes], True), notes


def _natural_order(title: str) -> tuple[str, str]:
    """Puts "site 2" before "site 10"."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), title.casefold()), title


def some(titles: Sequence[str], most: int = 4) -> str:
    """Such as "'a', 'b' and 3 more"."""
    shown = [repr(title[:40]) for title in titles[:most]]
    if len(titles) > most:
        shown.append(f"{len(titles) - most:,} more")
    return listing(shown)


class Grouping(NamedTuple):
    """An unused column that could name sites or seasons."""

    title: str
    values: int
    apart: float
    """The share of pairs whose two nodes never occur under the same value."""
    by_chance: float
    """The same with the values shuffled among the rows, since rare nodes are apart anyway."""

    @property
    def splits(self) -> bool:
        """Whether its groups of nodes hardly overlap."""
        return self.apart - self.by_chance >= _SPLIT

    @property
    def likely(self) -> bool:
        """Whether it is worth offering as `by`."""
        return self.splits or _names_parts(self.title)


def grouping_of(labels: RowLabels, source: Ints, target: Ints, two_mode: bool) -> Grouping | None:
    """Measure a column over the rows that hold an edge. None if it could not name parts."""
    codes, used = pd.factorize(labels.codes)
    if not 2 <= len(used) <= min(MOST_VALUES, len(codes) / _FEWEST_ROWS):
        return None
    # A plant's family also keeps plants apart, but it describes one end, and is no place.
    if _follows(codes, source) != _follows(codes, target) and not _names_parts(labels.by):
        return None
    random = np.random.default_rng(0)
    sides = [[source], [target]] if two_mode else [[source, target]]
    sampled = [random.permutation(distinct(np.concatenate(ends))) for ends in sides]

    def apart(codes: Ints) -> float:
        seen = [
            _seen(np.sort(nodes[:_SAMPLED_NODES]), ends, codes, len(used))
            for nodes, ends in zip(sampled, sides, strict=True)
        ]
        never = seen[0] @ seen[-1].T == 0
        return float(never.sum() / max(never.size - (0 if two_mode else len(never)), 1))

    return Grouping(labels.by, len(used), apart(codes), apart(random.permutation(codes)))


def _names_parts(title: str) -> bool:
    return any(_PART_WORDS.match(word) for word in words_of(title))


def _follows(codes: Ints, end: Ints) -> bool:
    """Whether each node has one value only."""
    value = np.zeros(end.max() + 1, codes.dtype)
    value[end] = codes
    return bool((value[end] == codes).all())


def _seen(nodes: Ints, ends: list[Ints], codes: Ints, values: int) -> Floats:
    seen = np.zeros((len(nodes) + 1, values), np.float32)  # the last row takes all other nodes
    for end in ends:
        seen[positions(nodes, end), codes] = 1
    return seen[:-1]
