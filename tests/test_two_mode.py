"""Two-mode networks: the ways in, projections, blocks, and the rest of the engine on them."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import zicore
from tests import dense
from tests.agreement import normalised_mutual_information
from tests.shared import shared
from zicore import LimitError, Network, ReadError, ZicoreError
from zicore.models.blocks.choice import choose_blocks
from zicore.models.held_out import folds
from zicore.network import PairSpace

COUNTS = np.random.default_rng(0).poisson(1.5, (5, 8))


def rectangle(network):
    rows = len(network.sides[0])
    return network.to_matrix().toarray()[:rows, rows:]


def long_table(first, second):
    row, column = np.nonzero(COUNTS)
    return pd.DataFrame({first: row + 1, second: column + 11, "count": COUNTS[row, column]})


def test_a_rectangular_matrix_has_pairs_between_its_sides_only():
    network = Network.from_matrix(COUNTS)
    assert (network.two_mode, network.directed, network.pairs) == (True, False, 40)
    assert network.sides[1][:2] == ("column 0", "column 1")
    assert (rectangle(network) == COUNTS).all()
    assert Network.from_matrix(COUNTS[:, :5]).sides is None
    assert Network.from_matrix(COUNTS[:, :5], two_mode=True).pairs == 25


def test_a_frame_gives_its_labels_and_titles():
    frame = pd.DataFrame(COUNTS, pd.Index([*"abcde"], name="plant"), [*"stuvwxyz"])
    first, second = Network.from_matrix(frame.rename_axis(columns="bee")).sides
    assert (first.title, first, second.title) == ("plant", tuple("abcde"), "bee")
    with pytest.raises(ReadError, match="two_mode=True"):
        Network.from_matrix(frame.rename(columns={"s": "a"}))


def test_a_list_is_two_mode_by_its_titles_and_in_doubt_without_them():
    network = Network.from_pandas(long_table("plant", "bee"), "plant", "bee")
    assert (rectangle(network) == COUNTS).all()
    assert not network.doubts
    for titles in (("source", "target"), ("node1", "node2")):
        unsure = Network.from_pandas(long_table(*titles), *titles)
        assert not unsure.two_mode
        assert "two_mode=True" in unsure.doubts[0]
    assert not Network.from_pandas(long_table("plant", "bee"), "plant", "bee", two_mode=False).sides
    assert not Network.from_pandas(long_table("source", "target")[:3]).doubts


def test_sides_that_both_number_from_one_stay_apart_with_their_attributes():
    table = long_table("board", "person").assign(person=lambda rows: rows["person"] - 10)
    ages = pd.DataFrame({"age": [50]}, index=["person 1"])
    network = Network.from_pandas(table, "board", "person", two_mode=True, attributes=ages)
    assert (network.names[0], network.names[5], network.nodes) == ("board 1", "person 1", 13)
    assert network.attributes.loc["person 1", "age"] == "50"


def test_graphs_that_mark_their_sides():
    graph = nx.davis_southern_women_graph()
    network = Network.from_networkx(graph)
    assert [list(side) for side in network.sides] == [graph.graph["top"], graph.graph["bottom"]]
    assert not Network.from_networkx(graph, two_mode=False).two_mode
    other = Network.from_igraph(igraph.Graph.Biadjacency(COUNTS.tolist(), multiple=True))
    assert (rectangle(other) == COUNTS).all()
    with pytest.raises(ReadError, match="attribute 'bipartite'"):
        Network.from_networkx(nx.path_graph(4), two_mode=True)
    graph.add_edge(*graph.graph["top"][:2])
    assert not Network.from_networkx(graph).two_mode
    with pytest.raises(ReadError, match="same side"):
        Network.from_networkx(graph, two_mode=True)


@pytest.mark.parametrize(("side", "part"), [(0, "top"), ("columns", "bottom")])
def test_a_projection_is_networkxs(side, part):
    graph = nx.davis_southern_women_graph()
    theirs = nx.bipartite.weighted_projected_graph(graph, graph.graph[part])
    ours = Network.from_networkx(graph).project(side)
    assert (ours.to_matrix().toarray() == nx.to_numpy_array(theirs, graph.graph[part])).all()
    assert any("far from independent" in note for note in ours.notes)


def test_projections_that_cannot_be_made():
    with pytest.raises(ZicoreError, match="Choose 'row' or 'column'"):
        Network.from_matrix(COUNTS).project("bees")
    with pytest.raises(ZicoreError, match="Only a two-mode"):
        zicore.load_dataset("karate").project(0)
    with pytest.raises(ReadError, match="other side"):
        Network.from_matrix(np.eye(3), two_mode=True).project(0)
    with pytest.raises(LimitError, match="11,000 members"):
        Network.from_matrix(np.ones((1, 11_000))).project(1)


def test_a_time_window_keeps_the_sides():
    table = long_table("plant", "bee").assign(day=lambda rows: rows["plant"])
    window = Network.from_pandas(table, "plant", "bee", time="day").between(2, 3)
    assert window.sides[0] == ("2", "3")
    assert (window.sides[1].title, window.edges) == ("bee", COUNTS[1:3].sum())


@pytest.mark.parametrize("case", dense.SPACES, ids=dense.SPACE_IDS)
def test_the_list_of_pairs_and_the_folds_hold_each_pair_once(case):
    network = dense.planted(0, 11, 2, *case)[0]
    wanted = np.argwhere(dense.mask_of(network)).tolist()
    assert np.transpose(network.space.all_pairs()).tolist() == wanted
    assert sorted(np.hstack(folds(network, 3, np.random.default_rng(0))).T.tolist()) == wanted
    some = [pair for pair in wanted if not {2, 9} & set(pair)]
    among = np.setdiff1d(range(11), [2, 9])
    assert np.transpose(network.space.all_pairs(among)).tolist() == some
    assert PairSpace(11).without(np.array([4]), np.array([1])).size == 54


def test_modularity_is_barbers():
    network = dense.planted(1, 30, 3, *dense.TWO_MODE)[0]
    blocks, counts = zicore.leiden_blocks(network), rectangle(network)
    rows, columns = np.split(blocks.membership, [len(counts)])
    excess = counts - np.outer(counts.sum(1), counts.sum(0)) / counts.sum()
    assert blocks.modularity == pytest.approx(excess[rows[:, None] == columns].sum() / counts.sum())


@pytest.mark.parametrize(("name", "least"), [("memmott1999", 0.30), ("kato1990", 0.66)])
def test_leiden_reaches_the_published_modularity(name, least):
    network = Network.from_matrix(pd.read_csv(shared(f"field/{name}.csv"), index_col=0))
    assert zicore.leiden_blocks(network).modularity >= least


@pytest.mark.parametrize("search", [zicore.leiden_blocks, zicore.infer_blocks])
def test_both_searches_find_planted_blocks(search):
    """A greedy search joins two of the blocks in one draw of four, so hardly ever in eight."""
    draws = (dense.planted(seed, 120, 3, *dense.TWO_MODE, q=(0.8, 0.2), r=3) for seed in range(8))
    assert any(
        normalised_mutual_information(search(network), choose_blocks(network, block)) > 0.95
        for network, block, _ in draws
    )


def test_likelihood_finds_no_blocks_where_there_are_none():
    network = dense.planted(3, 90, 1, *dense.TWO_MODE, r=1)[0]
    assert zicore.infer_blocks(network).count == 1


def test_ranking_the_test_and_intervals():
    network, block, _ = dense.planted(4, 50, 2, *dense.TWO_MODE, q=(0.6, 0.6), rate=(12, 4))
    for criterion in ("bic", "held-out"):
        ranking = zicore.rank(network, ["dcsbm", "zi-dcsbm", "nb-dcsbm"], criterion=criterion)
        assert ranking.best.model == "zi-dcsbm"
    assert zicore.zero_inflation_test(network, replicates=19).poisson.p_value == 0.05
    table = zicore.fit(network, "zi-dcsbm", blocks=block).intervals(0.99, replicates=39).loc["q"]
    assert len(table) == 4
    assert ((table["low"] < 0.66) & (table["high"] > 0.54)).all()


def test_two_nodes_of_one_side_are_no_pair():
    fit = zicore.fit(Network.from_matrix(COUNTS), "clcm")
    with pytest.raises(ZicoreError, match="same side"):
        fit.predict([("row 0", "row 1")])
    both = fit.predict([("row 1", "column 2"), ("column 2", "row 1")])
    assert both["expected"].tolist() == pytest.approx(
        [COUNTS[1].sum() * COUNTS[:, 2].sum() / COUNTS.sum()] * 2
    )
    assert fit.node_table()["side"].tolist() == ["row"] * 5 + ["column"] * 8
