"""Mirrors, directions, attributes, groups, withheld cells, and accepting a reading."""

from itertools import combinations

import pytest

from tests.readers.networks import counts, inspected, lines, noted, read, spelt
from zicore import read_network
from zicore.readers import Files, inspect_files

TREES = ["ash", "elm", "oak", "fir", "yew", "box"]
COUNTS = {pair: 1 + n * n % 7 for n, pair in enumerate(combinations(TREES, 2))}


def both_ways(typo):
    cells = COUNTS | {pair[::-1]: n for pair, n in COUNTS.items()}
    return cells | {("ash", "elm"): COUNTS["ash", "elm"] + typo}


def as_list(cells):
    return " / ".join(["from,to,n", *(f"{a},{b},{n}" for (a, b), n in cells.items())])


def as_square(cells):
    rows = (",".join([a, *(str(cells.get((a, b), 0)) for b in TREES)]) for a in TREES)
    return " / ".join([",".join(["", *TREES]), *rows])


@pytest.mark.parametrize("written", [as_list, as_square])
def test_a_mirror_with_a_typo_is_counted_once_and_the_cell_is_named(written):
    text, once = written(both_ways(1)), sum(COUNTS.values()) + 1
    network = read(text)
    assert (network.directed, network.edges) == (False, once)
    assert "'ash' to 'elm' is 2, but 'elm' to 'ash' is 1" in network.doubts[0]
    assert read(text, mirrored="once").doubts == read(written(both_ways(0))).doubts == ()
    assert read(text, mirrored="sum", directed=False).edges == 2 * once - 1


@pytest.mark.parametrize(
    ("titles", "links", "sure"),
    [
        ("loser,winner", "a>b:1 b>a:2", True),
        ("Subordinate ID,Dominant ID", "a>b:1 b>a:2", True),
        ("recipient,sender", "a-b:3", False),
        ("target,source", "a-b:3", True),
    ],
)
def test_titles_state_a_direction_or_suggest_one(titles, links, sure):
    seen = inspected(lines(f"{titles} / a,b / a,b / b,a"))
    assert (spelt(seen.network), seen.sure, seen.network.doubts) == (links, sure, ())
    assert seen.directions == {False: (1, 3), True: (2, 3)}


def test_columns_that_describe_an_end_become_attributes():
    network = read(
        "from,to,from_role,to_role / a,b,nurse,doctor / b,c,doctor,nurse / c,a,nurse,nurse"
    )
    assert network.attributes.to_dict("list") == {"role": ["nurse", "doctor", "nurse"]}
    changing = read("from,to,from_role,to_role / a,b,nurse,doctor / b,c,nurse,nurse")
    assert list(changing.attributes) == []


def test_a_column_that_describes_one_side_is_its_attribute():
    orders = {"bee": "Hymenoptera", "ant": "Hymenoptera", "fly": "Diptera"}
    rows = (f"{plant},{insect},{order}" for plant in TREES for insect, order in orders.items())
    network = read(" / ".join(["plant,insect,order", *rows]))
    assert network.attributes["order"].to_dict() == dict.fromkeys(TREES, "") | orders


def test_nodes_that_are_numbered_anew_in_each_group():
    rows = [f"{troop},{a},{b}" for troop in "NS" for a, b in combinations("1234", 2)]
    seen = inspected(lines(" / ".join(["troop,actor,recipient", *rows, "S,4,"])))
    assert (seen.network.nodes, seen.network.edges, seen.roles["troop"]) == (8, 12, "within")
    assert "--source troop+actor --target troop+recipient" in seen.network.doubts[0]
    assert seen.readings[1].nodes == 4


def test_several_columns_of_counts_add_up():
    text = "from,to,spring,autumn / a,b,2, / b,c,1,4"
    assert spelt(read(text, count="spring,autumn")) == "a-b:2 b-c:5"


