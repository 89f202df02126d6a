"""The exposure `together`, and exposures with a bad cell."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zicore
from zicore import Network, ZicoreError
from zicore.models.covariates.offers import offers

FAULTS = Path(__file__).parents[1] / "faults"
SITES = pd.read_csv(FAULTS / "three-sites.csv")


def by_hand(rows, network):
    """The sites that each pair shares, from sets."""
    ends = rows.melt("site", ["plant", "insect"])
    at = ends.groupby("value")["site"].agg(set)
    names = np.array(network.names)
    source, target = (names[end] for end in network.space.all_pairs())
    shared = [len(at[one] & at[other]) for one, other in zip(source, target, strict=True)]
    return pd.DataFrame({"source": source, "target": target, "shared": shared})


@pytest.mark.parametrize("kind", [{"two_mode": True}, {"two_mode": False}, {"directed": True}])
def test_together_is_the_number_of_shared_sites(kind):
    network = Network.from_pandas(SITES, "plant", "insect", "visits", by="site", **kind)
    table = by_hand(SITES, network)
    fit = zicore.fit(network, "gnp", exposure="together")
    given = zicore.fit(network.with_pair_table(table), "gnp", exposure="shared")
    assert fit.log_likelihood == pytest.approx(given.log_likelihood)
    never = int((table["shared"] == 0).sum())
    assert fit.network.pairs == network.pairs - never
    rates = table["shared"] * network.edges / table["shared"].sum()
    assert fit.expected_links == pytest.approx((1 - np.exp(-rates)).sum(), rel=1e-5)
    said = " ".join(fit.notes)
    assert f"{never:,} of the {network.pairs - network.links:,} empty pairs" in said
    assert "can look absent" in said
    assert offers(network).exposures == ("together", "none")


def test_a_pair_column_wins_and_no_parts_is_refused():
    network = Network.from_pandas(SITES, "plant", "insect", "visits", by="site")
    table = by_hand(SITES, network).assign(together=2)
    fit = zicore.fit(network.with_pair_table(table), "gnp", exposure="together")
    assert fit.network.pairs == network.pairs
    assert any("pair column 'together'" in note for note in fit.notes)
    with pytest.raises(ZicoreError, match="has no parts"):
        zicore.fit(zicore.load_dataset("karate"), "gnp", exposure="together")


@pytest.mark.parametrize("cell", [None, "12h", "-1"])
def test_hours_are_an_exposure_and_a_bad_cell_is_named(cell):
    table = pd.read_csv(FAULTS / "hours-pairs.csv", dtype=str)
    if cell:
        table.loc[1, "hours"] = cell
    network = Network.from_pandas(pd.read_csv(FAULTS / "hours.csv")).with_pair_table(table)
    offered = offers(network)
    assert offered.first == ("km", "kin")
    assert offered.efforts == ("hours",)
    assert "hours" in offered.exposures
    if cell:
        with pytest.raises(ZicoreError, match=f"'a00' and 'a02'.*{cell}"):
            zicore.fit(network, "clcm", exposure="hours")
