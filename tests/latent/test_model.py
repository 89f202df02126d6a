"""The latent model as a user meets it: through `fit` and `compare`."""

import json
import os
import pickle
import platform
import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import zicore
from tests.latent.planted import KINDS, planted, without_geometry
from zicore.analyses.fit.positions import position_map
from zicore.models.latent import limits, model, training
from zicore.models.latent.reweighting import with_distance_weight
from zicore.network import leaving_out

AXES = [f"x{axis}" for axis in range(1, 9)]


@cache
def fitted(kind):
    return zicore.fit(planted(kind)[0], "latent")


@pytest.mark.parametrize("kind", KINDS)
def test_predictions_agree_with_realisations(kind):
    fit, random, draws = fitted(kind), np.random.default_rng(0), 400
    network, table = fit.network, fit.predict()
    pairs = network.space.all_pairs()
    counts = np.zeros((draws, network.nodes, network.nodes))
    for one in counts:
        source, target, count = fit.fitted.draw(random)
        one[source, target] = count
    assert counts.sum() == counts[:, *pairs].sum()
    counts = counts[:, *pairs]
    assert fit.converged
    # A prediction is itself a mean over draws, and varies no more than a mean of realisations.
    error = np.sqrt(1 / draws + 1 / model.DRAWS)

    def assert_total(predicted, by_pair):
        totals = by_pair.sum(axis=1)
        assert predicted == pytest.approx(totals.mean(), abs=4 * error * totals.std())

    def assert_each(predicted, by_pair):
        missed = np.abs(predicted - by_pair.mean(axis=0))
        assert missed.mean() < error * by_pair.std(axis=0).mean()

    assert fit.expected_links == pytest.approx(network.links, abs=(counts > 0).sum(axis=1).std())
    assert fit.expected_links == pytest.approx(table["link"].sum())
    assert fit.expected_edges == pytest.approx(table["expected"].sum())
    assert_total(fit.expected_links, counts > 0)
    assert_total(fit.expected_edges, counts)
    assert_each(table["link"], counts > 0)
    assert_each(table["p_value"], counts >= table["count"].to_numpy())
    expected_pairs = network.pairs * fit.count_distribution()["expected"]
    assert_total(expected_pairs["1"], counts == 1)
    assert_total(expected_pairs["2–3"], (counts == 2) | (counts == 3))
    neighbours = fit.node_table().filter(like="expected_neighbours").to_numpy().sum()
    assert neighbours == pytest.approx(2 * fit.expected_links)


@pytest.mark.parametrize("kind", KINDS)
def test_probabilities_add_up(kind):
    fit = fitted(kind)
    law, network = fit.fitted, fit.network
    pairs = network.space.all_pairs()
    each = law.log_probability(*pairs, network.counts_of(*pairs))
    assert fit.log_likelihood == pytest.approx(each.sum())
    counts = np.arange(2 * network.linked.count.max())
    ends = [np.full(len(counts), end[0]) for end in network.linked[:2]]
    mass = np.exp(law.log_probability(*ends, counts))
    assert law.at_least(*ends, counts) == pytest.approx(mass[::-1].cumsum()[::-1], abs=1e-9)
    assert law.expected(*ends)[0] == pytest.approx(mass @ counts, rel=0.005)
    assert counts[mass > 0].max() == int(1.5 * network.linked.count.max())


@pytest.mark.parametrize("kind", ["undirected", "directed"])
def test_the_order_of_the_nodes_changes_nothing(kind):
    fit = fitted(kind)
    order = np.random.default_rng(0).permutation(fit.network.nodes)
    matrix = fit.network.to_matrix().toarray()[np.ix_(order, order)]
    names = [fit.network.names[node] for node in order]
    other = zicore.fit(zicore.Network.from_matrix(matrix, names), "latent")
    assert other.log_likelihood == fit.log_likelihood
    assert other.node_table().sort_index().equals(fit.node_table().sort_index())
    assert other.sample(3).counts_digest == fit.sample(3).counts_digest
    assert other.predict([("3", "11")]).equals(fit.predict([("3", "11")]))


def test_a_fit_does_not_see_pairs_that_are_held_out_or_unobserved():
    network, left_out = planted(nodes=24)[0], (np.zeros(10, int), np.arange(1, 11))
    matrix = network.to_matrix().toarray()
    matrix[left_out] = matrix[left_out[::-1]] = 500
    named = [("0", str(node)) for node in left_out[1]]
    plain = zicore.fit(network, "latent", held_out=named)
    changed = zicore.fit(zicore.Network.from_matrix(matrix), "latent", held_out=named)
    unobserved = zicore.fit(leaving_out(network, *left_out), "latent")
    assert plain.log_likelihood == changed.log_likelihood == unobserved.log_likelihood
    assert np.isfinite(changed.score_held_out()["guarded"]).all()
    assert not any(unobserved.sample(seed).counts_of(*left_out).any() for seed in range(20))


def test_a_pickled_fit_draws_the_same():
    fit = fitted("directed")
    copy = pickle.loads(pickle.dumps(fit))
    assert copy.sample(1).digest == fit.sample(1).digest
    assert copy.predict().equals(fit.predict())


