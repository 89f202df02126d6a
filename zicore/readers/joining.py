"""Makes one network of several parts of one layout, such as a file for each day."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from zicore.errors import ReadError
from zicore.network import RowLabels, grouping_of
from zicore.readers import limits, vocabulary
from zicore.readers.account import Account
from zicore.readers.edges import Edges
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
    parts = _with_common_parts(parts, by_file)
    every = list(parts.values())
    if len({edges.second is None for edges in every}) > 1:
        raise ReadError("Some parts are two-mode and some are not. Set sheet to read one of them.")
    limits.check_limit(sum(len(edges.source) for edges in every), limits.MAX_ROWS, "rows")
    nodes: dict[tuple[str, bool], int] = {}
    sources, targets, frames = [], [], []
    for part, edges in parts.items():
        sides = [False] * len(edges.names) if edges.second is None else edges.second.tolist()
        keys = (
            (f"{part}: {name}" if own_groups and not side else name, side)
            for name, side in zip(edges.names, sides, strict=True)
        )
        places = np.array([nodes.setdefault(key, len(nodes)) for key in keys])
        limits.check_limit(len(nodes), limits.MAX_NODES, "nodes")
        sources.append(places[edges.source])
        targets.append(places[edges.target])
        frames += [] if edges.attributes is None else [edges.attributes.set_axis(places)]
    starts, titles = np.cumsum([0, *map(len, sources)]), list(parts)

    def place(row: int) -> str:
        part = int(np.searchsorted(starts, row, side="right")) - 1
        return f"{every[part].place(int(row - starts[part]))} of {quoted(titles[part])}"

    names = [name for name, _ in nodes]
    source, target = np.concatenate(sources), np.concatenate(targets)
    # Files that hardly share their nodes are pooled, just as the sites in a column are.
    files = RowLabels(FILE, titles, np.repeat(np.arange(len(titles)), np.diff(starts)))
    pooled = None if by_file else grouping_of(files, source, target, every[0].second is not None)
    times = None if any(e.times is None for e in every) else _by_row(every, "times", 0.0)
    return replace(
        every[0],
        names=names,
        source=source,
        target=target,
        place=place,
        pair_values=None,
        weight=_by_row(every, "weight", 1.0),
        two_way=_by_row(every, "two_way", False),
        part=_by_row(every, "part", -1),
        groupings=(pooled,) if pooled else (),
        small=_by_row(every, "small", False),
        unknown=_by_row(every, "unknown", False),
        times=times,
        ahead=None if times is None else _by_row(every, "ahead", 0.0),
        second=None if every[0].second is None else np.array([side for _, side in nodes]),
        attributes=_first_values(frames, names),
    )


def _with_common_parts(files: Mapping[str, Edges], by_file: bool) -> dict[str, Edges]:
    """With one list of titles for the parts of all files. A column wins over the file's name."""
    places: dict[str, int] = {}
    codes = {}
    for name, edges in files.items():
        titles, part = edges.part_titles, edges.part
        if by_file and edges.by is None:
            titles = tuple(f"{name}/{sheet}" for sheet in titles) or (name,)
            part = np.zeros(len(edges.source), int) if part is None else part
        common = np.array([places.setdefault(title, len(places)) for title in titles])
        codes[name] = None if part is None else common[part]
    return {n: replace(e, part=codes[n], part_titles=tuple(places)) for n, e in files.items()}


def _by_row(parts: list[Edges], field: str, otherwise: float) -> Any:
    arrays = [getattr(edges, field) for edges in parts]
    if all(array is None for array in arrays):
        return None
    pairs = zip(parts, arrays, strict=True)
    return np.concatenate([np.full(len(e.source), otherwise) if a is None else a for e, a in pairs])


def _first_values(frames: list[pd.DataFrame], names: list[str]) -> pd.DataFrame | None:
    if not frames:
        return None
    values = pd.concat(frames)
    values = values[~values.index.duplicated()].reindex(range(len(names)))
    return values.fillna("").set_axis(names)
