"""The ways to make a Network, and what it refuses."""

import dataclasses
import subprocess
import sys
from datetime import date

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from tests import dense
from zicore import Network, ReadError, ZicoreError, load_dataset


def frame(*rows, columns=("source", "target", "count")):
    return pd.DataFrame(rows, columns=list(columns))


@pytest.mark.parametrize(("directed", "loops"), dense.CASES, ids=dense.CASE_IDS)
def test_every_constructor_gives_the_same_counts(directed, loops):
    counts = np.random.default_rng(0).poisson(1.5, (12, 12))
    counts = counts if directed else np.triu(counts) + np.triu(counts, 1).T
    graph = nx.from_numpy_array(counts, create_using=nx.DiGraph if directed else nx.Graph)
    labelled = pd.DataFrame(counts).iloc[:, ::-1]
    rows = nx.to_pandas_edgelist(graph).sample(frac=1, random_state=0)
    networks = [
        Network.from_matrix(counts, loops=loops),
        Network.from_matrix(sparse.coo_matrix(counts), loops=loops),
        Network.from_matrix(labelled, loops=loops),
        Network.from_networkx(graph, loops=loops),
        Network.from_igraph(igraph.Graph.from_networkx(graph), loops=loops),
        Network.from_pandas(rows, directed=directed, loops=loops),
    ]
    kept = counts if loops else counts - np.diag(counts.diagonal())
    mask = dense.pair_mask(12, directed, loops)
    for network in networks:
        assert network.directed == directed
        assert (network.to_matrix().toarray() == kept).all()
        assert (network.pairs, network.edges) == (mask.sum(), counts[mask].sum())
        assert network.loops == np.trace(counts)
        assert any("loops" in note for note in network.notes) == (not loops)


def test_parallel_edges_and_attributes_of_a_multigraph():
    graph = nx.MultiGraph([("a", "b"), ("b", "a"), ("b", "c", {"weight": 5})])
    graph.add_node("d", role="alone")
    network = Network.from_networkx(graph)
    assert network.to_pandas().to_numpy().tolist() == [["a", "b", 2], ["b", "c", 5]]
    assert network.attributes["role"].to_dict() == {"a": "", "b": "", "c": "", "d": "alone"}


def test_a_missing_end_is_left_out_and_whole_numbers_keep_their_names():
    network = Network.from_pandas(frame((1, 2, 3), (2, None, 1), (10, 2, 4)))
    assert network.names == ("1", "2", "10")
    assert "Left out 1 row with a missing end." in network.notes


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Network.from_pandas(frame()), "no nodes"),
        (lambda: Network.from_pandas(frame(("a", "a", 2))), "only one node, 'a'"),
        (lambda: Network.from_pandas(frame(("a", "b", 0))), "no edge"),
        (lambda: Network.from_pandas(frame(("a", "a", 1), ("b", "b", 1))), "Turn loops on"),
        (lambda: Network.from_pandas(frame(("a", "b", -2))), "-2 of 'a' and 'b' is negative"),
        (lambda: Network.from_pandas(frame(("a", "b", 0.5))), "not a whole number"),
        (lambda: Network.from_pandas(frame(("a", "b", "many"))), "not a number"),
        (lambda: Network.from_pandas(frame(("a", "b", 1e19))), "add up to more"),
        (lambda: Network.from_pandas(frame(("a", "b", 1)), "from"), "no column 'from'"),
        (lambda: Network.from_pandas(frame(("a", "b", 1)), by=["count"]), "Choose one of"),
        (lambda: Network.from_pandas(frame(("a", "b", 1), columns="uvv"), "u", "v"), "titled 'v'"),
        (lambda: Network.from_pandas(frame(("a", "b", 1)), attributes={"a": 1}), "DataFrame"),
        (lambda: Network.from_matrix(np.ones((2, 3)), two_mode=False), "square"),
        (lambda: Network.from_matrix(np.ones((2, 2)), ["a", "a"]), "Two nodes are named"),
        (lambda: Network.from_matrix([[0, np.nan], [1, 0]]), "not a number"),
    ],
)
def test_refusals_name_the_cause(make, message):
    with pytest.raises(ReadError, match=message):
        make()


def test_a_time_window_keeps_its_rows_and_their_nodes():
    rows = frame(("a", "b", 1), ("b", "c", 2), ("c", "b", 3), ("c", "d", 4), columns="uvt")
    network = Network.from_pandas(rows, "u", "v", time="t")
    assert network.time_span == (1, 4)
    assert network.between(2, 3).to_pandas().to_numpy().tolist() == [["b", "c", 2]]
    assert network.between(2, 3).names == ("b", "c")
    with pytest.raises(ZicoreError, match="Widen"):
        network.between(5, 6)


@pytest.mark.parametrize(
    "times",
    [
        pd.to_timedelta([0, 1, 1, 3], "D"),
        pd.to_timedelta([0, 1, 1, 3], "D").as_unit("ms"),
        [date(1970, 1, day) for day in (1, 2, 2, 4)],
    ],
)
def test_durations_and_plain_dates_count_in_seconds(times):
    rows = pd.DataFrame({"source": [*"aabc"], "target": [*"bccd"], "time": times})
    network = Network.from_pandas(rows, time="time", by="day")
    assert network.time_span == (0, 3 * 24 * 60 * 60)
    assert [part.edges for part in network.parts.values()] == [1, 2, 1]
    assert network.between(times[1], times[2]).edges == 2


@pytest.mark.parametrize("code", ["karate", "mite"])
def test_graphs_of_other_libraries_hold_the_network_and_give_it_back(code):
    network = load_dataset(code)
    graph, other = network.to_networkx(), network.to_igraph()
    assert (nx.to_numpy_array(graph, network.names) == network.to_matrix().toarray()).all()
    assert other.get_adjacency(attribute="weight").data == network.to_matrix().toarray().tolist()
    assert Network.from_networkx(graph).digest == network.digest
    assert Network.from_igraph(other).digest == network.digest


def test_a_network_cannot_be_changed():
    network = Network.from_pandas(frame(("a", "b", 2)))
    with pytest.raises(dataclasses.FrozenInstanceError):
        network.directed = True
    network.to_matrix().data[:] = 9
    table = network.to_pandas()
    table["count"] += 1
    assert network.edges == 2


def test_importing_the_engine_loads_nothing_heavy():
    code = (
        "import sys, zicore; print({'streamlit', 'plotly', 'numba', 'igraph'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("largest", [9, 2**50], ids=["packed", "too large to pack"])
def test_rows_add_up_as_in_pandas(largest):
    random = np.random.default_rng(0)
    rows = frame(*random.integers(0, [300, 4, 3], (2000, 3)), (0, 299, largest))
    wanted = rows.groupby(["source", "target"])["count"].sum()
    found = Network.from_pandas(rows, directed=True, loops=True).to_pandas().astype(int)
    assert found.set_index(["source", "target"])["count"].equals(wanted[wanted > 0])
