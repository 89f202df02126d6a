"""Numbers in Parquet, and in tables of nodes and of pairs as spreadsheets write them."""

import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet

from tests.readers.networks import lines, noted, read, spelt
from zicore import ZicoreError, read_network
from zicore.models.blocks.choice import choose_blocks
from zicore.models.covariates.expressions import numbers_of
from zicore.models.covariates.offers import offers

EDGES = "from,to,n / a,b,2 / a,c,1 / b,c,5"
PAIRS = np.array([0, 0, 1]), np.array([1, 2, 2])
ERRORS = ["#DIV/0!", "#N/A", "#NAME?", "#WERT!", "#¡VALOR!", "#NV", "#ЗНАЧ!", "#####", "Err:502"]


@pytest.mark.parametrize("error", ERRORS)
def test_an_error_value_is_a_missing_number(error):
    pairs = lines(f"i;j;km / a;b;{error} / a;c;1,5 / b;c;2")
    nodes = lines(f"name,age / a,{error} / b,20 / c,23")
    network = read(EDGES, pair_table=pairs, attributes=nodes)
    frame = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "kin": [error, "1"]})
    for text, expected in (("km", [np.nan, 1.5, 2]), ("difference(age)", [np.nan, np.nan, 3])):
        np.testing.assert_array_equal(numbers_of(network, text, PAIRS), expected)
    kin = numbers_of(network.with_pair_table(frame), "kin", PAIRS)
    np.testing.assert_array_equal(kin, [np.nan, np.nan, 1])


@pytest.mark.parametrize(
    ("nodes", "expected"),
    [
        ("name;x / a;20,5 / b;21 / c;1.021,5", [0.5, 1001, 1000.5]),
        ("name;x / a;1,500 / b;2,250 / c;", [0.75, np.nan, np.nan]),
        ('name,x / a,"1,500" / b,"2,250" / c,500', [750, 1000, 1750]),
    ],
)
def test_commas_in_a_table_of_nodes_are_part_of_its_numbers(nodes, expected):
    network = read(EDGES, attributes=lines(nodes))
    np.testing.assert_array_equal(numbers_of(network, "difference(x)", PAIRS), expected)


def test_the_cell_that_is_no_number_is_the_one_that_is_named():
    pairs = lines("i;j;hours / a;b;1,5 / a;c;10,5 / b;c;12h")
    with pytest.raises(ZicoreError, match="'12h'"):
        numbers_of(read(EDGES, pair_table=pairs), "hours", PAIRS)


def test_a_long_column_of_numbers_is_kept_in_spite_of_one_bad_cell():
    rows = (f"a{n // 40},b{n % 40},{1 + n % 3},{n / 7 if n else '12h'}" for n in range(1200))
    network = read(" / ".join(["from,to,count,hours", *rows]), two_mode=False)
    assert "hours" in network.pair_titles


def test_parquet_types_are_read_as_a_text_file_would_give_them():
    columns = {
        "source": ["a ", "b", "a"],
        "target": ["b", " c", "c"],
        "count": pa.array([2.0, 5.0, 1.0]).cast(pa.float16()),
        "time": pa.array([10**9, 2 * 10**9, 35 * 10**8], pa.duration("ns")),
    }
    parquet.write_table(pa.table(columns), file := io.BytesIO())
    network = read_network(file.getvalue())
    assert (spelt(network), network.time_span) == ("a-b:2 a-c:1 b-c:5", (1, 3.5))


@pytest.mark.parametrize("bad", ["17..1", "12h"])
def test_one_bad_cell_of_a_matrix_is_named_and_its_column_stays_a_number(bad):
    """The other cells of its column must not come to differ from their mirror images."""
    hours = f"x,a,b,c / a,,12.0,3.5 / b,12.0,,17.1 / c,3.5,{bad},"
    network = read(EDGES, pair_table=lines(hours))
    assert noted(network, f"'c' and 'b' the text '{bad}'")
    assert {"value", "log(value)"} <= set(offers(network).covariates)
    with pytest.raises(ZicoreError, match=f"'c' and 'b' the text '{bad}'"):
        numbers_of(network, "value", PAIRS)


def test_numbers_among_categories_are_no_fault():
    network = read(EDGES, pair_table=lines("i,j,tie / a,b,1 / a,c,kin / b,c,work"))
    assert network.pair_columns["tie"].levels == ("1", "kin", "work")


def test_a_category_is_one_however_its_accent_is_stored():
    network = read(EDGES, attributes=lines("name,team / a,caf\u00e9 / b,cafe\u0301 / c,bar"))
    assert numbers_of(network, "same(team)", PAIRS).tolist() == [1, 0, 0]
    assert choose_blocks(network, "team").sizes == (2, 1)


def test_one_bad_cell_of_a_node_is_named():
    network = read(EDGES, attributes=lines("name,age / a,31 / b,2O / c,23"))
    assert noted(network, "'age' holds numbers, but 'b' has the text '2O'")


def test_a_window_keeps_no_category_of_the_pairs_that_it_leaves_out():
    log = "from,to,time / a,b,1 / a,c,2 / c,d,9"
    network = read(log, pair_table=lines("i,j,tie / a,b,work / a,c,kin / c,d,lover"))
    column = network.between(0, 3).pair_columns["tie"]
    assert (column.levels, column.values.tolist()) == (("kin", "work"), [1, 0])


def test_the_titles_of_a_table_of_nodes_may_be_a_comment():
    network = read(EDGES, attributes=lines("# id\tteam / a\tred / b\tred / c\tblue"))
    assert network.attributes["team"].tolist() == ["red", "red", "blue"]
