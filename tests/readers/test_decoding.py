"""Encodings and archives, and how a library's error reaches the user."""

import gzip
import pickle

import pytest

from tests.readers.networks import noted, spelt
from tests.readers.test_workbooks import zipped
from zicore import ReadError, read_network


def ring(names):
    pairs = zip(names, [*names[1:], names[0]], strict=True)
    return "from,to\r\n" + "".join(f"{first},{second}\r\n" for first, second in pairs)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_needs_no_note(encoding):
    network = read_network(ring(["Åre", "Umeå", "Łódź"]).encode(encoding))
    assert set(network.names) == {"Åre", "Umeå", "Łódź"}
    assert not noted(network, "encoding")


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Müller,Jürgen,Köln", "cp1252"),
        ("Zoé,Søren,João", "cp1252"),
        ("Michèle,Amélie,François,Zoë", "mac_roman"),
        ("Łódź,Gdańsk,Kraków", "cp1250"),
        ("Иван,Олег,Мария", "cp1251"),
        ("Иван,Олег,Мария", "koi8-r"),
        ("Γιώργος,Μαρία,Νίκος", "cp1253"),
        ("田中,鈴木,さくら", "cp932"),
        ("김민준,이서연,박지훈", "cp949"),
    ],
)
def test_a_code_page_is_guessed_and_a_word_is_shown(names, encoding):
    names = names.split(",")
    network = read_network(ring(names).encode(encoding))
    assert set(network.names) == set(names)
    assert noted(network, f"which gives {names[0]!r}")


def test_the_first_accent_may_come_late():
    data = ("from,to\n" + "ann,bob\n" * 40_000 + "Zoë,bob\n").encode()
    assert "Zoë" in read_network(data).names


def test_a_chosen_encoding_is_used_or_refused_with_the_cause():
    data = ring(["Müller", "Köln", "Ann"]).encode("cp850")
    assert "Köln" in read_network(data, encoding="cp850").names
    with pytest.raises(ReadError, match="byte 0x81 in position 10"):
        read_network(data, encoding="utf-8")
    with pytest.raises(ReadError, match="unknown encoding"):
        read_network(data, encoding="morse")


def test_a_file_from_dos_ends_with_a_mark():
    assert spelt(read_network(b"from,to,n\r\na,b,2\r\n\x1a")) == "a-b:2"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (pickle.dumps({"a": {"b": 1}}), "neither text"),
        (gzip.compress(b"a,b\n" * 9)[:-12], "archive cannot be read: Compressed file ended"),
        (zipped({"n.csv": "a,b"}).replace(b"a,b", b"a,c"), "Bad CRC-32 for file 'n.csv'"),
        (b"PAR1\0\0\0\0PAR1", "Parquet file cannot be read: .*thrift"),
        (zipped({"xl/workbook.xml": "<"}), "workbook cannot be read .*CalamineError"),
    ],
    ids=["pickle", "gzip", "zip", "parquet", "workbook"],
)
def test_the_cause_is_passed_on(data, cause):
    with pytest.raises(ReadError, match=cause):
        read_network(data)
