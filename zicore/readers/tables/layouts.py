"""Tells whether a table is a matrix, a list or a column for each group, and reads it as that."""

import re
from dataclasses import replace

import numpy as np

from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.account import Account, Unread, accounting
from zicore.readers.columns import among, end_to_end, text_column
from zicore.readers.edges import Edges
from zicore.readers.options import COLUMNS, ROWS, ReadOptions
from zicore.readers.remarks import Choice, Doubt, Refusal
from zicore.readers.table import Table
from zicore.readers.tables.ends import end_named
from zicore.readers.tables.filters import as_printed, chosen_rows
from zicore.readers.tables.grid import MATRIX, grid_edges, is_cell
from zicore.readers.tables.guess_ends import GUESSED, STATED, Proposal, proposals
from zicore.readers.tables.header import with_titles
from zicore.readers.tables.lists import list_edges
from zicore.readers.tables.profile import Sample, shares_names
from zicore.readers.tables.rectangles import rectangle
from zicore.readers.tables.roles import table_roles
from zicore.readers.tables.squares import aligned, bare_square, labelled_square
from zicore.readers.text.numbers import MISSING

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+[a-z]+")
_NO_ROWS = "The file has no rows, so no edge. Give a list of edges or a matrix."


def table_edges(table: Table, options: ReadOptions) -> Edges:
    table = replace(table, whole=table)
    with accounting(Account.of(table)):
        if not len(table):
            raise ReadError(_NO_ROWS)
        if kind := _KONECT.fullmatch(next(iter(table.comments), "")):
            return _konect(table, kind[1], options)
        of_a_list = options.target or options.where or options.count not in (None, ROWS)
        is_list = table.exact or options.layout == "list" or options.source in (ROWS, COLUMNS)
        if options.layout != "matrix" and (is_list or of_a_list):
            return _list(with_titles(table, options), options)
        cells = aligned(table.with_title_row())
        if not options.two_mode and options.project is None and not options.source:
            if grid := labelled_square(cells, options) or bare_square(cells, options):
                return grid_edges(grid, options)
        if options.layout != "matrix":
            return _list_or_rectangle(with_titles(table, options), cells, options)
        if (found := rectangle(cells, options)) is None:
            raise Refusal("The table has no block of counts. Unset layout.", {"layout": "list"})
        return grid_edges(found.grid, options)


def _list_or_rectangle(table: Table, cells: Table, options: ReadOptions) -> Edges:
    sample, found = Sample(as_printed(table)), list[Proposal]()
    with accounting(Account.of(table, "list")):
        found = proposals(sample) if len(table) else []
    matrix = rectangle(cells, options)
    if matrix and not (found and _outweighs(found[0], sample, matrix.sparse)):
        if matrix.sparse or matrix.named or not found:
            return grid_edges(matrix.grid, options)
    offer = Doubt("layout", rivals=(MATRIX,) if matrix else ())
    try:
        return _proposed(sample, found, options).noted(offer)
    except Unread as error:
        raise Unread(str(error), error.account, *error.remedies, *offer.rivals) from None


def _outweighs(proposal: Proposal, sample: Sample, sparse: bool) -> bool:
    """Whether these ends show a list, although the table has a block of numbers."""
    columns = [sample[place] for place in (*proposal.source.columns, *proposal.target.columns)]
    # Counts share their small values, and labels such as "sp. 1" and "sp. 2" look like ends.
    counts = sparse and any(column.kind == "whole" and "0" in column.tally for column in columns)
    counts |= all(
        len(c.tally) < 3 and c.kind == "text" and all(map(is_cell, c.tally)) for c in columns
    )
    titled = proposal.trust == STATED and vocabulary.end_pairs(sample.titles)
    return proposal.trust > GUESSED and (not counts or bool(titled))


def _list(table: Table, options: ReadOptions) -> Edges:
    if options.source == COLUMNS and COLUMNS not in table.labels:
        return _column_groups(table, options)
    if table.exact and table.title(0) == "source":
        options = replace(options, source=options.source or "1", target=options.target or "2")
    sample = Sample(as_printed(table))
    with accounting(Account.of(table, "list")):
        given = not len(table) or (options.source and options.target)
        return _proposed(sample, [] if given else proposals(sample), options)


def _proposed(sample: Sample, found: list[Proposal], options: ReadOptions) -> Edges:
    table = sample.table
    with accounting(Account.of(table, "list")):
        if not len(table):
            raise ReadError(_NO_ROWS)
        doubt = Doubt("layout")
        if not options.source and not options.target and _may_be_column_groups(sample):
            sizes = [len(column.tally) for column in sample.columns()]
            if (
                sizes != sorted(sizes, reverse=True) and len(sizes) > 2
            ):  # No row of members has a gap in it.
                return _column_groups(table, options)
            text = "The table is read by its rows, but each column may be a group."
            doubt = Doubt("layout", text, ({"source": COLUMNS},), {"layout": "list"})
        roles = table_roles(sample, options, found)
    try:
        return list_edges(sample, roles, options).noted(doubt)
    except Unread as error:
        others: list[Choice] = [
            c for guess in error.account.guesses() if guess.text for c in guess.rivals
        ]
        raise Unread(str(error), error.account, *error.remedies, *others) from None


def _may_be_column_groups(sample: Sample) -> bool:
    """Whether each column lists different names from the top down, under a title of its own."""
    columns = sample.columns()
    return (
        len(columns) > 1
        and all(c.title and c.meaning == "unknown" and c.kind == "text" for c in columns)
        and not all(re.search(r"\d", column.title) for column in columns)
        and all(all(c.cells[: len(c.tally)]) and c.tally.total() == len(c.tally) for c in columns)
        and any(shares_names(columns[0], other) for other in columns[1:])
    )


def _column_groups(table: Table, options: ReadOptions) -> Edges:
    """Makes a list of groups and members of a table that has a group in each column."""
    account = replace(Account.of(table, "list"), roles={"source": COLUMNS})
    with accounting(account):
        chosen = chosen_rows(table, options)
        places = (
            end_named(options.target, table).columns
            if options.target
            else range(len(table.columns))
        )
        members = end_to_end(chosen.columns[place] for place in places)
        groups = text_column([table.labels[place] for place in places for _ in range(len(chosen))])
        numbers = np.tile(chosen.numbers, len(places))
        long = replace(
            chosen, columns=[groups, members], numbers=numbers, titles=("group", "member")
        )
        long = long.keep(~among(members, [*MISSING, "NA"]))
        fixed = replace(
            options, source="1", target="2", where=(), two_mode=options.two_mode is not False
        )
        sample = Sample(replace(long, remarks=(), padded=True))
        edges = list_edges(sample, table_roles(sample, fixed, []), fixed)
    guess = Doubt("ends", "", ({"source": ROWS},), {"source": COLUMNS})
    note = "Each column is a group, and its cells name the members."
    return replace(edges, account=replace(account, remarks=chosen.remarks).noted(note, guess))


def _konect(table: Table, kind: str, options: ReadOptions) -> Edges:
    """KONECT's first line declares the kind of network, and its columns are fixed."""
    titles = ("source", "target", "weight", "time")[: len(table.columns)]
    options = replace(options, two_mode=kind == "bip" or bool(options.two_mode))
    edges = _list(replace(table, titles=titles, format="KONECT edge list"), options)
    return replace(edges.with_account(header=False), declared=kind == "asym")
