"""Doubts, and the readings that are offered with them."""

import json

import pytest

from tests.readers.networks import lines, read, spelt
from zicore import DoubtWarning, ReadError, read_network, readings
from zicore._files import SAMPLE_FOLDER
from zicore.cli import main
from zicore.readers.examples import EXAMPLES

TREES = ["ash", "elm", "oak", "fir", "yew", "box", "bay"]
TRIOS = [(TREES[n % 7], TREES[(n + 1 + n % 3) % 7], TREES[(n + 4 + n % 2) % 7]) for n in range(30)]


def rows(header, row):
    made = (
        row.format(a=a, b=b, c=c, n=n, k=1 + n % 4 // 3 * n) for n, (a, b, c) in enumerate(TRIOS)
    )
    return " / ".join([header, *made])


COPIED = rows("From,To,Cc", "{a},{b},{c}")


@pytest.mark.parametrize(
    ("text", "words", "offered"),
    [
        (COPIED, "'Cc' are those of nodes", {"target": "To,Cc"}),
        (rows("source,target", "{a},x{b}"), "No name stands in both", {"two_mode": True}),
        (rows("from,to,calls,visits", "{a},{b},{k},{k}1"), "count is guessed", {"count": "visits"}),
        (rows("who,what,where", "{a},x{b},y{c}"), "ends are guessed", {"target": "where"}),
    ],
)
def test_a_doubt_offers_the_other_reading(text, words, offered):
    with pytest.warns(DoubtWarning, match=words):
        network = read(text)
    assert not set(network.doubts) & set(network.notes)
    first, *others = readings(lines(text))
    assert first.network.digest == network.digest
    assert any(offered.items() <= other.options.items() for other in others)
    assert read(text, **first.options).doubts == ()


def test_many_rows_without_an_end_are_a_doubt():
    text = rows("actor,receiver", "{a},{b} / {c},")
    assert "30 rows with a missing end" in read(text).doubts[0]


def test_a_table_that_holds_no_network_is_a_doubt():
    text = rows("name,home,height", "{a}{n},{b},{n}.5")
    assert "ends are guessed" in read(text).doubts[0]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_our_examples_raise_none(example):
    assert read_network(example.data).doubts == ()


@pytest.mark.parametrize("code", ["karate", "lesmis", "mite"])
def test_the_bundled_files_raise_none(code):
    network = read_network(SAMPLE_FOLDER / f"{code}.csv.gz")
    assert (network.doubts, network.two_mode) == ((), code == "mite")


def test_plain_titles_need_no_other_evidence():
    assert (
        read(" / ".join(["from,to,n", *(f"{n},{n + 1},{1 + n % 3}" for n in range(40))])).doubts
        == ()
    )


def test_a_refusal_lists_what_would_mend_it():
    found = readings(lines("from,to,weight / a,b,0.5 / b,c,1.5"))
    assert [spelt(reading.network) for reading in found] == ["a-b:1 b-c:3", "a-b:1 b-c:1"]
    with pytest.raises(ReadError, match="only one column"):
        readings(lines("a / b / c"))


def test_the_description_uses_the_names_of_the_file():
    (reading, *_) = readings(lines("passer,receiver,passes / ash,elm,7 / elm,oak,2"), directed=True)
    assert reading.description == (
        "9 interactions among 3 nodes, from 'passer' to 'receiver', counted by 'passes'; "
        "the busiest pair is 'ash' and 'elm', with 7."
    )


def test_the_flags_of_each_reading_give_it_in_any_command(tmp_path, capsys):
    path = tmp_path / "mails.csv"
    path.write_bytes(lines(COPIED))
    assert main(["inspect", str(path), "--json"]) == 0
    out, err = capsys.readouterr()
    assert err.startswith("DOUBT: ")
    found = json.loads(out)["readings"]
    assert len(found) == 3
    for reading in found:
        assert main(["summary", str(path), "--json", *reading["flags"]]) == 0
        summary = json.loads(capsys.readouterr().out)
        assert summary["doubts"] == []
        assert all(summary[key] == reading[key] for key in ("nodes", "links", "edges", "two_mode"))


def test_one_persons_own_messages_are_a_doubt():
    text = " / ".join(["from,to,n", *(f"me,{tree},3 / {tree},me,2" for tree in TREES)])
    assert "Every link has 'me' at one end" in read(text).doubts[0]
    assert read(text, layout="list").doubts == ()
    assert read(f"{text} / ash,elm,1").doubts == ()
