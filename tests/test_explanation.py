"""`zicore.explain`: its steps against closed forms, and its words against its steps."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zicore
from tests.models.test_covariate_inputs import NODES, PAIRS, network
from tests.models.test_covariates import planted
from zicore import plot
from zicore._words import number
from zicore.analyses.explain import steps
from zicore.analyses.explain.explanation import grow_explanation
from zicore.models.covariates.offers import offers

FAULTS = Path(__file__).parent / "faults"
SITES = FAULTS / "three-sites.csv"


def before_effects(net, model, covariates, exposure=None):
    return next(grow_explanation(net, model, covariates, exposure, 0, None, lambda share: None))


def test_the_zeros_are_each_models_own_and_the_shapes_add_up():
    net, table = planted(0, 30)
    result = before_effects(net, "zi-clcm", ["far", "kin"], "hours")
    empty = result.to_pandas()["empty"]
    assert empty["chance alone"] == pytest.approx(435 * np.exp(-table["count"].mean()), abs=1e-5)
    by_hours = table["hours"] * table["count"].sum() / table["hours"].sum()
    assert empty["+ the exposure"] == pytest.approx(np.exp(-by_hours).sum(), abs=1e-3)
    assert empty["the data"] == (table["count"] == 0).sum()
    kin = result.shapes["kin"].set_index("value")["observed_count"]
    assert kin["yes"] == pytest.approx(table["count"][table["kin"]].mean())
    far = result.shapes["far"]
    assert far["pairs"] @ far["fitted_links"] == pytest.approx(result.fit.expected_links)
    assert "poorly" not in repr(result)
    assert "poorly" in repr(before_effects(net, "clcm", ["far"]))


def test_it_has_the_effects_of_the_same_fit():
    club, seen = zicore.load_dataset("karate"), []
    question = {"covariates": ["same(club)"], "blocks": "leiden", "seed": 2}
    result = zicore.explain(club, "clcm", progress=seen.append, **question)
    effects = zicore.fit(club, "dcsbm", **question).effects()
    pd.testing.assert_frame_equal(result.effects, effects)
    assert result.verdict.startswith(f"{result.sentences[0]} 483 of the 561 pairs are empty.")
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
    table = steps.table(fits)
    return steps.in_words(table, result.fit, 0), table


def test_a_step_that_overshoots_gets_no_credit():
    words, table = said_of(180, 140, 60, 84)
    assert table["reading"].tolist() == ["falls short", "falls short", "overshoots", "matches", ""]
    assert words.endswith("with zero-inflation (477).")
    assert said_of(180, 140, 60, 60)[0].endswith("and the fullest expects 501.")
    assert said_of(79, 78, 78, 78)[0].endswith("Chance alone already comes near the data.")


def test_an_effect_that_cannot_be_estimated_denies_no_extra_zeros():
    ewes = zicore.Study(FAULTS / "ewes.csv", attributes=FAULTS / "ewes-nodes.csv").network
    result = zicore.explain(ewes, covariates=["same(breed)"])
    assert "with zero-inflation" in result.verdict
    assert "which pairs stay empty cannot be told" in result.sentences[1]
    assert "no extra zeros" not in repr(result)


def test_only_the_rare_category_cannot_be_told():
    kind = np.where(PAIRS["km"] > PAIRS["km"].median(), "kin", "none").astype(object)
    kind[PAIRS["count"].argmax()] = "spouse"
    told, untold = zicore.explain(network(tie=kind), "clcm", covariates=["tie"]).sentences
    assert "spouse" not in told
    assert untold.startswith("The effect of spouse (tie) on how often pairs meet cannot be told")


def test_counts_in_another_unit_explain_nothing():
    counts = 20 * np.triu(np.random.default_rng(0).poisson(1, (20, 20)), 1)
    result = zicore.explain(zicore.Network.from_matrix(counts, directed=False))
    assert "cannot be told: the counts come in steps of 20" in result.verdict


def test_none_is_no_exposure_unless_it_titles_a_column():
    plain = zicore.fit(network(), "zi-clcm")
    assert zicore.fit(network(), "zi-clcm", exposure="none").to_dict() == plain.to_dict()
    assert zicore.fit(network(none=PAIRS["km"]), "clcm", exposure="none").exposure == "none"


def test_a_bad_cell_keeps_its_column_in_the_menu_and_is_named():
    years = NODES["age"].astype(object).mask(NODES.index == "n03", "3o")
    net = zicore.Network.from_pandas(PAIRS, attributes=NODES.assign(years=years))
    net = net.with_pair_table(PAIRS.assign(far=PAIRS["km"].mask(PAIRS.index == 5, -1.0)))
    assert {"difference(years)", "log(far)"} <= {*offers(net).covariates} - {*offers(net).first}
    assert "far" in offers(net).exposures
    with pytest.raises(zicore.ZicoreError, match="'3o' for 'n03'"):
        zicore.fit(net, "clcm", covariates=["difference(years)"])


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
