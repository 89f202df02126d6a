"""A second file with values for the pairs of a network, as a list or as a matrix."""

from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pandas as pd
import pyarrow as pa

from zicore.errors import ReadError
from zicore.network import Network
from zicore.readers import vocabulary
from zicore.readers.columns import among, encode
from zicore.readers.files import file_table
from zicore.readers.node_table import bare_names, respelt
from zicore.readers.opening import File, contents
from zicore.readers.options import ReadOptions
from zicore.readers.pair_values import pair_frame, values_of
from zicore.readers.spreadsheet_text import restore
from zicore.readers.table import Table
from zicore.readers.tables.grid import label_key
from zicore.readers.tables.header import with_titles
from zicore.readers.times import is_value
from zicore.readers.wording import listed

_GUESSED = ReadOptions()
_TOP_ROWS = 12


def read_pair_table(file: File, network: Network) -> pd.DataFrame:
    """Read values for the pairs of `network`, in the form that `with_pair_table` takes.

    Parameters
    ----------
    file : path, bytes or open file
        A list with two columns of the nodes' names and any others of values. Or a matrix with the
        names on its rows and columns, whose values take the file's name as their title.
    network : Network
        Its names tell a list from a matrix, and the ends from the values.

    Examples
    --------
    >>> net = Network.from_matrix([[0, 3], [3, 0]], ["ash", "elm"])
    >>> read_pair_table(b"km;from;to\\n1,5;ash;elm", net)
      source target   km
    0    ash    elm  1.5
    """
    data, name, _ = contents(file)
    return pair_table(name, data, network)


def with_pair_file(network: Network, name: str, data: bytes) -> Network:
    try:
        return network.with_pair_table(pair_table(name, data, network))
    except ReadError as error:
        raise ReadError(f"The table of pairs cannot be used. {error}") from error


def pair_table(name: str, data: bytes, network: Network) -> pd.DataFrame:
    table = file_table(data, _GUESSED).with_title_row()
    if not len(table):
        raise ReadError("It has no rows. Give two nodes and their values in each row.")
    names = sum(bare_names(network).values(), list(network.names))
    spelling = {label_key(name): name for name in names} | {name: name for name in names}
    # A matrix has a row of names, none of them twice, above a column of names.
    for top, header in enumerate(table.head(_TOP_ROWS)):
        nodes = [spelling.get(cell) or spelling.get(label_key(cell)) for cell in header]
        if nodes[0] and not header[-1]:  # R leaves out the corner.
            nodes = [None, *nodes[:-1]]
        across = {node: place for place, node in enumerate(nodes) if node and place}
        if sum(map(bool, nodes[1:])) == len(across) > max(len(nodes) - 1, 2) / 2:
            if nodes[0] in across:
                continue
            body = table.below(top + 1)
            down = respelt(body.columns[0].to_pylist(), names)
            if len(set(down) & set(names)) <= len(down) * 3 / 4:
                break  # A list, in which this row is a pair.
            # As one column, all cells are read by one rule.
            cells = pa.chunked_array(c for at in across.values() for c in body.columns[at].chunks)
            title = PurePath(name).name.partition(".")[0] if name != "network" else "value"
            values = {title: values_of(cells, table, _GUESSED)}
            target, source = np.divmod(np.arange(len(cells)), len(down))
            return pair_frame([*down, *across], source, len(down) + target, values)
    return _as_list(with_titles(table, _GUESSED), names)


def _as_list(table: Table, names: list[str]) -> pd.DataFrame:
    shares = [among(column, names).sum() for column in table.columns]
    able = [place for place, share in enumerate(shares) if share > max(shares) / 2]
    if len(able) < 2:
        raise ReadError(
            f"No two of its columns, {listed(table.labels, 6)}, hold names of nodes such as "
            f"{listed(names[:2])}. Name the nodes alike in both files."
        )
    first = table.head(1)[0]
    if not table.titles and not any(cell in names or is_value(cell) for cell in first):
        table = replace(table.below(1), titles=tuple(first))
    titled = (pair[:2] for pair in vocabulary.end_pairs(table.titles))
    ends = next((pair for pair in titled if set(pair) <= set(able)), able[:2])
    values = {
        table.labels[place]: values_of(column, table, _GUESSED)
        for place, column in enumerate(table.columns)
        if place not in ends
    }
    if not values:
        raise ReadError("It has only the two columns of names. Add a column for each value.")
    codes, own = encode(*(table.columns[end] for end in ends))
    own = respelt(list(map(restore, own)) if table.separator else own, names)
    return pair_frame(own, codes[: len(table)], codes[len(table) :], values)
