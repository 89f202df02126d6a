"""The two sides of a two-mode network, and its projection on one of them."""

from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np
from scipy import sparse

from zicore._types import Bools
from zicore.errors import LimitError, ZicoreError
from zicore.network.links import Links
from zicore.network.parts import Division, RowLabels
from zicore.network.space import PairSpace

PLAIN_TITLES = ("row", "column")

MOST_PROJECTED_PAIRS = 50_000_000
"""The size limit of a projection: the pairs of members, added up over the groups."""


class Side(tuple[str, ...]):
    """The names of one side's nodes. Its `title`, such as "plant", says what they are."""

    title: str

    @classmethod
    def of(cls, names: Iterable[str], title: str) -> "Side":
        side = cls(names)
        side.title = title
        return side

    @property
    def label(self) -> str:
        """What a sentence calls its nodes. A matrix's sides may have no titles of their own."""
        return {"row": "first-side", "column": "second-side"}.get(self.title, self.title)


def distinct_titles(titles: Sequence[str]) -> tuple[str, str]:
    """Two titles that differ, with "row" and "column" for any that are missing or alike."""
    first, second = (
        str(title).strip() or plain for title, plain in zip(titles, PLAIN_TITLES, strict=True)
    )
    return PLAIN_TITLES if first.casefold() == second.casefold() else (first, second)


def two_mode_names(names: Sequence[str], second: Bools, titles: Sequence[str]) -> list[str]:
    """The names as they are or, if both sides use one, each with its side's title before it."""
    if set(compress(names, second)).isdisjoint(compress(names, ~second)):
        return list(names)
    titles = distinct_titles(titles)
    return [f"{titles[side]} {name}" for name, side in zip(names, second.tolist(), strict=True)]


def side_number(side: int | str, titles: tuple[str, str]) -> int:
    """0 or 1, from a side's title, its number, or the word for a matrix's rows or columns."""
    if side in (0, 1):
        return int(side)
    word = str(side).strip().casefold()
    own = [title.casefold() for title in titles]
    for words in (own, PLAIN_TITLES, ("first", "second"), ("0", "1")):
        for number, known in enumerate(words):
            if word in (known, f"{known}s"):
                return number
    raise ZicoreError(f"There is no side {side!r}. Choose {titles[0]!r} or {titles[1]!r}.")


def shared_groups(space: PairSpace, links: Links, side: int) -> Links:
    """For each two nodes of `side`, numbered from 0, how many of the other side they share."""
    ends = links.source, links.target - space.first_side
    member, group = ends[side], ends[1 - side]
    sizes = np.bincount(group).astype(float)
    if (pairs := float(sizes @ (sizes - 1)) / 2) > MOST_PROJECTED_PAIRS:
        raise LimitError(
            f"This projection would make {pairs:,.0f} pairs, and the limit is "
            f"{MOST_PROJECTED_PAIRS:,}. Its largest group has {sizes.max():,.0f} members. "
            "Keep the network two-mode, or leave out the largest groups."
        )
    incidence = sparse.csr_array((np.ones(len(member), np.int32), (member, group)))
    shared = sparse.triu(incidence @ incidence.T, 1, format="coo")
    return Links(shared.row, shared.col, shared.data)


def shared_in_parts(
    space: PairSpace, division: Division, side: int
) -> tuple[RowLabels, Links] | None:
    """The same for each part, or None where the parts would not add up to the projection."""
    parts_of_node = division.presence(space.nodes).sum(axis=1)
    if parts_of_node[space.second != bool(side)].max() > 1:
        return None
    numbers = range(len(division.titles))
    each = [shared_groups(space, division.links_of(part), side) for part in numbers]
    codes = np.repeat(numbers, [len(links.count) for links in each])
    return division.labels._replace(codes=codes), Links(
        *np.hstack([np.array(links) for links in each])
    )
