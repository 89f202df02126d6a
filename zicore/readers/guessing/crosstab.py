"""Origin-destination tables as statistics offices print them.

Such a table has titles, a header of several rows, a margin of error beside each estimate, totals,
footnote marks, and labels that are repeated for each printed page. Its nodes are the labels that
head both a row and a column.
"""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from zicore.readers import vocabulary
from zicore.readers.findings import Findings
from zicore.readers.shapes.matrix import Grid, label_key
from zicore.readers.table import Table
from zicore.readers.text.numbers import as_number, is_gap, is_number
from zicore.readers.wording import listed, quoted

_TOP_ROWS, _LEFT_COLUMNS = 30, 4
_FOOTNOTE = re.compile(r"(?:\s*(?:[*†‡¹²³⁴⁵⁶⁷⁸⁹]+|[(\[]\w{1,2}[)\]]|(?<=[^\W\d]) ?\d{1,2}))+$")
_BETWEEN_WORDS = re.compile(r"[\s,:;_()\[\]-]+")
_FEWEST_NODES = 3


@dataclass(frozen=True)
class _Match:
    top: int
    left: int
    down: list[str]
    """For each row below `top`, its label without marks."""
    across: list[str]
    """For each column, likewise."""
    nodes: set[str]
    """The keys of the labels that stand on both."""
    retouched: bool


def crosstab(table: Table, found: Findings) -> Grid | None:
    """The grid, if the table is a matrix that has to be tidied before it can be read."""
    if found.options.header is False or len(table) > 5 * len(table.columns) + 100:
        return None
    rows = table.head(_TOP_ROWS)
    if (match := _best_match(table, rows)) is None:
        return None
    body = table.below(match.top + 1)
    kept = _first_of_each(match.down, match.nodes)
    starts = _first_of_each(match.across, match.nodes)
    below = rows[match.top + 1 : match.top + 1 + kept[0]]
    columns = [_estimate(start, match.across, below) for start in starts]
    if not _is_untidy(match, table, kept, starts):
        return None
    cells = replace(body, columns=[body.columns[column] for column in columns])
    cells = cells.keep(np.isin(np.arange(len(body)), kept))
    sample = [cell for row in cells.head(60) for cell in row[:60] if cell]
    numbers = sum(map(is_number, sample))
    if not numbers or numbers + sum(map(is_gap, sample)) + 60 < len(sample):
        return None
    if numbers < sum(not is_number(cell) and not is_gap(cell) for cell in sample):
        return None
    names = {label_key(match.down[row]): match.down[row] for row in kept}
    found.header, found.table = True, replace(body, titles=tuple(rows[match.top]))
    _report(match, table, below, columns, found)
    return Grid(cells, list(names.values()), [names[label_key(match.across[c])] for c in starts])


def _is_untidy(match: _Match, table: Table, kept: list[int], starts: list[int]) -> bool:
    """Whether the plain reader of matrices would stumble. `kept` and `starts` place the nodes."""
    body = table.below(match.top + 1)
    header, *rows = table.below(match.top).head(300 if len(table.columns) < 2000 else kept[0] + 2)
    side = body.columns[match.left]
    labels = Counter(side.to_pylist())
    others = [label for label in (*match.down, *match.across) if _keys([label]) - match.nodes]
    paged = any(labels[side[row].as_py()] > 1 for row in kept) or header in rows
    paged |= sum(column.equals(side) for column in body.columns) > 1
    # Where many labels head only a row or only a column, they are nodes and no totals.
    paged &= len(set(others)) < len(match.nodes) / 3 + 10
    spread = any(sum(b - a > 1 for a, b in pairwise(at)) > len(at) / 2 for at in (kept, starts))
    subtitled = any(sum(_is_label(row[c]) for c in starts) > 2 for row in rows[: kept[0]])
    between = body.below(kept[0]).head(1)[0][match.left + 1 : starts[0]]
    rest = any(map(vocabulary.names_the_rest, others)) and len(others) < 8
    return match.retouched or paged or spread or subtitled or rest or any(map(_is_label, between))


def _best_match(table: Table, rows: list[list[str]]) -> _Match | None:
    best = None
    wordy = [
        top for top, row in enumerate(rows) if len(set(filter(_is_label, row))) >= _FEWEST_NODES
    ]
    for left in range(min(_LEFT_COLUMNS, len(table.columns) - _FEWEST_NODES)):
        side = table.columns[left].to_pylist()
        for top in wordy[:10]:
            # The corner is repeated above the labels on each printed page.
            corner, header = rows[top][left], rows[top][left + 1 :]
            header = [""] * (left + 1) + ["" if cell == corner else cell for cell in header]
            for plain in _RETOUCHES:
                down, across = plain(side[top + 1 :]), plain(header)
                nodes = _keys(down) & _keys(across)
                enough = len(nodes) >= max(_FEWEST_NODES, len(_keys(across)) / 2)
                if enough and (best is None or len(nodes) > len(best.nodes)):
                    best = _Match(top, left, down, across, nodes, plain is not _RETOUCHES[0])
    return best


