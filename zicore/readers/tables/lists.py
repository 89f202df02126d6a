"""Reads the rows of a list of pairs, a log of events, or a list of groups."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow.compute as pc

from zicore._types import Bools, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.network import Grouping, RowLabels, grouping_of
from zicore.network.parts import MOST_VALUES
from zicore.readers import vocabulary
from zicore.readers.account import accounting
from zicore.readers.columns import Column, among, encode, filled, text_column
from zicore.readers.edges import Edges, concatenated, sided
from zicore.readers.options import SIDE_COLUMNS, ReadOptions
from zicore.readers.pair_values import other_values
from zicore.readers.remarks import Doubt, Remark
from zicore.readers.spreadsheet_text import restore
from zicore.readers.table import Table, extent
from zicore.readers.tables import filters
from zicore.readers.tables.attributes import with_attributes
from zicore.readers.tables.ends import End, column_of, pairs_by_row
from zicore.readers.tables.guess_ends import Proposal
from zicore.readers.tables.names import tidied
from zicore.readers.tables.profile import ENOUGH_ROWS, MOST_COLUMNS, SHARED, Sample
from zicore.readers.tables.roles import Roles, table_roles
from zicore.readers.tables.values import edges_of_rows, with_directions
from zicore.readers.vocabulary import NODES, meaning
from zicore.readers.wording import listed

# Gephi's words, in the languages that it speaks.
_ONE_WAY = re.compile(r"directed|oriente|dirig(e|ida|ido)|gerichtet|orientato")
_TWO_WAY = re.compile(rf"mutual|(un|non |no |nao )({_ONE_WAY.pattern})")


def list_edges(sample: Sample, found: list[Proposal], options: ReadOptions) -> Edges:
    """`found` holds the ends that are proposed for the table."""
    roles = table_roles(sample, options, found)
    with accounting(roles.account(sample.table)):
        table = filters.interactions(sample, roles, options).noted(_slipped(sample.table, roles))
        return _edges(table, sample, roles, options).with_account(table=sample.table)


def _edges(table: Table, sample: Sample, roles: Roles, options: ReadOptions) -> Edges:
    table, rows, source, target = _pairs(table, sample, roles)
    # In a list of each node's neighbours, a node that has none is a node all the same.
    of_neighbours = (
        roles.source.is_plain
        and roles.target.columns[1:]
        and not (roles.time or roles.target.joined or options.where)
    )
    codes, names = encode(source, target)
    names = (
        list(
            dict.fromkeys([*names, *filter(None, encode(column_of(sample.table, roles.source))[1])])
        )
        if of_neighbours
        else names
    )
    names, codes, notes = tidied(names, codes, table)
    edges = edges_of_rows(table.noted(*notes), roles, names, codes, options, rows)
    own = slice(None) if rows is None else rows
    titles = _title(table, roles.source), _title(table, roles.target)
    two_mode = options.two_mode or options.project or not roles.source.columns
    if table.exact and SIDE_COLUMNS[0] in table.titles:
        first, second = (restore(table.top[0][table.find(side)]) for side in SIDE_COLUMNS)
        titles, two_mode = (first, second), True
    elif options.two_mode is None and not (two_mode or table.exact):
        edges = edges.noted(mode := _guessed_mode(edges, titles))
        two_mode = mode.settled["two_mode"]
    if two_mode:
        if roles.count_back:
            raise ReadError("A two-mode network has no direction. Set count back to 'none'.")
        plain = ("source", "target") if roles.source.columns else ("group", "member")
        edges = sided(edges, (titles[0] or plain[0], titles[1] or plain[1]))
    if rows is None and not table.exact:
        edges = with_attributes(edges, table, sample, roles)
    edges = replace(edges, groupings=_groupings(table, roles, edges, rows))
    if roles.count_back:
        back = edges_of_rows(
            table, replace(roles, count=roles.count_back), names, codes, options, rows
        )
        there = replace(edges, declared=True).noted(*back.account.remarks)
        edges = concatenated([there, replace(back, source=back.target, target=back.source)])
    elif (one_way := _type_column(table, roles)) is not None:
        edges = with_directions(edges, one_way[own])
    elif options.directed is None and not two_mode:
        # Winner and loser make a list directed. Sender and recipient only suggest that it may be.
        kinds = {pair.kind for pair in vocabulary.end_pairs(titles)}
        if "ranked" in kinds:
            edges = replace(edges, declared=True, declared_by=f"The titles {listed(titles)} say")
        elif kinds & {"acting", "mixed"}:
            edges = edges.noted(Doubt("direction", settled={"directed": False}))
    if rows is not None or table.exact or len(table.titles) <= len(roles.columns):
        return edges
    ways = 2 if roles.count_back else 1
    return replace(edges, pair_values=partial(other_values, table, roles.columns, ways, options))


def _slipped(table: Table, roles: Roles) -> Remark:
    """A separator within a name, without quotation marks, moves the cells after it to the right."""
    usual = max(extent(table.titles), int(np.median([extent(row) for row in table.top])))
    longer = [filled(column) for column in table.columns[usual : usual + 1]]
    if not table.separator or table.padded or roles.target.is_several or not np.any(longer):
        return ""
    text = (
        f"In {table.place(int(longer[0].argmax()))} there are more than {usual} cells. "
        "Put a name that holds the separator in quotation marks."
    )
    return Doubt("layout", text, settled={"separator": table.separator})


def _pairs(table: Table, sample: Sample, roles: Roles) -> tuple[Table, Ints | None, Column, Column]:
    """The rows that have both ends, the row of each pair if some have several, and the names."""
    ends, rows = (roles.source, roles.target), None
    if all(end.columns and not end.is_several for end in ends):
        # A group's name alone, without a number, is no node.
        own = [
            replace(e, columns=tuple(c for c in e.columns if c not in roles.within)) for e in ends
        ]
        whole = filled(column_of(table, own[0])) & filled(column_of(table, own[1]))
    else:
        groups = text_column([]) if roles.source.columns else _group_names(table, sample, roles)
        rows, source, target = pairs_by_row(table, *ends, groups)
        whole = np.bincount(rows, minlength=len(table)) > 0
        rows = (np.cumsum(whole) - 1)[rows]
    if not whole.any():
        raise ReadError("No row has both its ends. Set source and target to other columns.")
    if not whole.all():
        lost, first = counted(int((~whole).sum()), "row"), table.place(int(whole.argmin()))
        text = f"Left out {lost} with a missing end, first {first}."
        # In a log of behaviour, many rows have no partner. A bare list has no such reason.
        bare = len(roles.columns) == len(table.columns) == 2 and len(table) >= ENOUGH_ROWS
        unsure = (bare and whole.mean() < 2 / 3) or roles.source.half is not None
        table = table.noted(Doubt("ends", text, settled={"layout": "list"}) if unsure else text)
    table = table.keep(whole)
    if rows is None:
        source, target = (column_of(table, end) for end in ends)
    return table, rows, source, target


def _group_names(table: Table, sample: Sample, roles: Roles) -> Column:
    """Where each row is a group: a column that names every row differently, or else its number."""
    naming = [
        c for c in sample.columns(roles.columns) if c.is_unique and c.kind in ("text", "prose")
    ]
    for column in sorted(naming, key=lambda column: column.meaning != "things"):
        cells = table.columns[column.place]
        if filled(cells).all() and len(pc.unique(cells)) == len(table):
            return cells
    return text_column([f"row {number}" for number in table.numbers.tolist()])


def _title(table: Table, end: End) -> str:
    """What the titles of an end's columns have in common, as Bird1 and Bird2 have Bird."""
    title = table.title(end.columns[-1 if end.joined else 0]) if end.columns else ""
    if not end.is_several:
        return title
    title = re.sub(r"[\W\d_]+$", "", title)
    return title[:-1] if title.endswith("s") and meaning(title[:-1]) in NODES else title


