"""Tables with a node in each row: attributes, and blocks."""

from dataclasses import replace
from unicodedata import normalize

import pandas as pd

from zicore._words import counted
from zicore.errors import ReadError
from zicore.network import Network
from zicore.network.pair_table import bad_cells
from zicore.readers.pair_values import plain_numbers
from zicore.readers.spreadsheet_text import restore
from zicore.readers.table import Table
from zicore.readers.text.numbers import is_number
from zicore.readers.vocabulary import names_node, words
from zicore.readers.wording import listed, quoted

_BLOCK_TITLES = {"block", "group", "community", "cluster", "class", "module", "partition"}


def node_frame(table: Table, names: list[str]) -> pd.DataFrame:
    """The rows of `table`, by the column that holds most of `names`."""
    columns = [respelt(column, names) for column in _columns(table)]
    matches = [len(set(names).intersection(column)) for column in columns]
    if not any(matches):
        raise ReadError(
            f"It names none of the nodes, such as {listed(names[:3])}. "
            "Give a table with the nodes' names in one column."
        )
    key = matches.index(max(matches))
    corner = columns[key][0]
    # The first row may also be a node without edges, which has values like those below it.
    like_a_node = is_number(corner) or any(column[0] in column[1:] for column in columns)
    if corner not in names and (names_node(corner) or not corner or not like_a_node):
        titles = [column.pop(0) for column in columns]
    else:
        titles = "".join(table.comments[-1:]).lstrip("#% ").split(table.separator)
    if len(titles) == len(columns):
        table = replace(table, titles=tuple(map(str.strip, titles)))
    cells = {
        title: column if place == key else plain_numbers(column, table.separator)
        for place, (title, column) in enumerate(zip(table.labels, columns, strict=True))
    }
    return _by_node(pd.DataFrame(cells, dtype=object), table.labels[key])


def respelt(cells: list[str], names: list[str]) -> list[str]:
    """With names stored as they are in `names`. An accent may be in its letter or follow it."""
    spelling = {normalize("NFC", name): name for name in names} | {name: name for name in names}
    return [spelling.get(cell) or spelling.get(normalize("NFC", cell), cell) for cell in cells]


def bare_names(network: Network) -> dict[str, list[str]]:
    """Each side's names by its title, without the title that they take if the sides share them."""
    return {
        side.title: [name.removeprefix(f"{side.title} ") for name in side]
        for side in network.sides or ()
    }


def node_attributes(table: Table, network: Network) -> tuple[pd.DataFrame, str]:
    """The attributes of the network's nodes, and a note on them."""
    names, sides = list(network.names), bare_names(network)
    frame = node_frame(table, sum(sides.values(), names))
    key = str(frame.index.name)
    if not frame.index.isin(names).any():
        meant = [title for title in sides if {*words(title)} & {*words(key)} - {"id", "name"}]
        if len(meant) != 1:
            meant = [title for title in sides if frame.index.isin(sides[title]).all()]
        if len(meant) != 1:
            raise ReadError(
                f"Both sides have its names. Title its column of names with one of "
                f"{listed(sides)}, or write them as {quoted(names[0])}."
            )
        frame = frame.add_prefix(f"{meant[0]} ", axis=0)
    if frame.columns.empty:
        raise ReadError("It has only one column. Add a column for each attribute.")
    known = frame[frame.index.isin(names)]
    text = f"Took the attributes {listed(frame.columns)} by {quoted(key)}."
    if strangers := len(frame) - len(known):
        text += f" Left out {counted(strangers, 'name')} that the network lacks."
    if lacking := len(names) - len(known):
        text += f" No attributes are given for {counted(lacking, 'node')}."
    for title, column in known.items():
        for node, cell in column[bad_cells(column)][:1].items():
            text += f" {title!r} holds numbers, but {node!r} has the text {quoted(cell)}."
    return known, text


def node_blocks(table: Table) -> dict[str, str]:
    columns = _columns(table)
    if len(columns) < 2:
        raise ReadError("The blocks need two columns. Give a node and its block in each row.")
    first = [column[0] for column in columns]
    titles = [" ".join(words(cell)) for cell in first]
    named = [place for place, title in enumerate(titles) if _BLOCK_TITLES & {*title.split()}]
    nodes = [place for place, cell in enumerate(first) if names_node(cell)]
    over_numbers = any(len(c) > 1 and all(map(is_number, c[1:])) for c in columns)
    over_numbers &= not first[0] or not any(map(is_number, first))
    # In "ash,group" the word is a block's name if other rows have it too.
    titled = any(titles[p] in _BLOCK_TITLES and first[p] not in columns[p][1:] for p in named)
    has_header = bool(nodes) or over_numbers or titled
    key = nodes[0] if nodes else int(not first[0] and len(first) > 2)
    others = [place for place in range(len(first)) if place != key]
    able = [p for p in others if titles[p] == "block"] or [p for p in others if p in named]
    able = able or [place for place in others if first[place]] or others
    if len(able) > 1 or (len(first) > 2 and not has_header):
        raise ReadError(
            f"The blocks may be in any of {listed(first)}. Title two columns 'node' and 'block'."
        )
    rows = pd.DataFrame({"node": columns[key], "block": columns[able[0]]})[int(has_header) :]
    blocks = _by_node(rows, "node")["block"]
    if blocks.empty:
        raise ReadError("The blocks have no rows. Give a node and its block in each row.")
    for node in blocks.index[blocks == ""]:
        raise ReadError(f"The node {quoted(node)} has no block. Fill it in.")
    return dict(zip(blocks.index, blocks, strict=True))


def _columns(table: Table) -> list[list[str]]:
    """With the titles of the columns on top, and without a title above the table."""
    table = table.with_title_row() if table.titles else table.below(table.lone_cells_above)
    plain = restore if table.separator else str
    return [list(map(plain, column.to_pylist())) for column in table.columns if len(table)]


def _by_node(rows: pd.DataFrame, key: str) -> pd.DataFrame:
    frame = rows[rows[key] != ""].drop_duplicates().set_index(key)
    for node in frame.index[frame.index.duplicated()]:
        raise ReadError(
            f"The node {quoted(node)} is listed twice with different values. "
            "Keep one row for each node."
        )
    return frame
