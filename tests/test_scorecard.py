"""The scorecard: its numbers against `rank` and `compare`, and its words against its numbers."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import zicore
from tests.latent.planted import planted
from zicore._seeds import generator
from zicore.analyses.fit import parameters, surprises
from zicore.analyses.scorecard.figures import scorecard_grid
from zicore.cli import main
from zicore.models.held_out import folds

KARATE = zicore.load_dataset("karate")


@cache
def of_karate():
    return zicore.scorecard(KARATE, ["gnp", "zi-dcsbm"], realisations=40)


def test_its_measures_are_those_of_compare():
    card = of_karate()
    assert list(card.fits) == ["zi-dcsbm:mle", "gnp"]
    captured = zicore.compare(KARATE, card.fits, realisations=40, measures="all").captured()
    table = card.to_pandas()
    assert 100 + 100 * table["miss"].to_numpy() == pytest.approx(
        captured["captured"][table.index].to_numpy(float)
    )
    assert zicore.plot.scorecard(card).data[0].z is not None


def test_it_holds_out_more_pairs_only_while_the_winner_is_in_doubt():
    network = zicore.load_dataset("HO")
    clear = zicore.scorecard(network, ["gnp", "nb-clcm"], realisations=1)
    assert (clear.folds, next(iter(clear.held_out))) == (1, "nb-clcm")
    fifth = folds(network, 5, generator(0))[0]
    pairs = np.array(network.names)[np.column_stack(fifth)]
    by_hand = zicore.fit(network, "nb-clcm", held_out=pairs).score_held_out()["guarded"].sum()
    assert clear.held_out["nb-clcm"] == pytest.approx(by_hand)

    # The hurdle's chance of a link is the only difference, and these counts are all but Poisson.
    counts = np.random.default_rng(0).poisson(2, (30, 30))
    network, models = zicore.Network.from_matrix(counts), ["gnp", "hurdle-gnp"]
    close = zicore.scorecard(network, models, realisations=1)
    ranking = zicore.rank(network, models, criterion="held-out").to_pandas()
    assert close.folds == 5
    assert close.held_out == pytest.approx(ranking["held_out"].to_dict())


def test_equal_fits_never_differ():
    card = zicore.scorecard(KARATE, ["zi-gnp", "hurdle-gnp", "gnp"], realisations=5)
    one, other = (card.to_dict()["models"][name] for name in ("zi-gnp:mle", "hurdle-gnp"))
    assert (one["held_out"], one["measures"]) == (other["held_out"], other["measures"])
    assert " ties with " in card.verdict


@pytest.mark.filterwarnings("ignore::zicore.DoubtWarning")
def test_it_recommends_nothing_while_the_unit_is_in_doubt(tmp_path, capsys):
    network = zicore.Network.from_matrix(20 * KARATE.to_matrix())
    card = zicore.scorecard(network, ["gnp", "zi-gnp"], realisations=2)
    assert card.verdict.startswith("Which model is best cannot be told")
    assert "G(N,p)" not in repr(card)
    network.to_pandas().to_csv(path := tmp_path / "seconds.csv", index=False)
    assert main(["sample", str(path), "--model", "best"])
    assert "Which model is best cannot be told" in capsys.readouterr().err


def test_plants_catch_no_cold_and_outbreaks_are_said_to_ignore_time():
    web = zicore.scorecard(zicore.load_dataset("mite"), ["gnp"], realisations=2)
    assert "spreading" not in web.to_pandas().index
    assert "utbreak" not in repr(web)
    assert "ignores the times" in repr(of_karate())


@pytest.mark.slow
def test_sample_takes_the_scorecards_choice_and_says_which(capsys):
    assert not main(["sample", "karate", "--model", "best"])
    printed, said = capsys.readouterr()
    assert "drawn from Latent, the scorecard's choice. Latent predicts unseen pairs best" in said
    drawn = zicore.read_network(printed.encode())
    assert drawn.counts_digest == zicore.fit(KARATE, "latent").sample(0).counts_digest


def test_with_covariates_it_scores_the_fits_that_have_them():
    network, question = KARATE, {"covariates": ["same(club)"]}
    card, plain = (zicore.scorecard(network, ["gnp"], realisations=2, **q) for q in (question, {}))
    assert card.fits["gnp"].covariates == ("same(club)",)
    assert card.held_out["gnp"] > plain.held_out["gnp"]
    with pytest.raises(zicore.ZicoreError, match="takes no covariates"):
        zicore.scorecard(network, ["gnp", "latent"], **question)


def test_where_the_latent_model_does_not_apply_a_note_says_so():
    network = zicore.Network.from_matrix([[1, 4, 2], [4, 0, 3], [2, 3, 0]], loops=True)
    notes = zicore.scorecard(network, realisations=2).notes
    assert any(re.match("The latent model has no loops.* not scored", note) for note in notes)


def scaled(first, second, observed=None, spread=0.0):
    """Karate's card, with each model's realisations at these multiples of the data."""
    card = of_karate()
    data = card._drawn.observed
    values = data.to_dict() | (observed or {})
    data = data._replace(values=np.array(list(values.values())))
    draws = {
        name: np.outer(
            [1 - spread, 1, 1 + spread],
            [value * factors.get(key, 1) for key, value in values.items()],
        )
        for name, factors in zip(card.held_out, (first, second), strict=True)
    }
    return replace(card, _drawn=replace(card._drawn, observed=data, draws=draws))


def cells(card):
    return {text for row in scorecard_grid(card).figure.data[0].text for text in row}


def test_the_words_follow_the_numbers():
    poor = {"clustering": 0.7, "spreading": 1.5}
    assert scaled({"links": 1.1}, poor).verdict.endswith("can stand in for this network.")
    assert scaled({"spectral_gap": 2}, poor).verdict.endswith(
        "though not in everything. zi-DCSBM (MLE) misses spectral gap (100% too high)."
    )
    card = scaled(poor, poor)
    assert card.verdict.startswith("No model here is good enough")
    assert "clustering (30% too low) and outbreak size (50% too high)" in card.verdict
    assert {"▼ −30%", "▲ +50%", "✓ 0%"} < cells(card)


def test_a_model_that_can_stand_in_goes_before_a_better_predictor_that_cannot():
    card = scaled({"clustering": 0.7}, {})
    assert card.best == next(iter(card.fits)) == card.to_dict()["best"] == "gnp"
    assert card.verdict.startswith("G(N,p) can stand in for this network. zi-DCSBM (MLE) ")
    assert card.verdict.endswith("but its networks are unlike the data.")


def test_a_miss_within_the_models_own_spread_is_not_held_against_it():
    narrow, wide = (scaled({"clustering": 0.7}, {"links": 3}, spread=s) for s in (0.1, 0.6))
    assert narrow.to_pandas()["verdict"].equals(wide.to_pandas()["verdict"])
    assert narrow.verdict.startswith("No model here is good enough")
    assert wide.verdict.endswith("can stand in for this network.")
    assert "On clustering (30% too low), it is no further off" in repr(wide)
    assert "≈ −30%" in cells(wide)


def test_a_negative_measure_misses_in_the_right_direction():
    card = scaled({"excess_kurtosis": 2}, {}, observed={"excess_kurtosis": -1.0})
    assert card.to_pandas()["verdict"]["excess_kurtosis", card.best] == "too low"


def test_without_pairs_to_hold_out_it_keeps_the_order_of_bic():
    card = zicore.scorecard(
        zicore.Network.from_matrix([[0, 4, 0], [4, 0, 0], [0, 0, 0]]),
        ["gnp", "zi-gnp"],
        realisations=2,
    )
    assert not card.held_out
    assert (
        card.notes[0] == "No pairs were held out. The network has too few links to hold some out."
    )
    assert "Unseen" not in str(scorecard_grid(card).figure.data[0].y)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "own"), [("directed", "reciprocity"), ("two-mode", "nestedness")])
def test_the_latent_model_wins_on_a_geometry(kind, own):
    card = zicore.scorecard(planted(kind, 70)[0], ["zi-dcsbm", "latent"], realisations=50)
    assert card.verdict.startswith("Latent predicts unseen pairs best")
    assert card.to_pandas()["verdict"][own, "latent"] == "holds"


def test_pairs_that_a_model_cannot_tell_apart_take_one_row():
    network = zicore.load_dataset("HO")
    fit = zicore.fit(network, "zi-sbm", blocks="role")
    missing, cells = surprises.missing_pairs(fit, 20), fit.block_table()
    cells = cells[(cells["edges"] > cells["pairs"]) & (cells["links"] < cells["pairs"])]
    assert missing["expected"].is_unique
    assert sorted(missing["alike"]) == sorted(cells["pairs"] - cells["links"])


def test_no_q_is_shown_for_a_link_or_two():
    matrix = np.zeros((12, 12), int)
    matrix[0, 1:4], matrix[6, 7:10], matrix[0, 6] = 9, 7, 1
    network, blocks = zicore.Network.from_matrix(matrix), np.arange(12) // 6
    chart = parameters.block_heatmap(zicore.fit(network, "zi-sbm", blocks=blocks), "q")
    told, untold = chart.figure.data
    assert np.array(told.text).tolist() == [["0.20", "?"], ["?", "0.20"]]
    assert np.isnan(told.z).tolist() == (untold.z == 0).tolist() == [[False, True], [True, False]]
