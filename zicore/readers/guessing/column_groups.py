"""Tables with a group in each column: its name on top, and its members below."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore.readers import vocabulary
from zicore.readers.columns import among, text_column
from zicore.readers.edges import Edges
from zicore.readers.findings import Choice, Findings, note_title
from zicore.readers.options import COLUMNS
from zicore.readers.shapes.edge_list import Roles, list_edges
from zicore.readers.shapes.ends import End, end_named
from zicore.readers.table import Table
from zicore.readers.text.numbers import MISSING
from zicore.readers.text.times import is_value

AS_COLUMNS: Choice = {"source": COLUMNS, "two_mode": True}
_MOST_ROWS, _MOST_OTHERS = 2000, 2
_SURPRISE = 3
"""If so many repeats are expected, chance leaves none in one table of twenty."""


def has_groups_in_columns(table: Table, found: Findings) -> bool:
    """Whether it plainly has. If it only may have, that is a doubt.

    A column of a list meets its own names again as readily as those of its neighbours. A group
    has each member once, and ends when it has no more.
    """
    table = table.below(_title_rows(table, found))
    by_place = _groups(table)
    groups, whole = list(by_place.values()), len(by_place) == len(table.columns)
    lengths = np.array([len(group) for group in groups])
    if len(groups) < 2 or lengths.max() < 4:
        return False
    times = Counter(name for group in groups for name in group)
    sharing = sum(any(times[name] > 1 for name in group) for group in groups)
    if sharing <= len(groups) / 2:
        return False
    matches = sum(n * (n - 1) for n in times.values()) / 2
    repeats = matches * (lengths @ (lengths - 1)) / (lengths.sum() ** 2 - lengths @ lengths)
    uneven = np.ptp(lengths) > 1
    # Rows of unequal length, with the longest first, also leave columns that grow shorter.
    if whole and uneven and repeats >= _SURPRISE and (np.diff(lengths) > 0).any():
        return True
    if uneven or (repeats >= _SURPRISE and len(groups) > 2):
        titled = replace(table, titles=tuple(table.head(1)[0]))
        found.doubt(
            "The columns hold no name twice, so each may list the members of a group. "
            f"If so, set source to {COLUMNS!r}.",
            AS_COLUMNS | ({} if whole else {"target": End(tuple(by_place)).option(titled)}),
        )
    return False


def _groups(table: Table) -> dict[int, list[str]]:
    """The names in each column that could be a group; nothing unless nearly all could."""
    if not 1 < len(table) <= _MOST_ROWS:
        return {}
    titles = table.head(1)[0]
    groups: dict[int, list[str]] = {}
    if vocabulary.names_ends(titles, surely=True):
        return {}
    for place, column in enumerate(table.columns):
        if place - len(groups) > _MOST_OTHERS:
            return {}
        if titles[place] and (names := _members(column[1:].to_pylist())):
            groups[place] = names
    below = {name for group in groups.values() for name in group}
    most = len(groups) >= 0.75 * len(titles)
    return groups if most and below.isdisjoint(titles) else {}


def _members(cells: list[str]) -> list[str]:
    """The names in a column, if they are all different and have no gap between them."""
    names = [cell for cell in cells if cell.lower() not in MISSING]
    if names != cells[: len(names)] or len(set(names)) < len(names):
        return []
    measures = any(is_value(name) and not name.isdecimal() for name in names)
    numbers_rows = names == [str(row) for row in range(1, len(cells) + 1)]
    return [] if measures or numbers_rows else names


def _title_rows(table: Table, found: Findings) -> int:
    if found.options.skip is not None or found.options.header is False:
        return 0
    rows = table.head(min(len(table) - 1, 10))
    return next((place for place, row in enumerate(rows) if sum(map(bool, row)) > 1), 0)


def column_edges(table: Table, found: Findings) -> Edges:
    """The two-mode network of the columns and the names in them."""
    note_title(table, top := _title_rows(table, found), found)
    table = table.below(top)
    found.header = found.options.header is not False
    if found.header:
        table = replace(table.below(1), titles=tuple(table.head(1)[0]))
    found.table, found.layout, found.source = table, "list", COLUMNS
    found.settled |= AS_COLUMNS
    found.target = target = found.options.target
    places = range(len(table.columns)) if target is None else end_named(target, table).columns
    groups = text_column([table.labels[place] for place in places])
    members = pa.chunked_array([c for p in places for c in table.columns[p].chunks], pa.string())
    long = replace(
        table,
        columns=[groups.take(np.repeat(np.arange(len(places)), len(table))), members],
        numbers=np.tile(table.numbers, len(places)),
        titles=("group", "member"),
    )
    found.note(
        "Each column is a group, with its members below its name. "
        "Set source and target to read the rows instead."
    )
    roles = Roles(End((0,)), End((1,)), sides=("group", "member"))
    return list_edges(long.keep(~among(pc.utf8_lower(members), MISSING)), roles, found)
