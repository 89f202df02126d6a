"""Makes one network of several parts of one layout, such as a file for each day."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from zicore.errors import ReadError
from zicore.network import RowLabels, grouping_of
from zicore.readers import limits, vocabulary
from zicore.readers.account import Account
from zicore.readers.edges import Edges, concatenated
from zicore.readers.options import FILE
from zicore.readers.wording import quoted

_CALENDAR = re.compile(
    r"(?:jan|feb|fev|mar|mrz|apr|avr|abr|may|mai|jun|jui|jul|aug|aou|ago|sep|oct|okt|nov|dec|dez"
    r"|dic|ene|mon|tue|wed|thu|fri|sat|sun|spring|summer|autumn|fall|winter)"
    r"(?:|uary|ruary|ch|il|e|y|ust|t|tember|ober|ember|day|sday|nesday|rsday|urday|uar|ruar|z|i)"
)
_UNNAMED = {("sheet",), ("tabelle",), ("feuil",), ("hoja",), ("foglio",), ("blad",), ("table",)}


def series_of(name: str) -> tuple[str, ...] | None:
    """What the names of one series have in common, or None if the name says nothing.

    >>> series_of("calls_2024-03-01.csv") == series_of("calls_April.csv")
    True
    """
    words = vocabulary.words(name[-200:])
    stem = tuple(word for word in words if not word.isdecimal() and not _CALENDAR.fullmatch(word))
    return None if stem in _UNNAMED else stem


def layout_of(account: Account) -> tuple[object, ...]:
    """Equal for two parts whose rows can follow one another."""
    if (table := account.table) is None or account.layout != "list":
        return account.format, account.layout
    return "list", sorted(map(str.casefold, table.titles)) or len(table.columns)


def joined(parts: Mapping[str, Edges], own_groups: bool, by_file: bool) -> Edges:
    """With `own_groups`, the first side's nodes are the rows of a part, and never another's."""
    lead = next(iter(parts.values()))
    limits.check_limit(sum(len(edges.source) for edges in parts.values()), limits.MAX_ROWS, "rows")
    nodes: dict[tuple[str, bool], int] = {}
    part_titles: dict[str, int] = {}
    every, frames = [], []
    for file, edges in parts.items():
        if (edges.second is None) != (lead.second is None):
            raise ReadError("Some parts are two-mode and some are not. Set sheet to read one.")
        sides = [False] * len(edges.names) if edges.second is None else edges.second.tolist()
        keys = (
            (f"{file}: {name}" if own_groups and not side else name, side)
            for name, side in zip(edges.names, sides, strict=True)
        )
        places = np.array([nodes.setdefault(key, len(nodes)) for key in keys])
        limits.check_limit(len(nodes), limits.MAX_NODES, "nodes")
        frames += [] if edges.attributes is None else [edges.attributes.set_axis(places)]
        titles, part = edges.part_titles, edges.part
        if by_file and edges.by is None:  # A column wins over the file's name.
            titles = tuple(f"{file}/{sheet}" for sheet in titles) or (file,)
            part = np.zeros(len(edges.source), int) if part is None else part
        if part is not None:
            part = np.array([part_titles.setdefault(t, len(part_titles)) for t in titles])[part]
        every.append(
            replace(edges, source=places[edges.source], target=places[edges.target], part=part)
        )
    whole = concatenated(every)
    if any(edges.times is None for edges in every):
        whole = replace(whole, times=None, ahead=None)
    file_of = np.repeat(np.arange(len(every)), [len(edges.source) for edges in every])
    files, names = RowLabels(FILE, list(parts), file_of), [name for name, _ in nodes]

    def place(row: int) -> str:
        own = int(row - np.searchsorted(file_of, file_of[row]))
        return f"{every[file_of[row]].place(own)} of {quoted(list(parts)[file_of[row]])}"

    # Files that hardly share their nodes are pooled, just as the sites in a column are.
    pooled = not by_file and grouping_of(files, whole.source, whole.target, lead.second is not None)
    attributes = (
        pd.concat(frames).groupby(level=0).first().reindex(range(len(names))) if frames else None
    )
    return replace(
        whole,
        names=names,
        place=place,
        part_titles=tuple(part_titles),
        groupings=(pooled,) if pooled else (),
        second=None if lead.second is None else np.array([side for _, side in nodes]),
        attributes=None if attributes is None else attributes.fillna("").set_axis(names),
    )
