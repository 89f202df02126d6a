"""Edge lists and event logs as delimited text."""

import numpy as np
import pandas as pd
import pytest

from tests.readers.networks import counts, lines, noted, read, spelt
from zicore import ReadError
from zicore.readers import read_network

ABC = "a-b:2 b-c:3"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Source,Target / ash,elm / elm,ash / elm,oak", "ash-elm:2 elm-oak:1"),
        ("Source,Target / p,q / p,q / p,q / q,r", "p-q:3 q-r:1"),
        ("source,target,weight / u,v,4 / v,u,6", "u-v:10"),
        ("\ufeffSource,Target,Weight / Åre,Umeå,3", "Umeå-Åre:3"),
        (" Source; Target; Weight / k; m; 2 / m; n; 5", "k-m:2 m-n:5"),
        ("from,to,n / a,b,2", "a-b:2"),
        ("a b 2 / b c 3 / c d 4", "a-b:2 b-c:3 c-d:4"),
        ("a b 1 / a c 1 / a d 1 / b c 2 / b d 1", "a-b:1 a-c:1 a-d:1 b-c:2 b-d:1"),
        ("u v 4 / v w 6", "u-v:4 v-w:6"),
        ("i j / j k", "i-j:1 j-k:1"),
        ("a,b", "a-b:1"),
        ("a b 2", "a-b:2"),
        ("1 2 / 2 3", "1-2:1 2-3:1"),
        ("1 2 3 / 2 3 1", "1-2:3 2-3:1"),
        ("1 2 5 / 2 3 1 / 1 3 4", "1-2:5 1-3:4 2-3:1"),
        ("0 1 5 / 1 2 1 / 0 2 4", "0-1:5 0-2:4 1-2:1"),
        ("0 1 2 / 0 2 1 / 1 2 4 / 2 3 1", "0-1:2 0-2:1 1-2:4 2-3:1"),
        ("1 2 5 / 1 3 2 / 1 4 3 / 1 5 4", "1-2:5 1-3:2 1-4:3 1-5:4"),
        ("a 1 2 / b 2 3 / a 3 4", "1-a:2 2-b:3 3-a:4"),
        ("007,7,2 / NA,null,3", "007-7:2 NA-null:3"),
        ("person1,person2 / ash,elm / elm,oak", "ash-elm:1 elm-oak:1"),
        ("Jon Snow,Arya Stark,2 / Arya Stark,Sam,3", "Arya Stark-Jon Snow:2 Arya Stark-Sam:3"),
        ("Jon Snow\tArya Stark / Al Bo\tCy Do", "Al Bo-Cy Do:1 Arya Stark-Jon Snow:1"),
        ('"Snow, Jon" "Arya Stark" 2', "Arya Stark-Snow, Jon:2"),
        ('a,"5"" disk",2 / a,3" nail,3', '3" nail-a:3 5" disk-a:2'),
        ('"from","to" / "5\\" disk","a"', '5" disk-a:1'),
        ('from\tto\ttext / a\tb\t"Well / b\tc\tso', "a-b:1 b-c:1"),
        ("source,target / #py,#go / #go,#c / ann,#c", "#c-#go:1 #c-ann:1 #go-#py:1"),
        ("#py,#go,2 / #go,#c,3", "#c-#go:3 #go-#py:2"),
        ("1\t2 / 2 3 / 3\t4 / 4\t5 / 5\t6", "1-2:1 2-3:1 3-4:1 4-5:1 5-6:1"),
        ("1 2\t5 / 2 3\t6", "1-2:5 2-3:6"),
        ("a b {'weight': 2} / b c {}", "a-b:2 b-c:1"),
        ('from,to,n / a,b,"1,234" / b,c,5', "a-b:1234 b-c:5"),
        ("from;to;n / a;b;1.234 / b;c;5", "a-b:1234 b-c:5"),
        ("from;to;n / a;b;1 234 567 / b;c;5,0", "a-b:1234567 b-c:5"),
        ("a b 1,000 / b c 5", "a-b:1000 b-c:5"),
        ("source_id,target_id,source_name,target_name / 1,2,a,b", "a-b:1"),
        ("id,source,target,lat,lon / 7,a,b,40.1,8.2 / 9,b,c,41,8", "a-b:1 b-c:1"),
        ("i,j,start,end / 1,2,10,30 / 1,2,50,70", "1-2:2"),
        ("who,whom,start,end / a,b,10,30 / a,b,50,70", "a-b:2"),
        ("start,end,count / 1,2,3", "1-2:3"),
        ("from,to,time,size / a,b,10,900 / a,b,20,512", "a-b:2"),
        ("from,to,year,ships / a,b,2001,4 / a,b,2002,5", "a-b:9"),
        ("t i j when / 20 a b 2024-01-01 10:00 / 41 a b 2024-01-01 11:00", "a-b:2"),
        ("V1,V2,V3 / 20,1,2 / 40,1,2 / 60,2,3", "1-2:2 2-3:1"),
        ("2 1 5 / 3 1 2 / 3 2 1 / 6 1 3", "1-2:5 1-3:2 1-6:3 2-3:1"),
        ("source,target / 1,2.0 / 2,3.0 / 3,", "1-2:1 2-3:1"),
        ("1.0e+00 2.0e+00 5.0e+00 / 2.0e+00 1.0e+01 3.0e+00", "1-2:5 10-2:3"),
        ("source,target / 1.0,1.1 / 1.1,1", "1-1.1:1 1.0-1.1:1"),
        ("2001 2002 5 / 2002 2500 3 / 2003 2001 1", "2001-2002:5 2001-2003:1 2002-2500:3"),
        ("source,target,year / a,b,1999 / b,c,2004", "a-b:1 b-c:1"),
        ("source,target,duration / a,b,40 / b,c,20", "a-b:1 b-c:1"),
        ("source,target,edge_id / a,b,40 / b,c,20", "a-b:1 b-c:1"),
    ],
)
def test_reads(text, expected):
    assert spelt(read(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "a|b|2 / b|c|3",
        "  a   b\t2   / b c  3",
        "a b 2,0 / b c 3,0",
        "a b 2.000 / b c 3.000",
        "a,b,2e0 / b,c,+3",
        '"a" , "b" , "2" / "b" , "c" , "3"',
        "sep=; / a;b;2 / b;c;3",
        "weight,target,source / 2,b,a / 3,c,b",
        "n,who,whom / 2,a,b / 3,b,c",
        "from,to,emails_sent / a,b,2 / b,c,3",
        "from,to,calls per day / a,b,2 / b,c,3",
        "Name,Friend / a,b / a,b / b,c / b,c / b,c",
        "who,whom,emails / a,b,2 / b,c,3",
        "Person,Partner,Meetings / a,b,2 / b,c,3",
        ",source,target,weight / 0,a,b,2 / 1,b,c,3",
        ",0,1,2 / 0,a,b,2 / 1,b,c,3",
        "0,1,2 / a,b,2 / b,c,3",
        "0,a,b,2 / 1,b,c,3",
        '"","V1","V2","V3" / "1","a","b",2 / "2","b","c",3',
        '"from" "to" "weight" / "1" "a" "b" 2 / "2" "b" "c" 3',
        '"V1" "V2" "V3" / "1" "a" "b" 2 / "2" "b" "c" 3',
        "from,to,n / a,b,2 / b,c,3 / Total,,5",
        "from,to,n / a,b,2 / b,c,3 / Total,Total,5",
        "from,to,n, / a,b,2, /  / ,,, / b,c,3,",
        "from,to,n / a,b,2 / from,to,n / b,c,3",
        "Contacts in spring /  / from,to,n / a,b,2 / b,c,3",
        "Contacts, spring,, / Exported:,2024-01-01, / from,to,n / a,b,2 / b,c,3",
        "Contacts / a,b,2 / b,c,3",
        "# a comment / a,b,2 / % another, with, commas / b,c,3 / # end",
        "#source,target,weight / a,b,2 / b,c,3",
        "# from to n / a b 2 / b c 3",
        "source,target,weight,count / a,b,0.5,2 / b,c,0.25,3",
        "a,b,2 / b,a,2 / b,c,3 / c,b,3",
        "a b 2 1600000000 / b c 3 1600000020",
        "a b 1600000000 2 / b c 1600000020 3",
        "1600000000 a b 2 / 1600000020 b c 3",
        "2024-01-01 10:00 a b 2 / 2024-01-01 11:00 b c 3",
        "from to when n / a b 2024-01-01T10:00 2 / b c 2024-01-02T10:00 3",
    ],
)
def test_many_spellings_of_one_network(text):
    assert spelt(read(text)) == ABC


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings_and_line_ends(encoding, end):
    data = end.join(["from;to;n", "Åre;Umeå;3", ""]).encode(encoding)
    assert spelt(read_network(data)) == "Umeå-Åre:3"


