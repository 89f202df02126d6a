"""What the formats with separate nodes and edges have in common."""

from collections.abc import Collection, Mapping, Sized
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from zicore.errors import ReadError
from zicore.network import as_name
from zicore.readers import limits
from zicore.readers.columns import text_column
from zicore.readers.edges import Edges
from zicore.readers.graphs import graph_edges
from zicore.readers.nodes import with_nodes
from zicore.readers.options import ReadOptions
from zicore.readers.table import Table
from zicore.readers.wording import quoted

_DIRECTION = {True: "directed", False: "undirected", None: ""}


@dataclass
class Graph:
    """Collects nodes and edges, whose attributes become the columns of a table."""

    row_word: str = "edge"
    labelled: bool = True
    """Whether a node's label, and not its id, is its name."""
    nodes: dict[str, Mapping[str, str]] = field(default_factory=dict)
    second: set[str] | None = None
    """The nodes of the second side, where the format declares two."""
    notes: set[str] = field(default_factory=set)
    _rows: list[tuple[int, str, str, str]] = field(default_factory=list)
    _values: list[Mapping[str, str]] = field(default_factory=list)

    def add_node(self, node: str | None, attributes: Mapping[str, str]) -> None:
        if node is None:
            raise ReadError(f"Node {len(self.nodes) + 1} has no id. Give each node one.")
        if self.nodes.setdefault(node, attributes) != attributes:
            raise ReadError(f"Two nodes have the id {quoted(node)}. Give each an id of its own.")
        _check_values(self.nodes, attributes)

    def add_edge(
        self,
        source: str | None,
        target: str | None,
        directed: bool | None,
        attributes: Mapping[str, str],
        number: int | None = None,
    ) -> None:
        number = number or len(self._rows) + 1
        if source is None or target is None:
            raise ReadError(
                f"In {self.row_word} {number}, an end is missing. Give it a source and a target."
            )
        self._rows.append((number, source, target, _DIRECTION[directed]))
        self._values.append(attributes)
        _check_values(self._values, attributes)

    def edges(self, options: ReadOptions) -> Edges:
        if not self._rows:
            raise ReadError("The network has no edge. At least one pair needs to interact.")
        numbers, *own = zip(*self._rows, strict=True)
        others = columns_of(self._values)
        columns = list(map(text_column, [*own, *others.values()]))
        titles = ("source", "target", "direction", *others)
        table = Table(columns, np.array(numbers), titles, row_word=self.row_word)
        edges = graph_edges(table.noted(*sorted(self.notes)), self.nodes, options)
        if self.second is not None:
            edges = replace(edges, second=np.array([name in self.second for name in edges.names]))
        return with_nodes(edges, self.node_frame(), options, self.labelled)

    def node_frame(self) -> pd.DataFrame:
        return pd.DataFrame(columns_of(self.nodes.values()), list(self.nodes), dtype=object)


def columns_of(rows: Collection[Mapping[str, str]]) -> dict[str, list[str]]:
    """Each attribute's values, which are empty where a row lacks it."""
    titles = {title: None for row in rows for title in row}
    _check_values(rows, titles)
    return {title: [row.get(title, "") for row in rows] for title in titles}


def _check_values(rows: Sized, attributes: Sized) -> None:
    limits.check_limit(len(attributes), limits.MAX_ATTRIBUTES, "attributes")
    limits.check_limit(len(rows) * len(attributes), limits.MAX_VALUES, "attribute values")


def as_text(value: Any) -> str:
    """A value that a parser has given a type."""
    if isinstance(value, list):  # NetworkX writes a tuple as a list.
        return "(" + ", ".join(as_text(v) for v in value if not isinstance(v, list | dict)) + ")"
    # An escape can stand for half of a character, which UTF-8 cannot hold.
    return "" if value is None else as_name(value).encode(errors="replace").decode()


def plain_values(item: Mapping[str, Any], *without: str | None) -> dict[str, str]:
    """The values that are not nested, as text."""
    return {
        as_text(key): as_text(value)
        for key, value in item.items()
        if key not in without and not isinstance(value, dict | list)
    }