def _guessed_mode(edges: Edges, titles: tuple[str, str]) -> Doubt:
    """Whether the ends are one kind of node or two, by their titles and the names they share."""
    at = [np.bincount(end, minlength=len(edges.names)) > 0 for end in (edges.source, edges.target)]
    fewer, more = sorted(int(used.sum()) for used in at)
    shared, short = (at[0] & at[1]).sum() / fewer, len(edges.source) < ENOUGH_ROWS
    numbered = all(name.isdecimal() for name in edges.names[:1000])
    kinds = set(map(meaning, titles))
    alike = vocabulary.stem(titles[0]) == vocabulary.stem(titles[1])
    if (alike and any(titles)) or vocabulary.end_pairs(titles):
        # Titles such as source and target are also used for two kinds.
        two_mode, sure = False, shared > SHARED / 3 or short or more > len(edges.source) / 2
    elif kinds <= set(NODES) and (not shared or (numbered and "things" in kinds)):
        two_mode, sure = True, not shared or len(kinds) == 2
    elif shared >= SHARED or (short and (shared or not any(titles))):
        # Two kinds that are both numbered from 1 share their numbers, but differ in size.
        two_mode, sure = False, not numbered or short or more < 3 * fewer
    else:
        two_mode, sure = (
            shared < SHARED / 10 and (any(titles) or more < len(edges.source) / 2),
            False,
        )
    why = (
        f"{shared:.0%} of the names of one end stand in the other too"
        if shared
        else "No name stands in both ends"
    )
    text = f"{why}, and they are guessed to be {'two kinds' if two_mode else 'one kind'} of node."
    rivals = ({"two_mode": not two_mode},) if not sure or two_mode else ()
    return Doubt("mode", "" if sure else text, rivals, {"two_mode": bool(two_mode)})


def _groupings(table: Table, roles: Roles, edges: Edges, rows: Ints | None) -> tuple[Grouping, ...]:
    """The unused columns that could name sites or seasons, measured on a share of the edges."""
    some = np.arange(0, len(edges.source), len(edges.source) // 100_000 + 1)
    some = some if edges.weight is None else some[edges.weight[some] > 0]
    ends, found = (edges.source[some], edges.target[some]), []
    for place, column in enumerate(
        table.columns[:MOST_COLUMNS] if table.titles and len(some) else []
    ):
        is_period = place in roles.time and vocabulary.says(table.title(place), "period")
        is_free = place not in roles.columns - roles.within or is_period
        if is_free and len(pc.unique(column[:2000])) <= MOST_VALUES:
            codes, values = encode(column.take(some if rows is None else rows[some]))
            labels = RowLabels(table.labels[place], values, codes)
            found.append(grouping_of(labels, *ends, two_mode=edges.second is not None))
    return tuple(filter(None, found))


def _type_column(table: Table, roles: Roles) -> Bools | None:
    """Gephi says in the column Type whether each edge is directed."""
    for place, title in enumerate(table.titles):
        if title.lower() in ("type", "typ", "tipo") and place not in roles.columns:
            kinds = {k: " ".join(vocabulary.words(k)) for k in encode(table.columns[place])[1]}
            one_way = [kind for kind, words in kinds.items() if _ONE_WAY.fullmatch(words)]
            if all(kind in one_way or _TWO_WAY.fullmatch(words) for kind, words in kinds.items()):
                return among(table.columns[place], one_way)
    return None
