"""Adjacency matrices as delimited text."""

import numpy as np
import pytest

from tests.readers.networks import noted, read, spelt
from zicore import ReadError


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c / a,0,2,1 / b,2,0,3 / c,1,3,0",
        "name;a;b;c / a;0;2;1 / b;2;0;3 / c;1;3;0",
        "from/to,a,b,c / a,0,2,1 / b,2,0,3 / c,1,3,0",
        "a b c / a 0 2 1 / b 2 0 3 / c 1 3 0",
        "a,b,c / 0,2,1 / 2,0,3 / 1,3,0",
        "a,0,2,1 / b,2,0,3 / c,1,3,0",
        ",a,b,c / a,X,2,1 / b,2,X,3 / c,1,3,X",
        ",a,b,c / a,NA,2,1 / b,NA,NA,3 / c,NA,NA,NA",
        ",a,b,c / a,,2,1 / b,,,3 / c,,,",
        ",a,b,c / a / b,2 / c,1,3",
        "a b c / a 0 / b 2 0 / c 1 3 0",
        "a 0 / b 2 0 / c 1 3 0",
        ",a,b / b,2, / c,1,3",
        ",c,a,b / a,1,0,2 / b,3,2,0 / c,0,1,3",
        "Grooming in May /  / ,a,b,c / a,0,2,1 / b,2,0,3 / c,1,3,0",
        ",a,b,c,Total / a,0,2,1,3 / b,2,0,3,5 / c,1,3,0,4 / Total,3,5,4,12",
        ",a,b,c,Remarks / a,0,2,1,checked / b,2,0,3,new / c,1,3,0,checked",
        ",a,b,c,Sum / a,0,2,1,3 / b,2,0,3,5 / c,1,3,0,4",
        ";a;b;c / a;0,0;2,0;1,0 / b;2,0;0,0;3,0 / c;1,0;3,0;0,0",
        "\ta\tb\tc / a\t\t2\t1 / b\t2\t\t3 / c\t1\t3\t",
        ",Alle,a,b,c / a,3,0,2,1 / Alle,12,3,5,4 / b,5,2,0,3 / c,4,1,3,0",
        "a,b,c,name / 0,2,1,a / 2,0,3,b / 1,3,0,c",
        "a,b,c, / 1,3,X,c / X,2,1,a / 2,X,3,b",
        "a,b,c,name,Remarks / 0,2,1,a,checked / 2,0,3,b,new / 1,3,0,c,checked",
        "a,b,c,,name / 0,2,1,,a / 2,0,3,,b / 1,3,0,,c",
        "a b c / 0 2 1 a / 2 0 3 b / 1 3 0 c",
        "Grooming in May / a,b,c,name / ,2,1,a / ,,3,b / ,,,c",
    ],
)
def test_labelled(text):
    assert spelt(read(text)) == "a-b:2 a-c:1 b-c:3"


