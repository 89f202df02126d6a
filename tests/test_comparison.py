"""Comparisons, rankings, and the sentences about them."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zicore
from tests import dense
from tests.awkward import AWKWARD, awkward
from tests.shared import shared
from zicore.analyses.compare import answer, counts, verdicts
from zicore.analyses.fit import surprises
from zicore.network.measures.measuring import MEASURES
from zicore.output.outline import Figure, Outline, Words
from zicore.study.asking import task_of

FAULTS = Path(__file__).parent / "faults"


def test_bins_are_pooled_until_every_model_expects_five():
    numbers = pd.DataFrame(
        {"observed": [80, 9, 5, 4, 2], "a": [70, 20, 4, 5, 1], "b": [85, 3, 3, 8, 1]}
    )
    pooled = counts.pooled(numbers / 100, 100)
    assert pooled.round(9).to_numpy().tolist() == [[80, 70, 85], [14, 24, 6], [6, 6, 9]]
    wanted = {"a": 100 / 70 + 100 / 24, "b": 25 / 85 + 64 / 6 + 1}
    assert counts.chi_squared(pooled) == pytest.approx(wanted)


def test_a_seed_gives_the_same_numbers_with_any_workers_and_any_company():
    network, block, _ = dense.planted(1)

    def drawn(models, seed=0, **more):
        result = zicore.compare(network, models, blocks=block, realisations=60, seed=seed, **more)
        return result.ensemble("zi-dcsbm")

    with ThreadPoolExecutor(1) as one:
        assert drawn(["zi-dcsbm"], executor=one).equals(drawn(["gnp", "zi-dcsbm"]))
    assert not drawn(["zi-dcsbm"], seed=1).equals(drawn(["zi-dcsbm"]))


def test_two_estimators_are_keyed_by_their_names():
    result = zicore.compare(dense.planted(1)[0], ["zi-dcsbm", "zi-dcsbm:mle"], realisations=0)
    moments, mle = result.fits["zi-dcsbm"], result.fits["zi-dcsbm:mle"]
    assert (moments.method, mle.method) == ("moments", "mle")
    assert mle.log_likelihood > moments.log_likelihood


def test_captured_is_the_mean_over_the_observed_value():
    result = zicore.compare(dense.planted(2)[0], realisations=80)
    values = (
        100 * result.ensemble("dcsbm")["clustering"].to_numpy(float) / result.observed["clustering"]
    )
    row = result.captured().loc[("clustering", "dcsbm"), ["captured", "low", "high"]]
    assert row.tolist() == pytest.approx([values.mean(), *np.percentile(values, [2.5, 97.5])])
    star = zicore.compare(awkward("star"), realisations=10).to_dict()
    assert star["models"]["dcsbm"]["captured"]["clustering"] is None


def test_a_budget_ends_the_realisations_and_says_so():
    result = zicore.compare(dense.planted(2)[0], realisations=500, seconds=0)
    assert 1 < result.realisations < 500
    assert f"allowed {result.realisations} of 500" in result.notes[-1]


@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_networks_give_no_nan(kind):
    result = zicore.compare(awkward(kind), realisations=20)
    text = json.dumps(result.to_dict(), allow_nan=False) + repr(result)
    assert "nan" not in text.lower()
    assert "<NA>" not in text


def test_the_verdict_follows_the_numbers():
    network, block, _ = dense.planted(3, 60)
    assert zicore.compare(network, blocks=block, realisations=0).verdict.startswith(
        "zi-DCSBM is closer"
    )
    complete = zicore.Network.from_matrix(np.full((8, 8), 3) + np.eye(8, k=1) + np.eye(8, k=-1))
    assert zicore.compare(complete, realisations=0).verdict.startswith("No model is clearly")
    plain, block, _ = dense.planted(3, 60, q=(1, 1), rate=(12, 0.3), sd=1)
    verdict = zicore.compare(plain, ["dcsbm", "zi-gnp"], blocks=block, realisations=0).verdict
    assert verdict.startswith("DCSBM is closer on edge counts. No model is clearly closer on links")


def test_the_structure_sentence_names_the_loser_too():
    index = pd.MultiIndex.from_product(
        [MEASURES, ["dcsbm", "zi-dcsbm"]], names=["measure", "model"]
    )
    table = pd.DataFrame(
        {"observed": 1.0, "sd": 0.01, "captured": [130, 110, 101, 80, 90, 90.1, None, None]}, index
    )
    fits = zicore.compare(dense.planted(3, 60)[0], realisations=0).fits
    assert verdicts.on_structure(fits, table, 1000) == (
        "zi-DCSBM is closer on spectral gap. DCSBM is closer on clustering. No model is clearly "
        "closer on path length: it is a tie. No percentage can be given for excess kurtosis: 0 or "
        "undefined here."
    )


def said(result):
    return [
        part.text for part in Outline.of(answer.present, result).parts if isinstance(part, Words)
    ]


def test_of_three_models_those_that_tie_and_the_one_that_loses_are_named():
    result = zicore.compare(
        zicore.load_dataset("karate"), "dcsbm,zi-dcsbm,zinb-dcsbm", realisations=0
    )
    assert re.match(
        r"zi-DCSBM and zinb-DCSBM tie on links.* closer to the data than DCSBM\.", result.verdict
    )


@pytest.mark.parametrize("seed", range(4))
def test_equal_fits_never_differ(seed):
    result = zicore.compare(zicore.read_network(FAULTS / "binary.csv"), realisations=20, seed=seed)
    table = result.captured()
    table.loc[("excess_kurtosis", "dcsbm"), "captured"] = 1e6  # however the draws fall
    words = f"{result.verdict} {verdicts.on_structure(result.fits, table, 20)}"
    assert "is closer" not in words
    assert "zi-DCSBM is the same fit as DCSBM" in words


@pytest.mark.parametrize("name", ["poisson-times-20", "withheld"])
def test_counts_in_doubt_give_figures_and_no_winner(name):
    network = zicore.Study(shared(f"faults/{name}.csv")).network
    result = zicore.compare(network, realisations=10)
    words = " ".join(said(result))
    assert result.verdict.startswith("How close the models come to the data cannot be told")
    assert "on structure cannot be told" in words
    assert "DCSBM is closer" not in words
    assert words.count("the answer depends on") == 1
    assert zicore.plot.captured(result).data


def test_nothing_is_recommended_and_each_caveat_stands_once():
    network = zicore.read_network(FAULTS / "three-sites.csv")
    result = zicore.compare(network, "dcsbm,zi-dcsbm,zi-sbm", realisations=500, seconds=0)
    words = said(result)
    assert len(words) == len(set(words))
    assert set(result.notes) <= set(words)
    assert sum("Pooling" in one for one in words) == 1
    assert not re.search("prefers|Use |There is zero", " ".join(words))
    assert "Expected edges" in repr(result)


def test_a_presentation_keeps_the_draw_and_the_scale_that_were_chosen():
    study = zicore.Study("karate")
    *_, result = answer.run(task_of(study, "compare", {"realisations": 0, "draw": 3, "log": True}))
    parts = Outline.of(answer.present, result).parts
    charts = {
        name: chart
        for part in parts
        if isinstance(part, Figure)
        for name, chart in part.charts.items()
    }
    assert charts["edge-counts"].figure.layout.yaxis.type == "log"
    assert f"zi-DCSBM: {result.fits['zi-dcsbm'].sample(3).links} links" in charts["matrices"].alt


@pytest.mark.parametrize("criterion", ["bic", "held-out"])
@pytest.mark.parametrize(
    ("planted", "truth"),
    [({"q": (0.5, 0.3)}, "zi-dcsbm"), ({"q": (1, 1), "r": 1}, "nb-dcsbm")],
)
def test_the_planted_model_ranks_first(criterion, planted, truth):
    network, block, _ = dense.planted(4, 60, rate=(12, 4), sd=0.6, **planted)
    names = ["gnp", "zi-sbm", "nb-clcm", "dcsbm", "zi-dcsbm", "nb-dcsbm"]
    ranking = zicore.rank(network, names, blocks=block, criterion=criterion)
    assert next(iter(ranking.fits)) == truth
    assert ranking.to_pandas()["behind"].is_monotonic_increasing
    assert {fit.method for fit in ranking.fits.values()} == {"mle"}


def test_held_out_ranking_finds_blocks_without_the_scored_pairs(monkeypatch):
    network, seen = dense.planted(5)[0], []
    found = zicore.leiden_blocks(network, resolution=1.5)

    def spy(rest, **settings):
        seen.append((rest.edges, settings["resolution"]))
        return zicore.leiden_blocks(rest, **settings)

    monkeypatch.setattr("zicore.models.blocks.choice.leiden_blocks", spy)
    zicore.rank(network, ["sbm"], blocks=found, criterion="held-out")
    assert sum(network.edges - edges for edges, _ in seen) == network.edges
    assert {resolution for _, resolution in seen} == {1.5}


def test_planted_surprises_are_found():
    counts = np.triu(np.random.default_rng(6).poisson(9, (30, 30)), 1)
    counts[3, 7], counts[4, 9] = 0, 80
    fit = zicore.fit(zicore.Network.from_matrix(counts), "zi-clcm")
    missing = surprises.missing_pairs(fit).iloc[0]
    assert missing[["source", "target"]].tolist() == ["3", "7"]
    rate, q = (matrix[3, 7] for matrix in dense.matrices(fit))
    assert missing["structural"] == pytest.approx((1 - q) / (1 - q + q * np.exp(-rate)))