def test_a_small_withheld_count_is_unobserved_and_a_dash_is_zero():
    cells = dict(COUNTS) | {("ash", "elm"): "<5", ("ash", "oak"): "-"}
    for text in (as_list(cells), as_square(cells)):
        assert (read(text).pairs, read(text, unobserved=False).pairs) == (14, 15)


def test_a_pair_that_is_seen_in_another_row_is_observed():
    network = read("from,to,n / a,b,2 / b,a,NA / b,c,1")
    assert (counts(network), network.pairs) == ({("a", "b"): 2, ("b", "c"): 1}, 3)


def test_na_in_place_of_every_zero_is_a_doubt():
    text = ",bee,fly,moth / rose,2,NA,1 / iris,NA,5,NA"
    assert any("--no-unobserved" in doubt for doubt in read(text).doubts)
    assert read(text, unobserved=False).pairs == 6


def test_files_that_share_no_nodes_are_pooled_as_sites_are(tmp_path):
    for site in "xy":
        cells = {(a + site, b + site): n for (a, b), n in COUNTS.items()}
        (tmp_path / f"{site}.csv").write_bytes(lines(as_list(cells)))
    assert read_network(sorted(tmp_path.iterdir())).pooled_by == "file"


def test_a_unit_confirms_counts_that_share_a_divisor():
    text = as_list({pair: 20 * n for pair, n in COUNTS.items()})
    assert "steps of 20" in read(text).doubts[0]
    assert (read(text, unit=1).doubts, read(text, unit=20).edges) == ((), sum(COUNTS.values()))


def test_the_header_row_can_be_chosen():
    data = lines("Spring,log / ,, / kto,komu / a,b / b,c")
    seen = inspected(data, skip=2, header=True)
    assert (seen.header_row, seen.columns, spelt(seen.network)) == (
        3,
        ("kto", "komu"),
        "a-b:1 b-c:1",
    )
    assert inspected(data).top.index.tolist() == [1, 3, 4, 5]


