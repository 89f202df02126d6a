"""`zicore.explain`: its steps against closed forms, and its words against its steps."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zicore
from tests.models.test_covariate_inputs import PAIRS, network
from tests.models.test_covariates import planted
from zicore import plot
from zicore._words import number
from zicore.analyses.explain import steps
from zicore.analyses.explain.explanation import grow_explanation
from zicore.analyses.explain.figures import zeros

SITES = Path(__file__).parent / "faults" / "three-sites.csv"


def test_the_zeros_are_each_models_own_and_the_shapes_add_up():
    net, table = planted(0, 30)
    result = next(grow_explanation(net, "zi-clcm", ["far", "kin"], "hours"))
    empty = result.to_pandas()["empty"]
    assert empty["chance alone"] == pytest.approx(435 * np.exp(-table["count"].mean()), abs=1e-5)
    by_hours = table["hours"] * table["count"].sum() / table["hours"].sum()
    assert empty["+ the exposure"] == pytest.approx(np.exp(-by_hours).sum(), abs=1e-3)
    assert empty["the data"] == (table["count"] == 0).sum()
    kin = result.shapes["kin"].set_index("value")["observed_count"]
    assert kin["yes"] == pytest.approx(table["count"][table["kin"]].mean())
    far = result.shapes["far"]
    assert far["pairs"] @ far["fitted_links"] == pytest.approx(result.fit.expected_links)
    assert not result.warnings
    assert "poorly" in next(grow_explanation(net, "clcm", ["far"])).warnings[0]


def test_it_has_the_effects_of_the_same_fit():
    club, seen = zicore.load_dataset("karate"), []
    question = {"covariates": ["same(club)"], "blocks": "leiden", "seed": 2}
    result = zicore.explain(club, "clcm", progress=seen.append, **question)
    effects = zicore.fit(club, "dcsbm", **question).effects()
    pd.testing.assert_frame_equal(result.effects, effects)
    assert result.verdict == f"{result.sentences[0]} {result.on_zeros}"
    told = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert (told["model"], len(told["effects"]), len(told["zeros"])) == ("dcsbm", 1, 7)
    assert seen == sorted(seen)
    assert seen[-1] == pytest.approx(1)


def test_without_covariates_it_explains_the_zeros_alone():
    result = zicore.explain(zicore.load_dataset("karate"))
    assert result.effects is None
    assert result.verdict.startswith("483 of the 561 pairs are empty.")
    with pytest.raises(zicore.ZicoreError, match="no covariates"):
        plot.effects(result)


@pytest.mark.parametrize("model", ["latent", "zi-sbm", "zi-clcm-node"])
def test_a_model_that_cannot_explain_is_refused(model):
    with pytest.raises(zicore.ZicoreError, match="Use clcm or dcsbm"):
        zicore.explain(zicore.load_dataset("karate"), model)


def said_of(*links):
    """The words and bars of karate's four steps, had they expected so many of its 78 links."""
    result = zicore.explain(zicore.load_dataset("karate"))
    fits = {step: zicore.fit(result.fit.network, "gnp") for step in result.zeros["step"][:-1]}
    for fit, expected in zip(fits.values(), links, strict=True):
        vars(fit)["expected_links"] = expected
    return steps.in_words(fits, 0), steps.table(fits)


def test_a_step_that_overshoots_gets_no_credit():
    overshoots = "The step that adds widely varying counts overshoots: it expects more"
    words, table = said_of(180, 140, 60, 79)
    assert table["reading"].tolist() == ["falls short", "falls short", "overshoots", "matches", ""]
    assert f"{overshoots} empty pairs than there are, by 18," in words
    assert words.endswith("The first step to match the data is the one that adds zero-inflation.")
    assert said_of(180, 140, 60, 60)[0].endswith("No step matches the data.")
    assert said_of(180, 140, 100, 90)[0].endswith("Even the last step falls short, by 12.")
    assert said_of(79, 78, 78, 78)[0].endswith("So chance is enough to account for them.")
    assert "counts. It overshoots by 2, a gap" in said_of(180, 140, 76, 76)[0]
    assert "Chance alone overshoots" in said_of(60, 78, 78, 78)[0]


def test_matching_the_empty_pairs_is_not_passed_off_as_the_better_model():
    """Links of about eight edges, none of one: no widely varying law makes those."""
    random = np.random.default_rng(0)
    counts = np.triu((random.random((80, 80)) < 0.1) * (4 + random.poisson(4, (80, 80))), 1)
    verdict = zicore.explain(zicore.Network.from_matrix(counts, directed=False)).verdict
    assert re.search(r"adds zero-inflation\.|zero-inflation still fits .* by BIC\.$", verdict)


def test_the_figure_marks_an_overshoot():
    bars = zeros(said_of(180, 140, 60, 77)[1]).figure.data[0]
    assert list(bars.text) == ["381", "421", "501 (overshoots by 18)", "484", "483"]


def test_it_counts_the_pairs_that_were_never_together():
    frame = pd.read_csv(SITES)
    first, second = (column for column in frame if column != "site" and frame[column].dtype != int)
    sites = [frame.groupby(end)["site"].agg(set) for end in (first, second)]
    apart = sum(a.isdisjoint(b) for a in sites[0] for b in sites[1])
    net = zicore.read_network(SITES, by="site")
    result = zicore.explain(net, exposure="together")
    empty = net.pairs - net.links
    assert result.verdict.startswith(f"Of the {empty} empty pairs, {apart} were never together")
    assert result.zeros["empty"].iloc[-1] == empty - apart
    test = zicore.zero_inflation_test(net, exposure="together", replicates=1)
    assert any(f"{apart} of the {empty} empty pairs" in note for note in test.notes)


def test_sentences_give_ratios_for_a_stated_step():
    net = network(metres=PAIRS["km"] * 1000)
    for name, step, said in (
        ("metres", 1000, "larger by 1,000"),
        ("log(km)", np.log(2), "twice the km"),
    ):
        result = zicore.explain(net, "clcm", covariates=[name])
        row = result.effects.iloc[0]
        assert re.search(
            f"{said} have {number(np.exp(step * row['estimate']))} times", result.sentences[0]
        )
        assert ("may be no difference" in result.sentences[0]) == (row["p_value"] > 0.05)
