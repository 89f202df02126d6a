"""What a kind of model declares is what its fit does."""

import pytest

import zicore
from zicore.models.capabilities import capabilities
from zicore.models.fitting import refusal

KINDS = ["gnp", "zi-sbm", "hurdle-sbm", "zi-gnp-node", "latent"]


@pytest.mark.parametrize("name", KINDS)
def test_a_fit_offers_what_its_kind_declares_and_says_why_not_the_rest(name):
    network = zicore.load_dataset("karate")
    fit = zicore.fit(network, name, blocks="club")
    declared = capabilities(name)
    assert declared.offers("blocks") == (fit.blocks.count == 2)
    assert declared.offers("criteria") == (fit.bic is not None)
    assert declared.offers("positions") == ("x1" in fit.node_table())
    structural = set(fit.predict()["structural"])
    assert (declared.zeros == "plain") == (structural == {0.0})
    assert (declared.zeros == "hurdle") == (structural == {1.0})
    calls = {
        "block_table": fit.block_table,
        "intervals": lambda: fit.intervals(replicates=19),
        "covariates": lambda: zicore.fit(network, name, covariates=["same(club)"]).node_table(),
    }
    for feature, call in calls.items():
        if declared.offers(feature):
            assert len(call())
        else:
            with pytest.raises(zicore.ZicoreError) as error:
                call()
            assert str(error.value) == declared.lacks[feature]


def test_a_network_that_a_model_cannot_take_is_known_before_the_fit():
    network = zicore.load_dataset("karate", loops=True)
    assert "Turn loops off" in refusal("latent", network)
    assert not refusal("zinb-dcsbm", network)
