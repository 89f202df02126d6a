"""The compiled structure measures, against networkx, NumPy and SciPy."""

import os
import subprocess
import sys
from functools import partial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import zicore
from tests import dense
from tests.awkward import AWKWARD, awkward
from zicore.network.measures.measuring import measure_network


def plain_measures(network):
    counts = network.to_matrix().toarray()
    both = counts + counts.T
    np.fill_diagonal(both, 0)
    graph = nx.from_numpy_array(both)
    members = sorted(max(nx.connected_components(graph), key=len))
    part = both[np.ix_(members, members)]
    gap = np.sort(np.linalg.eigvals(np.eye(len(part)) - part / part.sum(1)[:, None]).real)[1]
    hops = [d for _, row in nx.all_pairs_shortest_path_length(graph) for d in row.values() if d]
    values = counts[dense.mask_of(network)].astype(float)
    kurtosis = stats.kurtosis(values) if values.std() else np.nan
    closed = nx.bipartite.robins_alexander_clustering if network.two_mode else nx.average_clustering
    return [gap, closed(graph), np.mean(hops), kurtosis]


def check(network):
    found = measure_network(network)
    assert not found.notes
    assert found.values == pytest.approx(plain_measures(network), rel=1e-6, abs=1e-11, nan_ok=True)


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 999), st.integers(12, 140), st.sampled_from(dense.CASES), st.floats(0.03, 1))
def test_random_networks(seed, nodes, case, q):
    network = dense.planted(seed, nodes, 3, *case, q=(max(q, 4 / nodes), q / 10), r=0.7)[0]
    check(network)


@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_networks(kind):
    check(awkward(kind))


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(300),
        nx.barbell_graph(12, 30),
        nx.newman_watts_strogatz_graph(700, 2, 0.2, 1),
        nx.windmill_graph(9, 3),
    ],
    ids=["path", "barbell", "sparse", "windmill"],
)
def test_slowly_mixing_and_very_sparse_networks(graph):
    check(zicore.Network.from_networkx(graph))


@pytest.mark.parametrize("dense_from", [0, 10**9], ids=["lists", "bits"])
def test_lists_and_bits_each_give_the_measures(dense_from, monkeypatch):
    monkeypatch.setattr("zicore.network.measures.formulas._DENSE", dense_from)
    for network in (
        dense.planted(1, 130)[0],
        awkward("many components"),
        dense.planted(2, 200, q=(0.02, 0.01))[0],
    ):
        check(network)


def test_sampled_path_length_is_labelled_and_its_error_is_honest(monkeypatch):
    network = zicore.Network.from_networkx(nx.gnm_random_graph(3000, 4000, seed=1))
    exact = measure_network(network).values[2]
    monkeypatch.setattr("zicore.network.measures.formulas.ALL_SOURCES_UP_TO", 300)
    found = [measure_network(network, seed, ("path_length",)) for seed in range(60)]
    errors = [float(one.notes[0].split()[-1].rstrip(".")) for one in found]
    scores = np.array([one.values[0] - exact for one in found]) / errors
    # The root mean square of 60 standard scores is 1.07 here, give or take 0.11.
    assert 0.6 < np.sqrt(np.mean(np.square(scores))) < 1.6
    assert "standard error" in zicore.compare(network, ["gnp"], realisations=2).notes[0]


def test_a_gap_that_was_cut_short_is_labelled(monkeypatch):
    monkeypatch.setattr("zicore.network.measures.formulas._LANCZOS_WORK", 0)
    result = zicore.compare(
        zicore.Network.from_networkx(nx.path_graph(2000)), ["gnp"], realisations=2
    )
    assert any("upper bounds" in note for note in result.notes)
    assert result.observed["spectral_gap"] > 1 - np.cos(np.pi / 1999)


@pytest.mark.slow
def test_kernels_are_cached_where_nothing_can_be_written_beside_the_source(tmp_path):
    # A file in the place of __pycache__ stops root too, which permissions would not.
    source, home = tmp_path / "installed", tmp_path / "home"
    source.mkdir()
    (source / "__pycache__").touch()
    (source / "kernel.py").write_text(
        "from zicore._jit import compiled\n@compiled\ndef one(): return 1"
    )
    code = "from kernel import one; one(); print(sum(one.stats.cache_hits.values()))"
    places = {"HOME": str(home), "XDG_CACHE_HOME": str(home), "NUMBA_CACHE_DIR": ""}
    run = partial(
        subprocess.check_output, [sys.executable, "-c", code], cwd=source, env=os.environ | places
    )
    assert [int(run()), int(run())] == [0, 1]
