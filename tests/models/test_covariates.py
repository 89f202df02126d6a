"""Models with covariates and exposure: against statsmodels, planted effects and plain refits."""

import pickle
from functools import cache

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import linalg, special, stats
from statsmodels.discrete.truncated_model import TruncatedLFPoisson

import zicore
from tests import dense
from tests.shared import shared
from zicore.models.family import MODELS

pytestmark = pytest.mark.filterwarnings("ignore:::statsmodels")
every_case = pytest.mark.parametrize("case", dense.SPACES, ids=dense.SPACE_IDS)
NAMES = [name for name, model in MODELS.items() if not model.node]
BOTH = ["far", "kin"]


@cache
def planted(seed, nodes, case=dense.CASES[0], r=None, meet=(1.0, -0.8, 0.0)):
    """Rates go with −0.5 far + 0.7 kin and with hours; the logit of q is `meet` · (1, far, kin)."""
    random = np.random.default_rng(seed)
    source, target = np.nonzero(dense.mask_of(dense.network_of(np.ones((nodes, nodes)), *case)))
    table = pd.DataFrame({"source": source, "target": target})
    far = table["far"] = random.normal(0, 1, len(table))
    kin = table["kin"] = random.random(len(table)) < 0.3
    hours = table["hours"] = random.uniform(1, 4, len(table))
    theta = random.normal(0, 0.3, nodes)
    rate = 2 * hours * np.exp(theta[source] + theta[target] - 0.5 * far + 0.7 * kin)
    rate *= np.where((source == target) & (not case[0]), 0.5, 1)
    rate *= random.gamma(r, 1 / r, len(rate)) if r else 1
    able = random.random(len(rate)) < special.expit(meet[0] + meet[1] * far + meet[2] * kin)
    counts = np.zeros((nodes, nodes), int)
    counts[source, target] = random.poisson(rate) * able
    table["count"] = counts[source, target]
    return dense.network_of(counts, *case).with_pair_table(table), table


def estimates(fit, part):
    """By the model's own parameters, which spares the jackknife."""
    entries = getattr(fit.fitted.parameters, part)
    return [entries[term].item() / term.scale for term in fit.fitted.covariates]


def regression(network, table, block, names):
    """Counts, dummies for nodes and cells with the covariates last, cells, and offsets."""
    counts, design, offset, cell = dense.design(network, block)
    covariates = table[names].to_numpy(float)
    rate = np.hstack([linalg.orth(design) * len(design) ** 0.5, covariates])
    return counts, rate, np.hstack([np.eye(cell.max() + 1)[cell], covariates]), offset


@every_case
@pytest.mark.parametrize(
    "law", ["", "nb-", "zi-", "zinb-", pytest.param("hurdle-", marks=pytest.mark.slow)]
)
def test_every_law_and_zero_process_matches_statsmodels(case, law):
    network, table = planted(1, 40 if case == dense.TWO_MODE else 24, case, r=4)
    block = list(np.arange(network.nodes) % 2)
    ours = zicore.fit(network, law + "dcsbm", blocks=block, covariates=BOTH, exposure="hours")
    counts, rate, meet, offset = regression(network, table, block, BOTH)
    offset, quiet = offset + np.log(table["hours"].to_numpy()), {"maxiter": 5000, "disp": False}
    link = counts > 0
    on_links = sm.GLM(counts[link], rate[link], sm.families.Poisson(), offset[link]).fit().params
    if law == "hurdle-":
        first = sm.Logit(link, meet).fit(**quiet)
        second = TruncatedLFPoisson(counts[link], rate[link], offset=offset[link]).fit(
            on_links, **quiet
        )
        value, beta, gamma = first.llf + second.llf, second.params[-2:], first.params[-2:]
    elif "zi" in law:
        given = {"endog": counts, "exog": rate, "exog_infl": meet, "offset": offset}
        start = [*np.zeros(meet.shape[1]), *on_links]
        theirs = sm.ZeroInflatedPoisson(**given).fit(start, gtol=1e-7, **quiet)
        if "nb" in law:
            # Without a bound, statsmodels steps to a negative 1 / r and does not come back.
            bounds = [(None, None)] * len(start) + [(0.01, 5)]
            how = {"min_method": "L-BFGS-B", "bounds": bounds, "ftol": 1e-15, "gtol": 1e-8} | quiet
            model = sm.ZeroInflatedNegativeBinomialP(**given)
            theirs = model.fit([*theirs.params, 0.2], method="minimize", **how)
        gamma, beta = np.split(theirs.params[: meet.shape[1] + rate.shape[1]], [meet.shape[1]])
        value, beta, gamma = theirs.llf, beta[-2:], -gamma[-2:]  # theirs is the logit of 1 − q
    else:
        kind = sm.NegativeBinomial if law else sm.Poisson
        theirs = kind(counts, rate, offset=offset).fit(**quiet)
        value, beta, gamma = theirs.llf, theirs.params[: rate.shape[1]][-2:], None
    assert ours.converged
    assert ours.log_likelihood == pytest.approx(value, abs=2e-3)
    assert estimates(ours, "rate") == pytest.approx(beta, abs=2e-3)
    assert ours.parameters == rate.shape[1] + ("nb" in law) + meet.shape[1] * (gamma is not None)
    if gamma is not None:
        assert estimates(ours, "q") == pytest.approx(gamma, abs=5e-3)


