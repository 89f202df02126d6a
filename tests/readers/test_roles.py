"""Ends, count, mode and time each have their own doubt, and their own readings on offer."""

import random

import pytest

from tests.readers.networks import lines, noted, read, spelt
from tests.readers.test_doubts import rows
from tests.readers.test_evidence import TREES, day, guessed, sure, table
from zicore import ReadError
from zicore.readers import Files, ReadOptions, inspect_files

MAILS = rows("From,To,Cc,calls,visits,date", "{a},{b},{c},{k},{k}1,01/02/2024")


def questions(text, **options):
    seen = inspect_files(Files((("n.csv", lines(text)),)), ReadOptions.of(options))
    return {question.role: question for question in seen.questions}


def test_settling_one_role_leaves_the_others_in_doubt():
    asked = questions(MAILS)
    assert asked.keys() == {"ends", "count", "time"}
    for role, question in asked.items():
        assert len(question.readings) > 1
        for reading in question.readings[:2]:
            assert questions(MAILS, **reading.options).keys() == asked.keys() - {role}


def test_each_column_has_its_role():
    text = "Time,site,from,to,n,Date / 09:15,x,a,b,2,2024-03-05 / 10:20,y,b,c,3,2024-03-06"
    seen = inspect_files(Files((("n.csv", lines(text)),)), ReadOptions(by="site"))
    roles = {"from": "source", "to": "target", "n": "count", "Date": "time", "Time": "time"}
    assert (seen.roles, seen.time) == (roles | {"site": "by"}, "Date+Time")


@pytest.mark.parametrize("header", ["date,subject,place", "date,sender,channel"])
def test_a_log_with_no_receiver_is_a_doubt(header):
    draw = random.Random(0)
    log = [(day(n), draw.choice(TREES), f"x{draw.choice(TREES)}") for n in range(90)]
    assert "ends" in questions(table(header, log))


def test_a_date_is_no_receiver():
    log = [(day(n // 3), TREES[n % 7], 1 + n % 4) for n in range(60)]
    with pytest.raises(ReadError, match="No two of the columns"):
        read(table("date,source,count", log))


def test_a_pair_with_one_row_for_each_site_has_a_count():
    draw = random.Random(0)
    web = [
        (site, plant, f"x{bee}", int(draw.expovariate(0.5)))
        for site in ("north", "south", "east")
        for plant in TREES
        for bee in draw.sample(TREES, 6)
    ]
    assert guessed(table("site,plant,bee,seen", web)) == (20, sum(row[3] for row in web), True)


def test_a_long_log_of_few_pairs_is_no_table_of_totals():
    draw = random.Random(0)
    log = [
        (*draw.sample(TREES[:4], 2), draw.choice("mf"), int(draw.expovariate(0.1)))
        for _ in range(2000)
    ]
    assert read(table("from,to,sex,depthx", log)).edges == 2000


def test_people_and_things_with_overlapping_numbers_are_two_kinds():
    draw = random.Random(0)
    films = [*range(1, 40), *range(5000, 90000, 3000)]
    seen = [(draw.randrange(1, 40), draw.choice(films)) for _ in range(900)]
    assert sure(table("userId,movieId", seen))[2]


def test_an_ordered_log_may_write_each_date_once():
    log = [(TREES[n % 5], TREES[5 + n % 3], day(n // 2) * (1 - n % 2)) for n in range(30)]
    network = read(table("from,to,date", log))
    assert (network.edges, network.between("2024-01-02", "2024-01-02").edges) == (30, 2)
    assert noted(network, "take the time above them")


def test_the_start_of_a_trip_is_its_time_in_any_language():
    trips = [
        (f"{day(n)} 09:{n:02}", f"{day(n)} 10:30", TREES[n % 7], TREES[n % 3]) for n in range(40)
    ]
    network = read(table("lahto,paluu,from,to", trips))
    assert (network.time_span[0] % 86400, network.doubts) == (9 * 3600, ())


def test_a_rank_beside_a_matrix_is_no_node():
    text = ",a,b,c,Rank / a,0,4,1,1 / b,2,0,3,2 / c,0,1,0,3"
    assert (read(text).names, read(text).edges, read(text).doubts) == (("a", "b", "c"), 11, ())


def test_a_node_called_na_is_no_missing_end():
    log = [("NA" if n % 2 else TREES[n % 7][:2], TREES[n % 3][:2]) for n in range(40)]
    assert not any("lack a name" in doubt for doubt in read(table("from,to", log)).doubts)


def test_a_comma_in_the_header_is_no_decimal_mark():
    pairs = [(f"{10 + n % 7} -> {20 + n % 5}", 2) for n in range(30)]
    assert read(table("dyad,n", pairs)).edges == 60


def matches(draw, header, *others):
    """A short log in which hardly any name comes back."""
    names = draw.sample([a + b for a in TREES for b in TREES], 40)
    rows = [(*names[n : n + 2], *(make() for make in others)) for n in range(0, 40, 2)]
    return read(table(header, rows))


def test_titled_ends_beat_their_own_numbers_in_a_short_log():
    draw = random.Random(0)
    seeds = [lambda: draw.randint(1, 16)] * 2
    network = matches(draw, "winner,loser,winner_seed,loser_seed,venue", *seeds, lambda: "x")
    assert (network.nodes, network.edges) == (40, 20)


def test_results_are_no_ends():
    draw = random.Random(0)
    scores = [lambda: f"{draw.randrange(3)}-{draw.randrange(3)}"] * 2
    assert matches(draw, "Team 1,Team 2,FT,HT", *scores).nodes == 40


def test_a_flag_is_a_doubt_and_a_long_id_no_count():
    draw = random.Random(0)
    flagged = matches(draw, "from,to,solved", lambda: draw.randrange(2))
    assert flagged.edges == 20
    assert "count may be" in flagged.doubts[-1]
    ids = matches(draw, "from,to,status", lambda: draw.randrange(2) * draw.randrange(10**18))
    assert ids.edges == 20


def test_an_age_after_a_web_is_no_node():
    assert read(",p,q,r,s,Age / a,1,4,0,0,7 / b,2,0,3,0,12 / c,0,1,0,6,9").edges == 17


def test_totals_of_a_web_are_known_by_their_sums():
    text = ",p,q,r,Alles / a,1,4,0,5 / b,2,0,3,5 / c,0,1,6,7 / Alles,3,5,9,17"
    assert (read(text).nodes, read(text).edges) == (6, 17)


@pytest.mark.parametrize("cell", [">100", "100+", "100 e", "ca. 100"])
def test_a_rough_count_is_taken_with_a_note(cell):
    network = read(f"from,to,n / a,b,{cell} / b,c,3")
    assert spelt(network) == "a-b:100 b-c:3"
    assert noted(network, repr(cell))
