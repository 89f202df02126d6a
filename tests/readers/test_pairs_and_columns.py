"""A pair in one cell, and a group in each column."""

from itertools import combinations, permutations

import pytest

from tests.readers.networks import counts, lines, noted, read, spelt
from zicore import DoubtWarning, readings

TREES = ["ash", "elm", "oak", "fir", "yew", "box", "bay", "fig"]
PAIRS = list(combinations(sorted(TREES), 2))


def dyads(header, row, mark="-", pairs=PAIRS):
    rows = (
        row.format(mark.join(pair), n=1 + n % 3, a=pair[0], b=pair[1])
        for n, pair in enumerate(pairs)
    )
    return " / ".join([header, *rows])


@pytest.mark.parametrize("mark", ["-", " - ", "->", " -> ", "→", "_", " vs ", " & ", ">", "/"])
def test_a_pair_in_one_cell(mark):
    text = dyads("dyad,n,observer", "{},{n},kim", mark)
    network = read(text)
    assert counts(network) == {pair: 1 + n % 3 for n, pair in enumerate(PAIRS)}
    assert network.doubts == ()
    first = readings(lines(text))[0]
    assert "between 'dyad' and 'dyad'" in first.description
    assert read(text, **first.options).digest == network.digest


@pytest.mark.parametrize("header", ["dyad", "ash-elm"])
def test_pairs_in_a_single_column(header):
    network = read(dyads(header, "{}"))
    assert set(network.names) == set(TREES)


def test_pairs_of_numbers():
    pairs = list(permutations(map(str, range(101, 110)), 2))
    assert read(dyads("dyad,kind", "{},groom", "_", pairs)).nodes == 9


def test_the_same_column_for_both_ends_asks_for_a_pair():
    text = "link,n / ash~bee,2 / elm~fly,1"
    network = read(text, source="link", target="link", split="~", directed=True)
    assert spelt(network) == "ash>bee:2 elm>fly:1"


def test_a_name_that_holds_the_mark_is_a_doubt():
    with pytest.warns(DoubtWarning, match="1 row with a missing end, first row 30"):
        read(dyads("dyad,n", "{},{n}") + " / ash-red-oak,2")


def test_a_dyad_beside_its_ends_is_no_rival():
    network = read(dyads("dyad,giver,taker", "{},{a},{b}"))
    assert noted(network, "The ends are 'giver' and 'taker'")
    assert network.doubts == ()


def test_a_name_in_two_parts_is_no_pair():
    rows = [f"f{(n + k) % 20},{a}-{b}" for n, (a, b) in enumerate(PAIRS) for k in (0, 3, 7)]
    network = read(" / ".join(["flock,bird", *rows]))
    assert (network.two_mode, network.nodes) == (True, 48)


@pytest.mark.parametrize("gap", ["", "NA"])
def test_a_group_in_each_column(gap):
    text = "Roosts / Dawn,Noon,Dusk / ash,elm,oak / elm,oak,yew / oak,_,ash / yew,_,elm / _,_,fir"
    network = read(text.replace("_", gap))
    assert (set(network.sides[0]), network.edges) == ({"Dawn", "Noon", "Dusk"}, 11)
    assert network.doubts == ()
    assert counts(read(text.replace("_", gap), project="member"))["elm", "oak"] == 3


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("Dawn,Noon,Dusk / ash,elm,oak / elm,oak,yew / oak,fir,ash / yew,ash,elm", 12),
    ],
)
def test_columns_that_may_be_groups_are_a_doubt(text, edges):
    assert "each column may be a group" in read(text).doubts[0]
    (offered,) = (r for r in readings(lines(text)) if r.options.get("source") == "columns")
    again = read(text, **offered.options)
    assert (again.edges, again.doubts) == (edges, ())


def test_some_columns_as_groups():
    text = "no,Dawn,Noon / 1,ash,elm / 2,elm,"
    assert (
        spelt(read(text, source="columns", target="Dawn,Noon"))
        == "Dawn-ash:1 Dawn-elm:1 Noon-elm:1"
    )


def test_a_column_may_be_titled_columns():
    assert (
        spelt(read("columns,beams / a,b / b,c", source="columns", target="beams")) == "a-b:1 b-c:1"
    )