def field(name, **options):
    table = pd.read_csv(shared(f"field/{name}_pairs.csv"))
    return zicore.Network.from_pandas(table, **options).with_pair_table(table), table


def test_the_swiss_estimate_is_the_reference():
    network, _ = field("swiss_cosponsorship", directed=True)
    row = zicore.fit(network, "clcm", covariates=["same_canton"]).effects().iloc[0]
    assert row["estimate"] == pytest.approx(0.47524, abs=1e-5)
    assert row["error"] > 0.051  # the sandwich over pairs
    assert row["p_value"] < 0.01


@pytest.mark.parametrize(
    ("model", "kind"),
    [("gnp", sm.Poisson), ("nb-gnp", sm.NegativeBinomial), ("zi-gnp", sm.ZeroInflatedPoisson)],
)
@pytest.mark.parametrize(
    ("name", "covariates"),
    [("tree_tree", ["taxonomic_dist", "geographic_dist"]), ("hs13", ["same_class", "facebook"])],
)
def test_real_files_match_statsmodels(name, covariates, model, kind):
    network, table = field(name)
    table = table.dropna(subset=covariates)
    design = sm.add_constant(table[covariates].to_numpy())
    extra = {"exog_infl": design} if model == "zi-gnp" else {}
    theirs = kind(table["count"].to_numpy(), design, **extra).fit(maxiter=2000, disp=False)
    ours = zicore.fit(network, model, covariates=covariates)
    assert ours.network.pairs == len(table)
    assert ours.log_likelihood == pytest.approx(theirs.llf, abs=0.01)


@every_case
def test_planted_effects_are_recovered(case):
    network, _ = planted(2, 100, case, r=3)
    table = zicore.fit(network, "zinb-clcm", covariates=BOTH, exposure="hours").effects(0.99)
    assert table["part"].tolist() == ["rate", "rate", "meet", "meet"]
    truth = np.array([-0.5, 0.7, -0.8, 0.0])
    assert ((table["low"] < truth) & (truth < table["high"])).all()
    assert (table["error"] < [0.04, 0.07, 0.15, 0.25]).all()
    assert (table["p_value"] < 0.01).tolist() == [True, True, True, False]


@pytest.mark.parametrize("model", ["clcm", "zinb-gnp", "hurdle-clcm"])
def test_errors_are_those_of_refits_without_each_node(model):
    network, table = planted(3, 20, r=8, meet=(0.5, -1.5, 0))
    refits = []
    for node in range(20):
        rest = table[(table["source"] != node) & (table["target"] != node)]
        smaller = zicore.Network.from_pandas(rest).with_pair_table(rest)
        fit = zicore.fit(smaller, model, covariates=BOTH)
        refits.append(estimates(fit, "rate") + (estimates(fit, "q") if "-" in model else []))
    errors = zicore.fit(network, model, covariates=BOTH).effects()["error"]
    assert errors.tolist() == pytest.approx(np.sqrt(19 * np.var(refits, axis=0)), rel=0.03)


def test_nodes_left_out_in_groups_give_about_the_same_errors(monkeypatch):
    fit = zicore.fit(planted(4, 90, r=2)[0], "clcm", covariates=BOTH)
    singly = fit.effects()["error"].tolist()
    monkeypatch.setattr("zicore.models.uncertainty.effects._PAIRS_IN_ALL_REFITS", 30 * 4005)
    assert fit.effects()["error"].tolist() == pytest.approx(singly, rel=0.35)