@pytest.mark.parametrize("sampled", [False, True])
def test_planted_positions_are_found(sampled, monkeypatch):
    network, position = planted(nodes=150 if sampled else 80, decay=6.0)
    if sampled:
        monkeypatch.setattr(training, "ALL_EMPTY_PAIRS_UP_TO", 0)
        monkeypatch.setattr(training, "_EMPTY_PAIRS_FOR_A_LINK", 1)
        monkeypatch.setattr(model, "EXACT_SUMS_UP_TO", 0)
        monkeypatch.setattr(model, "_SAMPLED_PAIRS", 4_000)
    fit = zicore.fit(network, "latent")
    assert np.corrcoef(pdist(fit.node_table()[AXES]), pdist(position))[0, 1] > 0.9
    assert fit.expected_links == pytest.approx(network.links, abs=network.links**0.5)
    assert fit.converged
    assert "a fair picture" in position_map(fit).how_to_read


def assert_among_realisations(result, measure):
    row = result.captured().loc[measure, "latent"]
    assert row["mean"] == pytest.approx(row["observed"], abs=4 * row["sd"])


def test_no_geometry_is_invented():
    result = zicore.compare(without_geometry(), ["latent"], realisations=50)
    assert_among_realisations(result, "clustering")
    assert not result.fits["latent"].node_table()[AXES].to_numpy().any()
    assert "no geometry to see" in position_map(result.fits["latent"]).how_to_read


def test_links_are_returned_as_often_as_in_the_data():
    matrix = planted()[0].to_matrix().toarray()
    matrix *= np.random.default_rng(0).random(matrix.shape) < 0.93
    network = zicore.Network.from_matrix(matrix, directed=True)
    result = zicore.compare(network, ["latent"], realisations=50, measures="all")
    assert_among_realisations(result, "reciprocity")


@pytest.mark.parametrize(
    "matrix",
    [
        [[0, 3], [3, 0]],
        [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]],
        7 * (1 - np.eye(5)),
        np.eye(12, k=1) * 10.0 ** np.arange(12),
        np.kron(np.eye(6), [[0, 1], [0, 0]]),
    ],
    ids=["two nodes", "one link", "all alike", "huge counts", "no two links touch"],
)
def test_awkward_networks_give_numbers(matrix):
    network = zicore.Network.from_matrix(matrix)
    result = zicore.compare(network, ["latent"], realisations=5, measures="all")
    json.dumps(result.to_dict(), allow_nan=False)
    fit = result.fits["latent"]
    assert np.isfinite(fit.predict().select_dtypes("number")).all(axis=None)
    assert fit.expected_links == pytest.approx(network.links, rel=0.15, abs=0.5)


def test_what_does_not_apply_is_said_in_words():
    fit = fitted("undirected")
    result = zicore.compare(fit.network, ["gnp", "latent"], realisations=0)
    assert (fit.aic, fit.bic, fit.parameters) == (None, None, None)
    assert limits.NO_CRITERIA in result.notes
    assert "does not apply" in repr(result)
    with pytest.raises(zicore.ZicoreError, match="has no blocks"):
        fit.block_table()
    with pytest.raises(zicore.ZicoreError, match="Turn loops off"):
        zicore.fit(zicore.Network.from_matrix([[1, 2], [2, 0]], loops=True), "latent")
    with pytest.raises(zicore.ZicoreError, match="no positions"):
        position_map(result.fits["gnp"])


def test_a_network_past_the_limit_is_refused_before_numba_loads():
    code = (
        "import sys, scipy.sparse, zicore\n"
        "network = zicore.Network.from_matrix(scipy.sparse.eye_array(20_001, k=1))\n"
        "try: zicore.fit(network, 'latent')\n"
        "except zicore.LimitError as error: print(error, 'numba' in sys.modules)"
    )
    said = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "at most 20,000 nodes" in said
    assert said.endswith("False\n")


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="needs an x86 processor")
def test_the_fit_is_the_same_under_another_kernel_of_linear_algebra():
    """The cliques are alike, so the leading eigenvalues are equal."""
    code = (
        "import numpy as np, zicore\n"
        "cliques = zicore.Network.from_matrix(np.kron(np.eye(5), 3 - 3 * np.eye(4)))\n"
        "for network in (cliques, zicore.load_dataset('lesmis')):\n"
        "    print(zicore.fit(network, 'latent').log_likelihood)"
    )
    own, oldest = (
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | kernel).split()
        for kernel in ({}, {"OPENBLAS_CORETYPE": "Prescott"})
    )
    assert list(map(float, own)) == pytest.approx(list(map(float, oldest)), abs=0.1)


def test_progress_rises_to_the_end():
    shares = []
    zicore.fit(planted(nodes=12)[0], "latent", progress=shares.append)
    assert len(shares) > 50
    assert shares == sorted(shares)
    assert shares[-1] == 1


@pytest.mark.parametrize("weight", [0, 0.5, 2])
def test_another_weight_of_distance_keeps_each_node_as_active(weight):
    fit = fitted("undirected")
    own, other = fit.fitted, with_distance_weight(fit.fitted, weight)
    pairs = fit.network.space.all_pairs()
    # Both rest on the same draws, so only the search's own tolerance lies between them.
    neighbours = own.expected_neighbours()
    assert np.abs(other.expected_neighbours() - neighbours).sum() < 0.011 * neighbours.sum()
    assert other.expected_edges() == pytest.approx(own.expected_edges(), rel=0.011)
    sharper = other.at_least(*pairs, 1).std() > own.at_least(*pairs, 1).std()
    assert sharper == (weight > 1)
