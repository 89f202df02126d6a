"""Several names in a row, joined files, code pages, and values of pairs."""

import io

import numpy as np
import openpyxl
import pytest

import zicore
from tests.readers.networks import lines, noted, read, spelt
from tests.readers.test_inspecting import workbook
from tests.readers.test_round_trips import zipped
from zicore import LimitError, ReadError, read_network
from zicore.output.networks import realisations_zip
from zicore.readers import limits

EVENTS = "p-q:2 p-r:3 q-r:2 r-s:1"
STAR = "ash-elm:2 ash-oak:1 elm-oak:1"


@pytest.mark.parametrize(
    "cell",
    [
        "elm; oak",
        "elm|oak",
        '"elm, oak"',
        "\"['elm', 'oak']\"",
        '"[""elm"",""oak""]"',
        '"c(""elm"", ""oak"")"',
        "\"[{'id': 1, 'name': 'elm'}, {'id': 2, 'name': 'oak'}]\"",
        "elm; oak; elm;",
    ],
)
def test_several_names_in_a_cell(cell):
    one = "['{}']" if "[" in cell else "{}"
    assert (
        spelt(read(f"from,to / ash,{cell} / elm,{one.format('ash')} / oak,{one.format('elm')}"))
        == STAR
    )


def test_a_comma_within_each_name_splits_nothing():
    text = 'from,to / "Ash, Al","Elm, Bo" / "Elm, Bo","Oak, Cy" / "Oak, Cy","Ash, Al"'
    assert read(text).names == ("Ash, Al", "Elm, Bo", "Oak, Cy")
    assert read('from,to / "a,b",a / a,b / b,"a,b"').nodes == 3
    assert read("from,to / a,b;c / b,a / c,a;b", split="none").nodes == 5


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("from,to,cc / ash,elm,oak / elm,ash, / oak,elm,", {"target": "to,cc"}, STAR),
        ("name,friend 1,friend 2 / ash,elm,oak / elm,ash,oak / oak,,", {}, STAR),
        ("a,b,c,d / A,x,B,y / B,y,C,z", {"source": "a+b", "target": "3+4"}, "A x-B y:1 B y-C z:1"),
        ("from,to,p,q / a,b,1,2", {"count": "p", "count_back": "q"}, "a>b:1 b>a:2"),
        ("from,to / a,b / b,? / b,c", {"blank": "?"}, "a-b:1 b-c:1"),
        ("from,to,n / a,b,2 / a,c,3 / a,Total,5 / b,c,1 / b,Total,1", {}, "a-b:2 a-c:3 b-c:1"),
        ("from,to,n / a,b,2 / a,c,..C / b,c,1", {}, "a-b:2 b-c:1"),
        ("from,to,sex,n / a,b,Total,5 / a,b,F,2 / a,b,M,3", {}, "a-b:5"),
        ("from,to / a,b / ,c / ,d / b,c / ,d / c,d", {}, "a-b:1 a-c:1 a-d:1 b-c:1 b-d:1 c-d:1"),
        ("From,,To,,Flow, / No,Name,No,Name,N,MOE / 1,a,2,b,5,1 / 2,b,3,c,4,2", {}, "a-b:5 b-c:4"),
        (",Sex,a,b,c / a,F,0,2,0 / b,M,2,0,1 / c,F,0,1,0", {}, "a-b:2 b-c:1"),
        ("Event,Members / p,a,b,c / q,a,b / r,c,d,a,b / s,d", {"project": "group"}, EVENTS),
        (",a,b,c / a,,x, / b,x,,x / c,,x,", {}, "a-b:1 b-c:1"),
    ],
)
def test_ends_and_rows(text, options, expected):
    assert spelt(read(text, **options)) == expected


def test_names_in_cells_have_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 8)
    with pytest.raises(LimitError, match="pairs of names"):
        read("from,to / a;b;c,d;e;f", split=";")


DAYS = {
    "day1.csv": lines("from,to / ash,elm / elm,oak"),
    "day2.csv": lines("to,from / elm,ash / oak,ash"),
}


def test_parts_of_one_layout_are_joined_and_sheet_picks_one():
    data = zipped(**DAYS)
    assert (spelt(read_network(data)), read_network(data).doubts) == (STAR, ())
    assert spelt(read_network(data, sheet="day2.csv")) == "ash-elm:1 ash-oak:1"
    book = workbook(May=[["from", "to"], ["a", "b"]], June=[["from", "to"], ["a", "b"]])
    assert spelt(read_network(book)) == "a-b:2"


def test_parts_whose_names_are_no_series_raise_a_doubt():
    lists = zipped(**dict(zip(["advice.csv", "money.csv"], DAYS.values(), strict=True)))
    assert "may be different networks" in read_network(lists).doubts[0]
    square = lines(",a,b / a,0,2 / b,2,0")
    matrices = zipped(**{"groom.csv": square, "bite.csv": square})
    assert (read_network(matrices).edges, read_network(matrices, sheet="all").edges) == (2, 4)
    assert "'bite.csv' could be the network" in read_network(matrices).doubts[0]


