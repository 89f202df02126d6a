"""What tells ends, counts and headers from their look-alikes, where titles alone do not."""

import random

import pytest

from tests.readers.networks import noted, read, spelt
from zicore import DoubtWarning

TREES = ["ash", "elm", "oak", "fir", "yew", "box", "bay", "fig", "gum", "may"]


@pytest.fixture
def draw():
    return random.Random(0)


def table(header, rows):
    return " / ".join([header, *(",".join(map(str, row)) for row in rows)])


def sure(text, **options):
    network = read(text, **options)
    assert network.doubts == ()
    return network.nodes, network.edges, network.two_mode


def guessed(text, **options):
    """As `sure`, where the file does not state all of the reading."""
    network = read(text, **options)
    assert network.doubts
    return network.nodes, network.edges, network.two_mode


def busy(draw, nodes, size):
    return draw.choices(nodes, [1 / (1 + rank) ** 0.6 for rank in range(len(nodes))], k=size)


def day(row):
    return f"2024-{1 + row // 28 % 12:02}-{1 + row % 28:02}"


def test_numbers_that_are_busy_at_both_ends_are_one_kind_of_node(draw):
    docks = draw.sample(range(1, 101), 100)
    trips = list(zip(busy(draw, docks, 2000), busy(draw, docks, 2000), strict=True))
    rows = [(draw.randrange(10**6, 10**7), a, b, day(n)) for n, (a, b) in enumerate(trips)]
    edges = sum(a != b for a, b in trips)
    assert guessed(table("kolo,vzato,vraceno,date", rows)) == (100, edges, False)


def test_numbers_that_are_busy_at_one_end_only_are_two_kinds(draw):
    users, items = (busy(draw, draw.sample(range(1, 81), 80), 2000) for _ in range(2))
    assert sure(table("user,item", zip(users, items, strict=True))) == (160, 2000, True)


def test_a_short_log_of_few_numbered_nodes_is_no_matrix(draw):
    rows = [(7 * n + 3, *draw.sample([2, 5, 11, 37, 64, 120], 2)) for n in range(30)]
    assert sure(table("frame,thrower,receiver", rows)) == (6, 30, False)


def test_a_number_that_is_the_same_throughout_a_group_is_no_count(draw):
    groups = [(n, draw.sample(TREES, 1 + n % 3), 1 + int(draw.expovariate(0.2))) for n in range(60)]
    rows = [(f"g{n}", name, wave) for n, names, wave in groups for name in names]
    assert sure(table("flock,bird,swell", rows)) == (70, 120, True)


def test_a_score_of_a_dated_match_is_no_count(draw):
    teams = [a + b for a in TREES for b in TREES[:6]]
    rows = [
        (day(n), *draw.sample(teams, 2), *(int(draw.expovariate(0.6)) for _ in range(3)))
        for n in range(200)
    ]
    assert guessed(table("date,home,away,hs,vs,cards", rows))[1:] == (200, False)


def test_a_mean_time_is_no_moment_and_trips_are_no_body_weight(draw):
    rows = [
        (year, a, b, draw.uniform(40, 300), draw.randrange(100, 900), "rail")
        for year in (2020, 2021, 2021)
        for a in TREES[:4]
        for b in TREES
        if a != b
    ]
    text = table("year,from,to,avg_travel_time,total_trips,mode", rows)
    assert guessed(text) == (10, sum(row[4] for row in rows), False)


def test_a_count_that_a_long_table_repeats_is_read_once(draw):
    flows = [(a, b, draw.randrange(1, 90)) for a in TREES[:5] for b in TREES[5:] + TREES[:1]][1:]
    flows = [flow for flow in flows if flow[0] != flow[1]]
    text = table("from,to,count,cause", [(*f, c) for c in ("wind", "snow", "ice") for f in flows])
    once = sum(flow[2] for flow in flows)
    with pytest.warns(DoubtWarning, match="have the same counts as the rest"):
        assert read(text).edges == once
    assert guessed(text, where={"cause": ["wind", "snow", "ice"]})[1] == 3 * once


@pytest.mark.parametrize(("factor", "nodes"), [(1, 10), (3, 11)])
def test_a_name_that_ends_as_a_total_has_to_add_up(draw, factor, nodes):
    flows = {a: [(a, b, draw.randrange(1, 90)) for b in TREES if b > a] for a in TREES[:4]}
    rows = [(a, "Wege gesamt", factor * sum(f[2] for f in own)) for a, own in flows.items()]
    rows += [flow for own in flows.values() for flow in own]
    assert sure(table("von,nach,Insgesamt", rows))[0] == nodes


