"""Nodes' names and attributes, which are always text."""

import re
import statistics
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore.errors import ReadError


def as_name(value: Any) -> str:
    """A label as text. pandas turns whole numbers into floats beside a gap; 7.0 is still "7"."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


def words_of(title: str) -> list[str]:
    """The words of a column's title in lower case, be it "Site name", "site_name" or "siteName"."""
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", title)]


def attribute_columns(
    attributes: pd.DataFrame | None, names: Sequence[str]
) -> dict[str, tuple[str, ...]]:
    """Each column as text in the order of `names`, and empty where a node has no value."""
    if not isinstance(attributes, pd.DataFrame | None):
        raise ReadError("Give the attributes as a pandas DataFrame, indexed by node name.")
    if attributes is None or not len(attributes.columns):
        return {}
    index = attributes.index.map(as_name)
    if index.has_duplicates:
        twice = index[index.duplicated()][0]
        raise ReadError(f"The attributes list node {twice!r} twice. Keep one row for each node.")
    if not index.isin(names).any():
        raise ReadError("The attributes name none of the nodes. Index them by node name.")
    table = attributes.astype(object).set_axis(index).reindex(list(names))
    return {str(title): tuple(map(as_name, column.fillna(""))) for title, column in table.items()}


def name_order(names: Sequence[str]) -> Ints:
    """The positions of `names` in order: whole numbers by value, then the rest as text."""
    keys = [
        "0" + name.zfill(20) + name if name.isdigit() and len(name) <= 20 else "1" + name
        for name in names
    ]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)


def check_names(names: Sequence[str]) -> None:
    if len(names) < 2:
        found = f"only one node, {names[0]!r}" if len(names) else "no nodes and no edge"
        raise ReadError(f"The network has {found}. It needs at least two nodes that interact.")
    if len(set(names)) < len(names):
        twice = statistics.mode(names)
        raise ReadError(f"Two nodes are named {twice!r}. Give each node a name of its own.")
