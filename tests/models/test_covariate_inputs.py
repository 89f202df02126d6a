"""Where covariates come from, and the sentence that each trap gets."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import zicore
from tests.shared import shared
from zicore import LimitError, Network, ReadError, ZicoreError
from zicore.models.covariates.expressions import values_of

RANDOM = np.random.default_rng(0)
NODES = pd.DataFrame(
    {
        "class": [*"AB"] * 10,
        "age": RANDOM.integers(20, 60, 20),
        "lat": RANDOM.uniform(40, 50, 20),
        "lon": RANDOM.uniform(0, 10, 20),
    },
    index=[f"n{node:02}" for node in range(20)],
)
PAIRS = pd.DataFrame(combinations(NODES.index, 2), columns=["source", "target"]).assign(
    count=RANDOM.poisson(5, 190) * (RANDOM.random(190) < 0.7),
    km=RANDOM.uniform(1, 9, 190),
    kind=RANDOM.choice(["friend", "kin", "none", "none"], 190),
)
EMPTY = PAIRS["count"] == 0


def network(**columns):
    return Network.from_pandas(PAIRS, attributes=NODES).with_pair_table(PAIRS.assign(**columns))


def values(net, text):
    return values_of(net, text, net.space.all_pairs()).values


def notes(net, model, covariates, **options):
    table = zicore.fit(net, model, covariates=covariates, **options).effects()
    assert (table["p_value"].isna() == (table["note"] != "")).all()
    return table["note"].tolist()


def test_covariates_from_node_attributes():
    first, second = (NODES.loc[PAIRS[end]].reset_index() for end in ("source", "target"))
    assert values(network(), "same(class)").tolist() == (first["class"] == second["class"]).tolist()
    assert values(network(), " Difference( age )").tolist() == abs(first.age - second.age).tolist()
    assert values(network(), "log(km)") == pytest.approx(np.log(PAIRS["km"]))
    cities = pd.DataFrame({"lat": [48.8566, 51.5074], "lon": [2.3522, -0.1278]}, ["n00", "n01"])
    far = values(Network.from_pandas(PAIRS, attributes=cities), "distance(lat, lon)")
    assert far[0] == pytest.approx(343.6, abs=0.2)  # Paris to London
    assert np.isnan(far[1:]).all()


def test_a_table_of_pairs_in_any_shape_gives_the_same_values():
    plain, wanted = Network.from_pandas(PAIRS), PAIRS["km"].tolist()
    listed = PAIRS[["source", "target", "km"]].rename(columns={"km": "value"})
    turned = listed[["target", "source", "value"]].set_axis(["a", "b", "value"], axis=1)
    triangle = listed.pivot(index="source", columns="target", values="value")
    shapes = [
        listed[::-1],
        listed[["value", "target", "source"]],
        listed.astype({"value": str}),
        listed.set_index(["source", "target"]),
        turned,
        triangle,
        triangle.add(triangle.T, fill_value=0),
    ]
    for shape in shapes:
        assert values(plain.with_pair_table(shape), "value") == pytest.approx(wanted)
    assert plain.with_pair_table(listed).digest != plain.digest


def test_a_directed_network_takes_one_way_values_both_ways_and_says_so():
    both = pd.concat([PAIRS, PAIRS.rename(columns={"source": "target", "target": "source"})])
    directed = Network.from_pandas(both, directed=True).with_pair_table(PAIRS)
    assert sorted(values(directed, "km")) == sorted(both["km"])
    assert "both ways" in directed.notes[-1]


def test_two_mode_sides_that_share_numbers_find_their_pairs():
    counts = RANDOM.poisson(3, (3, 5))
    net = Network.from_matrix(counts).with_pair_table(pd.DataFrame(counts * 2))
    assert values(net, "value").tolist() == (counts * 2).ravel().tolist()


def test_a_time_window_keeps_the_table():
    timed = Network.from_pandas(PAIRS.assign(t=range(190)), time="t").with_pair_table(PAIRS)
    assert values(timed.between(187, 189), "km").tolist() == PAIRS["km"][-3:].tolist()


def test_text_becomes_categories_against_the_commonest():
    table = zicore.fit(network(), "gnp", covariates=["kind"]).effects().set_index("level")
    means = PAIRS.groupby("kind")["count"].mean()
    ratios = np.log(means[["friend", "kin"]] / means["none"])
    assert table["estimate"].to_dict() == pytest.approx(ratios.to_dict(), abs=1e-4)


def test_the_units_of_a_covariate_change_only_its_scale():
    small, large = (
        zicore.fit(
            network(x=PAIRS["km"] * unit + 1e6 * unit), "zinb-clcm", covariates="x"
        ).effects()
        for unit in (1e-6, 1e6)
    )
    assert small["estimate"].tolist() == pytest.approx((large["estimate"] * 1e12).tolist(), 1e-3)
    assert small["p_value"].tolist() == pytest.approx(large["p_value"].tolist(), 1e-3)


def test_missing_values_leave_their_pairs_out_of_every_model():
    net = network(km=PAIRS["km"].astype(object).mask(PAIRS.index < 30, "NA"))
    fits = zicore.rank(net, ["gnp", "zi-clcm"], covariates=["km"]).fits
    assert {fit.network.pairs for fit in fits.values()} == {160}
    assert f"missing for 30 of 190 pairs, with {(~EMPTY[:30]).sum()} links" in fits["gnp"].notes[0]
    with pytest.raises(ZicoreError, match="left out of the fit"):
        fits["gnp"].predict([("n00", "n01")])
    biased = network(km=PAIRS["km"].mask(EMPTY & (PAIRS.index > 20)))
    assert "biased" in zicore.fit(biased, "gnp", covariates=["km"]).notes[0]


def test_effects_that_other_terms_hold_are_named_and_not_counted():
    assert all(
        "blocks already" in n for n in notes(network(), "zi-sbm", "same(class)", blocks="class")
    )
    ages = NODES["age"][PAIRS["source"]].to_numpy() + NODES["age"][PAIRS["target"]].to_numpy()
    net = network(ages=ages, miles=PAIRS["km"] / 1.6, one=1)
    rate, meet = notes(net, "zi-clcm", ["ages"])
    assert ("node terms already hold it" in rate, meet) == (True, "")
    first, second, third = notes(net, "clcm", ["km", "miles", "one"])
    assert (first, "covariates before" in second, "the same for all" in third) == ("", True, True)
    assert zicore.fit(net, "clcm", covariates=["km", "miles", "ages"]).parameters == 21


def test_separation_is_named():
    never = EMPTY & (PAIRS.index % 2 == 0)
    for model in ("clcm", "nb-gnp", "zi-clcm"):
        for x in (never, ~never):
            found = notes(network(x=x), model, ["x", "km"])
            assert ("separates" in found[0], found[1]) == (True, ""), model
    rate, meet = notes(network(x=~EMPTY & (PAIRS.index % 2 == 0)), "hurdle-gnp", ["x"])
    assert (rate, "separates" in meet) == ("", True)


def test_the_chance_to_meet_cannot_be_told_where_q_is_one():
    full = PAIRS.assign(count=PAIRS["count"] + 1)
    rate, meet = notes(Network.from_pandas(full).with_pair_table(full), "zi-clcm", ["km"])
    assert (rate, "more evidence" in meet) == ("", True)
    constant = Network.from_pandas(full).with_pair_table(full.assign(one=1))
    assert all("the same for all" in note for note in notes(constant, "zi-gnp", ["one"]))


def test_a_few_chance_zeros_give_no_effect_on_the_chance_to_meet():
    """Where q is 1, a fit lets a covariate pick out such zeros, and would call that significant."""
    for seed in range(8):
        table = PAIRS.assign(count=np.random.default_rng(seed).negative_binomial(0.5, 0.1, 190))
        net = Network.from_pandas(table, attributes=NODES)
        assert "more evidence" in notes(net, "zinb-gnp", ["difference(age)"])[1]


def test_an_effect_that_rests_on_one_node_gets_no_p_value():
    own = (PAIRS["source"] == "n00") & (PAIRS.index % 2 == 0)
    assert "single node" in notes(network(x=own), "clcm", ["x"])[0]


def test_found_blocks_come_with_a_warning():
    assert "absorb" in zicore.fit(network(), "dcsbm", covariates=["km"]).notes[0]
    assert not zicore.fit(network(), "dcsbm", blocks="class", covariates=["km"]).notes


def test_names_that_match_no_node():
    strangers = PAIRS.replace({"n03": "N03"})
    assert "19 rows" in (note := Network.from_pandas(PAIRS).with_pair_table(strangers).notes[-1])
    assert "'n03'" in note
    with pytest.raises(ReadError, match="match no node"):
        Network.from_pandas(PAIRS).with_pair_table(PAIRS.assign(source=1, target=2))


@pytest.mark.parametrize(
    ("columns", "arguments", "message"),
    [
        ({"x": PAIRS["km"].mask(EMPTY)}, {"covariates": ["x"]}, "known only for linked pairs"),
        ({"x": PAIRS["km"].mask(EMPTY)}, {"exposure": "x"}, "known only for linked pairs"),
        ({"x": np.nan}, {"covariates": ["x"]}, "no value for any pair"),
        ({"x": np.inf}, {"covariates": ["x"]}, "infinite"),
        ({"x": PAIRS["km"].where(EMPTY, 0)}, {"exposure": "x"}, "has edges but no exposure"),
        ({"x": -1}, {"exposure": "x"}, "negative"),
        ({"x": [*range(189), "3 km"]}, {"covariates": ["x"]}, "'n18' and 'n19' the text '3 km'"),
        ({}, {"covariates": ["log(same(class))"]}, "log of zero"),
        ({}, {"covariates": ["difference(class)"]}, "holds text, such as 'A'"),
        ({}, {"covariates": ["class"]}, r"Write same\(class\)"),
        ({}, {"covariates": ["same(room)"]}, "no attribute 'room'"),
        ({}, {"covariates": ["distance(lat)"]}, "two attributes"),
        ({}, {"covariates": ["__import__('os')"]}, "There is no covariate"),
        ({}, {"covariates": ["log(" * 2000 + "km" + ")" * 2000]}, "There is no covariate"),
        ({}, {"covariates": [np.ones(190)]}, "by name"),
        ({}, {"covariates": ["km"], "method": "moments"}, "maximum likelihood"),
        ({}, {"covariates": ["km"], "model": "latent"}, "takes no covariates"),
        ({}, {"exposure": "km", "model": "zi-clcm-node"}, "takes no covariates"),
    ],
)
def test_refusals_name_the_trap(columns, arguments, message):
    with pytest.raises(ZicoreError, match=message):
        zicore.fit(network(**columns), **arguments)


def test_two_values_for_one_pair_are_refused_only_where_they_are_used():
    net = Network.from_pandas(PAIRS).with_pair_table(pd.concat([PAIRS, PAIRS[:1].assign(km=0)]))
    assert zicore.fit(net, "gnp", covariates=["kind"]).converged
    with pytest.raises(ZicoreError, match="'n00' and 'n01' two different values"):
        zicore.fit(net, "gnp", covariates=["km"])


def test_a_fit_without_covariates_has_no_effects():
    with pytest.raises(ZicoreError, match="no covariates"):
        zicore.fit(network(), exposure="km").effects()


def test_the_size_limit(monkeypatch):
    monkeypatch.setattr("zicore.models.covariates.design.MOST_PAIRS", 100)
    with pytest.raises(LimitError, match="at most 100 pairs"):
        zicore.fit(network(), covariates=["km"])


def test_the_miles_of_flights_are_known_only_for_linked_pairs():
    flights = pd.read_csv(shared("field/us_flights_2010_12.csv"), keep_default_na=False)
    net = Network.from_pandas(flights, directed=True).with_pair_table(flights)
    with pytest.raises(ZicoreError, match="miles is known only for linked pairs"):
        zicore.fit(net, "clcm", covariates=["miles"])
