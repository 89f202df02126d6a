"""Columns of a list that describe one of its ends, and so become attributes of the nodes."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore.readers import vocabulary
from zicore.readers.columns import encode, filled
from zicore.readers.edges import Edges
from zicore.readers.table import Table
from zicore.readers.tables.profile import Profile, Sample, determines
from zicore.readers.tables.roles import Roles
from zicore.readers.wording import listed


def with_attributes(edges: Edges, table: Table, sample: Sample, roles: Roles) -> Edges:
    """`edges` has one edge for each row of `table`."""
    free = [c for c in sample.columns(roles.columns - roles.within) if c.kind != "prose"]
    of_source, of_target = (
        [c for c in free if len(c.tally) > 1 and determines(sample.rows(end.columns), c.cells)]
        for end in (roles.source, roles.target)
    )
    found: dict[str, list[str]] = {}
    used: list[Profile] = []
    # One attribute of a one-mode network stands in two columns, as from.club and to.club.
    for first in of_source if edges.second is None else ():
        for second in of_target:
            paired = first is second or (_common(first, second) and first.kind == second.kind)
            if paired and not {first, second} & set(used):
                columns = [(first, edges.source), (second, edges.target)]
                if values := _by_node(table, columns, len(edges.names)):
                    found[_common(first, second)] = values
                    used += [first, second]
    for columns_of_end, end in ((of_source, edges.source), (of_target, edges.target)):
        repeats = len(end) >= 2 * np.count_nonzero(np.bincount(end))
        for column in columns_of_end if repeats and table.titles else ():
            if column not in used and (
                values := _by_node(table, [(column, end)], len(edges.names))
            ):
                found[column.label] = values
                used.append(column)
    if not found:
        return edges
    roles_by_label = dict.fromkeys((c.label for c in used), "attribute") | {**edges.account.columns}
    edges = replace(edges, attributes=pd.DataFrame(found, edges.names, dtype=object))
    note = f"Kept {listed(found, 6)} as attributes of the nodes."
    return edges.noted(note).with_account(columns=roles_by_label)


def _common(first: Profile, second: Profile) -> str:
    """The title without the word for an end; empty if the two titles have nothing in common."""
    if not first.title and not second.title:
        return "group"
    if first is second:
        return first.label
    if first.title[:-1] == second.title[:-1]:  # Ci and Cj
        return re.sub(r"[\W_]+$", "", first.title[:-1]) or "group"
    others = vocabulary.words(second.title)
    return " ".join(word for word in vocabulary.words(first.title) if word in others)


def _by_node(table: Table, columns: list[tuple[Profile, Ints]], nodes: int) -> list[str]:
    """Each node's value, or nothing if some node has two."""
    cells = [table.columns[column.place] for column, _ in columns]
    codes, values = encode(*cells)
    known = np.concatenate(list(map(filled, cells)))
    node, codes = np.concatenate([end for _, end in columns])[known], codes[known]
    of_node = np.full(nodes, len(values))
    of_node[node] = codes
    return (
        [] if (of_node[node] != codes).any() else np.array([*values, ""], object)[of_node].tolist()
    )