def test_both_ways_may_be_fractions():
    text = "land1,land2,flow1,flow2 / ash,elm,1.5,0.5 / elm,oak,2.5,1.0"
    assert spelt(read(text, unit=0.5)) == "ash>elm:3 elm>ash:1 elm>oak:5 oak>elm:2"


def test_years_are_not_further_nodes(draw):
    rows = [(n, draw.randrange(1, 2000), draw.randrange(1900, 1950)) for n in range(1, 2000)]
    sure(table("from,to,year", rows))


@pytest.mark.parametrize("cell", ['"3, 4"', "3;4"])
def test_a_rare_list_among_numbered_names_is_split(draw, cell):
    rows = [(*draw.sample(range(1, 9), 2), "chase") for _ in range(80)] + [(1, cell, "chase")]
    assert sure(table("actor,recipient,behaviour", rows)) == (8, 82, False)


def test_rows_that_mark_a_session_add_no_node(draw):
    rows = [(*draw.sample(TREES, 2), "chase") for _ in range(60)]
    network = read(table("actor,recipient,behaviour", [["Begin"] * 3, *rows, ["Done"] * 3]))
    assert set(network.names) == set(TREES)
    assert noted(network, "Left out 2 rows with 'Begin', 'Done'")


def test_a_focal_animal_that_only_grooms_itself_stays():
    text = "focal,actor,recipient / ash,ash,elm / elm,oak,elm / yew,yew,yew"
    assert "yew" in read(text).names


def test_a_header_may_be_commented_out(draw):
    rows = [(n, draw.choice(TREES), f"mite {draw.choice(TREES)}", "") for n in range(1, 80)]
    text = table("#no,host,parasite,comment", [*rows, (80, "ash", "mite ash", "late")])
    assert read(text).side_titles == ("host", "parasite")


def test_a_name_that_holds_another_as_one_of_its_two_words_is_no_list(draw):
    rows = [(draw.choice(TREES), f"{draw.choice(TREES)} mite") for _ in range(80)]
    assert sure(table("host,parasite", rows)) == (20, 80, True)


def test_a_repeated_header_may_differ_in_one_cell():
    text = "season,from,to,kind / 2023,ash,elm,x / 2024,from,to,kind / 2024,elm,oak,y"
    assert spelt(read(text)) == "ash-elm:1 elm-oak:1"


def test_a_mark_that_the_header_lacks_is_not_the_separator(draw):
    rows = [(day(n), draw.choice(TREES), "; ".join(draw.sample(TREES, 2))) for n in range(60)]
    assert noted(read(table("date,from,to", rows)), "The ends are 'from' and 'to'")


def test_a_mark_for_missing_values_is_a_name_in_an_export():
    assert spelt(read("source,target,weight,type / ash,.,2,Directed")) == "ash>.:2"


def log(draw, header, cells, size=30):
    """Pairs of trees, with what `cells` gives for each row's number."""
    return table(header, [(*draw.sample(TREES, 2), *cells(row)) for row in range(size)])


def seconds_into_the_day(network):
    return [moment % 86_400 for moment in network.time_span]


@pytest.mark.parametrize("least", [0, 20])
def test_the_result_of_a_match_is_no_time_of_day(draw, least):
    def result():
        return f"{least + draw.randrange(9)}:{least + draw.randrange(9)}"

    network = read(log(draw, "from,to,date,wynik", lambda row: (day(row), result())))
    assert (seconds_into_the_day(network), network.doubts) == ([0, 0], ())
    assert read(log(draw, "from,to,wynik", lambda row: [result()])).time_span is None


def test_a_duration_is_no_time(draw):
    calls = log(draw, "from,to,duration", lambda row: [f"0{row % 7}:{10 + row}"])
    assert read(calls).time_span is None


@pytest.mark.parametrize(
    ("titles", "clock"),
    [
        ("Zeit", "{hour}.{minute} Uhr"),
        ("time,half", "{short}:{minute},{half}"),
    ],
)
def test_a_clock_beside_a_date(draw, titles, clock):
    def cells(row):
        hour, half = 9 + row % 8, "AM" if row % 8 < 3 else "PM"
        return day(row), clock.format(hour=hour, short=hour % 12 or 12, minute=10 + row, half=half)

    network = read(log(draw, f"from,to,date,{titles}", cells))
    assert seconds_into_the_day(network) == [9 * 3600 + 10 * 60, 14 * 3600 + 39 * 60]
    assert network.doubts == ()


