"""The counts, times and parts of a list's rows."""

from dataclasses import replace

import numpy as np

from zicore._types import Bools, Ints
from zicore._words import counted
from zicore.network import PERIODS
from zicore.readers.columns import among, encode
from zicore.readers.edges import Edges
from zicore.readers.options import FILE, NONE, ROWS, ReadOptions
from zicore.readers.remarks import Doubt, Refusal, Remarks
from zicore.readers.table import Table
from zicore.readers.tables.profile import ENOUGH_ROWS
from zicore.readers.tables.roles import Roles
from zicore.readers.text.numbers import DASHES, MISSING, is_gap, is_small, read_counts
from zicore.readers.times import read_times
from zicore.readers.wording import listed, quoted

_STEPS_BACK = 0.2
"""A log is in order if its time goes back in less than this share of its steps."""


def edges_of_rows(
    table: Table,
    roles: Roles,
    names: list[str],
    codes: Ints,
    options: ReadOptions,
    rows: Ints | None = None,
    missing_is_one: bool = False,
) -> Edges:
    """`codes` holds the position in `names` of every source, and then of every target.

    `rows` gives the row of each edge, unless each row is one edge.
    """
    by_row = np.zeros(len(table), np.int8)
    edges = Edges(names, by_row, by_row, None, table.place, roles.account(table))
    if roles.count:
        edges = _with_counts(edges, table, roles.count, options, missing_is_one)
    if roles.time:
        edges = _with_times(edges, table, roles.time, options)
    if (by := table.dividing(options.by)) is not None:
        (part, titles), label = encode(table.columns[by]), table.labels[by]
        edges = replace(edges, part=part, part_titles=tuple(titles), by=label)
        edges = edges.with_account(columns={label: "by", **edges.account.columns})
        if label.lower() in (*PERIODS, FILE):
            edges = edges.noted(f"The parts are the values of the column {quoted(label)}.")
    source, target = np.split(codes, 2)
    return replace(edges if rows is None else edges.take(rows), source=source, target=target)


def with_directions(edges: Edges, one_way: Bools) -> Edges:
    """With the direction that the file gives edge by edge."""
    if one_way.any() and not one_way.all():
        edges = replace(edges, two_way=~one_way).noted(
            "The file has both directed and undirected edges."
        )
    return replace(edges, declared=bool(one_way.any()))


def _with_counts(
    edges: Edges,
    table: Table,
    places: tuple[int, ...],
    options: ReadOptions,
    missing_is_one: bool = False,
) -> Edges:
    weight, unknown, small = np.zeros(len(table)), *np.zeros((2, len(table)), bool)
    for place in places:
        values, remarks = read_counts(table.columns[place], table, options)
        if (gaps := np.isnan(values)).any():
            marks = _marks(table, place, gaps, missing_is_one, strict=len(places) == 1)
            remarks += _on_gaps(table, place, gaps, marks, missing_is_one, options)
            values[gaps] = missing_is_one
            if not missing_is_one:
                unknown |= among(table.columns[place], set(marks) - {"", *DASHES})
                small |= among(table.columns[place], filter(is_small, marks))
        weight += values
        edges = edges.noted(*remarks)
    return replace(edges, weight=weight, unknown=unknown, small=small)


def _marks(table: Table, place: int, gaps: Bools, missing_is_one: bool, strict: bool) -> list[str]:
    """What stands in the cells that hold no number. Refuses any that does not mark a gap."""
    column = table.columns[place]
    marks = list(filter(is_gap, encode(column.filter(gaps))[1]))
    if missing_is_one:
        marks = [mark for mark in marks if mark.lower() in MISSING]
    elif strict and (gaps.all() or len(table) < ENOUGH_ROWS):
        # In a short list, an empty count is a slip to mend.
        marks = [mark for mark in marks if mark and not gaps.all()]
    if (wrong := gaps & ~among(column, marks)).any():
        cell = column[row := int(wrong.argmax())].as_py()
        fault = f"is {quoted(cell)}, which is not a number" if cell else "is empty"
        raise Refusal(
            f"In {table.place(row)}, the count in {quoted(table.labels[place])} {fault}. "
            f"Correct it, set count to another column, or set count to {ROWS!r}.",
            {"count": ROWS},
        )
    return marks


def _on_gaps(
    table: Table, place: int, gaps: Bools, marks: list[str], are_ones: bool, options: ReadOptions
) -> Remarks:
    if are_ones:
        return (f"Counted {counted(int(gaps.sum()), 'edge')} without a weight as 1.",)
    label = table.labels[place]
    text = (
        f"In {counted(int(gaps.sum()), 'row')}, first {table.place(int(gaps.argmax()))}, the count "
        f"in {quoted(label)} is withheld or missing ({listed(marks, 3)}), and adds no interaction."
    )
    if options.count is None and ("" in marks or gaps.mean() > 1 / 3):
        return (Doubt("count", text, ({"count": ROWS},)),)
    return (text,)


def _with_times(edges: Edges, table: Table, places: tuple[int, ...], options: ReadOptions) -> Edges:
    times, edges = read_times(table, places, options), replace(edges, timed=True)
    timed = replace(edges, times=times.seconds, ahead=times.ahead, scale=times.scale)
    if not (wrong := np.isnan(times.seconds)).any():
        return timed.noted(*times.remarks)
    row, roles = int(wrong.argmax()), dict(edges.account.roles)
    cell = " ".join(table.columns[place][row].as_py() for place in places).strip()
    fault = f"In {table.place(row)}, {quoted(cell)} in {quoted(roles.pop('time'))} is not a time."
    steps = np.diff(times.seconds[~wrong])
    in_order = len(steps) >= ENOUGH_ROWS and (steps < 0).sum() < _STEPS_BACK * np.count_nonzero(
        steps
    )
    if in_order and row and all(map(is_gap, encode(table.columns[places[0]].filter(wrong))[1])):
        above = np.maximum.accumulate(np.where(wrong, 0, np.arange(len(wrong))))
        ahead = None if times.ahead is None else times.ahead[above]
        note = f"{fault} In an ordered log, such rows ({wrong.sum():,}) take the time above them."
        return replace(timed, times=times.seconds[above], ahead=ahead).noted(*times.remarks, note)
    if options.time is not None:
        raise Refusal(
            f"{fault} Correct it, check day first, or set time to {NONE!r}.", {"time": NONE}
        )
    text = f"{fault} Every row is counted, without times."
    return edges.with_account(roles=roles).noted(Doubt("time", text, (), {"time": NONE}))
