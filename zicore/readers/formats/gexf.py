"""GEXF 1.0 to 1.3.

networkx is not used. It refuses edges of both kinds, and passes over time stamps.
"""

from collections import defaultdict

from zicore.errors import ReadError
from zicore.readers.edges import Edges
from zicore.readers.formats.graph import Graph
from zicore.readers.formats.xml_stream import elements
from zicore.readers.options import ReadOptions
from zicore.readers.text.numbers import as_number
from zicore.readers.wording import quoted


def read_gexf(data: bytes, options: ReadOptions) -> Edges:
    graph = Graph()
    # Both are by "node" and "edge".
    titles: dict[str, dict[str, str]] = defaultdict(dict)
    defaults: dict[str, dict[str, str]] = defaultdict(dict)
    for element, ancestors in elements(data, {"attribute", "node", "edge"}):
        if element.tag == "attribute":
            kind, key = ancestors[-1].get("class", "node"), element.get("id", "")
            title = element.get("title") or key
            title = titles[kind][key] = "weight" if f"{kind} {title}" == "edge Weight" else title
            if default := element.findtext("default"):
                defaults[kind][title] = default.strip()
            continue
        own = {name: text for name, text in element.items() if name in ("label", "weight", "kind")}
        values, weights = defaults[element.tag] | own, []
        for value in element.iterfind("attvalues/attvalue"):
            key = value.get("for") or value.get("id", "")
            title = titles[element.tag].get(key, key)
            values[title] = value.get("value", "")
            if title.lower() == "weight":
                weights.append(values[title])
        if element.tag == "node":
            graph.add_node(element.get("id"), values)
            continue
        if len(weights) > 1:
            graph.notes.add("Where an edge has a weight for each period, the weights are added.")
            total = str(sum(map(as_number, weights)))
            values["weight"] = total.replace("nan", " + ".join(weights))
        spells = element.findall("spells/spell")
        if any(spell.get("start") for spell in spells[1:]):
            graph.notes.add("An edge with several spells counts once, or as its weight says.")
        kind = element.get("type") or ancestors[:2][-1].get("defaultedgetype", "undirected")
        # A mutual edge is a tie both ways, which is what an undirected one is.
        if kind.lower() not in ("directed", "undirected", "mutual"):
            raise ReadError(f"An edge has the type {quoted(kind)}. Make it directed or undirected.")
        stamps = element.get("timestamps", "").strip("<[]> ").split(",")
        stamps = [*filter(None, stamps + [spell.get("timestamp", "") for spell in spells])]
        stamps = stamps or [element.get("timestamp") or element.get("start", "")]
        # An edge without a weight is one interaction at each of its time stamps.
        for stamp in stamps[:1] if "weight" in values else stamps:
            timed = values | {"time": stamp.strip()} if stamp else values
            ends = element.get("source"), element.get("target")
            graph.add_edge(*ends, kind.lower() == "directed", timed)
    return graph.edges(options)
