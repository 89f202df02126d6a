"""Leiden's blocks, against networkx's modularity and leidenalg's search."""

import random
from concurrent.futures import ThreadPoolExecutor

import igraph
import leidenalg
import networkx as nx
import pytest

import zicore
from tests import dense
from tests.awkward import awkward


def lead_over_leidenalg(network, resolution):
    kind = nx.DiGraph if network.directed else nx.Graph
    graph = nx.from_scipy_sparse_array(network.to_matrix(), create_using=kind)

    def quality(membership, resolution):
        groups = nx.utils.groups(dict(enumerate(membership))).values()
        return nx.community.modularity(graph, groups, resolution=resolution)

    problem = igraph.Graph.from_networkx(graph), leidenalg.RBConfigurationVertexPartition
    settings = {"weights": "weight", "resolution_parameter": resolution, "n_iterations": -1}
    theirs = [leidenalg.find_partition(*problem, seed=seed, **settings) for seed in range(5)]
    ours = zicore.leiden_blocks(network, resolution=resolution)
    assert ours.modularity == pytest.approx(quality(ours.values(), 1))
    assert list(ours.sizes) == sorted(ours.sizes, reverse=True)
    return quality(ours.values(), resolution) - max(
        quality(one.membership, resolution) for one in theirs
    )


@pytest.mark.parametrize("case", dense.CASES, ids=dense.CASE_IDS)
@pytest.mark.parametrize("resolution", [0.6, 1, 2])
def test_modularity_is_as_high_as_leidenalgs(case, resolution):
    """Both are heuristics, and either can win on one network."""
    networks = [dense.planted(seed, 40, 4, *case, q=(0.4, 0.15), r=0.5)[0] for seed in range(6)]
    assert sum(lead_over_leidenalg(network, resolution) for network in networks) / 6 > -0.002


def test_a_very_large_network_gets_one_run_that_is_nearly_as_good(monkeypatch):
    network = dense.planted(0, 200, 4, q=(0.3, 0.02))[0]
    best = zicore.leiden_blocks(network).modularity
    monkeypatch.setattr("zicore.models.blocks.leiden._LINKS_IN_ALL_RUNS", 0)
    assert zicore.leiden_blocks(network).modularity > best - 0.02


def test_a_generator_that_was_given_to_igraph_stays_and_is_not_drawn_from():
    def draws(between):
        igraph.set_random_number_generator(random.Random(5))
        between()
        return igraph.Graph.Erdos_Renyi(20, 0.3).get_edgelist()

    try:
        assert draws(lambda: zicore.leiden_blocks(awkward("star"))) == draws(lambda: None)
    finally:
        igraph.set_random_number_generator(random)


def test_weights_decide():
    blocks = zicore.leiden_blocks(
        zicore.read_network(b"a b 20\nc d 20\na c 1\na d 1\nb c 1\nb d 1")
    )
    assert dict(blocks) == {"a": 0, "b": 0, "c": 1, "d": 1}
    assert blocks.modularity == pytest.approx(0.4091, abs=1e-4)


def test_neither_the_order_of_nodes_nor_the_thread_changes_a_seeds_blocks():
    network = dense.planted(2, 300, 1, q=(0.1, 0.1))[0]
    backwards = zicore.Network.from_matrix(
        network.to_matrix().toarray()[::-1, ::-1], network.names[::-1]
    )
    first = dict(zicore.leiden_blocks(network, seed=3))
    with ThreadPoolExecutor(1) as pool:
        assert dict(pool.submit(zicore.leiden_blocks, backwards, seed=3).result()) == first
    assert dict(zicore.leiden_blocks(network, seed=4)) != first


def test_isolated_nodes_share_a_block():
    blocks = zicore.leiden_blocks(awkward("isolated nodes"))
    assert blocks["x"] == blocks["y"] != blocks["a"]


def test_blocks_from_an_attribute():
    network = zicore.load_dataset("HO")
    blocks = zicore.fit(network, "sbm", blocks="role").blocks
    assert dict(blocks) == network.attributes["role"].to_dict()


@pytest.mark.parametrize("resolution", [0, -1, float("nan")])
def test_a_bad_resolution_is_refused(resolution):
    with pytest.raises(zicore.ZicoreError, match="above 0"):
        zicore.leiden_blocks(awkward("star"), resolution=resolution)
