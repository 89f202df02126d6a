"""Ways in, files with several parts, node tables, and the account of a reading."""

import gzip
import inspect
import io
import pickle
import subprocess
import sys
from dataclasses import fields

import openpyxl
import pytest

from tests.readers.networks import lines, noted, read, spelt
from tests.readers.test_round_trips import zipped
from zicore import LimitError, ReadError
from zicore.readers import Files, ReadOptions, inspect_files, limits, read_blocks, read_network
from zicore.readers.examples import ATTRIBUTES, EXAMPLES

LIST = "from,to,kind,n / a,b,x,2 / b,c,y,3"
ABC = "a-b:2 b-c:3"


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "my net.txt"
    path.write_bytes(lines(LIST))
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for file in (path, str(path), binary, text):
            network = read_network(file)
            assert (network.name, spelt(network)) == ("my net.txt", ABC)
    for missing in (tmp_path / "other.csv", tmp_path, "a\0b"):
        with pytest.raises(ReadError, match="Cannot open"):
            read_network(missing)


def test_every_option_is_a_keyword():
    keywords = set(inspect.signature(read_network).parameters) - {
        "file",
        "attributes",
        "pair_table",
    }
    assert keywords == {field.name for field in fields(ReadOptions)}


def test_a_reading_gives_roles_and_choices_and_can_be_pickled():
    options = ReadOptions(where=(("kind", ("y",)),))
    assert hash(pickle.loads(pickle.dumps(options))) == hash(options)
    reading = pickle.loads(pickle.dumps(inspect_files(Files((("n.csv", lines(LIST)),)), options)))
    assert (reading.source, reading.target, reading.count, reading.time) == (
        "from",
        "to",
        "n",
        None,
    )
    assert (reading.format, reading.error) == ("comma-separated text", None)
    assert reading.choices["kind"] == ("x", "y")
    assert spelt(reading.network) == "b-c:3"


def test_a_refusal_keeps_the_preview():
    reading = inspect_files(Files((("n.csv", lines("from,to,n / a,b,0.5")),)), ReadOptions())
    assert reading.network is None
    assert "not a whole number" in reading.error
    assert reading.preview.to_dict("list") == {"from": ["a"], "to": ["b"], "n": ["0.5"]}
    assert reading.count == "n"


BOOK = {
    "About": [["Who met whom"], ["Collected in spring"]],
    "People": [["id", "team", "score"], ["a", "red", 4], ["b", "blue", 9]],
    "Friends": [["from", "to"], ["a", "c"]],
    "Meetings": [[], [None, "Spring"], [None, "from", "to", "n"], [None, "a", "b", 2.0]],
}


def test_the_first_sheet_with_counts_is_read_and_the_others_are_offered():
    data = workbook(**BOOK)
    reading = inspect_files(Files((("n.xlsx", data),)), ReadOptions())
    assert (reading.sheets, reading.sheet) == (tuple(BOOK), "Meetings")
    assert spelt(reading.network) == "a-b:2"
    assert spelt(read_network(data, sheet="friends")) == "a-c:1"


def test_a_sheet_within_an_archive():
    data = zipped(**{"b.xlsx": workbook(**BOOK), "other.csv": b"x,y"})
    reading = inspect_files(Files((("n.zip", data),)), ReadOptions(sheet="b.xlsx/Friends"))
    assert spelt(reading.network) == "a-c:1"
    assert reading.sheets == (*(f"b.xlsx/{name}" for name in BOOK), "other.csv")


def test_a_faulty_sheet_is_not_passed_over():
    data = workbook(May=[[], ["from", "to", "n"], ["a", "b", -1]], June=BOOK["Meetings"])
    with pytest.raises(ReadError, match=r"row 3 of 'May' is negative"):
        read_network(data)


