"""The numbers that zicore gives, and the contents of a network, as plain data.

`make_record.py` stores these observations for a release, and the tests make them again.
"""

import hashlib
import json
from pathlib import Path

import zicore

HERE = Path(__file__).parent
BUNDLED = ["karate", "lesmis", "HO", "HS12", "LyonSchool"]
STRUCTURES = ["gnp", "sbm", "clcm", "dcsbm"]
FAMILY = [
    *(law + part for law in ("", "zi-", "nb-", "zinb-", "hurdle-") for part in STRUCTURES),
    *(f"zi-{part}:mle" for part in STRUCTURES),
    "zi-clcm-node",
    "zi-dcsbm-node",
]
SAMPLED = ["clcm", "dcsbm", "zi-dcsbm", "zi-sbm", "nb-sbm", "zinb-sbm", "hurdle-sbm"]
# Each is a dataset, and how its pairs count.
NETWORKS = {code: (code, {}) for code in BUNDLED} | {
    "HO directed with loops": ("HO", {"directed": True, "loops": True})
}


def load(name):
    code, pairs = NETWORKS[name]
    return zicore.load_dataset(code, **pairs)


def digest(network):
    links = network.to_pandas().to_numpy().tolist()
    return hashlib.sha256(json.dumps(links).encode()).hexdigest()[:16]


def likelihoods(network, blocks):
    fits = {model: zicore.fit(network, model, blocks=blocks) for model in FAMILY}
    return {
        model: [fit.log_likelihood, fit.parameters, fit.expected_links]
        for model, fit in fits.items()
    }


def computed(comparison):
    """The numbers of a comparison that no random draw has a part in."""
    found = comparison.to_dict()
    numbers = {f"observed {measure}": value for measure, value in found["observed"].items()}
    for model, row in found["models"].items():
        for key in ("aic", "bic", "chi_squared", "cumulative_error"):
            numbers[f"{model} {key}"] = row[key]
    return numbers


def draws(network, blocks, count, seed):
    """By model and quantity, its value in each of `count` samples."""
    found = {}
    for model in SAMPLED:
        fit = zicore.fit(network, model, blocks=blocks)
        samples = [fit.sample(seed=seed + number) for number in range(count)]
        found[f"{model} links"] = [sample.links for sample in samples]
        found[f"{model} edges"] = [sample.edges for sample in samples]
    return found


def ensembles(comparison):
    """By model and measure, its value in each realisation."""
    return {
        f"{model} {measure}": values.tolist()
        for model in comparison.fits
        for measure, values in comparison.ensemble(model).items()
    }


def found_by_likelihood(network, seed):
    """How well the blocks that the search finds fit, as the BIC of zi-dcsbm on them."""
    blocks = zicore.infer_blocks(network, seed=seed)
    return zicore.fit(network, "zi-dcsbm", blocks=blocks).bic


def content(network):
    """A network, whatever the order of its nodes and links."""
    links = [
        [*((source, target) if network.directed else sorted((source, target))), count]
        for source, target, count in network.to_pandas().to_numpy().tolist()
    ]
    found = {"directed": network.directed, "names": sorted(network.names), "links": sorted(links)}
    if network.two_mode:
        found["sides"] = {side.title: sorted(side) for side in network.sides}
    return found
