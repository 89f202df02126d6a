"""Files as other people saved them."""

import gzip
import json

import pytest

from tests.readers.networks import counts
from tests.shared import CODES, SHARED, shared
from zicore import ReadError
from zicore.datasets import CATALOGUE
from zicore.readers import Files, ReadOptions, inspect_files, read_network

EXPECTED = SHARED / "networks" / "expected.json"
FILES = json.loads(EXPECTED.read_text(encoding="utf-8")) if EXPECTED.exists() else []


@pytest.mark.slow
@pytest.mark.parametrize("case", FILES or [{"file": "expected.json"}], ids=lambda c: c["file"])
def test_outcome(case):
    path = shared(f"networks/{case['file']}")
    if isinstance(case["undirected"]["edges"], float):
        with pytest.raises(ReadError, match="not a whole number"):
            read_network(path)
        return
    assert read_network(path).two_mode == (case["outcome"] == "refuse")
    if case["declared_directed"] is not None:
        assert read_network(path).directed == case["declared_directed"]
    for direction in ("undirected", "directed"):
        if case[direction]:
            network = read_network(path, directed=direction == "directed")
            assert (network.nodes, network.loops) == (case["nodes"], case["loops"])
            assert {"links": network.links, "edges": network.edges} == case[direction]


def test_synapses_listed_from_both_ends():
    path = shared("networks/NeuronConnectFormatted.xlsx")
    assert any("nearly mirrored" in doubt for doubt in read_network(path).doubts)
    sent = read_network(path, directed=True, where={"Type": ["S", "Sp"]})
    assert (sent.nodes, sent.links, sent.edges) == (279, 2194, 6394)


@pytest.mark.parametrize("code", [code for code in CODES if code != "KH"])
def test_contact_files_are_recognised_and_also_read_when_altered(code):
    data = shared(f"sociopatterns/{CATALOGUE[code].file}").read_bytes()
    reading = inspect_files(Files((("upload", data),)), ReadOptions())
    assert reading.dataset == reading.network.name == code
    repacked = read_network(gzip.compress(data, 1))
    assert counts(repacked) == counts(reading.network)
    assert repacked.time_span is not None


def test_the_household_file_offers_both_readings():
    data = shared(f"sociopatterns/{CATALOGUE['KH'].file}").read_bytes()
    reading = inspect_files(Files((("upload", data),)), ReadOptions())
    assert (reading.sheets, reading.sheet, reading.network.nodes) == (("KH75", "KH"), "KH75", 75)
    merged = read_network(data, sheet="KH", directed=True, loops=True)
    assert (merged.nodes, merged.edges, merged.directed) == (47, 32643, True)