def test_several_files_at_once_with_a_table_of_nodes(tmp_path):
    files = DAYS | {"trees.csv": lines("name,leaves / ash,broad / elm,broad / fir,needles")}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    network = read_network(sorted(tmp_path.iterdir(), reverse=True))
    assert (spelt(network), network.doubts) == (STAR, ())
    assert network.attributes["leaves"]["fir"] == "needles"


def test_a_fault_in_a_joined_part_names_it():
    with pytest.raises(ReadError, match=r"row 2 of '2\.csv' is negative"):
        read_network(zipped(**{"1.csv": b"from,to,n\na,b,2", "2.csv": b"from,to,n\na,b,-2"}))


@pytest.mark.parametrize("kind", ["csv", "graphml"])
def test_our_realisations_are_never_joined(kind):
    fit = zicore.fit(read("a,b,20 / b,c,30 / c,a,9"), "gnp")
    network = read_network(realisations_zip(fit, range(3), kind))
    assert (spelt(network), network.doubts) == (spelt(fit.sample(0)), ())


def test_a_formula_without_its_result_is_refused_by_its_cell():
    data = workbook(s=[[None, "a", "b"], ["a", 0, "=1+1"], ["b", 2, 0]])
    with pytest.raises(ReadError, match="formula in cell C2 has no stored result"):
        read_network(data)
    unused = workbook(s=[["from", "to", "n", "half"], ["a", "b", 2, "=C2/2"]])
    assert spelt(read_network(unused)) == "a-b:2"


@pytest.mark.parametrize("error", ["#N/A", "#REF!"])
def test_an_error_value_is_no_zero(error):
    with pytest.raises(ReadError, match=f"Cell C2 holds the error {error}"):
        read_network(workbook(s=[[None, "a", "b"], ["a", 0, error], ["b", 2, 0]]))


def test_a_stray_cell_is_refused_before_the_sheet_is_parsed():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["CB1048576"] = 1
    book.save(file)
    with pytest.raises(LimitError, match="reaches to CB1048576"):
        read_network(file.getvalue())


def test_withheld_cells_are_unobserved_or_else_zeros():
    text = ",a,b,c / a,0,2,NA / b,1,0,..C / c,4,0,0"
    assert noted(read(text), "2 withheld or missing cells")
    assert (read(text, unobserved=False).pairs, read(text).pairs) == (6, 4)
    assert read(",a,b,c / a,NA,2,0 / b,NA,NA,3 / c,NA,NA,NA").pairs == 3
    assert read("from,to,n / a,b,2 / a,c,NA / b,c,0").pairs == 2


def values(network, title):
    keys = network.space.key(np.array([0, 0, 1]), np.array([1, 2, 2]))
    return np.nan_to_num(network.pair_columns[title].at(keys), nan=-1).tolist()


def test_the_other_columns_of_a_list_of_pairs_are_kept():
    network = read("from;to;n;km;id;year / a;b;2;1,5;7;2020 / a;c;0;4;8;2020 / c;b;1;NA;9;2020")
    assert (network.pair_titles, values(network, "km")) == (("km",), [1.5, 4, -1])
    assert read("from,to,n,km / a,b,2,1.5 / a,b,1,4").pair_titles == ()


@pytest.mark.parametrize(
    "text",
    [
        "one,other,km / a,b,1.5 / c,a,4",
        "km;note;to;from / 1,5;x;b;a / 4;y;c;a / NA;z;c;b",
        ",a,b,c / a,0,1.5,4 / b,1.5,0,NA / c,4,,0",
        "a b c / a 0 1.5 4 / b 1.5 0 NA / c 4 NA 0",
    ],
)
def test_a_second_file_of_pairs(text, tmp_path):
    (tmp_path / "km.csv").write_bytes(lines(text))
    network = read("a,b,2 / b,c,3", pair_table=tmp_path / "km.csv")
    assert values(network, "km") == [1.5, 4, -1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,km / x,y,1", "hold names of nodes"),
        ("from,to / a,b", "Add a column"),
        ("", "no rows"),
    ],
)
def test_an_unusable_file_of_pairs(text, message):
    with pytest.raises(ReadError, match=f"table of pairs cannot be used.*{message}"):
        read("a,b,2 / b,c,3", pair_table=lines(text))


@pytest.mark.parametrize(
    "rows",
    [
        "Date,Bird1,Bird2,Bird3\n2024-01-10,ash,elm,oak\n2024-01-11,elm,yew,\n2024-01-12,oak,ash,\n",
        "from,to,calls\nash,elm,2\nelm,oak,3\noak,ash,1\n",
    ],
)
def test_a_last_row_that_counts_the_names_above_it_is_left_out(rows):
    network = read_network(f"{rows}Total,3,3\n".encode())
    assert spelt(network) == spelt(read_network(rows.encode()))
    assert any("'Total'" in note for note in network.notes)
