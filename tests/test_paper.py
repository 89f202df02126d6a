"""The paper's analysis, against plain versions."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import zicore
from zicore.analyses.compare.ensembles import Ensembles
from zicore.analyses.compare.growth import growth
from zicore.analyses.paper import claims, results

HOLDS, FAILS = ["holds on 1 of 1 dataset", ""], ["holds on 0 of 1 dataset", "HO"]
UNTOLD = ["cannot be told on HO: too few realisations", ""]


def test_growth_counts_what_has_happened_by_each_share_of_the_stamps():
    random = np.random.default_rng(0)
    rows = pd.DataFrame(
        random.integers(0, [20, 20, 137], (900, 3)), columns=["source", "target", "t"]
    )
    rows["t"] **= 2  # uneven, since shares are of stamps and not of the clock
    curve, stamps = growth(zicore.Network.from_pandas(rows, time="t")), np.unique(rows["t"])
    for step in (1, 17, 50):
        early = rows[
            (rows["t"] <= stamps[step * len(stamps) // 50 - 1]) & (rows["source"] != rows["target"])
        ]
        links = len({frozenset(pair) for pair in early[["source", "target"]].to_numpy()})
        assert curve.iloc[step - 1].tolist()[:2] == pytest.approx([len(early) / 190, links / 190])


@pytest.fixture(scope="module")
def hospital():
    return results.paper_results(("HO",), results.PaperSettings(20, 30))


def with_draws(found, draws, plain=1.5, inflated=1.4):
    """Each measure is 1 in the data, and has these means and a spread of 1 under the models."""
    own, noise = found.comparisons["HO"], np.resize([[-1.0] * 4, [1.0] * 4], (draws, 4))
    observed = own._drawn.observed._replace(values=np.ones(4))
    drawn = Ensembles(observed, {"dcsbm": plain + noise, "zi-dcsbm": inflated + noise}, draws)
    return replace(found, structure=zicore.Comparisons({"HO": replace(own, _drawn=drawn)}, {}))


def judged(found, claim):
    return claims.claims(found).set_index("Claim").filter(like=claim, axis=0).iloc[0].tolist()


def test_the_gaps_are_tested_against_the_data_and_each_other(hospital):
    own, tests = hospital.comparisons["HO"], hospital.gap_tests.loc["HO"]
    plain, inflated = (own.ensemble(name)["spectral_gap"] for name in own.fits)
    above = (plain.mean() - own.observed["spectral_gap"]) / plain.sem()
    below = (inflated.mean() - plain.mean()) / np.hypot(plain.sem(), inflated.sem())
    assert tests[["t, DCSBM − data", "t, zi − DCSBM"]].tolist() == pytest.approx([above, below])
    assert hospital.measured("excess_kurtosis").comparisons["HO"].realisations == 30


@pytest.mark.parametrize(
    ("draws", "t", "outcome"),
    [(100, -7, HOLDS), (100, -2, UNTOLD), (100, 4, FAILS), (1000, -2, FAILS), (1000, -7, HOLDS)],
)
def test_a_p_value_is_not_held_against_fewer_draws_than_the_papers(hospital, draws, t, outcome):
    tests = hospital.gap_tests.assign(
        **{"t, zi − DCSBM": t, "p, zi − DCSBM": 2 * stats.norm.sf(abs(t))}
    )
    assert judged(replace(with_draws(hospital, draws), gap_tests=tests), "below DCSBM") == outcome


@pytest.mark.parametrize(
    ("draws", "inflated", "outcome"), [(100, 1.4, UNTOLD), (10**4, 1.4, HOLDS), (10**4, 0.4, FAILS)]
)
def test_a_model_is_closer_only_beyond_the_error_of_its_draws(hospital, draws, inflated, outcome):
    assert judged(with_draws(hospital, draws, inflated=inflated), "clustering") == outcome


@pytest.mark.usefixtures("published")
def test_claims_fail_where_the_two_models_are_one():
    found = results.paper_results(("KH", "BB"), results.PaperSettings(50, 50))
    table = claims.claims(found).set_index("Claim")
    assert table.loc["zi-DCSBM is closer on links"].tolist() == ["holds on 1 of 2 datasets", "BB"]
    untold = table["Result"].str.contains("cannot be told on KH")
    on_kh = sum(~untold & ~table["Not on"].str.contains("KH"))
    verdict = claims.verdict(found)
    assert verdict.startswith(f"{on_kh} of the paper's 7 claims hold on KH. ")
    assert (f"For {sum(untold)} more, the realisations are too few" in verdict) == any(untold)
    assert verdict.endswith(" On BB, DCSBM and zi-DCSBM are the same fit.")
    text = " ".join(claims.disagreements(found))
    for words in ("3 higher, on 1 of 2", "(KH 3)", "1,640 and 131"):
        assert words in text