def _is_label(text: str) -> bool:
    return bool(text) and not is_number(text) and not is_gap(text)


def _keys(labels: list[str]) -> set[str]:
    named = (label for label in set(labels) if _is_label(label))
    return {label_key(label) for label in named if not vocabulary.names_total(label)}


def _without_footnotes(labels: list[str]) -> list[str]:
    plain = [_FOOTNOTE.sub("", label[:300]) for label in labels]
    # In "Zone 1" and "Zone 2", the number is the name.
    sources = Counter(new for new, _ in set(zip(plain, labels, strict=True)))
    return [new if sources[new] == 1 else old for new, old in zip(plain, labels, strict=True)]


def _without_role(labels: list[str]) -> list[str]:
    """Without the words that most labels end or start with, as in "North, place of origin"."""
    labels = _without_footnotes(labels)
    distinct = set(filter(_is_label, labels))
    endings: Counter[str] = Counter()
    openings: Counter[str] = Counter()
    for label in distinct:
        gaps = list(_BETWEEN_WORDS.finditer(label))
        endings.update(label[gap.start() :] for gap in gaps)
        openings.update(label[: gap.end()] for gap in gaps)
    ending, opening = (
        max((text for text, n in tally.items() if n > 0.6 * len(distinct)), key=len, default="")
        for tally in (endings, openings)
    )
    plain = [label.removesuffix(ending).removeprefix(opening) for label in labels]
    # "Plant A" is not "Bee A".
    return [new if len(new) > 2 else old for new, old in zip(plain, labels, strict=True)]


_RETOUCHES: tuple[Callable[[list[str]], list[str]], ...] = (list, _without_footnotes, _without_role)


def _first_of_each(labels: list[str], nodes: set[str]) -> list[int]:
    first: dict[str, int] = {}
    for place, label in enumerate(labels):
        if label and (key := label_key(label)) in nodes:
            first.setdefault(key, place)
    return list(first.values())


def _estimate(start: int, across: list[str], below: list[list[str]]) -> int:
    """Of the columns under one label, the first that is no margin of error or percentage."""
    end = next(
        (c for c in range(start + 1, len(across)) if across[c] not in ("", across[start])),
        len(across),
    )
    for column in range(start, end):
        titles = [row[column] for row in below if _is_label(row[column])]
        if any(map(vocabulary.names_total, titles)):
            return column
    for column in range(start, end):
        titles = [row[column] for row in below if _is_label(row[column])]
        if titles and all(vocabulary.could_count(title) and "%" not in title for title in titles):
            return column
    return start


def _report(
    match: _Match, table: Table, below: list[list[str]], columns: list[int], found: Findings
) -> None:
    found.note(
        f"The nodes are the {len(match.nodes):,} labels that head both a row and a column, below "
        f"{table.place(match.top)}. Titles, totals, footnotes and repeated labels are left out."
    )
    if titles := [row[columns[0]] for row in below if _is_label(row[columns[0]])]:
        found.note(f"The counts are those under {quoted(titles[0])}.")
    rows = _counted_rows(match, table.below(match.top + 1), columns[:50])
    alone = [
        [x for x in dict.fromkeys(side) if _keys([x]) - match.nodes]
        for side in (rows, match.across)
    ]
    if others := [*alone[0], *alone[1]]:
        text = f"Left out {listed(others, 6)}, which head only a row or only a column."
        # A lone row beside a lone column may be one node, spelt in two ways.
        twins = all(not all(map(vocabulary.names_the_rest, side)) for side in alone)
        if (twins or len(others) > len(match.nodes) / 3) and found.options.two_mode is None:
            found.doubt(
                f"{text} Respell any that is a node.", {"layout": "matrix", "two_mode": True}
            )
        else:
            found.note(text)


def _counted_rows(match: _Match, body: Table, columns: list[int]) -> list[str]:
    """The labels of the rows that hold counts, without any that adds up the nodes' rows."""
    cells = [[as_number(cell) for cell in body.columns[c].to_pylist()] for c in columns]
    sums = np.nansum(np.clip(cells, 0, 1e100), axis=0)
    of_nodes = sums[[label_key(label) in match.nodes for label in match.down]].sum()
    return [label for label, own in zip(match.down, sums, strict=True) if 0 < own < 0.9 * of_nodes]
