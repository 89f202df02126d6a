"""Two kinds of node: from tables, from the formats that declare them, and from our exports."""

import io
import json

import igraph
import networkx as nx
import pytest

import zicore
from tests.readers.networks import lines, read, spelt
from zicore import Network, ReadError, read_network
from zicore.output.networks import edge_list, graphml

NUMBERED = {("row 1", "column 1"): 2, ("row 1", "column 3"): 1, ("row 2", "column 2"): 5}
NAMED = {("rose", "bee"): 2, ("rose", "moth"): 1, ("iris", "fly"): 5}


def pairs(network):
    assert network.two_mode
    return {(u, v): count for u, v, count in network.to_pandas().itertuples(index=False)}


NAMED_SIDES = [
    ",bee,fly,moth / rose,2,0,1 / iris,0,5,0",
    "bee fly moth / rose 2 0 1 / iris 0 5 0",
    "Visits in May / ,bee,fly,moth,Total / rose,2,,1,3 / iris,,5,,5 / Total,2,5,1,8",
    "year,plant,bee,fly,moth / 2020,rose,1,0,1 / 2020,iris,0,5,0 / 2021,rose,1,0,0",
    "plant,insect,n / rose,bee,2 / rose,moth,1 / iris,fly,5",
    '*Vertices 5 2 / 1 "rose" / 2 iris / 3 bee / 4 fly / 5 moth / *Edges / 1 3 2 / 5 1 / 2 4 5',
    "*Vertices 5 2 / 1 rose / 2 iris / 3 bee / 4 fly / 5 moth / *Matrix / 2 0 1 / 0 5 0",
    "dl nr=2 nc=3 / row labels: rose iris / col labels: bee fly moth / data: 2 0 1 0 5 0",
    "dl nr=2 nc=3 / labels embedded / data: / bee fly moth / rose 2 0 1 / iris 0 5 0",
    "dl nr=2 nc=3 format=el2 / labels embedded / data: / rose bee 2 / Rose moth / iris fly 5",
]


@pytest.mark.parametrize("text", NAMED_SIDES)
def test_named_sides(text):
    assert pairs(read(text)) == NAMED


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (",1,2,3 / 1,2,0,1 / 2,0,5,0", {}),
        ("2 0 1 / 0 5 0", {"layout": "matrix", "two_mode": True}),
        ("%%MatrixMarket matrix coordinate integer general / 2 3 3 / 1 1 2 / 1 3 1 / 2 2 5", {}),
        ("dl nr=2 nc=3 / data: / 2 0 1 / 0 5 0", {}),
        ("dl nr=2 nc=3 format=edgelist2 / data: / 1 1 2 / 1 3 1 / 2 2 5", {}),
        ("row,column,n / 1,1,2 / 1,3,1 / 2,2,5", {"two_mode": True}),
    ],
)
def test_both_sides_number_from_one(text, options):
    assert pairs(read(text, **options)) == NUMBERED


def test_konect_declares_two_sides_and_one_mode_keeps_them_apart():
    text = "% bip unweighted / 1 1 / 1 2 / 2 1"
    assert [len(side) for side in read(text).sides] == [2, 2]
    merged = read(text, two_mode=False)
    assert (merged.two_mode, merged.nodes, merged.loops) == (False, 4, 0)


def written(write, graph):
    file = io.BytesIO()
    write(graph, file)
    return file.getvalue()


WRITERS = {
    "graphml": lambda graph: written(nx.write_graphml, graph),
    "gexf": lambda graph: written(nx.write_gexf, graph),
    "gml": lambda graph: written(nx.write_gml, graph),
    "json": lambda graph: json.dumps(nx.node_link_data(graph)).encode(),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_graph_formats_that_mark_their_sides(write):
    graph = nx.Graph()
    graph.add_weighted_edges_from((u, v, count) for (u, v), count in NAMED.items())
    assert not read_network(write(graph)).two_mode
    assert sorted(pairs(read_network(write(graph), two_mode=True)).values()) == [1, 2, 5]
    graph.add_node("lily")
    sides = {node: int(node in ("bee", "fly", "moth")) for node in graph}
    nx.set_node_attributes(graph, sides, "bipartite")
    network = read_network(write(graph))
    assert (pairs(network), network.sides[0]) == (NAMED, ("iris", "lily", "rose"))


def test_a_triangle_has_no_two_sides():
    with pytest.raises(ReadError, match="do not divide"):
        read("*Vertices 3 / *Edges / 1 2 / 2 3 / 3 1", two_mode=True)


def test_a_square_under_other_labels_is_one_mode_if_its_diagonal_is_empty():
    text = ",As,El,Oa,Ye / ash,0,2,1,4 / elm,3,0,1,2 / oak,1,5,0,1 / yew,2,2,7,0"
    assert read(text).names == ("ash", "elm", "oak", "yew")
    assert read(text, two_mode=True).nodes == 8


def test_a_projection_counts_shared_groups():
    text = "paper,author / p,ash / p,elm / q,ash / q,elm / q,oak"
    assert spelt(read(text, project="author")) == "ash-elm:2 ash-oak:1 elm-oak:1"
    assert spelt(read(text, project="first")) == "p-q:2"
    with pytest.raises(ValueError, match="no side 'year'"):
        read(text, project="year")
    with pytest.raises(ReadError, match="Only a two-mode"):
        read(text, project="author", two_mode=False)


@pytest.mark.parametrize("rows", [["1", "2", "3"], ["NA", "a,b", "=c"]])
def test_exports_read_back_with_their_titles_and_isolated_nodes(rows):
    text = '=plant\\visitor,1,2,3 / "{}",2,0,0 / "{}",1,4,0 / "{}",0,0,0'.format(*rows)
    network = read(text, two_mode=True)
    blocks = zicore.leiden_blocks(network)
    for data in (edge_list(network), graphml(network, blocks)):
        again = read_network(data)
        assert (again.names, pairs(again)) == (network.names, pairs(network))
        assert (again.side_titles, again.doubts) == (("=plant", "visitor"), ())


def test_igraph_finds_names_and_sides_in_our_graphml(tmp_path):
    network = read(",bee,fly,moth / rose,2,0,1 / iris,0,5,0")
    (tmp_path / "n.graphml").write_bytes(graphml(network, zicore.leiden_blocks(network)))
    graph = igraph.Graph.Read_GraphML(str(tmp_path / "n.graphml"))
    assert pairs(Network.from_igraph(graph)) == NAMED


@pytest.mark.parametrize(
    "table", ["board,city / 1,Bern / 2,Rome", "id,city / board 1,Bern / board 2,Rome"]
)
def test_a_node_table_matches_sides_that_share_names(table):
    text = "director,board / 1,1 / 2,1 / 2,2 / 3,2"
    cities = read(text, attributes=lines(table)).attributes["city"]
    assert cities[cities != ""].to_dict() == {"board 1": "Bern", "board 2": "Rome"}
    with pytest.raises(ReadError, match="Both sides have its names"):
        read(text, attributes=lines("id,city / 1,Bern"))
