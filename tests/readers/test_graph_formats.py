"""The corners of GraphML, GEXF, GML, Pajek, DL, Matrix Market and JSON."""

import pytest

from tests.readers.networks import read, spelt
from zicore import ReadError

ABC = "a-b:2 b-c:3"
NODES = '<node id="a"/><node id="b"/><node id="c"/>'
MARKET = "%%MatrixMarket matrix "
VERTICES = '*Vertices 3 / 1 "a" / 2 "b" 0.1 0.2 / 3 c / '
TWO_RELATIONS = VERTICES + '*Arcs :1 "knows" / 1 2 / *Arcs :2 "calls" / 2 3 4'
TWO_MATRICES = "dl n=2 nm=2 / matrix labels: / knows, calls / data: / 0 1 1 0 / 0 4 4 0"


def graphml(body, default="undirected", keys=""):
    return f'<graphml>{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


def gexf(edges, graph="", attributes=""):
    nodes = '<node id="0" label="a"/><node id="1" label="b"/><node id="2" label="c"/>'
    body = f"{attributes}<nodes>{nodes}</nodes><edges>{edges}</edges>"
    return f"<gexf><graph {graph}>{body}</graph></gexf>"


READINGS = [
    (
        graphml(
            NODES + '<edge source="a" target="b"/>'
            '<edge source="b" target="c"><data key="k">3</data></edge>',
            keys='<key id="k" for="edge" attr.name="weight"><default>2</default></key>',
        ),
        ABC,
    ),
    (
        graphml(
            NODES + '<edge source="a" target="b" directed="true"/><edge source="b" target="c"/>'
        ),
        "a>b:1 b>c:1 c>b:1",
    ),
    (
        graphml(
            '<node id="n0"><data key="k">a</data></node><node id="n1"><data key="k">b</data></node>'
            '<edge source="n0" target="n1"/><edge source="n0" target="n1"/>',
            "directed",
            '<key id="k" for="node" attr.name="name"/>',
        ),
        "a>b:2",
    ),
    (
        '<?xml version="1.0"?><!-- made by hand --><!DOCTYPE graphml SYSTEM "graphml.dtd">'
        + graphml('<node id="a&amp;b"/><node id="c"/><edge source="a&amp;b" target="c"/>'),
        "a&b-c:1",
    ),
    (
        gexf('<edge source="0" target="1" weight="2.0"/><edge source="1" target="2"/>'),
        "a-b:2 b-c:1",
    ),
    (
        gexf(
            '<edge source="0" target="1"/><edge source="1" target="2" type="mutual"/>',
            'defaultedgetype="directed"',
        ),
        "a>b:1 b>c:1 c>b:1",
    ),
    (
        gexf(
            '<edge source="0" target="1"><attvalues><attvalue for="w" value="2" start="1"/>'
            '<attvalue for="w" value="3" start="2"/></attvalues></edge>',
            attributes='<attributes class="edge"><attribute id="w" title="Weight"/></attributes>',
        ),
        "a-b:5",
    ),
    (
        "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 2 ] "
        "edge [ source 1 target 2 value 3 ] ]",
        "1>2:5",
    ),
    (
        '# note / Creator "x [y]" / Version 1 / graph / [ node [ id 0 label "&Aring;re &amp; #1" '
        'graphics [ x 1.5 ] ] node [ id 1 label "R&D" ] edge [ source 0 target 1 ] directed 1 ]',
        "Åre & #1>R&D:1",
    ),
    ("*Network demo.net [v2] / *Vertices 4 / *Edges / 1 2 3 / 2 3 1", "1-2:3 2-3:1"),
    (VERTICES + '*edges / 1 2 2 c Blue / 2 3 3.0 l "x y"', ABC),
    (VERTICES + "*Arcs / 1 2 c Blue / *Edges", "a>b:1"),
    (VERTICES + "*Arcs / 1 2 4 / *Edges / 2 3 2", "a>b:4 b>c:2 c>b:2"),
    (VERTICES + "*Arcslist / 1 2 3 / 2 3", "a>b:1 a>c:1 b>c:1"),
    (VERTICES + "*Edgeslist / 1 2 3", "a-b:1 a-c:1"),
    (VERTICES + "*Matrix / 0 2 0 / 2 0 3 / 0 3 0", ABC),
    (VERTICES + "*Matrix / 0 2 0 / 0 0 3 / 0 0 0", "a>b:2 b>c:3"),
    (VERTICES + "*Edges / 1 2 2 / 2 3 3 / *Partition side / *Vertices 3 / 1 / 1 / 2", ABC),
    (TWO_RELATIONS, "b>c:4"),
    ("dl n=3 / labels: / a,b,c / data: / 0 2 0 / 2 0 3 / 0 3 0", ABC),
    ("DL N = 3, FORMAT = FM / LABELS EMBEDDED / DATA: / a b c / a 0 2 0 / b 2 0 3 / c 0 3 0", ABC),
    ("dl n 3 format=lowerhalf diagonal=absent / labels: / a b c / data: / 2 / 0 3", ABC),
    ("dl n=3 format=upperhalf / labels: / a b c / data: / 0 2 0 / 0 3 / 0", ABC),
    ("dl n=3 diagonal absent / labels: a b c / data: / 2 0 / 2 3 / 0 3", ABC),
    ("dl n=3 format=edgelist1 / labels embedded: / data: / a b 2 / B c 3", "a>b:2 b>c:3"),
    ("dl n=3 format=edgelist1 / labels: / a,b,c / data: / 1 2 2 / 2 3 3", "a>b:2 b>c:3"),
    ("dl n=3 format=nodelist1 / data: / 1 2 3 / 2", "1>2:1 1>3:1"),
    (
        'dl nr=2 nc=2 / row labels: / "x y" z / column labels: / z "x y" / data: 5 0 0 1',
        "x y>z:5 z>x y:1",
    ),
    (TWO_MATRICES, "1-2:4"),
    (MARKET + "coordinate integer symmetric / % note / 3 3 2 / 2 1 2 / 3 2 3", "1-2:2 2-3:3"),
    (MARKET + "coordinate pattern general / 3 3 2 / 1 2 / 3 2", "1>2:1 3>2:1"),
    (MARKET + "coordinate pattern general / 3 3 2 / 1 2 4 / 3 2 1", "1>2:4 3>2:1"),
    (MARKET + "coordinate real symmetric / 2 2 2 / 1 2 4 / 2 1 4", "1-2:4"),
    (
        'graph [ node [ id 1 label "graph [" ] node [ id 2 ] edge [ source 1 target 2 '
        "value 1e+05 ] ]",
        "2-graph [:100000",
    ),
    (graphml(NODES + '<edge id="e" source="a" target="b"/>' * 2), "a-b:2"),
    ("dl nr=2 nc=1 format=edgelist2 / labels embedded / data: / a x 2 / b x 3", "a-x:2 b-x:3"),
    ('{"columns":["from","to","n"],"index":[0,1],"data":[["a","b",2],["b","c",3]]}', ABC),
    (MARKET + "array real general / 2 2 / 0 / 5.000 / 2 / 0", "1>2:2 2>1:5"),
    (MARKET + "array integer symmetric / 3 3 / 0 / 2 / 0 / 0 / 3 / 0", "1-2:2 2-3:3"),
    ('{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":0,"target":1,"value":2}]}', "a-b:2"),
    ('{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":0,"target":1}]}', "a-b:1"),
    ('{"directed":true,"nodes":[{"id":1},{"id":0}],"edges":[{"source":0,"target":1}]}', "0>1:1"),
    ('{"nodes":["a","b"],"edges":[["a","b",2]]}', "a-b:2"),
    ('{"nodes":[{"id":1},{"id":2}],"edges":[{"from":1,"to":2,"value":2}]}', "1-2:2"),
    ('{"graph":{"nodes":{"a":{},"b":{}},"edges":[{"source":"a","target":"b"}]}}', "a>b:1"),
    (
        '{"options":{"type":"undirected"},"nodes":[{"key":"a"},{"key":"b"}],'
        '"edges":[{"source":"a","target":"b","attributes":{"weight":2}}]}',
        "a-b:2",
    ),
    ('[{"from":"a","to":"b","n":2},{"from":"b","to":"c","n":3}]', ABC),
    ('{"from":"a","to":"b","n":2} / {"from":"b","to":"c","n":3}', ABC),
    ('[["a","b",2],["b","c",3]]', ABC),
]


