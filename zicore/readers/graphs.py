"""The edges of a graph format, whose attributes are the columns of a table."""

from collections.abc import Collection

import numpy as np

from zicore._words import counted
from zicore.readers.account import Account, accounting
from zicore.readers.columns import among, encode, filled
from zicore.readers.edges import Edges
from zicore.readers.options import ReadOptions
from zicore.readers.table import Table
from zicore.readers.tables.ends import End
from zicore.readers.tables.filters import chosen_rows
from zicore.readers.tables.profile import Sample
from zicore.readers.tables.roles import Roles, with_values
from zicore.readers.tables.values import edges_of_rows, with_directions
from zicore.readers.wording import quoted


def graph_edges(table: Table, nodes: Collection[str], options: ReadOptions) -> Edges:
    """`table` has the columns source, target and direction, and then those of the attributes."""
    with accounting(Account.of(table, "list")):
        ends = [table.find(end) for end in (options.source or "1", options.target or "2")]
        roles = Roles(End((ends[0],)), End((ends[1],)))
        roles = with_values(Sample(table), roles, options, by_title=True)
    with accounting(roles.account(table)):
        rows = chosen_rows(table, options)
        codes, named = encode(*(rows.columns[end] for end in ends))
        names = list(dict.fromkeys([*nodes, *named]))
        if nodes and (extra := names[len(nodes) :]):
            rows = rows.noted(
                f"Added {counted(len(extra), 'node')} that only the edges name, "
                f"such as {quoted(extra[0])}."
            )
        place = {name: position for position, name in enumerate(names)}
        codes = np.array([place[name] for name in named])[codes]
        edges = edges_of_rows(rows, roles, names, codes, options, missing_is_one=True)
    if filled(rows.columns[2]).any():
        edges = with_directions(edges, among(rows.columns[2], ["directed"]))
    return edges.with_account(table=table, header=None)
