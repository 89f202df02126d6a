"""GraphML.

networkx is not used. It refuses edges of both kinds, and drops without a word the graphs within
nodes, and parallel edges that share an id.
"""

import re
from collections import defaultdict
from xml.etree.ElementTree import Element

from zicore.errors import ReadError
from zicore.readers.edges import Edges
from zicore.readers.formats.graph import Graph
from zicore.readers.formats.xml_stream import elements
from zicore.readers.options import ReadOptions
from zicore.readers.sheets import by_name, pick

_SERIAL = re.compile(r"(?:n\d+::)*n?\d+")


def read_graphml(data: bytes, options: ReadOptions) -> Edges:
    titles: dict[str | None, str] = {}
    defaults: dict[str, dict[str, str]] = defaultdict(dict)
    graphs: dict[Element, Graph] = defaultdict(Graph)
    for element, ancestors in elements(data, {"key", "node", "edge", "hyperedge"}):
        if element.tag == "key":
            title = titles[element.get("id")] = element.get("attr.name") or element.get("id", "")
            if default := element.findtext("default"):
                defaults[element.get("for", "all")][title] = default.strip()
        elif element.tag == "hyperedge":
            raise ReadError("The file has hyperedges. Turn each into edges between two nodes.")
        elif ancestors[-1].tag == "graph":
            outer, *inner = (ancestor for ancestor in ancestors if ancestor.tag == "graph")
            graph = graphs[outer]
            values = defaults["all"] | defaults[element.tag] | _values(element, titles)
            if inner:
                graph.notes.add("The nodes of nested graphs are read as part of the outer one.")
            if element.tag == "node":
                graph.add_node(element.get("id"), values)
                continue
            kind = element.get("directed") or ancestors[-1].get("edgedefault")
            directed = kind.lower() in ("directed", "true", "1") if kind else None
            graph.add_edge(element.get("source"), element.get("target"), directed, values)
    for graph in graphs.values():
        # NetworkX makes the name the id, and zicore gives it twice. igraph, yEd and Gephi number
        # their nodes.
        twice = all(values.get("name") == node for node, values in graph.nodes.items())
        graph.labelled = not twice and all(map(_SERIAL.fullmatch, graph.nodes))
    return pick(by_name(((e.get("id", ""), g.edges) for e, g in graphs.items()), "graph"), options)


def _values(element: Element, titles: dict[str | None, str]) -> dict[str, str]:
    values = {title: text for title, text in element.items() if title == "weight"}
    for data in element.iterfind("data"):
        key, text = data.get("key", ""), data.text or ""
        title = titles.get(key, key)
        # yEd keeps the label among the drawing instructions.
        if label := data.findtext(".//NodeLabel", "").strip():
            values.setdefault("label", label)
        elif text.strip():
            values[title] = text if title in ("name", "label") else text.strip()
    return values