@pytest.mark.parametrize(("text", "expected"), READINGS)
def test_reads(text, expected):
    assert spelt(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (TWO_RELATIONS, {"sheet": "knows"}, "a>b:1"),
        (TWO_MATRICES, {"sheet": 1}, "1-2:1"),
        (VERTICES + "*Edges / 1 2 2", {"names": "id"}, "1-2:2"),
        (VERTICES + "*Edges / 1 2 0.4", {"unit": 0.2}, "a-b:2"),
        (VERTICES + "*Edges / 1 2 0.4", {"count": "rows"}, "a-b:1"),
        (VERTICES + "*Arcs / 1 2 2 / 2 1 3", {"directed": False}, "a-b:5"),
        (MARKET + "coordinate real symmetric / 2 2 1 / 2 1 3", {"directed": True}, "1>2:3 2>1:3"),
        ('{"edges":[{"source":1,"target":2,"visits":4}]}', {"count": "visits"}, "1-2:4"),
    ],
)
def test_options(text, options, expected):
    assert spelt(read(text, **options)) == expected


def test_isolated_nodes_and_attributes_are_kept():
    network = read(VERTICES + "*Edges / 1 2 / *Partition side / *Vertices 3 / 1 / 1 / 2")
    assert network.attributes["side"].to_dict() == {"a": "1", "b": "1", "c": "2"}


