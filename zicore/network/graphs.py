"""To and from the graphs of networkx and igraph."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from zicore.errors import ReadError, ZicoreError
from zicore.network.frames import not_a, numbers_of
from zicore.network.names import as_name
from zicore.network.sides import PLAIN_TITLES, two_mode_names
from zicore.network.stored import StoredNetwork

Columns = Mapping[str, Sequence[Any]]


def as_networkx(network: StoredNetwork) -> Any:
    try:
        import networkx
    except ImportError:
        raise ZicoreError("This needs networkx. Install it with pip install networkx.") from None
    names, space = network.names, network.space
    columns: Columns = network.node_columns
    graph = networkx.DiGraph() if space.directed else networkx.Graph()
    if space.two_mode:
        graph.graph["sides"] = list(network.side_titles)
        columns = _beside({"bipartite": (space.second * 1).tolist()}, columns)
    graph.add_nodes_from(
        (name, {title: values[node] for title, values in columns.items() if values[node] != ""})
        for node, name in enumerate(names)
    )
    rows = np.array(network.linked).T.tolist()
    graph.add_weighted_edges_from((names[one], names[other], count) for one, other, count in rows)
    return graph


def as_igraph(network: StoredNetwork) -> Any:
    import igraph

    space, links, columns = network.space, network.linked, network.node_columns
    own: dict[str, Sequence[Any]] = {"name": network.names}
    if space.two_mode:
        own["type"] = space.second.tolist()
    return igraph.Graph(
        network.nodes,
        np.transpose(links[:2]).tolist(),
        space.directed,
        graph_attrs={"sides": list(network.side_titles)} if space.two_mode else {},
        vertex_attrs={title: list(values) for title, values in _beside(own, columns).items()},
        edge_attrs={"weight": links.count.tolist()},
    )


def _beside(own: Columns, attributes: Columns) -> Columns:
    """The library's own attributes keep their names, and a user's of the same name gives way."""
    return {**own} | {
        f"{title} (attribute)" if title in own else title: values
        for title, values in attributes.items()
    }


def igraph_rows(graph: Any, count: str, two_mode: bool | None) -> dict[str, Any]:
    if not hasattr(graph, "get_edgelist"):
        raise not_a("graph of igraph's", graph)
    columns = {title: graph.vs[title] for title in graph.vs.attributes()}
    labels = columns.pop("name", range(graph.vcount()))
    edges = [(*edge.tuple, edge.attributes().get(count)) for edge in graph.es]
    titles = graph["sides"] if "sides" in graph.attributes() else None
    return _graph_rows(labels, columns, edges, graph.is_directed(), two_mode, "type", titles)


def networkx_rows(graph: Any, count: str, two_mode: bool | None) -> dict[str, Any]:
    if not hasattr(graph, "is_multigraph"):
        raise not_a("graph of networkx's", graph)
    place = {node: position for position, node in enumerate(graph)}
    edges = [(place[one], place[other], weight) for one, other, weight in graph.edges(data=count)]
    columns, titles = list(graph.nodes.values()), graph.graph.get("sides")
    return _graph_rows(place, columns, edges, graph.is_directed(), two_mode, "bipartite", titles)


def _graph_rows(
    labels: Iterable[Any],
    attributes: Any,
    edges: Any,
    directed: bool,
    two_mode: bool | None,
    mark: str,
    titles: Any,
) -> dict[str, Any]:
    """The arguments of `build_network`. The node attribute `mark` may hold two sides."""
    names, table = [as_name(label) for label in labels], pd.DataFrame(attributes)
    source, target = np.array([edge[:2] for edge in edges], int).reshape(-1, 2).T
    count = numbers_of(pd.Series([1 if weight is None else weight for *_, weight in edges]))
    rows = {"source": source, "target": target, "count": count, "directed": directed}
    marks = table.get(mark, pd.Series([None]))
    side, kinds = pd.factorize(marks.map(as_name, na_action="ignore"), sort=True)
    marked = len(kinds) == 2 and side.min() == 0
    if two_mode is None:
        two_mode = marked and bool((side[source] != side[target]).all())
    if two_mode:
        if not marked:
            raise ReadError(
                "The graph does not say which node is on which side. Give every node the "
                f"attribute {mark!r}, with one of two values."
            )
        if not (isinstance(titles, list | tuple) and len(titles) == 2):
            titles = PLAIN_TITLES if {*kinds} <= {"0", "1", "2", "False", "True"} else tuple(kinds)
        names, table = two_mode_names(names, side == 1, titles), table.drop(columns=mark)
        rows |= {"second": side == 1, "side_titles": titles}
    return rows | {"names": names, "attributes": table.reindex(range(len(names))).set_axis(names)}