def test_a_code_page_is_noted_and_can_be_set():
    data = "Иван,Олег,3".encode("cp1251")
    assert noted(read_network(data), "set encoding")
    groups = "Иван,юг\nОлег,юг".encode("cp1251")
    assert read_network(data, encoding="cp1251", attributes=groups).attributes.iat[0, 0] == "юг"
    assert spelt(read_network(data, encoding="cp1251")) == "Иван-Олег:3"


def test_names_that_look_alike_stay_apart_with_a_note():
    network = read("Ash,elm / ash,elm")
    assert network.nodes == 3
    assert noted(network, "'Ash' and 'ash' look alike")


@pytest.mark.parametrize("lower", [False, True])
def test_a_long_sorted_list_of_numbers_has_its_count_last(lower):
    rows = [
        (i, j, 1 + (i * j + j) % 97) for i in range(200) for j in range(200) if (i > j) == lower
    ]
    network = read(" / ".join(f"{i} {j} {n}" for i, j, n in rows), loops=True)
    assert network.edges == sum(n for _, _, n in rows)


PAIRS = [(1 + step % 7, 8 + step % 5 - 3 * (step % 2)) for step in range(120)]
PAIRS = [(i, j) for i, j in PAIRS if i != j]


@pytest.mark.parametrize(
    ("row", "each"),
    [
        ("{t} {i} {j}", 1),
        ("{i} {j} {t}", 1),
        ("{i} {j} 2 {t}", 2),
        ("{t} {i} {j} 2", 2),
        ("{i} {j} {t} 2", 2),
        ("{t} {i} {j} g{i} g{j}", 1),
        ("{t} {i} {j} {i} {j}", 1),
    ],
)
@pytest.mark.parametrize("start", [20, 1_600_000_000])
def test_a_time_is_never_the_count(row, each, start):
    rows = [row.format(t=start + 20 * step, i=i, j=j) for step, (i, j) in enumerate(PAIRS)]
    network = read(" / ".join(rows))
    assert network.edges == each * len(PAIRS)
    assert network.time_span == (start, start + 20 * (len(PAIRS) - 1))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("20 1 2 / 40 1 2 / 60 2 3", "1-2:2 2-3:1"),
        ("20 101 102 / 40 101 102 / 60 102 103 / 60 101 103", "101-102:2 101-103:1 102-103:1"),
        ("20 a b / 40 a b / 60 b c", "a-b:2 b-c:1"),
        ("1,2,28820 / 1,2,28840 / 2,3,28900", "1-2:2 2-3:1"),
    ],
)
def test_short_contact_lists(text, expected):
    assert spelt(read(text)) == expected