def test_ids_that_are_also_the_names_win_over_labels():
    keys = '<key id="n" attr.name="name"/><key id="l" attr.name="label"/>'
    node = '<node id="{0}"><data key="n">{0}</data><data key="l">x{0}</data></node>'
    body = node.format(1) + node.format(2) + '<edge source="1" target="2"/>'
    assert read(graphml(body, keys=keys)).attributes["label"].to_dict() == {"1": "x1", "2": "x2"}


def test_a_matrix_has_no_rows_to_filter():
    with pytest.raises(ReadError, match="no columns to choose or filter"):
        read(TWO_MATRICES, where={"kind": "calls"})


def test_nodes_with_one_label_stay_apart():
    assert read('*Vertices 3 / 1 "a" / 2 "a" / 3 "b" / *Edges / 1 3 / 2 3').nodes == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE graphml [<!ENTITY e "a">]>' + graphml('<node id="&e;"/>'), "EntitiesForbidden"),
        (graphml(NODES)[:-12], "XML cannot be read.*line"),
        (graphml(NODES), "no edge"),
        (graphml(NODES + "<hyperedge/>"), "hyperedges"),
        (graphml(NODES + '<edge source="a"/>'), "edge 1, an end is missing"),
        (gexf('<edge source="0" target="1" weight="0.5"/>'), "0.5 in edge 1"),
        (
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ]",
            "expected ']', found EOF",
        ),
        ("*Vertices 2 / *Edges / 1 3", "line 3, '3'"),
        ("*Vertices 2 / *Edges / 1 2 many", "line 3.*'many'"),
        ("*Vertices 2 / *Matrix / 0 1 1", "3 cells"),
        ("dl n=2 / data: / 0 1 1", "3 values"),
        ("dl n=2 format=blockmatrix / data: / rows 1", "not supported"),
        (MARKET + "coordinate integer general / 2 2 2 / 1 2 1", "announces 2 entries"),
        (MARKET + "coordinate integer general / 2 2 1 / 0 1 1", "0 is not a position"),
        (MARKET + "coordinate real general / 2 2 1 / 1 2 2,5", "'2,5'"),
        (MARKET + "coordinate integer general / 2 2 1 / 1 2 2.5", "2.5 in row 1, column 2"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 1e-05 ] ]", "1e-05"),
        ("dl n=2 / data: / 0 many 1 0", "row 1, column 2, 'many'"),
        (MARKET + "coordinate complex general / 2 2 1 / 1 2 1 1", "complex"),
        ('{"nodes":[', "JSON cannot be read.*line 2"),
        ('{"nodes":[]}', "no list of 'links'"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)


def test_graphml_from_yed_with_a_nested_graph():
    def node(number, label):
        shape = f"<y:ShapeNode><y:NodeLabel>{label}</y:NodeLabel></y:ShapeNode>"
        return f'<node id="n{number}"><data key="g">{shape}</data></node>'

    data = f"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns"
        xmlns:y="http://www.yworks.com/xml/graphml">
      <key id="g" for="node" yfiles.type="nodegraphics"/>
      <key id="w" for="edge" attr.name="weight" attr.type="int"/>
      <graph edgedefault="undirected">{node(0, "a")}
        {node(1, "group")[: -len("</node>")]}<graph edgedefault="undirected">
          {node("1::n0", "b")}{node("1::n1", "c")}
          <edge source="n1::n0" target="n1::n1"><data key="w">3</data></edge>
        </graph></node>
        <edge source="n0" target="n1::n0"><data key="w">2</data></edge>
      </graph></graphml>"""
    assert spelt(read(data)) == "a-b:2 b-c:3"