@pytest.mark.parametrize(
    "text",
    [
        "kdo,co,kde,kolik / a,x,p,4 / b,x,q,9 / a,y,q,4 / b,y,p,7",
        "site,plant,bee,fly / 1,rose,2,0 / 2,iris,0,5",
        "sender,recipient,date / a,b,01/02/2024 / b,NA,02/02/2024 / c,all,02/02/2024",
    ],
)
def test_the_accepted_options_give_the_same_network_for_sure(text):
    seen = inspected(lines(text))
    again = inspect_files(Files((("n.csv", lines(text)),)), seen.accepted)
    assert (seen.sure, again.sure, again.network.digest) == (False, True, seen.network.digest)
    assert not noted(again.network, "guessed")


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("date,weight", "2024-01-{day:02},{large}"),
        ("date,word_count", "2024-01-{day:02},{small}"),
        ("date,kolik", "2024-01-{day:02},{large}"),
        ("year,amount", "202{small},{large}"),
    ],
)
def test_a_number_beside_repeated_pairs_is_no_sure_count_and_no_sure_remark(titles, cells):
    rows = (
        f"{a},{b}," + cells.format(day=1 + n % 28, small=1 + n % 4 // 3, large=300 + n * n % 41)
        for n, (a, b) in enumerate([*COUNTS] * 3)
    )
    (question,) = inspected(lines(" / ".join([f"from,to,{titles}", *rows]))).questions
    assert question.role == "count"
    assert 45 in {reading.edges for reading in question.readings}


def test_a_family_that_stands_in_for_its_species_is_no_end():
    families = {"Apis": "Apidae", "Bombus": "Apidae", "Musca": "Muscidae", "Apidae": "Apidae"}
    families |= {"Muscidae": "Muscidae", "Xylocopa": "Apidae", "Fannia": "Muscidae"}
    rows = (f"{family},{animal},{tree}" for animal, family in families.items() for tree in TREES)
    assert read(" / ".join(["family,animal,plant", *rows])).side_titles == ("animal", "plant")


def test_numbered_nodes_of_a_long_list_stay_as_typed(monkeypatch):
    monkeypatch.setattr("zicore.readers.columns._LONG", 2)
    rows = " / ".join(["from,to", *["1,2 / 2,3"] * 60])
    assert spelt(read(rows)) == "1-2:60 2-3:60"
    assert read(f"{rows} / 01,3").nodes == 4


def test_a_matrix_as_numpy_writes_it_is_no_list():
    rows = [[0, 0, 3, 1, 0, 0, 2], [0, 0, 12, 0, 0, 1, 0], [1, 0, 0, 0, 4, 0, 0], [0, 2, 0, 0] * 2]
    network = read(" / ".join(" ".join(f"{n:.18e}" for n in row[:7]) for row in rows))
    assert (network.two_mode, network.nodes, network.edges) == (True, 11, 28)


def test_a_column_titled_all_is_the_count_beside_its_parts():
    rows = (f"{a},{b},{3 * n + 1},{n},1,{2 * n}" for (a, b), n in COUNTS.items())
    network = read(" / ".join(["from,to,all,bus,train,foot", *rows]))
    assert network.edges == sum(3 * n + 1 for n in COUNTS.values())


def test_a_count_that_is_broken_down_by_kinds_is_added_up_with_a_doubt():
    rows = (f"{a},{b},{n},{n % 3},{2 * n - 2}" for (a, b), n in COUNTS.items())
    network = read(" / ".join(["from,to,bus,train,foot", *rows]))
    assert network.edges == sum(3 * n - 2 + n % 3 for n in COUNTS.values())
    assert "bus..foot" in network.doubts[0]


def test_a_figure_that_few_matches_have_is_no_count():
    rows = (
        f"{a},{b},2024-01-{day:02},{400 + day if day > 11 else ''}"
        for day, (a, b) in enumerate(COUNTS, 1)
    )
    assert read(" / ".join(["home,away,date,passes", *rows])).edges == len(COUNTS)


@pytest.mark.parametrize(("largest", "counted"), [(14, True), (4, False)])
def test_a_long_tail_tells_a_count_from_a_score_in_a_log(largest, counted):
    values = [1] * 31 + [1 + n % largest for n in range(14)]
    rows = (
        f"{a},{b},2024-01-{1 + n % 28:02},{values[n * 7 % 45]}"
        for n, (a, b) in enumerate([*COUNTS] * 3)
    )
    network = read(" / ".join(["from,to,date,qn", *rows]))
    assert network.edges == (sum(values) if counted else 45)
    assert network.doubts


def test_the_numbers_of_specimens_are_no_end():
    bees = ["Apis", "Bombus", "Osmia", "Eucera", "Nomada"]
    rows = (
        f"{TREES[n % 6]},{bees[n % 5]},{f'B{n}' if n % 3 == 0 or n % 7 == 0 else 'not caught'}"
        for n in range(300)
    )
    network = read(" / ".join(["plant_gen_sp,pollinator_gen_sp,pollinator_id", *rows]))
    assert set(network.names) == {*TREES, *bees}


def test_na_at_both_ends_is_no_node_among_long_names():
    rows = (f"{a}wood,{b}wood" for a, b in COUNTS)
    network = read(" / ".join(["from,to", *rows, "NA,ashwood", "elmwood,NA"]))
    assert (network.nodes, network.edges) == (6, 15)
    assert "'NA'" in network.doubts[0]


def test_a_list_that_is_nearly_mirrored_is_doubted():
    cells = both_ways(1)
    del cells["box", "yew"], cells["box", "fir"]
    (question,) = inspected(lines(as_list(cells))).questions
    assert "nearly mirrored" in question.doubts[0]
    assert sum(COUNTS.values()) + 1 in {reading.edges for reading in question.readings}
