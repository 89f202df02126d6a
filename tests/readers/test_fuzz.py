"""Whatever the bytes and the options, the outcome is a network or a message."""

import contextlib
import gzip
import io
import os
import random
import zipfile

import pytest

from tests.readers import test_graph_formats, test_manual, test_round_trips, test_two_mode
from tests.readers.networks import lines
from tests.readers.test_tables import SMALL
from zicore.errors import ZicoreError
from zicore.readers import Files, ReadOptions, inspect_files, read_blocks, read_network
from zicore.readers.examples import ATTRIBUTES, EXAMPLES
from zicore.readers.pair_table import with_pair_file

ROUNDS = int(os.environ.get("ZICORE_FUZZ_ROUNDS", "300"))
PIECES = [
    *(bytes([mark]) for mark in b",;\t \n\r\"'#%*[]{}<>:=-.0123\0\xff\\!"),
    *b"NA nan inf 1e999 1e308 -1 0.5 1,000 99999999999999999999".split(),
    *b"null true [] {} source time".split(),
    *b"2024-01-01 31/02/2024 25:61 Total \xc2\xb2 \xd9\xa3 \\ud800 &#0; \xef\xbb\xbf".split(),
]
OPTIONS = {
    "directed": [True, False],
    "loops": [True],
    "source": ["1", "2", "3", "rows", "1+2"],
    "target": ["1", "3", "2..3", "2,3"],
    "count": ["rows", "1", "3"],
    "time": ["none", "1", "3"],
    "header": [True, False],
    "layout": ["list", "matrix"],
    "sheet": ["1", "2", "all"],
    "unit": [0.1, 1e-300],
    "where": [(("1", ("ash", "1")),), (("2", ()),)],
    "mirrored": ["once", "sum"],
    "names": ["id", "label"],
    "skip": [0, 1, 99],
    "comment": ["none", "a"],
    "encoding": ["utf-16", "cp1252", "hex"],
    "separator": [",", "space", "]", "a"],
    "decimal": [".", ","],
    "day_first": [True, False],
    "two_mode": [True, False],
    "project": ["0", "second"],
    "split": [";", ",", "list", "space", "none"],
    "count_back": ["4", "none"],
    "blank": ["NA", "ash"],
    "unobserved": [True],
}
TABLES = [
    *(example.data for example in EXAMPLES),
    *map(lines, ["20 1 2 A B / 40 1 3 A A / 60 2 3 B A", "0 2 1 / 2 0 3 / 1 3 0", "1 2 3 / 2 3 1"]),
    *map(lines, ["% sym positive / 1 2 3 4", "a b c / a 0 2 1 / b 0 3 / c 0", "a;b;3.2.21 9:00"]),
    b"from\tto\tn\n" + b"a\tb\t1\n" * 250,
]


_TEXT = (".csv", ".txt", ".sif", ".dl", ".json", ".cyjs", ".gexf", ".gml", ".net", ".paj")


def seeds(kind):
    if kind == "tables":
        return TABLES
    small = [path.read_bytes() for path in sorted(SMALL.iterdir()) if path.suffix in _TEXT]
    if kind in ("shapes", "joined"):
        return [*small, *(text.encode() for text, _ in test_manual.EXAMPLES)]
    if kind == "documents":
        texts = [text for text, _ in test_graph_formats.READINGS]
        return [*map(lines, [*texts, *test_two_mode.NAMED_SIDES])]
    graph = test_round_trips.random_graph(3, False)
    archive = test_round_trips.zipped(edges=TABLES[0], nodes=ATTRIBUTES.data)
    parquet = test_round_trips.LISTS["log parquet"](graph)
    return [gzip.compress(TABLES[0]), archive, test_round_trips.tarred(TABLES[0]), parquet]


def mutated(data, chance, in_place):
    for _ in range(chance.choice([0, 1, 1, 2, 3, 8])):
        at, piece = chance.randrange(len(data) + 1), chance.choice(PIECES)
        cut = len(piece) if in_place else chance.choice([0, 0, 1, 1, 3, 12, len(data)])
        if not in_place and chance.random() < 0.3:
            piece = data[chance.randrange(len(data) + 1) :][: chance.choice([0, 4, 20])]
        data = data[:at] + piece + data[at + cut :]
    return data


def cases(kind, rounds):
    chance, originals = random.Random(kind), seeds(kind)
    for _ in range(rounds):
        chosen = chance.sample(sorted(OPTIONS), chance.choice([0, 0, 1, 1, 3]))
        options = ReadOptions(**{name: chance.choice(OPTIONS[name]) for name in chosen})
        attributes = mutated(ATTRIBUTES.data, chance, False) if chance.random() < 0.1 else None
        data = chance.choice(originals)
        if kind == "joined":
            data = test_round_trips.zipped(
                **{f"{n}.csv": mutated(data, chance, False) for n in "12"}
            )
        else:
            data = mutated(data, chance, kind == "binary")
        yield data, options, attributes


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["tables", "shapes", "joined", "documents", "binary"])
def test_damaged_files(kind):
    outcomes = set()
    for data, options, attributes in cases(kind, ROUNDS // (4 if kind == "joined" else 1)):
        reading = inspect_files(Files((("upload", data),), attributes), options)
        assert (reading.network is None) == bool(reading.error), (data, options)
        outcomes.add(reading.network is None)
    assert outcomes == {True, False}


def test_damaged_workbooks():
    chance = random.Random(0)
    book = test_round_trips.WORKBOOKS["xlsx"](test_round_trips.random_graph(3, False))
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    for _ in range(ROUNDS // 50):
        data = test_round_trips.zipped(**parts | {sheet: mutated(parts[sheet], chance, False)})
        reading = inspect_files(Files((("upload", data),)), ReadOptions())
        assert (reading.network is None) == bool(reading.error)


def test_damaged_tables_of_pairs():
    chance, network, used = random.Random(0), read_network(EXAMPLES[0].data), 0
    for _ in range(ROUNDS):
        data = mutated(chance.choice(EXAMPLES[:3]).data, chance, False)
        with contextlib.suppress(ZicoreError):
            used += bool(with_pair_file(network, "pairs.csv", data).pair_titles)
    assert 0 < used < ROUNDS


def test_damaged_blocks():
    chance = random.Random(0)
    for _ in range(ROUNDS):
        try:
            blocks = read_blocks(mutated(ATTRIBUTES.data, chance, False))
        except ZicoreError:
            continue
        assert blocks
        assert all(blocks.values())
