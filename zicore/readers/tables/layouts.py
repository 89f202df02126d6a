"""Tells whether a table is a matrix, a list or a column for each group, and reads it as that."""

import re
from dataclasses import replace

import numpy as np

from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.account import Account, accounting
from zicore.readers.columns import end_to_end, text_column
from zicore.readers.edges import Edges
from zicore.readers.options import COLUMNS, ROWS, ReadOptions
from zicore.readers.remarks import Doubt, Refusal
from zicore.readers.table import Table
from zicore.readers.tables.ends import end_named
from zicore.readers.tables.filters import as_printed
from zicore.readers.tables.grid import MATRIX, grid_edges, is_cell
from zicore.readers.tables.guess_ends import GUESSED, STATED, Proposal, proposals
from zicore.readers.tables.header import with_titles
from zicore.readers.tables.lists import list_edges
from zicore.readers.tables.profile import Sample, shares_names
from zicore.readers.tables.rectangles import rectangle
from zicore.readers.tables.squares import bare_square, labelled_square


def table_edges(table: Table, options: ReadOptions) -> Edges:
    table = replace(table, whole=table)
    # KONECT's first line declares the kind of network, and its columns are fixed.
    if kind := re.fullmatch(r"%\s*(sym|asym|bip)\s+[a-z]+", "".join(table.comments[:1])):
        titles = ("source", "target", "weight", "time")[: len(table.columns)]
        table = replace(table, titles=titles, comments=(), format="KONECT edge list")
        options = replace(
            options, two_mode=kind[1] == "bip" or bool(options.two_mode), layout="list"
        )
        return replace(table_edges(table, options), declared=kind[1] == "asym")
    of_a_list = options.target or options.where or options.count not in (None, ROWS)
    of_a_list = of_a_list or table.exact or options.source in (ROWS, COLUMNS)
    layout = options.layout or ("list" if of_a_list or not len(table) else None)
    grid, sparse, cells = None, False, table.with_title_row()
    with accounting(Account.of(table)):
        if layout != "list" and len(table):
            if not (options.two_mode or options.project or options.source):
                square = options.header is not False and labelled_square(cells)
                if square := square or bare_square(cells, forced=bool(layout)):
                    return grid_edges(square, options)
            grid, sparse = rectangle(cells, options)
            if layout and not grid:
                raise Refusal("The table has no block of counts. Unset layout.", {"layout": "list"})
    table = as_printed(with_titles(table, options))
    with accounting(Account.of(table, "list")):
        if not len(table):
            raise ReadError("The file has no rows, so no edge. Give a list of edges or a matrix.")
        if table.exact and table.title(0) == "source":
            options = replace(options, source=options.source or "1", target=options.target or "2")
        sample = Sample(table.noted(Doubt("layout", rivals=(MATRIX,) if grid else ())))
        found = (
            [] if (grid and layout) or (options.source and options.target) else proposals(sample)
        )
        if grid and not (
            found and _shows_a_list(found[0], sample, sparse or len(grid.columns) > 10)
        ):
            return grid_edges(grid, options)
        if options.source == COLUMNS and COLUMNS not in table.labels:
            return _column_groups(table, options)
        if not options.source and not options.target and _may_be_column_groups(sample):
            sizes = [len(column.tally) for column in sample.columns()]
            if sizes[2:] and sizes != sorted(sizes, reverse=True):  # No row of members has a gap.
                return _column_groups(table, options)
            text = "The table is read by its rows, but each column may be a group."
            sample.table = table.noted(
                Doubt("layout", text, ({"source": COLUMNS},), {"layout": "list"})
            )
        return list_edges(sample, found, options)


def _shows_a_list(proposal: Proposal, sample: Sample, sparse: bool) -> bool:
    """Whether these ends show a list, although the table has a block of numbers."""
    columns = [sample[place] for place in (*proposal.source.columns, *proposal.target.columns)]
    # Counts share their small values, and labels such as "sp. 1" and "sp. 2" look like ends.
    counts = sparse and any(
        c.kind == "whole" and (0 in c.values or (sample[0].kind == "text" and sample[0].is_unique))
        for c in columns
    )
    ticks = all(
        c.kind == "text" and len(c.tally) < 3 and all(map(is_cell, c.tally)) for c in columns
    )
    titled = proposal.trust == STATED and vocabulary.end_pairs(sample.titles)
    return proposal.trust > GUESSED and (bool(titled) or not (counts or ticks))


def _may_be_column_groups(sample: Sample) -> bool:
    """Whether each column lists different names from the top down, under a title of its own."""
    columns = sample.columns()
    return all(
        re.fullmatch(r"\D+", column.title)
        and (column.meaning, column.kind) == ("unknown", "text")
        and list(column.tally) == column.cells[: column.tally.total()]
        for column in columns
    ) and any(shares_names(columns[0], other) for other in columns[1:])


def _column_groups(table: Table, options: ReadOptions) -> Edges:
    """Makes a list of groups and members of a table that has a group in each column."""
    places = (
        end_named(options.target, table).columns if options.target else range(len(table.columns))
    )
    members = end_to_end(table.columns[place] for place in places)
    groups = text_column([table.labels[place] for place in places for _ in range(len(table))])
    long = Table([groups, members], np.tile(table.numbers, len(places)), ("group", "member"))
    fixed = replace(
        options,
        source="1",
        target="2",
        blank=options.blank or "NA",
        two_mode=options.two_mode is not False,
    )
    account = replace(Account.of(table, "list"), roles={"source": COLUMNS}).noted(
        "Each column is a group, and its cells name the members.",
        Doubt("ends", "", ({"source": ROWS},), {"source": COLUMNS}),
    )
    return replace(list_edges(Sample(long), [], fixed), account=account)