def test_contact_lists_give_groups():
    network = read("20 1 2 A B / 40 1 3 A A / 60 2 3 B A")
    assert network.attributes["group"].to_dict() == {"1": "A", "2": "B", "3": "A"}


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%d %H:%M",
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y-%m-%dT%H:%M:%S+00:00",
        "%Y/%m/%d %H:%M",
        "%d.%m.%Y %H:%M",
        "%d/%m/%y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d %b %Y %H:%M",
        '"%B %d, %Y %H:%M"',
        "%Y-%m-%d,%H:%M",
    ],
)
def test_dates(spelling):
    moments = pd.to_datetime(["2021-02-03 09:30", "2021-02-27 16:45"], utc=True)
    network = read(" / ".join(f"a,b,{moment.strftime(spelling)}" for moment in moments))
    assert network.edges == 2
    assert network.time_span == tuple(moment.timestamp() for moment in moments)


def test_unclear_dates_are_a_doubt_and_can_be_set():
    text = "from,to,date / a,b,01/02/2024 / a,b,02/02/2024"
    assert "day first" in read(text).doubts[0]
    start, end = read(text, day_first=True).time_span
    assert end - start == 86400


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,b / b,a / b,c", {"directed": True}, "a>b:1 b>a:1 b>c:1"),
        ("a,a,4 / a,b,2", {"loops": True}, "a-a:4 a-b:2"),
        ("a,b,2 / b,a,2", {"mirrored": "sum"}, "a-b:4"),
        ("a,b,2 / b,a,5 / b,c,1", {"mirrored": "once"}, "a-b:5 b-c:1"),
        ("from,to,t / a,b,1 / b,a,2", {}, "a-b:2"),
        ("a,b,0.5 / b,c,1.3", {"unit": 0.25}, "a-b:2 b-c:5"),
        ("a,b,0.5 / a,b,1.3", {"count": "rows"}, "a-b:2"),
        ("x,a,b,2 / y,b,c,3", {"source": 2, "target": 3, "count": 4}, ABC),
        ("from,to,p,q / a,b,9,2 / b,c,9,3", {"count": "Q"}, ABC),
        ("a,b,1999 / b,c,2004 / a,c,2001", {"count": 3}, "a-b:1999 a-c:2001 b-c:2004"),
        ("from,to / to,x", {"header": False}, "from-to:1 to-x:1"),
        ("p,q / a,b", {"header": True}, "a-b:1"),
        ("p,q,9 / a,b,2 / b,c,3", {"skip": 1}, ABC),
        ("a:b:2 / b:c:3", {"separator": ":"}, ABC),
        ("a,b,2 / #x,y,9 / b,c,3", {"comment": "#"}, ABC),
        ("# x,y,9 / a,b,2", {"comment": "none"}, "# x-y:9 a-b:2"),
        ("a,b,1.234 / b,c,5", {"decimal": ","}, "a-b:1234 b-c:5"),
        ("from,to,k,n / a,b,S,2 / b,c,T,3 / c,d,U,4", {"where": {"k": ["S", "T"]}}, ABC),
        ("from,to,book / a,b,1 / b,c,2", {"where": {"book": 2}}, "b-c:1"),
        ("Source,Target,Type / a,b,Directed / b,c,Undirected", {}, "a>b:1 b>c:1 c>b:1"),
        ("% asym positive / 1 2 3 / 2 1 3", {}, "1>2:3 2>1:3"),
        ("# Directed graph / 1 2 3", {}, "1-2:3"),
    ],
)
def test_options_and_declarations(text, options, expected):
    assert spelt(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        ("source,target", "no rows"),
        ("a / b / c", "one column"),
        ("a,a,2", "one node"),
        ("target,weight / a,2 / b,3", "No two of the columns"),
        ('// my network / { / "nodes": [ / 1, 2 ] }', "JSON below other text"),
        ("a,b,0", "no edge"),
        ("from,to,n / a,b,2 /  / b,c,-3", "-3 in row 4 is negative"),
        ("a,b,2 / b,c,0.5", "0.5 in row 2 is not a whole number.*unit.*rows"),
        ("a,b,2 / b,c,3 / c,d,many", "row 3.*'many'"),
        ("a,b,many / b,c,3 / c,d,2", "row 1.*'many'"),
        ("from,to,n / a,b,many", "row 2.*'many'"),
        ("from,to,weight / a,b,2 / b,c,", "row 3.*empty"),
        ("from,to,weight / a,b,inf", "'inf'"),
        ("from to n / a b 2 / c 3 / c d 1", "row 3"),
        ('a,b,2 / "b,c,3 / c,d,4', "row 2.*not closed"),
        ("a,b,1.234 / b,c,5", "may mean 1.234 or 1234"),
        ("digraph g { / a -> b / }", "Graphviz"),
        ("<!DOCTYPE html> / <html> a b", "web page"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count": "m"}, "no column 'm'.*'from', 'to', 'n'"),
        ({"source": 0}, "position from 1"),
        ({"source": "to", "target": "to"}, "two roles"),
        ({"where": {"to": "x"}}, "No row has 'x'"),
        ({"unit": 0}, "above 0"),
        ({"layout": "grid"}, "'list' or 'matrix'"),
        ({"separator": "::"}, "one character"),
        ({"sheet": "second"}, "no sheets"),
    ],
)
def test_wrong_options(options, message):
    with pytest.raises(ReadError, match=message):
        read("from,to,n / a,b,2", **options)


