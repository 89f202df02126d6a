"""The measures of `measures="all"` and two-mode clustering, against their definitions."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import zicore
from tests.awkward import AWKWARD, awkward
from zicore.network.measures.measuring import MEASURES, measure_network
from zicore.plot import distributions


def counts(rows, columns, density, seed):
    random = np.random.default_rng(seed)
    chance = 2 * density * random.random((rows, 1)) * (0.5 + random.random(columns))
    return (random.random((rows, columns)) < chance) * random.integers(1, 9, (rows, columns))


def measured(matrix, **how):
    return measure_network(zicore.Network.from_matrix(matrix, **how), measures="all").to_dict()


@pytest.mark.parametrize(("shape", "density"), [((9, 14), 0.4), ((150, 90), 0.02)])
def test_two_mode_measures(shape, density):
    matrix = counts(*shape, density, 0)
    linked, found = matrix > 0, measured(matrix, two_mode=True)
    graph = nx.Graph((row, -1 - column) for row, column in zip(*linked.nonzero(), strict=True))
    assert found["clustering"] == pytest.approx(nx.bipartite.robins_alexander_clustering(graph))
    scores = [
        (a & b).sum() / min(a.sum(), b.sum()) if a.sum() != b.sum() and a.any() and b.any() else 0
        for side in (linked, linked.T)
        for a, b in combinations(side, 2)
    ]
    assert found["nestedness"] == pytest.approx(100 * np.mean(scores))
    apart = np.concatenate([own - own.mean() for own in (linked.sum(0), linked.sum(1))])
    assert found["neighbour_spread"] == pytest.approx(np.sqrt(np.mean(apart**2)))
    assert not {"reciprocity", "spreading"} & found.keys()


def test_a_triangular_table_is_wholly_nested():
    assert measured(np.tri(6), two_mode=True)["nestedness"] == pytest.approx(100)


def test_directed_measures():
    matrix = counts(30, 30, 0.2, 1)
    found, graph = measured(matrix, directed=True, loops=True), nx.DiGraph(matrix)
    assert found["links"] == graph.number_of_edges()
    graph.remove_edges_from(nx.selfloop_edges(graph))
    assert found["reciprocity"] == pytest.approx(nx.reciprocity(graph))
    assert found["neighbour_spread"] == pytest.approx(
        np.std([d for _, d in nx.Graph(graph).degree])
    )
    assert found["shared_links"] == 1


@pytest.mark.parametrize("directed", [False, True])
def test_spreading_is_three_rounds_of_contacts(directed):
    matrix, random = counts(25, 25, 0.15, 2), np.random.default_rng(0)
    np.fill_diagonal(matrix, 0)
    matrix = matrix if directed else np.triu(matrix) + np.triu(matrix).T
    chance = 1.5 / matrix.sum(axis=1).mean()
    sick = np.tile(np.eye(25, dtype=bool), (1_000, 1))
    for _ in range(3):
        sick |= random.binomial(sick @ matrix, chance) > 0
    error = sick.mean(axis=1).std() * np.sqrt(1 / 25_000 + 1 / 40_000)  # of both simulations
    found = measured(matrix, directed=directed)["spreading"]
    assert found == pytest.approx(sick.mean(), abs=5 * error)


def test_all_measures_add_to_the_default_and_change_none():
    network = zicore.load_dataset("karate")
    usual, more = (
        zicore.compare(network, ["zi-gnp"], realisations=200, measures=measures)
        for measures in ("default", "all")
    )
    assert list(usual.observed) == list(MEASURES)
    assert more.ensemble("zi-gnp")[list(MEASURES)].equals(usual.ensemble("zi-gnp"))
    means = more.to_dict()["models"]["zi-gnp"]["mean"]
    assert list(means)[4:8] == ["links", "neighbour_spread", "spreading", "shared_links"]
    error = more.ensemble("zi-gnp").sem()
    for name, value in (("links", network.links), ("shared_links", network.density)):
        assert means[name] == pytest.approx(value, abs=5 * error[name])
    with pytest.raises(zicore.ZicoreError, match="default or all"):
        zicore.compare(network, measures="every")


def simple_graph(network):
    graph = nx.Graph(network.to_networkx())
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def networks():
    yield from map(awkward, AWKWARD)
    yield from map(zicore.load_dataset, ("lesmis", "mite"))
    yield zicore.Network.from_matrix(counts(60, 60, 0.1, 3), directed=True, loops=True)


@pytest.mark.filterwarnings("ignore:invalid value")
def test_assortativity_and_degeneracy_are_networkxs():
    for network in networks():
        graph = simple_graph(network)
        wanted = nx.degree_assortativity_coefficient(graph), max(nx.core_number(graph).values())
        found = measure_network(network, measures="assortativity, degeneracy").values
        assert found == pytest.approx(wanted, nan_ok=True)


def test_a_users_function_stands_beside_the_keys_and_sees_attributes():
    def same_club(network):
        links, club = network.to_pandas(), network.attributes["club"]
        return (links["source"].map(club) == links["target"].map(club)).mean()

    def triangles(network):
        return nx.average_clustering(simple_graph(network))

    club = zicore.load_dataset("karate")
    result = zicore.compare(club, measures=[same_club, "clustering", triangles], realisations=20)
    assert result.observed["same_club"] == pytest.approx(67 / 78)
    drawn = result.ensemble("dcsbm").astype(float)
    assert drawn["triangles"].tolist() == pytest.approx(drawn["clustering"].tolist())
    assert "same_club" in repr(result)
    assert zicore.plot.captured(result).layout.yaxis.ticktext == (
        "same_club",
        "Clustering",
        "triangles",
    )


def test_a_measure_that_cannot_be_taken_is_named():
    def fragile(network):
        return 1 / (network.links == 78)

    def wordy(network):
        return "many"

    club = zicore.load_dataset("karate")
    for measures, message in [
        ([fragile], "fragile gave no number for a realisation: ZeroDivisionError"),
        (wordy, "wordy gave no number for the data"),
        (["reciprocity"], "no measure 'reciprocity' for this kind"),
        ([lambda network: 1, lambda network: 2], "a __name__ of its own"),
        ([], "at least one"),
    ]:
        with pytest.raises(zicore.ZicoreError, match=message):
            zicore.compare(club, measures=measures, realisations=9)
    undefined = zicore.compare(club, measures=[lambda network: None], realisations=2)
    assert undefined.observed == {"<lambda>": None}


@pytest.mark.parametrize("kind", ["undirected", "directed", "two-mode"])
def test_distributions_are_counted_as_networkx_counts(kind):
    matrix = counts(12, 12, 0.3, 4)
    how = (
        {"two_mode": True}
        if kind == "two-mode"
        else {"directed": kind == "directed", "loops": True}
    )
    network = zicore.Network.from_matrix(matrix + matrix.T * (kind == "undirected"), **how)
    graph = simple_graph(network)
    pairs = combinations(graph, 2) if network.two_mode else graph.edges
    shared = np.array([len(nx.common_neighbors(graph, *pair)) for pair in pairs])
    wanted = [
        [degree for _, degree in graph.degree],
        shared[shared > 0] if network.two_mode else shared,
    ]
    traces = distributions(zicore.compare(network, ["gnp"], realisations=0)).data
    for (data, median, band), values in zip((traces[:3], traces[3:]), wanted, strict=True):
        shares = 100 * np.bincount(values, minlength=len(data.y)) / len(values)
        assert list(data.y) == pytest.approx(shares.tolist())
        high, low = np.split(np.array(band.y), 2)
        assert (low[::-1] <= median.y).all()
        assert low.sum() < 100 < high.sum()
