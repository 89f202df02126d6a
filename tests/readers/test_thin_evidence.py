"""Look-alikes of ends, counts and matrices are told apart, or else doubted with the right rival."""

import random

import pytest

from tests.readers.networks import lines, read
from tests.readers.test_evidence import TREES, day, guessed, sure, table
from zicore import readings

PAIRS = [(TREES[n % 10], TREES[(n + 1 + n // 10) % 10]) for n in range(24)]
BEES = [f"{genus} sp." for genus in ("Apis", "Bombus", "Osmia", "Nomada", "Eucera")] + list("pqrst")


@pytest.fixture
def draw():
    return random.Random(0)


def doubted(text, words):
    """The edges and the mode of each reading on offer."""
    assert any(words in doubt for doubt in read(text).doubts)
    found = readings(lines(text))
    assert read(text, **found[0].options).doubts == ()
    return [(reading.edges, reading.two_mode) for reading in found]


def test_a_number_that_is_titled_after_an_end_is_neither_an_end_nor_a_count(draw):
    rows = [(a, b, draw.randrange(4), draw.randrange(4)) for a, b in PAIRS]
    assert guessed(table("Heimteam,Gastteam,Tore Heim,Tore Gast", rows)) == (10, 24, False)


def test_numbers_under_a_plural_are_no_end(draw):
    rows = [(a, draw.randrange(3, 200), f"x{b}", 2) for a, b in PAIRS]
    assert guessed(table("Plant,Flowers,Visitor,Visits", rows)) == (20, 48, True)


def test_one_word_of_a_long_title_does_not_rule_out_a_count():
    rows = [(a, b, 1 + n % 3 * n) for n, (a, b) in enumerate(PAIRS)]
    text = table("from,to,All kinds: Method of getting to work", rows)
    assert read(text).edges == sum(row[2] for row in rows)


def test_a_total_beats_its_parts(draw):
    parts = [(draw.randrange(1, 9) ** 2, draw.randrange(1, 9) ** 2) for _ in PAIRS]
    rows = [(*pair, x + y, x, y) for pair, (x, y) in zip(PAIRS, parts, strict=True)]
    assert sure(table("from,to,Insgesamt,Herren,Damen", rows))[1] == sum(map(sum, parts))


@pytest.mark.parametrize("title", ["duration", "score", "relation"])
def test_the_only_number_of_a_list_of_pairs_is_offered_as_its_count(title):
    text = table(f"from,to,{title}", [(*pair, 1 + n % 3) for n, pair in enumerate(PAIRS)])
    assert doubted(text, "count may be")[:2] == [(24, False), (48, False)]


def test_a_result_with_a_sign_is_no_reason_to_refuse():
    rows = [(*pair, n % 3 - 1) for n, pair in enumerate(PAIRS)]
    assert read(table("home,away,result", rows)).edges == 24


def test_a_match_that_has_a_row_for_each_team():
    rows = [(day(n), *pair[::way]) for n, pair in enumerate(PAIRS) for way in (1, -1)]
    assert doubted(table("date,team,opponent", rows), "other way")[:2] == [(48, False), (24, False)]
    returns = [(day(n), *row[1:]) for n, row in enumerate(rows)]
    assert sure(table("date,team,opponent", returns)) == (10, 48, False)


def test_few_rows_cannot_show_that_two_ends_never_share_a_name():
    rows = [(f"a{TREES[n % 9]}", f"b{TREES[n % 8]}") for n in range(16)]
    assert {(16, True), (16, False)} <= set(doubted(table("kotona,vieraissa", rows), "No name"))


def test_a_date_that_cannot_be_read_is_not_dropped_in_silence():
    rows = [(*pair, f"about week {n}") for n, pair in enumerate(PAIRS)]
    doubted(table("from,to,date", rows), "is not a time")


def test_a_place_whose_state_is_also_a_node_is_one_name():
    rows = [*PAIRS, ("ash", '"Springfield, elm"')]
    assert "Springfield, elm" in read(table("winner,loser", rows)).names


def test_a_species_beside_its_own_epithet_is_one_name(draw):
    rows = [(b, f"{draw.choice('ABC')}us {b}", f"x{a}") for a, b in PAIRS]
    assert "split" not in readings(lines(table("epithet,animal,plant", rows)))[0].options


@pytest.mark.parametrize("measure", [lambda n: 4.5 + n / 100, lambda n: 300 + 7 * n])
def test_a_measure_before_a_web_is_no_species(draw, measure):
    web = [draw.choices([0, 0, 1, 2, 9], k=10) for _ in range(20)]
    rows = [(f"s{n}", measure(n), *row) for n, row in enumerate(web)]
    assert guessed(table(",".join(["site", "quux", *BEES]), rows)) == (30, sum(map(sum, web)), True)


def test_flocks_on_their_own_dates_are_not_added_up_by_site(draw):
    rows = [(day(n), "ns"[n % 2], 1, *draw.choices([0, 0, 1], k=9)) for n in range(20)]
    assert read(table(",".join(["date", "site", *TREES]), rows)).nodes == 30


def test_a_square_may_label_the_same_nodes_in_two_ways(draw):
    rows = [(tree, *draw.choices([0, 1, 4, 9], k=10)) for tree in TREES]
    found = doubted(table(",".join(["", *(f"Z{n}" for n in range(10))]), rows), "as many rows")
    assert [two_mode for _, two_mode in found[:2]] == [True, False]


def test_an_address_and_its_port_are_not_two_names():
    draw = random.Random(0)
    pairs = [draw.sample(range(9), 2) for _ in range(80)]
    rows = [f"10.0.0.{a},{draw.randrange(1024, 65000)},10.0.0.{b},443" for a, b in pairs]
    text = "\n".join(["id.sender_h,id.sender_p,id.peer_h,id.peer_p", *rows])
    network = readings(text.encode())[0].network
    assert (network.nodes, network.edges) == (9, 80)


def test_present_and_absent_may_be_single_letters():
    network = read("Name,Mon,Tue,Wed / Ash,P,A,P / Elm,P,P,A / Oak,A,A,P / Yew,P,A,A")
    assert (network.nodes, network.links, network.two_mode) == (7, 6, True)


@pytest.mark.parametrize("order", [list, sorted, lambda counts: sorted(counts, reverse=True)])
def test_the_count_may_come_first_as_uniq_writes_it(order):
    counts = order([1, 1, 40, 2, 1, 3, 9, 1, 2, 17, 1, 5] * 2)
    network = read(" / ".join(f"{n:7} {a} {b}" for n, (a, b) in zip(counts, PAIRS, strict=True)))
    assert (network.links, network.edges, network.events) == (24, sum(counts), None)