def test_a_separator_within_a_name_is_a_doubt():
    assert (
        "In row 3 there are more than 2 cells"
        in read("from,to / a,b / Snow, Jon,c / b,c").doubts[0]
    )


def test_what_is_left_out_is_noted():
    network = read("from,to,n / a,b,2 / a,,7 / b,b,4")
    assert noted(network, "1 row with a missing end, first row 3")
    assert noted(network, "4 loops")


LONG = [f"n{row},n{row + 1},{1 + row % 3}" for row in range(600)]


@pytest.mark.parametrize("separator", [",", " ", "\t"])
@pytest.mark.parametrize("extra", ["", "# a comment", ",,", '"n0","n1",0', 'n0 ,"n1" ,0'])
def test_long_files_read_like_short_ones(extra, separator, monkeypatch):
    monkeypatch.setattr("zicore.readers.text.delimited._HEAD_BYTES", 300)
    text = " / ".join([*LONG[:500], extra, *LONG[500:]])
    network = read_network(lines(text).replace(b",", separator.encode()))
    assert counts(network) == {tuple(sorted(r.split(",")[:2])): int(r[-1]) for r in LONG}


@pytest.mark.parametrize(("fault", "message"), [("a,b,-1", "row 502"), ('a,"b,1', "row 502")])
def test_faults_far_down_name_their_row(fault, message, monkeypatch):
    monkeypatch.setattr("zicore.readers.text.delimited._HEAD_BYTES", 300)
    with pytest.raises(ReadError, match=message):
        read(" / ".join([*LONG[:500], "", fault, *LONG[500:]]))


