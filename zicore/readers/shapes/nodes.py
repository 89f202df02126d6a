"""Names the nodes of a file that gives them ids, and perhaps labels and other attributes."""

from dataclasses import replace

import pandas as pd

from zicore.errors import ReadError
from zicore.readers.edges import Edges, two_mode
from zicore.readers.findings import Findings, quoted

_LABEL_TITLES = ("label", "name")
_SIDES = {"bipartite": ({"0", "1"}, {"0.0", "1.0"}), "type": ({"true", "false"},)}


def with_nodes(edges: Edges, nodes: pd.DataFrame, found: Findings, labelled: bool = True) -> Edges:
    """`nodes` holds text by id, and `labelled` says whether labels are the usual names."""
    nodes = nodes.reindex(edges.names).fillna("")
    _refuse_two_modes(edges, nodes)
    titles = [t for wanted in _LABEL_TITLES for t in nodes.columns if t.lower() == wanted]
    chosen = found.options.names
    if chosen == "label" and not titles:
        raise ReadError("The nodes have no labels. Set names to 'id'.")
    if not (chosen == "label" or (chosen is None and labelled)):
        titles = []
    for title in titles:
        labels = [label or node for node, label in zip(edges.names, nodes[title], strict=True)]
        index = pd.Index(labels, dtype=object)
        if index.is_unique:
            if labels != edges.names:
                found.note(
                    f"Nodes are named by {quoted(title)}. To use their ids, set names to 'id'."
                )
            return replace(
                edges, names=labels, attributes=nodes.drop(columns=title).set_axis(index)
            )
        twice = f"Several nodes have the {title} {quoted(index[index.duplicated()][0])}"
        if chosen == "label":
            raise ReadError(f"{twice}. Set names to 'id'.")
        found.note(f"{twice}, so it is not used as their name.")
    return replace(edges, attributes=nodes)


def _refuse_two_modes(edges: Edges, nodes: pd.DataFrame) -> None:
    """NetworkX and igraph each mark the two kinds of node with an attribute."""
    for title, spellings in _SIDES.items():
        if title in nodes and set(nodes[title].str.lower()) in spellings:
            side = nodes[title].to_numpy()
            if (side[edges.source] != side[edges.target]).all():
                raise two_mode(f"the attribute {title!r} divides its nodes into two kinds")