@pytest.mark.parametrize(
    "text",
    [
        "0 2 1 / 2 0 3 / 1 3 0",
        "0.0e+00 2.0e+00 1.0e+00 / 2.0e+00 0.0e+00 3.0e+00 / 1.0e+00 3.0e+00 0.0e+00",
        "0 / 2 0 / 1 3 0",
        "-,2,1 / 2,-,3 / 1,3,-",
        ",2,1 / 2,,3 / 1,3,",
        ",1,2,3 / 1,0,2,1 / 2,2,0,3 / 3,1,3,0",
        "id,1,2,3 / 1,0,2,1 / 2,2,0,3 / 3,1,3,0",
        "id,1,2,3,Sum / 1,0,2,1,3 / 2,2,0,3,5 / 3,1,3,0,4 / Sum,3,5,4,12 / Source: own data",
        "1,2,3 / 0,2,1 / 2,0,3 / 1,3,0",
        "1,2,3,id / 0,2,1,1 / 2,0,3,2 / 1,3,0,3",
        "1,2,3, / 0,2,1,1 / 2,0,3,2 / 1,3,0,3",
        '"","V1","V2","V3" / "1",0,2,1 / "2",2,0,3 / "3",1,3,0',
        '"X1" "X2" "X3" / "1" 0 2 1 / "2" 2 0 3 / "3" 1 3 0',
    ],
)
def test_numbered(text):
    assert spelt(read(text)) == "1-2:2 1-3:1 2-3:3"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (",a,b / a,0,2 / b,5,0", {}, "a>b:2 b>a:5"),
        (",a,b / a,0,2 / b,5,0", {"directed": False}, "a-b:7"),
        (",a,b / a,0,2 / b,2,0", {"directed": True}, "a>b:2 b>a:2"),
        (",a,b / a,0,2 / b,0,0", {"directed": True}, "a>b:2"),
        (",a,b / a,4,2 / b,2,0", {"loops": True}, "a-a:4 a-b:2"),
        (",a,b / a,0,0.5 / b,0.5,0", {"unit": 0.1}, "a-b:5"),
        (",a,b / a,0,0.5 / b,0.5,0", {"count": "rows"}, "a-b:1"),
        (",u,v,w / u,0,2,0 / v,2,0,1 / w,0,1,0", {}, "u-v:2 v-w:1"),
        (",source,sink / source,0,2 / sink,2,0", {}, "sink-source:2"),
        (",al.b,c / al b,0,2 / c,2,0", {}, "al b-c:2"),
        (",a,b,all / a,0,2,1 / b,2,0,3 / all,1,3,0", {}, "a-all:1 a-b:2 all-b:3"),
        ("a,b,name / 0,2,a / 5,0,b", {}, "a>b:2 b>a:5"),
        ("from,to,side / a,b,from / b,c,to", {}, "a-b:1 b-c:1"),
        ("0 3 / 3 0", {}, "1-2:3"),
        ("1 2 3 / 2 3 1 / 3 1 2", {"layout": "list"}, "1-2:3 1-3:2 2-3:1"),
        ("1 2 3 / 2 3 1 / 3 1 2", {"layout": "matrix"}, "1-2:2 1-3:3 2-3:1"),
    ],
)
def test_direction_and_options(text, options, expected):
    assert spelt(read(text, **options)) == expected


def test_a_footnote_is_not_a_node():
    assert read(",a,b / a,0,2 / b,2,0 /  / Counted in May").names == ("a", "b")


def test_isolated_nodes_stay_and_marks_are_noted():
    network = read(",a,b,c / a,X,2,0 / b,2,X,0 / c,0,0,X")
    assert network.names == ("a", "b", "c")
    assert noted(network, "3 marks such as 'X'")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",2,1,4 / ,,3,1 / ,,,5 / ,,,", "may lack its diagonal"),
        ("2 / 1 3 / 4 1 5", "may lack its diagonal"),
        (",a,b,c / a,0,2,1 / b,2,0,lots / c,1,3,0", "row 3, column 'c', 'lots'"),
        (",a,b / a,0,-2 / b,1,0", "-2 in row 2, column 'b' is negative"),
        (",a,b,a / a,0,2,1 / b,2,0,3 / a,1,3,0", "'a' twice"),
        ("a b c / a 0 2 1 / b 0 3 / c 0", "row 3 the number of cells changes"),
        ("a b c / a 0 2 1 / b 2 3 / c 1 3 0", "row 3"),
        ("0 2 1 4 / 2 0 3 1 / 1 3 0 / 4 1 2 0", "row 3"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)


def test_a_misspelt_label_on_the_right_is_reported():
    network = read("a,b,c,d,name / 0,2,0,0,a / 2,0,3,0,b / 0,3,0,0,c / 0,0,0,0,dd")
    assert spelt(network) == "a-b:2 b-c:3"
    assert "Only a row or only a column is labelled 'd', 'dd'" in network.doubts[0]


@pytest.mark.parametrize("size", [2, 3, 4, 8, 80])
@pytest.mark.parametrize("prefix", ["p", "10"])
@pytest.mark.parametrize("corner", ["name", ""])
def test_labels_on_the_right_give_what_labels_on_the_left_do(size, prefix, corner):
    labels = [f"{prefix}{node}" for node in range(size)]
    counts = np.random.default_rng(size).poisson(2, (size, size)) + np.eye(size, k=1, dtype=int)
    rows = list(zip([corner, *labels], map(",".join, [labels, *counts.astype(str)]), strict=True))
    left = read(" / ".join(f"{label},{cells}" for label, cells in rows))
    right = read(" / ".join(f"{cells},{label}" for label, cells in rows))
    assert spelt(right) == spelt(left)
    assert right.nodes == size
    assert noted(right, f"Column {size + 1} labels the rows")