@pytest.mark.slow
@pytest.mark.parametrize("odd_one", ["7", "007", "+7", "123456789012", "x"])
def test_very_long_lists_agree_with_pandas(odd_one):
    random = np.random.default_rng(0)
    rows = pd.DataFrame(random.integers(300, size=(120_000, 3)), columns=["from", "to", "n"])
    rows = rows.astype({"from": str, "to": str})
    rows.loc[100_000, "to"] = odd_one
    network = read_network(rows.to_csv(index=False).encode(), directed=True, loops=True)
    totals = rows.groupby(["from", "to"])["n"].sum()
    assert counts(network) == totals[totals > 0].to_dict()


def test_a_very_long_mirrored_list_is_counted_once():
    pairs = [(node, (7 * node + 1) % 150_001) for node in range(150_000)]
    text = "".join(f"{i} {j}\n{j} {i}\n" for i, j in pairs if i != j)
    assert read_network(text.encode()).edges == sum(i != j for i, j in pairs)


def test_messages_of_many_lines():
    text = "Dear all;\n\n# one; two\n" * 200
    rows = pd.DataFrame({"body": text, "from": ["a", "b"] * 150, "to": "c"})
    for ending in ("", "# end"):
        assert spelt(read(rows.to_csv(index=False) + ending)) == "a-c:150 b-c:150"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"date,from,to,via\n2024-03-14,,Bo,call\n2024-03-15,,Cy,text", "'from'.*is empty"),
        (b"date,to,kind\n2024-03-14,Bo,call\n2024-03-15,Cy,text", "No two of the columns"),
        (b"node,block\nBo,a\nCy,a\nDi,b", "No two of the columns"),
    ],
)
def test_no_other_column_stands_in_for_a_lost_end(data, words):
    with pytest.raises(ReadError, match=words):
        read_network(data)


def test_categories_can_be_ends_on_request():
    data = b"name,group\nBo,a\nCy,a\nBo,a"
    assert spelt(read_network(data, header=True, source="name", target="group")) == "Bo-a:2 Cy-a:1"


def test_a_first_title_such_as_name_makes_a_header():
    assert spelt(read_network(b"name,met\nBo,Cy\nCy,Di\nBo,Cy")) == "Bo-Cy:2 Cy-Di:1"


@pytest.mark.parametrize("title", ["Scenes", "movies", "papers"])
def test_things_in_the_plural_beside_each_pair_are_its_count(title):
    counts = [1, 1, 2, 1, 5, 3, 1, 2, 9, 1] * 3
    rows = [f"n{row // 5},n{row // 5 + row % 5 + 1},{count}" for row, count in enumerate(counts)]
    text = "\n".join([f"source,target,{title}", *rows])
    assert read_network(text.encode()).edges == sum(counts)
