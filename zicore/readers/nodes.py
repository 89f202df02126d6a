"""Names the nodes of a file that gives them ids, and perhaps labels, sides and other attributes."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from zicore._types import Bools
from zicore.errors import ReadError
from zicore.readers.edges import Edges
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Refusal
from zicore.readers.wording import quoted

_LABEL_TITLES = ("label", "name")
# How NetworkX and igraph mark the first and the second side.
_MARKS = {
    "bipartite": (("0", "1"), ("0.0", "1.0"), ("false", "true")),
    "type": (("false", "true"), ("0", "1"), ("0.0", "1.0")),
}
_SIDE_TITLES = ("side", "mode", "type", "kind", "bipartite", "node_type", "nodetype")


def with_nodes(
    edges: Edges, nodes: pd.DataFrame, options: ReadOptions, labelled: bool = True
) -> Edges:
    """`nodes` holds text by id, and `labelled` says whether labels are the usual names."""
    nodes = nodes.reindex(edges.names).fillna("")
    if edges.second is None and options.two_mode is not False:
        edges, nodes = _with_sides(edges, nodes, options)
    titles = [t for wanted in _LABEL_TITLES for t in nodes.columns if t.lower() == wanted]
    chosen = options.names
    if chosen == "label" and not titles:
        raise ReadError("The nodes have no labels. Set names to 'id'.")
    if not (chosen == "label" or (chosen is None and labelled)):
        repeats = [title for title in titles if nodes[title].tolist() == edges.names]
        titles, nodes = [], nodes.drop(columns=repeats)
    sides = np.zeros(len(nodes), bool) if edges.second is None else edges.second
    for title in titles:
        labels = [label or node for node, label in zip(edges.names, nodes[title], strict=True)]
        again = pd.MultiIndex.from_arrays([labels, sides]).duplicated()
        if not again.any():
            if labels != edges.names:
                edges = edges.noted(
                    f"Nodes are named by {quoted(title)}. To use their ids, set names to 'id'."
                )
            index = pd.Index(labels, dtype=object)
            return replace(
                edges, names=labels, attributes=nodes.drop(columns=title).set_axis(index)
            )
        twice = f"Several nodes have the {title} {quoted(labels[int(again.argmax())])}"
        if chosen == "label":
            raise Refusal(f"{twice}. Set names to 'id'.", {"names": "id"})
        edges = edges.noted(f"{twice}, so it is not used as their name.")
    return replace(edges, attributes=nodes)


def _with_sides(
    edges: Edges, nodes: pd.DataFrame, options: ReadOptions
) -> tuple[Edges, pd.DataFrame]:
    """Two-mode if an attribute marks two kinds of node and no edge lies within a kind."""
    linked = slice(None) if edges.weight is None else edges.weight != 0
    source, target = edges.source[linked], edges.target[linked]
    second, titles, marking = None, edges.side_titles, []
    named = [title for title in nodes.columns if title.lower() in _SIDE_TITLES]
    for title in sorted(named, key=lambda title: title.lower() != "bipartite"):
        values = nodes[title].to_numpy(object)
        kinds = sorted(set(values))
        if len(kinds) != 2 or "" in kinds or (values[source] == values[target]).any():
            continue
        if tuple(kind.lower() for kind in kinds) in _MARKS.get(title.lower(), ()):
            second = values == kinds[1] if second is None else second
            marking.append(title)
        elif second is not None or len(source) >= 8 or options.two_mode:
            second = values != values[source[0]] if second is None else second
            titles = values[~second][0], values[second][0]
            marking += [title] if title == "side" else []
    if second is None and (options.two_mode or options.project is not None):
        second = _two_colours(edges)
    return replace(edges, second=second, side_titles=titles), nodes.drop(columns=marking)


def _two_colours(edges: Edges) -> Bools:
    """The sides that the edges imply, with the first source of each component on the first."""
    size = len(edges.names)
    # Each node has a copy for either side. Edges that close an odd cycle join the two copies.
    ends = (
        np.concatenate([edges.source, edges.target]),
        np.concatenate([edges.target, edges.source]) + size,
    )
    copies = sparse.csr_array((np.ones(len(ends[0])), ends), shape=(2 * size, 2 * size))
    component = connected_components(copies, directed=False)[1]
    if (odd := component[:size] == component[size:]).any():
        raise ReadError(
            f"The edges around {quoted(edges.names[int(odd.argmax())])} do not divide the nodes "
            "into two sides. Read the file as one-mode."
        )
    first_seen = np.full(2 * size, len(edges.source))
    np.minimum.at(first_seen, component[edges.source], np.arange(len(edges.source)))
    return np.asarray(first_seen[component[size:]] < first_seen[component[:size]])