def test_a_clock_that_cannot_be_read_is_doubted_until_the_date_is_named(draw):
    text = log(draw, "from,to,date,time", lambda row: (day(row), f"about {row % 12 + 1}"))
    (doubt,) = read(text).doubts
    assert "'date', and not 'time'" in doubt
    assert read(text, time="date").doubts == ()


def test_ends_whose_titles_are_one_word_each():
    rows = [(f"first {row % 3}", f"other {row}") for row in range(9)]
    assert sure(table("Heimteam,Gastteam", rows)) == (12, 9, False)


@pytest.mark.parametrize("length", [lambda row: 30 + 37 * row % 500, lambda row: 1.5 + row**2 / 7])
def test_a_length_in_a_log_without_titles_is_no_count(draw, length):
    rows = log(draw, "", lambda row: (day(row), length(row))).removeprefix(" / ")
    assert read(rows).edges == 30


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("| from | to | n | / |---|:---|--:| / | a | b | 4 | / | b | c | 5 |", "a-b:4 b-c:5"),
        ("3 4 / 1 2 5 / 2 3 2 / 3 1 3 / 1 2 4", "1-2:9 1-3:3 2-3:2"),
        ("5 4 / 4 3 / 3 2 / 2 1 / 1 5", "1-2:1 1-5:1 2-3:1 3-4:1 4-5:1"),
        ("user,recipient / a,@b / b,@c / c,@a / a,@c", "a-b:1 a-c:2 b-c:1"),
        ("from,to / Al <a@x>,b@x / Bo <b@x>,c@x / c@x,a@x", "a@x-b@x:1 a@x-c@x:1 b@x-c@x:1"),
        ("from,to / @a,@b / @b,@c", "@a-@b:1 @b-@c:1"),
        ("""pair;n / ('a', 'b');4 / ('b', 'c');5 / ('a', 'c');6""", "a-b:4 a-c:6 b-c:5"),
    ],
)
def test_what_stands_around_the_names_is_no_node(text, links):
    network = read(text)
    assert (spelt(network), network.doubts) == (links, ())
    assert network.degree.all()


def test_a_small_square_with_other_labels_and_an_empty_diagonal_is_doubted():
    square = ",V1,V2,V3,V4 / ash,0,1,2,0 / elm,3,0,1,1 / oak,0,2,0,4 / fir,1,0,0,0"
    assert "same nodes" in read(square).doubts[-1]
    assert read(square, two_mode=False).nodes == 4


def test_choices_that_are_numbered_by_ordinals_are_neighbours(draw):
    rows = [(name, *draw.sample([other for other in TREES if other != name], 3)) for name in TREES]
    assert read(table("name,1st choice,2nd choice,3rd choice", rows)).edges == 30


def test_ticks_in_another_language():
    rows = "Ana,ja,nein,ja / Ben,ja,ja,ja / Cy,nein,ja,nein / Di,ja,nein,nein"
    assert sure(f"Name,Chor,Theater,Schach / {rows}") == (7, 7, True)


def test_a_name_with_and_without_a_full_stop_is_pointed_out():
    assert noted(read("from,to / Ash,Elm / Ash.,Oak"), "'Ash' and 'Ash.' look alike")


def test_a_count_in_full_width_digits():
    assert spelt(read("from,to,count / a,b,１２ / b,c,3")) == "a-b:12 b-c:3"


def test_the_id_beside_a_name_is_no_count_in_a_list_without_titles(draw):
    pairs = [draw.sample(range(1, 6), 2) for _ in range(30)]
    text = " / ".join(f"{a},{TREES[a]},{b},{TREES[b]}" for a, b in pairs)
    assert (read(text).nodes, read(text).edges) == (5, 30)


def test_notes_name_the_rows_and_the_columns_that_were_kept():
    text = "source,target,count,km,site / a,b,2,1.5,x / b,c,3,2.5,x / a,c,1,3.5,y / c,d,4,4.5,x"
    notes = read(text, where={"site": ["x"]}).notes
    assert "Kept the 3 of 4 rows where 'site' is 'x'." in notes
    assert any(note.startswith("Kept 'km' as values of the pairs") for note in notes)