@pytest.mark.slow
def test_a_random_label_is_seldom_significant():
    """benchmarks/effects.py measures this in full."""
    links, rejected = zicore.load_dataset("HO").to_pandas(), 0
    names = np.unique(links[["source", "target"]])
    for run in range(25):
        labels = pd.DataFrame({"x": np.random.default_rng(run).integers(2, size=75)}, names)
        network = zicore.Network.from_pandas(links, attributes=labels)
        rejected += zicore.fit(network, "clcm", covariates="same(x)").effects()["p_value"][0] < 0.05
    assert rejected <= 3


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_no_model_scores_below_itself_without_a_covariate(seed):
    network, table = planted(seed, 12, dense.SPACES[seed], r=0.7, meet=(seed - 1.0, 0.0, 0.0))
    noise = np.random.default_rng(seed).normal(size=len(table))
    network, block = network.with_pair_table(table.assign(noise=noise)), np.arange(12) % 2
    more, *fewer = (
        zicore.rank(network, NAMES, blocks=block, covariates=some).fits
        for some in (["kin", "noise"], ["kin"], ["noise"], [])
    )
    for name in NAMES:
        assert more[name].log_likelihood >= max(f[name].log_likelihood for f in fewer) - 1e-3, name


@every_case
@pytest.mark.parametrize("model", ["sbm", "zi-dcsbm", "zinb-clcm", "hurdle-dcsbm"])
def test_sums_samples_and_held_out_pairs_follow_each_pairs_law(case, model):
    network, table = planted(5, 16, case, r=2)
    unwatched = (table["count"] == 0) & (table.index % 3 == 0)
    network = network.with_pair_table(table.assign(hours=table["hours"].mask(unwatched, 0)))
    options = {"blocks": np.arange(16) % 2, "covariates": BOTH, "exposure": "hours"}
    fit = pickle.loads(pickle.dumps(zicore.fit(network, model, held_out=table[::9], **options)))
    pairs = fit.predict()
    assert len(pairs) == fit.network.pairs == len(table) - unwatched.sum()
    assert fit.expected_links == pytest.approx(pairs["link"].sum())
    apart = pairs["link"][pairs["source"] != pairs["target"]].sum()
    assert fit.node_table().filter(like="expected_").sum().sum() == pytest.approx(2 * apart)
    ends = pairs["source"].astype(int).to_numpy(), pairs["target"].astype(int).to_numpy()
    whole = fit.fitted.log_probability(*ends, pairs["count"].to_numpy()).sum()
    held = fit.score_held_out()["log_probability"].sum()
    assert fit.log_likelihood + held == pytest.approx(whole)

    drawn = np.array([fit.sample(seed).to_matrix().toarray() for seed in range(150)])
    assert not drawn[:, table["source"][unwatched], table["target"][unwatched]].any()
    links = (drawn[:, ends[0], ends[1]] > 0).sum(axis=0)
    assert (stats.binom(150, pairs["link"]).pmf(links) > 1e-6).all()


def test_unobserved_pairs_are_no_zeros_in_density_and_kurtosis():
    network, table = planted(6, 20)
    seen = (table["count"] > 0) | (table.index % 2 == 0)
    network = network.with_pair_table(table.assign(hours=table["hours"].where(seen)))
    result = zicore.compare(network, exposure="hours", realisations=5)
    assert result.network.density == pytest.approx((table["count"][seen] > 0).mean())
    assert result.observed["excess_kurtosis"] == pytest.approx(stats.kurtosis(table["count"][seen]))
    assert (
        result.observed["clustering"]
        == zicore.compare(network, realisations=0).observed["clustering"]
    )
    assert f"{(~seen).sum()} pairs had no hours" in " ".join(result.notes)
    assert {fit.method for fit in result.fits.values()} == {"mle"}


def test_a_covariate_that_explains_the_zeros_changes_the_tests_answer():
    network, table = planted(7, 24, meet=(0.0, 0.0, 40.0))
    chance = np.random.default_rng(0).poisson(np.where(table["kin"], 8, 0.02))
    table = table.assign(count=chance)
    network = zicore.Network.from_pandas(table).with_pair_table(table)
    options = {"blocks": [0] * 24, "replicates": 19}
    assert zicore.zero_inflation_test(network, **options).poisson.p_value == 0.05
    assert zicore.zero_inflation_test(network, covariates=["kin"], **options).poisson.p_value > 0.05


def test_ranking_and_intervals_take_covariates():
    network, table = planted(8, 36)
    options = {"covariates": BOTH, "exposure": "hours"}
    best = zicore.rank(
        network, ["clcm", "zi-clcm", "nb-dcsbm"], criterion="held-out", **options
    ).best
    assert best.model == "zi-clcm"
    assert not any("-node" in name for name in zicore.rank(network, **options).fits)
    q = best.intervals(0.99, replicates=39).loc["q"].iloc[0]
    assert q["low"] < special.expit(1 - 0.8 * table["far"]).mean() < q["high"] < q["low"] + 0.15
