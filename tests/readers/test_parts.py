"""The option `by`, which carries a column's value or a file's name into the network's parts."""

from pathlib import Path

import pytest

from tests.readers.networks import lines, noted, read, spelt
from tests.readers.test_inspecting import workbook
from tests.readers.test_round_trips import zipped
from tests.shared import shared
from zicore import ReadError, read_network
from zicore.readers import Files, ReadOptions, inspect_files

SITES = Path(__file__).parents[1] / "faults" / "three-sites.csv"
LOG = "time,from,to / 2024-03-04 09:00,a,b / 2024-03-04 10:00,b,c / 2024-03-05 09:00,a,b"


def parts(network):
    return {title: spelt(part) for title, part in network.parts.items()}


@pytest.mark.parametrize(
    ("text", "by", "expected"),
    [
        ("site,from,to,n / x,a,b,2 / y,a,b,3 / y,b,c,1", "Site", ["a-b:2", "a-b:3 b-c:1"]),
        ("from,to,site / a,b;c,x / b,c,y / c,a;b,y", 3, ["a-b:1 a-c:1", "a-c:1 b-c:2"]),
        ("site,from,to,nAB,nBA / x,a,b,2,1 / y,b,c,0,4", "site", ["a>b:2 b>a:1", "c>b:4"]),
        ("from,to,n / a,b,1 / b,c,2 / a,c,2", "n", ["a-b:1", "a-c:1 b-c:1"]),
        (LOG, "day", ["a-b:1 b-c:1", "a-b:1"]),
    ],
)
def test_a_column_or_a_period_divides_the_rows(text, by, expected):
    assert list(parts(read(text, by=by)).values()) == expected


def test_a_column_wins_over_the_period_of_its_title():
    network = read("time,from,to,day / 2024-03-04,a,b,wet / 2024-03-04,b,c,dry", by="day")
    assert parts(network) == {"dry": "b-c:1", "wet": "a-b:1"}
    assert noted(network, "The parts are the values of the column 'day'")


def test_each_file_or_sheet_is_a_part_in_its_order():
    first, second = [["", "a", "b"], ["a", 0, 2], ["b", 2, 0]], [["", "b", "c"], ["b", 0, 1]]
    book = workbook(wood=first, field=[*second, ["c", 1, 0]])
    assert list(parts(read_network(book, by="file")).items()) == [
        ("wood", "a-b:2"),
        ("field", "b-c:1"),
    ]


def test_a_column_divides_joined_files():
    data = zipped(a=lines("from,to,site / a,b,x / b,c,y"), b=lines("from,to,site / a,c,y"))
    assert parts(read_network(data, by="site")) == {"x": "a-b:1", "y": "a-c:1 b-c:1"}


@pytest.mark.parametrize(
    ("text", "by", "message"),
    [
        (LOG, "site", "no column 'site'"),
        (",a,b / a,0,2 / b,2,0", "site", "no column 'site'"),
        ("from,to / a,b", "day", "times"),
    ],
)
def test_what_cannot_divide_is_refused(text, by, message):
    with pytest.raises(ReadError, match=message):
        read(text, by=by)


def test_a_column_of_sites_is_offered_and_told_to_the_network():
    seen = inspect_files(Files((("sites.csv", SITES.read_bytes()),)), ReadOptions())
    assert (seen.by_columns, seen.network.pooled_by) == (("site",), "site")


def test_a_published_file_is_divided_as_its_dataset_is():
    network = read_network(shared("sociopatterns/ht2009_contact_list.dat.gz"), by="day")
    assert (network.name, len(network.parts)) == ("HT09", 3)