def test_an_archive_of_edges_and_nodes():
    members = {
        "gprops.csv": b"# prop_name, value\nname,toy\n",
        "nodes.csv": b"# index, name, team\n0,a,red\n1,b,red\n2,c,blue\n3,d,blue\n",
        "edges.csv": b"# source, target, weight\n0,1,2\n1,2,3\n",
    }
    network = read_network(zipped(**members))
    assert spelt(network) == ABC
    assert network.attributes["team"].to_dict() == {
        "a": "red",
        "b": "red",
        "c": "blue",
        "d": "blue",
    }


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("id,team / a,red / b,red / z,blue", "team"),
        ("team;Name / red;a / red;b / blue;z", "team"),
        ("z blue / a red / b red / y blue", "column 2"),
        ("Teams in May / who,team / a,red / b,red", "team"),
    ],
)
def test_attributes(text, title):
    network = read(LIST, attributes=lines(text))
    assert network.attributes.to_dict("list") == {title: ["red", "red", ""]}
    assert noted(network, "No attributes are given for 1 node")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,red / y,red", "none of the nodes"),
        ("a,red / a,blue", "'a' is listed twice"),
        ("", "none"),
    ],
)
def test_unusable_attributes(text, message):
    with pytest.raises(ReadError, match=message):
        read(LIST, attributes=lines(text))


@pytest.mark.parametrize(
    "text",
    [
        "node,block / 007,1 / NA,2",
        "007 1 / NA 2",
        "Block;Node / 1;007 / 2;NA",
        ",node,block / 0,007,1 / 1,NA,2",
        "who,side / 007,1 / NA,2",
    ],
)
def test_blocks(text):
    assert read_blocks(lines(text).decode().encode("utf-16")) == {"007": "1", "NA": "2"}


def test_a_first_row_of_blocks_is_not_taken_for_a_header():
    assert read_blocks(lines("ash,group / elm,group / 3,other")).keys() == {"ash", "elm", "3"}
    assert read_blocks(lines("ash,1 / 2,1 / 3,2")).keys() == {"ash", "2", "3"}


@pytest.mark.parametrize(
    ("text", "message"),
    [("a,1 / a,2", "twice"), ("a,1 / b,", "'b' has no block"), ("a", "two columns"), ("", "two")],
)
def test_unusable_blocks(text, message):
    with pytest.raises(ReadError, match=message):
        read_blocks(lines(text))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_examples(example):
    network = read_network(example.data, attributes=ATTRIBUTES.data)
    assert network.nodes == 6
    assert network.edges > network.links
    assert set(network.attributes["leaves"]) == {"broad", "needles"}


@pytest.mark.parametrize(
    "data",
    [
        b"*Vertices 99999999999\n*Edges\n1 2\n",
        b"%%MatrixMarket matrix coordinate real general\n9999999999 9999999999 1\n1 2 1\n",
        b"dl n=9999999999 format=edgelist1\ndata:\n1 2\n",
        b"*Vertices 1000000\n" + b"".join(b"*Arcs :%d\n1 2\n" % n for n in range(20)),
        b"<graphml>" + b"<a>" * 1000,
        b"graph [" + b" a [" * 1000,
        b"[" * 100_000,
        b"a," * 30_000,
        gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"a,b")))),
        zipped(**{f"{member}.csv": b"a,b" for member in range(1001)}),
    ],
    ids=range(10),
)
def test_limits(data):
    with pytest.raises(LimitError):
        read_network(data)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped(n=data)])
def test_the_limit_on_size_holds_after_unpacking(pack, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 1000)
    with pytest.raises(LimitError, match="1,000 bytes"):
        read_network(pack(b"a,b\n" * 300))


def test_a_sheet_with_a_far_cell_is_refused():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file)
    with pytest.raises(LimitError, match="cells"):
        read_network(file.getvalue())


def test_reading_loads_no_heavy_library():
    heavy = "{'igraph', 'streamlit', 'plotly', 'numba', 'requests'}"
    code = "import sys, zicore.readers as r; r.read_network(b'a,b')"
    code += f"; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
