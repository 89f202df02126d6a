"""Blocks by likelihood: against planted truth, SciPy's laws, the full estimator and igraph."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import special, stats

import zicore
from tests.agreement import normalised_mutual_information
from tests.awkward import AWKWARD, awkward
from zicore import LimitError, Network, ZicoreError
from zicore.datasets.loading import load_dataset
from zicore.models.blocks.choice import choose_blocks
from zicore.models.blocks.search.fit import Fitter
from zicore.models.blocks.search.infer import MOST_NODES, infer_blocks
from zicore.models.blocks.search.rows import Rows, State, dense_counts
from zicore.models.blocks.search.strays import corrected_blocks
from zicore.network import build_network

ASSORTED = np.where(np.eye(3), 0.8, 0.2)


def planted(q, rate, size, *, spread=0.0, r=None, directed=False, loops=False, seed=0):
    """A network with these tables by block pair, and its blocks."""
    random = np.random.default_rng(seed)
    q, rate = np.broadcast_arrays(np.atleast_2d(q), np.atleast_2d(rate))
    block = random.permutation(size * len(q)) % len(q)
    out, into = random.lognormal(0, spread, (2, len(block)))
    mean = rate[block][:, block] * np.outer(out, into if directed else out)
    if r:
        mean = mean * random.gamma(r, 1 / r, mean.shape)
    counts = random.poisson(mean) * (random.random(mean.shape) < q[block][:, block])
    counts = counts if directed else np.triu(counts)
    network = Network.from_matrix(counts, directed=directed, loops=loops)
    return network, choose_blocks(network, block)


def test_finds_blocks_that_modularity_cannot_see():
    network, truth = planted(ASSORTED, 4 / ASSORTED, 50)
    assert normalised_mutual_information(infer_blocks(network), truth) >= 0.95
    assert normalised_mutual_information(zicore.leiden_blocks(network), truth) < 0.1


PLANTED = {
    "rates alone": {"q": 0.7, "rate": np.where(np.eye(3), 12, 2), "r": 2, "spread": 0.5},
    "two sides": {"q": [[0.05, 0.7], [0.7, 0.05]], "rate": 5, "r": 1},
    "directed cycle": {"q": np.roll(ASSORTED, 1, 0), "rate": 5, "spread": 0.4, "directed": True},
    "loops": {"q": ASSORTED, "rate": 6, "loops": True},
    "directed loops": {"q": ASSORTED, "rate": 6, "directed": True, "loops": True},
    "millions": {"q": ASSORTED, "rate": 3e6, "spread": 0.5},
    "eight pieces": {"q": np.eye(8) * 0.8, "rate": 5},
}


@pytest.mark.parametrize("kind", PLANTED)
def test_finds_planted_blocks(kind):
    network, truth = planted(size=25, **PLANTED[kind])
    assert normalised_mutual_information(infer_blocks(network), truth) >= 0.95


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    ("q", "rate", "spread", "r"),
    [(0.4, 10, 0, None), (1, 4, 0, 0.2), (0.5, 8, 1, None), (0.5, 8, 1, 0.3), (0.5, 1e6, 1, None)],
)
def test_one_block_where_none_was_planted(q, rate, spread, r, directed):
    network, _ = planted(q, rate, 80, spread=spread, r=r, directed=directed)
    assert infer_blocks(network).count == 1


def test_the_poisson_law_finds_poisson_blocks_and_takes_dispersion_for_more():
    network, truth = planted(ASSORTED, 4 / ASSORTED, 25)
    assert dict(infer_blocks(network, dispersed=False)) == dict(infer_blocks(network))
    assert infer_blocks(network, dispersed=False).count == truth.count
    network, _ = planted(0.6, 30, 40, r=0.4)
    assert infer_blocks(network, dispersed=False).count > infer_blocks(network).count == 1


def test_links_alone_are_enough():
    network, truth = planted(ASSORTED, 20, 25)
    ones = Network.from_matrix(network.to_matrix().sign())
    assert normalised_mutual_information(infer_blocks(ones), truth) >= 0.95


def penalised(network, blocks):
    fit = zicore.fit(network, "zinb-dcsbm", blocks=blocks)
    return fit.bic + 2 * network.nodes * np.log(blocks.count)


@pytest.mark.parametrize("dispersed", [True, False])
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_networks_get_a_partition(kind, dispersed):
    network = awkward(kind)
    blocks = infer_blocks(network, dispersed=dispersed)
    assert tuple(blocks) == network.names
    assert blocks.method == "likelihood"
    if kind in ("two nodes", "complete and equal", "isolated nodes"):
        assert blocks.count == 1
    elif dispersed:
        whole = choose_blocks(network, [0] * network.nodes)
        assert penalised(network, blocks) <= penalised(network, whole) + 1e-6


def test_nodes_that_meet_no_other_join_the_largest_block():
    counts = np.zeros((24, 24))
    counts[2:14, 2:14] = counts[14:, 14:] = counts[0, 0] = 6
    blocks = infer_blocks(Network.from_matrix(counts, loops=True))
    assert list(blocks.values()) == [0] * 14 + [1] * 10
    assert infer_blocks(Network.from_matrix(np.eye(3), loops=True)).count == 1


def test_the_order_of_nodes_changes_nothing():
    network = load_dataset("HO")
    place = np.random.default_rng(0).permutation(network.nodes)
    shuffled = build_network(
        [network.names[node] for node in np.argsort(place)],
        place[network.linked.source],
        place[network.linked.target],
        network.linked.count,
        directed=False,
        loops=False,
        sort=False,
    )
    assert shuffled.names != network.names
    assert dict(infer_blocks(shuffled, seed=3)) == dict(infer_blocks(network, seed=3))


def test_a_school_falls_into_its_classes():
    network = load_dataset("HS12")
    blocks, classes = choose_blocks(network, "likelihood"), choose_blocks(network, "class")
    assert normalised_mutual_information(blocks, classes) > 0.85
    assert penalised(network, blocks) < penalised(network, zicore.leiden_blocks(network))


@pytest.mark.parametrize("dispersion", [0.0, 0.7])
@pytest.mark.parametrize("directed", [False, True])
def test_rows_agree_with_scipy_and_with_their_own_differences(directed, dispersion):
    network, truth = planted(ASSORTED, 4, 6, directed=directed)
    linked, counts = dense_counts(network)
    rows = Rows(counts, np.arange(len(linked)))
    counts = rows.counts.edges
    random, block = np.random.default_rng(1), truth.membership
    tables = random.normal(size=(2, len(counts), 3, 3))
    log_omega, logit_q = (tables + tables[:, ::-1].transpose(0, 1, 3, 2)) / 2
    log_theta = random.normal(0, 0.4, counts.shape[:2])
    state = State(block, log_theta, log_omega, logit_q, dispersion)

    rate = np.exp(log_theta[0][:, None] + log_theta[-1] + log_omega[0][block][:, block])
    q = special.expit(logit_q[0][block][:, block])
    law = stats.nbinom(1 / 0.7, 1 / (1 + 0.7 * rate)) if dispersion else stats.poisson(rate)
    each = np.log((1 - q) * (counts[0] == 0) + q * law.pmf(counts[0]))
    expected = (each.sum() - each.trace()) / (1 if directed else 2)
    sums = rows.sums_at(state)
    found = rows.log_likelihood(state, sums) + rows.counts_alone(state)
    assert found == pytest.approx(expected, abs=1e-3)

    above, below = (rows.sums(state, block, log_theta + step).value for step in (0.01, -0.01))
    assert sums.by_rate == pytest.approx((above - below) / 0.02, abs=2e-3)


@pytest.mark.parametrize("directed", [False, True])
def test_the_score_is_the_full_estimators(directed):
    network, truth = planted(ASSORTED, 8, 20, spread=0.5, r=1, directed=directed)
    fitter = Fitter(dense_counts(network)[1], lambda: None)
    score = fitter.start(truth.membership, dispersed=True).score
    assert score == pytest.approx(-penalised(network, truth) / 2, abs=1.5)


def test_correcting_returns_strays_and_moves_nobody_else(monkeypatch):
    monkeypatch.setattr("zicore.models.blocks.search.strays._REDRAWN_UP_TO", 0)
    network, truth = planted(1, np.where(np.eye(3), 5, 1), 20, spread=0.3)
    labels = np.array(truth.membership)
    labels[:3] = (labels[:3] + 1) % 3
    corrected = corrected_blocks(network, choose_blocks(network, labels))
    assert normalised_mutual_information(corrected, truth) == pytest.approx(1)

    network, _ = planted(1, 4, 60, r=0.2)
    arbitrary = choose_blocks(network, np.arange(60) % 3)
    assert normalised_mutual_information(corrected_blocks(network, arbitrary), arbitrary) > 0.85


def test_progress_rises_to_one_and_can_cancel():
    network, _ = planted(ASSORTED, 6, 15)
    seen = []
    infer_blocks(network, progress=seen.append)
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)
    assert len(set(seen)) > 3

    def cancel(share):
        if share > 0:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        infer_blocks(network, progress=cancel)


def test_refusals_name_the_remedy():
    with pytest.raises(LimitError, match=rf"at most {MOST_NODES:,} nodes.*Use Leiden"):
        infer_blocks(Network.from_matrix(np.eye(MOST_NODES + 1, k=1)))
    with pytest.raises(ZicoreError, match="whole number"):
        infer_blocks(awkward("two nodes"), seed=-1)


def test_the_search_needs_neither_numba_nor_igraph():
    # igraph is not safe on the dashboard's threads, and numba would first have to compile.
    code = (
        "import sys, numpy, zicore; from zicore.models.blocks.search.infer import infer_blocks;"
        "infer_blocks(zicore.Network.from_matrix(numpy.eye(9, k=1)));"
        "print({'numba', 'igraph'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
