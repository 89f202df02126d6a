"""The paper's 11 datasets against the values of a plain dense implementation."""

import pytest

import zicore
from tests.shared import BUNDLED, CODES, reference, reference_file


@pytest.fixture(
    params=[pytest.param(code, marks=() if code in BUNDLED else pytest.mark.slow) for code in CODES]
)
def code(request):
    if request.param not in BUNDLED:
        request.getfixturevalue("published")
    return request.param


def load(code):
    return zicore.load_dataset(code), zicore.read_blocks(reference_file(code, f"{code}-blocks.csv"))


def test_summary_and_modularity(code):
    network, wanted = load(code)[0], reference(code)
    for key in ("nodes", "links", "edges", "loops"):
        assert getattr(network, key) == wanted[key]
    assert zicore.leiden_blocks(network).modularity > wanted["modularity"] - 0.005


def test_the_papers_eight_models(code):
    network, blocks = load(code)
    for model, wanted in reference(code)["log_likelihood"].items():
        found = zicore.fit(network, model, blocks=blocks).log_likelihood
        assert found == pytest.approx(wanted, abs=0.005), model


def test_every_known_maximum_is_reached(code):
    network, blocks = load(code)
    wanted = reference(code)["mle_log_likelihood_at_least"]
    for model, fit in zicore.rank(network, wanted, blocks=blocks).fits.items():
        assert fit.converged, model
        assert fit.log_likelihood > wanted[model] - 0.05, model


def test_comparison(code):
    network, blocks = load(code)
    found = zicore.compare(network, blocks=blocks, realisations=80).to_dict()
    assert found["observed"] == pytest.approx(reference(code)["observed"], rel=1e-6)
    for model, wanted in reference(code)["comparison"].items():
        ours = found["models"][model]
        for key in ("expected_links", "chi_squared", "cumulative_error"):
            assert ours[key] == pytest.approx(wanted[key], rel=1e-5)
        for measure, sd in wanted["sd"].items():
            error = sd * (1 / 80 + 1 / 400) ** 0.5
            assert ours["mean"][measure] == pytest.approx(wanted["mean"][measure], abs=5 * error)
            # The error of a standard deviation, for a kurtosis of up to 7.
            assert ours["sd"][measure] == pytest.approx(sd, abs=5 * error * 6**0.5 / 2)
