"""Every analysis says only what the data can tell, and names its limits."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import zicore
from zicore.analyses import caveats
from zicore.analyses.compare import verdicts

FAULTS = Path(__file__).parent / "faults"
ANALYSES = {
    "compare": lambda network, **more: zicore.compare(network, realisations=0, **more),
    "rank": lambda network, **more: zicore.rank(network, ["clcm", "zi-clcm"], **more),
    "test": lambda network, **more: zicore.zero_inflation_test(
        network, blocks=[0] * network.nodes, replicates=19, **more
    ),
    "scorecard": lambda network, **more: zicore.scorecard(
        network, ["gnp", "zi-gnp"], realisations=5, **more
    ),
    "explain": zicore.explain,
}


def fault(name, **options):
    return zicore.read_network(FAULTS / f"{name}.csv", **options)


@pytest.mark.filterwarnings("ignore::zicore.DoubtWarning")
@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("binary", "all counts are 1"),
        ("complete", "no pair is empty"),
        ("runaway", "the network is tiny"),
        ("own-messages", "every link has the same node at one end"),
    ],
)
def test_every_analysis_says_what_cannot_be_told(analysis, name, reason):
    result = ANALYSES[analysis](fault(name, unit=1))
    assert f"cannot be told: {reason}" in result.verdict
    assert "more empty pairs" not in result.verdict
    told = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert (told["verdict"], told["notes"]) == (result.verdict, list(result.notes))


@pytest.mark.parametrize("analysis", ANALYSES)
def test_no_result_speaks_of_what_pairs_could_ever_do(analysis):
    result = ANALYSES[analysis](zicore.load_dataset("karate"))
    assert not re.search(r"cannot be told|(never|can|cannot|to) meet|could never", repr(result))
    assert repr(result).startswith(result.verdict)
    assert len(result.to_pandas()) > 1


def test_a_two_mode_network_with_one_plant_is_no_ones_own_messages():
    network = zicore.Network.from_matrix(np.arange(25)[None, :] % 3, two_mode=True)
    assert caveats.cannot_be_told(network) == ""


def test_the_noise_of_links_is_that_of_edges_thrown_again():
    pairs, edges, throws = 780, 800, 2_000
    counts = np.random.default_rng(0).multinomial(edges, np.full(pairs, 1 / pairs), throws)
    matrix = np.zeros((40, 40), int)
    matrix[np.triu_indices(40, 1)] = counts[0]
    noise = verdicts.link_noise(zicore.Network.from_matrix(matrix, directed=False))
    # One network gives the noise to 3%, and the throws give its true value to 1.6%.
    assert noise == pytest.approx((counts > 0).sum(axis=1).std(), rel=0.15)


@pytest.mark.parametrize("analysis", ["compare", "test", "explain"])
def test_pooled_sites_are_named_as_a_cause_until_they_are_allowed_for(analysis):
    def on_pooling(network, **more):
        return [note for note in ANALYSES[analysis](network, **more).notes if "Pooling" in note]

    [note] = on_pooling(fault("three-sites"))
    assert "by='site'" in note
    assert "'together'" in note
    divided = fault("three-sites", by="site")
    assert "by=" not in on_pooling(divided, exposure="none")[0]
    assert not on_pooling(divided, exposure="together")


def test_no_verdict_leans_on_a_restrained_fit_without_saying_so():
    network = fault("sparse-100")
    ranking = zicore.rank(network, ["zi-dcsbm", "gnp"], criterion="aic")
    compared = zicore.compare(network, ["gnp", "zi-dcsbm:mle"], realisations=0)
    for result in (ranking, compared):
        assert any("restrained" in note for note in result.notes)


def test_a_tiny_network_gives_no_tie_between_models_that_lie_far_apart():
    network = zicore.Network.from_matrix(np.diag([40, 40, 40, 40], 1))
    result = zicore.compare(network, ["gnp", "zi-gnp"], realisations=0)
    assert result.to_pandas()["expected_links"].round().tolist() == [10, 4]
    assert "tie" not in result.verdict
    assert "the network is tiny" in result.verdict


def test_a_share_of_the_observed_pairs_is_not_called_one_of_all():
    network = fault("three-sites", by="site")
    assert "65% of all pairs" in zicore.compare(network, realisations=0).verdict
    result = zicore.compare(network, exposure="together", realisations=0)
    assert f"{389 / (18 * 33 - 121):.0%} of the observed pairs" in result.verdict
