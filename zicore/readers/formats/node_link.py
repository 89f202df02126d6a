"""JSON: nodes and links as NetworkX, D3, Cytoscape, Graphology and vis write them, or rows."""

import json
import re
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from zicore.errors import ReadError
from zicore.readers.causes import parsing
from zicore.readers.columns import text_column
from zicore.readers.edges import Edges
from zicore.readers.formats.graph import Graph, as_text, columns_of, plain_values
from zicore.readers.options import ReadOptions
from zicore.readers.sheets import by_name, pick
from zicore.readers.table import Table, table_of
from zicore.readers.tables.layouts import table_edges

Item: TypeAlias = dict[str, Any]

_WRAPPERS = ("data", "attributes", "metadata", "properties")
_GRAPH_KEYS = {"nodes", "links", "edges", "elements", "graph"}
_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"))
_JSON_LINES = re.compile(r"\s*[{\[].*[}\]][ \t\r]*\n\s*[{\[]")


def read_json(data: bytes, options: ReadOptions) -> Edges:
    text = data.decode()
    if _JSON_LINES.match(text):
        text = "[" + ",\n".join(filter(str.strip, text.split("\n"))) + "]"
    with parsing("JSON"):
        document = json.loads(text)
    match document:
        case {"graphs": list(graphs)}:
            parts = (
                (as_text(g.get("id") or g.get("label")), partial(_graph_edges, {"graph": g}))
                for g in map(_flat, graphs)
            )
            return pick(by_name(parts, "graph"), options)
        case dict() if not _GRAPH_KEYS.isdisjoint(map(str.lower, document)):
            return _graph_edges(document, options)
        case [{"data": dict()}, *_]:
            return _graph_edges({"elements": document}, options)
        case list() if all(isinstance(row, list) for row in document):
            rows = (list(map(as_text, row)) for row in document)
            return table_edges(table_of(enumerate(rows, 1)).without_blanks(), options)
    records = [plain_values(_cells(_flat(row))) for row in _records(document)]
    cells = columns_of(records)
    columns = list(map(text_column, cells.values()))
    return table_edges(Table(columns, np.arange(len(records)) + 1, tuple(cells)), options)


def _records(document: Any) -> list[Any]:
    """The rows of a frame that pandas wrote as records, split, as a table or by columns."""
    match document:
        case {"columns": list(titles), "data": list(rows)}:
            return [dict(zip(map(as_text, titles), _list(row), strict=False)) for row in rows]
        case {"data": list(rows)} | list(rows) if all(isinstance(row, dict) for row in rows):
            return rows
        case dict() if len(document) > 1:
            columns = {
                title: column if isinstance(column, dict) else dict(enumerate(_list(column)))
                for title, column in document.items()
            }
            index = next(iter(columns.values())).keys()
            if index and all(column.keys() == index for column in columns.values()):
                return [{"": row} | {t: c[row] for t, c in columns.items()} for row in index]
    raise ReadError(
        "The JSON holds neither rows nor a list of 'links' or 'edges'. Export it in node-link form."
    )


def _list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _flat(item: Any) -> Item:
    """An object with the values of its wrappers. Any other value is an id."""
    if not isinstance(item, dict):
        return {"id": item}
    inner = [item[key] for key in _WRAPPERS if isinstance(item.get(key), dict)]
    return {key: value for part in (*inner, item) for key, value in part.items()}


def _cells(row: Item, prefix: str = "", depth: int = 3) -> Item:
    """An inner object gives columns such as "user.name". A list stays JSON, to be split later."""
    cells = {}
    for key, value in row.items():
        if not isinstance(value, dict):
            cells[f"{prefix}{key}"] = json.dumps(value) if isinstance(value, list) else value
        elif depth and (prefix or key not in _WRAPPERS):
            cells |= _cells(value, f"{prefix}{key}.", depth - 1)
    return cells


def _graph_edges(document: Item, options: ReadOptions) -> Edges:
    match document:
        case {"graph": {"edges": _} | {"links": _} as inner} if "nodes" not in document:
            document = {"directed": True} | inner  # The JSON Graph Format is directed by default.
    declared = None
    match document:
        case {"directed": int(flag)}:
            declared = bool(flag)
        case {"options": {"type": str(kind)}}:
            declared = kind != "undirected"
    nodes, links = _nodes_and_links(document, declared)
    # Cytoscape's desktop program numbers the nodes, and keeps their names beside the numbers.
    numbered = "elements" in document and all(as_text(n.get("id")).isdecimal() for n in nodes)
    graph = Graph(row_word="link", labelled=numbered)
    keys = (key for key in ("id", "key", "name", "label") if all(key in node for node in nodes))
    key = next(keys, None)
    ids = [as_text(node[key] if key else place) for place, node in enumerate(nodes)]
    ends = [end for link in links for end in _ends(link, key)]
    are_positions = all(type(end) is int and 0 <= end < len(ids) for end in ends)
    if are_positions and not (key in ("id", "key") and set(map(str, ends)) <= set(ids)):
        graph.notes.add("The links refer to the nodes by their position in the list.")
        if len(set(ids)) < len(ids):
            key, ids = None, list(map(str, range(len(ids))))
        ends = [ids[end] for end in ends]
    for name, node in zip(ids, nodes, strict=True):
        graph.add_node(name, plain_values(node, key, "index"))
    ends = [None if end is None else as_text(end) for end in ends]
    for link, source, target in zip(links, ends[::2], ends[1::2], strict=True):
        own = False if link.get("undirected") is True else link.get("directed")
        values = plain_values(link, "directed", "undirected")
        graph.add_edge(source, target, own if isinstance(own, bool) else declared, values)
    return graph.edges(options)


def _nodes_and_links(document: Item, directed: bool | None) -> tuple[list[Item], list[Item]]:
    holder = document.get("elements", document)
    if isinstance(holder, list):
        items = list(map(_flat, holder))
        return [i for i in items if "source" not in i], [i for i in items if "source" in i]
    holder = {key.lower(): value for key, value in _flat(holder).items()}
    nodes = holder.get("nodes") or holder.get("vertices")
    if isinstance(nodes, dict):
        nodes = [_flat(values) | {"id": name} for name, values in nodes.items()]
    nodes = list(map(_flat, _list(nodes)))
    links, done = _list(holder.get("links") or holder.get("edges")), set()
    # NetworkX's adjacency form lists an undirected link at both its ends.
    for node, neighbours in zip(nodes, _list(holder.get("adjacency")), strict=False):
        for link in map(_flat, _list(neighbours)):
            ends = {"source": node.get("id"), "target": link.pop("id", None)}
            if directed is not False or as_text(ends["target"]) not in done:
                links.append(link | ends)
        done.add(as_text(node.get("id")))
    if not links:
        raise ReadError(
            "The JSON has no list of 'links' or 'edges' beside its 'nodes', and so no edge. "
            "Export it in node-link form."
        )
    return nodes, list(map(_link, links))


def _link(link: Any) -> Item:
    match link:
        case [source, target, dict(values), *_]:
            return values | {"source": source, "target": target}
        case list():
            return dict(zip(("source", "target", "weight"), link, strict=False))
    return _flat(link)


def _ends(link: Item, key: str | None) -> list[Any]:
    """Takes the two ends out of `link`. D3 replaces them by the nodes themselves."""
    spelt = {title.lower(): title for title in link}
    for titles in _END_KEYS:
        if all(title in spelt for title in titles):
            ends = [link.pop(spelt[title]) for title in titles]
            return [end.get(key or "index") if isinstance(end, dict) else end for end in ends]
    return [None, None]
