"""GML, the Graph Modelling Language."""

import re

from zicore.readers.causes import parsing
from zicore.readers.edges import Edges
from zicore.readers.formats.graph import Graph, as_text, plain_values
from zicore.readers.options import ReadOptions

_START = re.compile(r'"[^"]*"|#.*|(\bgraph\s*\[)')
_BARE_EXPONENT = re.compile(r"(\s[-+]?\d+)(?=[eE][-+]\d+[\s\]])")


def read_gml(data: bytes, options: ReadOptions) -> Edges:
    import networkx  # Slow to import, and seldom needed.

    # networkx refuses a repeated pair unless the file announces it, and takes 1e+05 for 1.
    text = _START.sub(lambda m: m[0] + " multigraph 1 " * bool(m[1]), data.decode())
    with parsing("GML"):
        parsed = networkx.parse_gml(_BARE_EXPONENT.sub(r"\1.0", text), label=None)
    graph = Graph()
    for node, values in parsed.nodes(data=True):
        graph.add_node(as_text(node), plain_values(values))
    for source, target, values in parsed.edges(data=True):
        directed = values.pop("directed", parsed.is_directed())  # Gephi states it by edge.
        graph.add_edge(as_text(source), as_text(target), bool(directed), plain_values(values))
    return graph.edges(options)
