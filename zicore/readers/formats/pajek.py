"""Pajek's networks and project files."""

import html
import re
from dataclasses import dataclass, field, replace
from functools import partial

from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.edges import Edges, is_symmetric
from zicore.readers.formats.graph import Graph
from zicore.readers.options import ReadOptions
from zicore.readers.sheets import Part, by_name, pick
from zicore.readers.text.numbers import as_number
from zicore.readers.wording import quoted

_TOKEN = re.compile(r'"([^"]*)"|([^ \t]+)')
_ENTITY = re.compile(r"&#\d{1,7};")
_RELATION = re.compile(r':\s*(\d+)\s*"?([^"]*)')
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_BY_NODE = ("partition", "vector", "permutation", "cluster", "hierarchy")
# What may follow the two ends in place of a weight: how to draw the line, or when it exists.
_DRAWING = re.compile(r"[wcpslahk][12]?|ap|l[prc]|lphi|la|fos|font|\[.*", re.IGNORECASE)

Line = tuple[int, list[str]]
"""A line's number and its words."""
Section = tuple[str, str, list[Line]]
"""Its kind, the rest of its heading, and its lines."""


@dataclass
class _Network:
    name: str
    size: int
    first_side: int
    """The number of nodes on the first side, or 0 if there is only one."""
    vertices: list[Line]
    relations: dict[str, list[tuple[str, int, list[str]]]] = field(default_factory=dict)
    """By each relation's number, its lines with the kind of their section."""
    titles: dict[str, str] = field(default_factory=dict)


def read_pajek(data: bytes, options: ReadOptions) -> Edges:
    sections = _sections(data.decode())
    networks = [network for network in _networks(sections) if network.relations]
    if not networks:
        raise ReadError("The network has no edge. List some under *Edges or *Arcs.")
    announced = sum(network.size * len(network.relations) for network in networks)
    limits.check_limit(announced, limits.MAX_NODES_IN_FILE, "nodes in all networks")
    # As in Pajek itself, a partition or a vector fits any network of its size.
    by_node = by_name(
        ((title or kind, lines) for kind, title, lines in sections if kind in _BY_NODE[:2]), ""
    )
    parts: list[tuple[str, Part]] = []
    for network in networks:
        for relation in network.relations:
            title = network.titles.get(relation) or (relation and f"relation {relation}")
            name = f"{network.name} {title}" if len(networks) > 1 or not title else title
            parts.append((name.strip(), partial(_edges, network, relation, by_node)))
    return pick(by_name(parts, "network"), options)


def _sections(text: str) -> list[Section]:
    sections: list[Section] = [("description", "", [])]
    for number, line in enumerate(map(str.strip, re.split(r"\r\n|\r|\n", text)), 1):
        within, _, lines = sections[-1]
        if heading := re.match(r"\*\s*([A-Za-z]+)\s*(.*)", line):
            kind = heading[1].lower()
            if kind not in (*_LINKS, *_BY_NODE, "description", "network", "vertices"):
                raise ReadError(
                    f"Line {number} starts the unknown section {quoted(line)}. "
                    "Correct it, or save the network again as a Pajek .net file."
                )
            # A partition has a *Vertices line of its own.
            if kind != "vertices" or within not in _BY_NODE or lines:
                sections.append((kind, heading[2], []))
        elif line and not line.startswith(("%", "#")):
            lines.append((number, [a or b for a, b in _TOKEN.findall(line)]))
    return sections


def _networks(sections: list[Section]) -> list[_Network]:
    networks: list[_Network] = []
    name = ""
    for kind, title, lines in sections:
        sizes = re.match(r"(\d{1,18})(?:\s+(\d{1,18}))?", title)
        if kind == "network":
            name = title
        elif kind == "vertices" and sizes:
            size, first_side = map(int, sizes.groups("0"))
            limits.check_limit(size, limits.MAX_NODES, "nodes")
            networks.append(_Network(name, size, first_side * (first_side < size), lines))
            name = ""
        elif kind in _LINKS and networks and not name:
            _add_links(networks[-1], kind, title, lines)
        elif kind in (*_LINKS, "vertices"):
            raise ReadError("The number of nodes is missing. Give a line such as *Vertices 12.")
    return networks


def _add_links(network: _Network, kind: str, title: str, lines: list[Line]) -> None:
    """A relation's number follows the section's heading, or starts a line."""
    relation = ""
    if named := _RELATION.match(title):
        relation = named[1]
        network.titles.setdefault(relation, named[2].strip())
    elif kind == "matrix" and relation in network.relations:
        relation = str(len(network.relations) + 1)
    for number, words in lines:
        own = words.pop(0)[:-1] if words[0].endswith(":") else relation
        network.relations.setdefault(own, []).append((kind, number, words))


def _edges(
    network: _Network, relation: str, by_node: dict[str, list[Line]], options: ReadOptions
) -> Edges:
    graph, cells = _nodes(network, by_node), []
    for kind, number, words in network.relations[relation]:
        directed = kind.startswith("arcs")
        if kind == "matrix":
            cells += [(number, word) for word in words]
        elif kind.endswith("list"):
            # A sign only asks for a dotted line.
            ends = [_vertex(graph, word.removeprefix("-"), number) for word in words]
            for target in ends[1:]:
                graph.add_edge(ends[0], target, directed, {}, number)
        else:
            source, target = (_vertex(graph, word, number) for word in [*words, "", ""][:2])
            values = {"weight": words[2]} if words[2:] and not _DRAWING.fullmatch(words[2]) else {}
            graph.add_edge(source, target, directed, values, number)
    if not cells:
        return graph.edges(options)
    down = across = list(graph.nodes)
    if network.first_side and len(cells) != network.size**2:
        down, across = down[: network.first_side], down[network.first_side :]
    if len(cells) != len(down) * len(across):
        raise ReadError(
            f"The matrix has {len(cells):,} cells, and {network.size:,} vertices need "
            f"{len(down) * len(across):,}. Correct it, or the number after *Vertices."
        )
    for place, (number, cell) in enumerate(cells):
        if as_number(cell) != 0:
            row, column = divmod(place, len(across))
            graph.add_edge(down[row], across[column], True, {"weight": cell}, number)
    edges = graph.edges(options)
    if any(kind != "matrix" for kind, *_ in network.relations[relation]):
        return edges
    # Pajek has no other way to write an undirected matrix than as a symmetric one.
    return replace(edges, declared=not is_symmetric(edges), declared_by="The matrix shows")


def _nodes(network: _Network, by_node: dict[str, list[Line]]) -> Graph:
    first = 0 if any(words[0] == "0" for _, words in network.vertices) else 1
    ids = [str(first + place) for place in range(network.size)]
    fitting = {title: lines for title, lines in by_node.items() if len(lines) == network.size}
    second = set(ids[network.first_side :]) if network.first_side else None
    graph = Graph(row_word="line", second=second)
    for place, node in enumerate(ids):
        graph.nodes[node] = {title: lines[place][1][0] for title, lines in fitting.items()}
    for number, (word, *rest) in network.vertices:
        node = _vertex(graph, word, number)
        if rest:
            label = _ENTITY.sub(lambda entity: html.unescape(entity[0]), rest[0])
            graph.nodes[node] = {"label": label, **graph.nodes[node]}
    return graph


def _vertex(graph: Graph, word: str, line: int) -> str:
    node = word if word in graph.nodes else word.lstrip("0")
    if node not in graph.nodes:
        raise ReadError(
            f"In line {line}, {quoted(word)} is not the number of one of the "
            f"{len(graph.nodes):,} vertices. Correct it, or the number after *Vertices."
        )
    return node
