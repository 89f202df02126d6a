"""The rows of a list that are no interactions, or that the user does not want."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.account import Account
from zicore.readers.columns import among, encode, filled
from zicore.readers.options import NONE, REALISATION, ReadOptions
from zicore.readers.remarks import Doubt
from zicore.readers.table import Table
from zicore.readers.tables.profile import FEW_VALUES, Profile, Sample
from zicore.readers.tables.roles import Roles
from zicore.readers.text.numbers import is_number, read_numbers
from zicore.readers.wording import listed, quoted

_BEGINNINGS = {"start", "begin", "state start", "point", "point event", "state point"}
_ENDINGS = {"stop", "end", "state stop"}


def chosen_rows(table: Table, options: ReadOptions) -> Table:
    """The rows that pass the option `where`."""
    for title, values in options.where:
        place = table.find(title)
        column, label = table.columns[place], quoted(table.labels[place])
        kept = among(column, values)
        if not kept.any():
            raise ReadError(
                f"No row has {listed(values) or 'a chosen value'} in {label}. "
                f"Set where to some of its values: {listed(encode(column)[1])}."
            )
        table = table.noted(
            f"Kept the {int(kept.sum()):,} of {len(table):,} rows "
            f"where {label} is {listed(values)}."
        )
        if absent := [value for value in values if not among(column, [value]).any()]:
            table = table.noted(f"No row has {listed(absent)} in {label}.")
        table = table.keep(kept)
    return table


def interactions(sample: Sample, roles: Roles, options: ReadOptions) -> Table:
    """The chosen rows, without those that repeat others or add them up, and with gaps as gaps."""
    table = chosen_rows(sample.table, options)
    chosen = {table.dividing(options.by), *(table.find(title) for title, _ in options.where)}
    for column in sample.columns({*roles.columns, *chosen}):
        if table.exact or 1 < len(column.tally) <= FEW_VALUES:
            table = _without_repeats(table, column, roles, options)
    if table.exact:
        return table
    if roles.blank is not None:
        columns = list(table.columns)
        for place in roles.ends:
            columns[place] = pc.if_else(pc.equal(columns[place], roles.blank), "", columns[place])
        table = replace(table, columns=columns).noted(
            f"Read {quoted(roles.blank)} as a missing name. If it is a node, set blank to {NONE!r}."
        )
    if len(set(roles.ends)) == 2:
        table = _without_markers(table, sample, roles)
    return _without_totals(table, sample, roles, options) if roles.count else table


def _without_repeats(table: Table, column: Profile, roles: Roles, options: ReadOptions) -> Table:
    """Without the rows whose value in `column` shows that they say again what others say."""
    cells, label, values = table.columns[column.place], quoted(column.label), list(column.tally)
    stops = [value for value in values if value.lower() in _ENDINGS]
    totals = list(filter(vocabulary.names_total, values))
    if table.exact:
        # `zicore sample` writes its networks one below the other, and their sum is none of them.
        every = encode(cells)[1] if column.title == REALISATION else []
        why = f"The rows of realisation {values[0]} are one of {len(every):,} separate networks"
        return _only(table, column, values[0], every, why, options) if every[1:] else table
    if stops and {value.lower() for value in values} <= _BEGINNINGS | _ENDINGS:
        kept = ~among(cells, stops)
        return table.keep(kept).noted(
            f"Left out {counted(int((~kept).sum()), 'row')} where {label} is {listed(stops)}, "
            "since the start and the end of an event are one interaction."
        )
    if roles.count and len(totals) == 1 and len(values) > 2 and among(cells, totals).any():
        why = f"The rows where {label} is {listed(totals)} seem to add up the others"
        return _only(table, column, totals[0], [v for v in values if v not in totals], why, options)
    # A table made long has all its rows once for each variable, with the same counts again.
    if roles.count and len(table) % len(values) == 0 and len(table) >= 10 * len(values):
        first = table.keep(among(cells, values[:1]))
        copies = (table.keep(among(cells, [value])) for value in values[1:])
        alike = (c.columns[at].equals(first.columns[at]) for c in copies for at in roles.columns)
        if all(alike) and len(pc.unique(first.columns[roles.count[0]])) > 3:
            why = f"The rows where {label} is {quoted(values[0])} have the same counts as the rest"
            return _only(table, column, values[0], values, why, options)
    return table


def _only(
    table: Table, column: Profile, value: str, instead: list[str], why: str, options: ReadOptions
) -> Table:
    """The rows that have `value`, with a doubt that offers those that have one of `instead`."""
    before = Account.of(table).settled().get("where", options.where)
    rival = {"where": (*options.where, (column.label, tuple(instead)))}
    settled = {"where": (*before, (column.label, (value,)))}
    doubt = Doubt("rows", f"{why}, so only they are read.", (rival,), settled)
    return table.keep(among(table.columns[column.place], [value])).noted(doubt)


def _without_markers(table: Table, sample: Sample, roles: Roles) -> Table:
    """Without rows that mark a session, with a word such as "Start" in the ends and beside them."""
    pairs = sample.rows(roles.ends)
    nodes = {name for pair in pairs if pair[0] != pair[1] for name in pair}
    markers = {
        cell
        for column in sample.columns(roles.ends)
        if nodes.isdisjoint(column.tally)
        for cell, pair in zip(column.cells, pairs, strict=True)
        if pair == (cell, cell) and cell.isalpha()
    }
    if not markers:
        return table
    kept = ~among(table.columns[roles.ends[0]], markers)
    return table.keep(kept).noted(
        f"Left out {counted(int((~kept).sum()), 'row')} with {listed(sorted(markers))} in both "
        "ends and in other columns, since that is no node."
    )


def _without_totals(table: Table, sample: Sample, roles: Roles, options: ReadOptions) -> Table:
    """Without the rows of a name such as "Total", if their counts bear out that it is one."""
    names = {name for end in roles.ends[:2] for name in sample[end].tally}
    for name in sorted(filter(vocabulary.may_be_a_total, names)):
        counts = np.nan_to_num(read_numbers(table.columns[roles.count[0]], table, options)[0])
        own = np.logical_or.reduce([among(table.columns[end], [name]) for end in roles.ends])
        rest, total = np.bincount(own, counts.clip(0, 1e100), 2)
        # Small counts may be withheld or left out, so a total is at least the sum of the rest.
        if (
            (~own).sum() > 1
            and total >= 0.98 * rest > 0
            and (vocabulary.names_total(name) or total < 1.1 * rest)
        ):
            table = table.keep(~own).noted(
                f"Left out the rows of {quoted(name)}, which add up the others."
            )
    return table


def as_printed(table: Table) -> Table:
    """Without a last row of totals, and with a source that is named once in each of its rows."""
    if table.exact or len(table) < 3 or len(table.columns) < 2:
        return table
    title, *cells = table.below(len(table) - 1).head(1)[0]
    if (
        vocabulary.names_total(title)
        and title.lower() != "all"
        and all(map(is_number, filter(None, cells)))
    ):
        table = table.above(-1).noted(
            f"Left out the last row, {quoted(title)}, which sums up the others."
        )
    first, named = table.columns[0], filled(table.columns[0])
    if not named[0] or named.mean() > 0.6 or not filled(table.columns[1]).all():
        return table
    if not 2 < len(pc.unique(first.filter(named))) == named.sum():
        return table
    above = np.maximum.accumulate(np.where(named, np.arange(len(table)), 0))
    return replace(table, columns=[first.take(above), *table.columns[1:]]).noted(
        f"An empty cell in {quoted(table.labels[0])} is read as the name above it."
    )
