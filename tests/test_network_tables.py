"""A network as plain tables, and back."""

import json
import zipfile
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from zicore import Network, ReadError, Study, load_dataset, open_study
from zicore.network import Grouping, RowLabels, build_network
from zicore.network.tables import network_from_tables, network_tables
from zicore.study.saving import STUDY_MANIFEST

ODD = ["", " ", "NA", "007", "7", '"', 'a,"b"', "x\ny", "\r", "\r\n", "\x00", "\ufeff", "\ud800"]
TEXT = st.sampled_from(ODD) | st.text(max_size=4)
QUICK = settings(max_examples=80, derandomize=True, deadline=None)


@st.composite
def networks(draw):
    names = draw(st.lists(TEXT, min_size=3, max_size=6, unique=True))
    size, two_mode = len(names), draw(st.booleans())
    first, second = (0, 1) if two_mode else (size - 1, 0)
    row = st.tuples(st.integers(0, first), st.integers(second, size - 1), st.integers(0, 2**40))
    source, target, count = np.array([(0, 1, 2), *draw(st.lists(row, max_size=8))]).T

    def each(values, length=len(count)):  # noqa: B008
        return draw(st.lists(values, min_size=length, max_size=length))

    kind = draw(st.sampled_from([None, "dated", "clock", "numbers"]))
    codes = np.array([0, *each(st.integers(-1, 2))[1:]])
    network = build_network(
        names,
        source,
        target,
        count,
        directed=draw(st.booleans()),
        loops=draw(st.booleans()),
        times=kind and each(st.floats(allow_nan=False, allow_infinity=False)),
        dated=kind == "dated",
        clock=kind == "clock",
        by=draw(st.sampled_from([None, RowLabels("site", ["A", "NA", "x\n1"], codes)])),
        groupings=[Grouping(draw(TEXT), 3, 0.5, 0.1)],
        doubts=[draw(TEXT)],
        name=draw(TEXT),
        sort=draw(st.booleans()),
        second=np.arange(size) > 0 if two_mode else None,
        side_titles=("plant", "bee"),
        unobserved=(np.array([0]), np.array([2])),
    )
    titles = draw(st.lists(TEXT, max_size=2, unique=True))
    network = replace(network, node_columns={title: tuple(each(TEXT, size)) for title in titles})
    ends = [np.array(network.names, object)[end] for end in network.space.all_pairs()]
    table = pd.DataFrame({"source": ends[0], "target": ends[1]}, dtype=object)
    table = table.assign(km=each(st.floats(), len(table)), kin="aunt")
    return network.with_pair_table(table) if draw(st.booleans()) else network


def again(network):
    manifest, tables = network_tables(network)
    return network_from_tables(json.loads(json.dumps(manifest, allow_nan=False)), tables)


@QUICK
@given(networks())
def test_the_very_same_network_comes_back(network):
    back = again(network)
    fields = "digest names name notes doubts loops pairs node_columns groupings sides time_span"
    for field in fields.split():
        assert getattr(back, field) == getattr(network, field), field
    assert [p.digest for p in back.parts.values()] == [p.digest for p in network.parts.values()]


def test_windows_projections_and_untimed_networks_come_back():
    days = load_dataset("HO").divided("day")
    for network in (
        days.between(None, "2010-12-07"),
        days.untimed,
        load_dataset("mite").project(0),
    ):
        assert again(network).digest == network.digest


def small_network():
    rows = pd.DataFrame({"source": [*"aab"], "target": [*"bbc"], "t": [1, 2, 3], "site": [*"XYY"]})
    far = pd.DataFrame({"source": [*"aa"], "target": [*"bc"], "kin": ["aunt", "son"]})
    return Network.from_pandas(rows, time="t", by="site").with_pair_table(far)


def small():
    return network_tables(small_network())


def opened(folder, manifest, tables):
    """The network of a saved study in which these stand in place of the small network's own."""
    path = folder / "small.zicore"
    if not path.exists():
        Study(small_network(), blocks=[0, 0, 0]).save(path)
    with zipfile.ZipFile(path) as saved:
        members = {name: saved.read(name) for name in saved.namelist()}
    members[STUDY_MANIFEST] = json.dumps(
        json.loads(members[STUDY_MANIFEST]) | {"network": manifest}
    )
    members |= {f"network/{file}": data for file, data in tables.items()}
    with zipfile.ZipFile(folder / "changed.zicore", "w") as changed:
        for name, data in members.items():
            changed.writestr(name, data)
    return open_study(folder / "changed.zicore").network


def test_a_saved_study_keeps_the_doubt_on_its_unit(tmp_path):
    seconds = Network.from_matrix(20 * np.triu(np.arange(64).reshape(8, 8), 1))
    for unit_in_doubt, network in [(20, seconds), (0, small_network())]:
        Study(network, blocks=[0] * network.nodes).save(tmp_path / f"{unit_in_doubt}.zicore")
        back = open_study(tmp_path / f"{unit_in_doubt}.zicore").network
        assert (back.unit_in_doubt, back.doubts) == (unit_in_doubt, network.doubts)


def test_the_stored_form():
    assert small()[1] == {
        "nodes.csv": b'name\n"a"\n"b"\n"c"\n',
        "edges.csv": b"source,target,count,time,part\n0,1,1,1,0\n0,1,1,2,1\n1,2,1,3,1\n",
        "withheld.csv": b"source,target\n",
        "unobserved.csv": b"source,target\n",
        "pairs-0.csv": b"source,target,value\n0,1,0\n0,2,1\n",
    }


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("nodes.csv", b'"c"', b'"a"', "Two nodes"),
        ("nodes.csv", b'"c"', b'"\xff"', "damaged"),
        ("edges.csv", b"1,2,1,3,1\n", b"", "has 2 rows"),
        ("edges.csv", b"1,2,1,3,1", b"1,99999999999,1,3,1", "unknown node"),
        ("edges.csv", b"1,2,1,3,1", b"1,2,-1,3,1", "negative"),
        ("edges.csv", b"1,2,1,3,1", b"1,2,,3,1", "damaged"),
        ("edges.csv", b"1,2,1,3,1", b"1,2,1,inf,1", "no number"),
        ("edges.csv", b"1,2,1,3,1", b"1,2,1,3,-1", "no part"),
        ("edges.csv", b"0,1,1,1,0", b"0,1,1,1,1", "no edge"),
        ("pairs-0.csv", b"0,2,1", b"0,2,2", "category"),
        ("pairs-0.csv", b"0,2,1", b"1,0,1", "twice"),
        ("pairs-0.csv", b"0,2,1", b"2,2,1", "impossible"),
    ],
)
def test_an_inconsistent_table_is_refused(tmp_path, file, old, new, message):
    manifest, tables = small()
    with pytest.raises(ReadError, match=message):
        opened(tmp_path, manifest, tables | {file: tables[file].replace(old, new)})


def test_any_entry_of_the_manifest_may_be_wrong(tmp_path):
    manifest, tables = small()
    assert opened(tmp_path, manifest, tables).digest == small_network().digest
    for key in manifest.keys() - {"zone", "unit_in_doubt"}:
        with pytest.raises(ReadError, match="damaged"):
            opened(tmp_path, {k: v for k, v in manifest.items() if k != key}, tables)
    for key in manifest:
        for value in (None, True, -1, 1, 10**30, 0.5, "", "x", [], [1], ["x"], [{}], {}):
            with suppress(ReadError):
                network = opened(tmp_path, manifest | {key: value}, tables)
                assert sum(part.edges for part in network.parts.values()) == network.edges == 3
