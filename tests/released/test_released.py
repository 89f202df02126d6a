"""What a release exported still opens, and its numbers still hold."""

import json

import numpy as np
import pytest

import zicore
from tests.released import observe

RELEASES = ["765c3d0", "7a77d89"]
SLOW = ("HS12", "LyonSchool", "HO directed with loops")
SIGMAS = 5.5  # some 400 numbers are checked, so all pass together on any seed


def recorded(folder, name):
    return json.loads((observe.HERE / folder / f"{name}.json").read_text(encoding="utf-8"))


def case(key, *values, label, slow):
    return pytest.param(
        key, *values, id=label, marks=[pytest.mark.slow] if key.startswith(slow) else []
    )


def in_each_release(name, slow=()):
    cases = [
        case(key, value, release, label=f"{release} {key}", slow=slow)
        for release in RELEASES
        for key, value in recorded(release, name).items()
    ]
    return pytest.mark.parametrize(("name", "released", "release"), cases)


def on_each_network(name, slow=()):
    entries = recorded("numbers", name).items()
    cases = [case(key, value, label=key, slow=slow) for key, value in entries]
    return pytest.mark.parametrize(("name", "released"), cases)


def with_released_blocks(name):
    return observe.load(name), recorded("numbers", "blocks")[name]["labels"]


def test_errors_keep_their_ancestors():
    assert issubclass(zicore.ZicoreError, ValueError)
    assert issubclass(zicore.ReadError, zicore.ZicoreError)
    assert issubclass(zicore.LimitError, zicore.ZicoreError)


@in_each_release("exports")
def test_exported_files_open_whole(name, released, release):
    folder = observe.HERE / release / "files"
    for ending in (".csv", ".graphml"):
        network = zicore.read_network(folder / f"{name}{ending}", **released.get("options", {}))
        assert observe.content(network) == released["network"]
    for ending in ("-blocks.csv", "-nodes.csv"):
        blocks = zicore.read_blocks(folder / f"{name}{ending}")
        assert {node: str(block) for node, block in blocks.items()} == released["blocks"]


@on_each_network("networks")
def test_the_bundled_networks_are_the_same(name, released):
    assert observe.digest(observe.load(name)) == released


@on_each_network("blocks")
def test_leiden_reaches_the_same_modularity(name, released):
    assert zicore.leiden_blocks(observe.load(name)).modularity > released["modularity"] - 0.005


@on_each_network("search")
def test_blocks_by_likelihood_fit_as_well(name, released):
    """The release's best of five seeds all but never ends behind its worst of twenty."""
    network = observe.load(name)
    assert min(observe.found_by_likelihood(network, seed) for seed in range(5)) < max(released) + 1


@on_each_network("likelihoods", SLOW)
def test_the_family_keeps_its_likelihoods(name, released):
    now = observe.likelihoods(*with_released_blocks(name))
    for model, (likelihood, parameters, links) in now.items():
        assert parameters == released[model][1], model
        # A search may end on a higher maximum than it did, with other expectations.
        assert likelihood > released[model][0] - 0.01, model
        if likelihood < released[model][0] + 0.01:
            assert links == pytest.approx(released[model][2], rel=1e-3), model
        else:
            assert model.startswith("zinb") or model.endswith((":mle", "-node")), model


@on_each_network("comparison")
def test_comparisons_keep_their_numbers(name, released):
    network, blocks = with_released_blocks(name)
    now = observe.computed(zicore.compare(network, blocks=blocks, realisations=2))
    assert {key: now[key] for key in released} == pytest.approx(released, rel=1e-5)


@on_each_network("draws", SLOW)
def test_samples_and_ensembles_keep_their_means_and_spreads(name, released):
    network, blocks = with_released_blocks(name)
    comparison = zicore.compare(network, blocks=blocks, realisations=60)
    now = observe.draws(network, blocks, 60, 0) | observe.ensembles(comparison)
    for key, (count, mean, sd, kurtosis) in released.items():
        error = np.sqrt(1 / count + 1 / len(now[key]))
        assert np.mean(now[key]) == pytest.approx(mean, abs=SIGMAS * sd * error), key
        error_of_log_sd = error * np.sqrt(kurtosis - 1) / 2
        assert abs(np.log(np.std(now[key]) / sd)) < SIGMAS * error_of_log_sd, key
