"""The scorecard: its numbers against `rank` and `compare`, and its words against its numbers."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import zicore
from tests.latent.planted import planted
from zicore.analyses.compare.ensembles import Ensembles
from zicore.analyses.fit import parameters, surprises
from zicore.analyses.scorecard import scoring as scorecard
from zicore.analyses.scorecard.figures import scorecard_grid


def grown(network, latent=False):
    blocks = zicore.leiden_blocks(network)
    ranking = zicore.rank(network, ["gnp", "zi-dcsbm"], blocks=blocks)
    fit = zicore.fit(network, "latent") if latent else None
    return list(scorecard.grow_scorecard(ranking, fit, blocks, 0))


@cache
def of_karate():
    return grown(zicore.load_dataset("karate"))


def test_it_sharpens_to_what_rank_and_compare_give():
    cards, network = of_karate(), zicore.load_dataset("karate")
    assert [card.folds for card in cards] == [1, 2, 3, 4, 5]
    assert cards[0].drawn.realisations < cards[-1].drawn.realisations == 200
    names = list(cards[-1].fits)
    assert names == ["zi-dcsbm:mle", "gnp"]
    held_out = zicore.rank(network, names, criterion="held-out").to_pandas()["held_out"]
    assert cards[-1].held_out == pytest.approx(held_out.to_dict())
    captured = zicore.compare(network, names, realisations=200, measures="all").captured()
    table = cards[-1].table
    assert 100 + 100 * table["miss"].to_numpy() == pytest.approx(
        captured["captured"][table.index].to_numpy(float)
    )


def test_the_library_gives_the_pages_last_card():
    card = zicore.scorecard(zicore.load_dataset("karate"), ["gnp", "zi-dcsbm"])
    assert card.to_dict() == of_karate()[-1].to_dict()
    assert card.to_pandas().equals(of_karate()[-1].table)
    assert zicore.plot.scorecard(card).data[0].z is not None


@pytest.mark.slow
def test_the_latent_models_folds_can_be_scored_apart():
    network = zicore.load_dataset("karate")
    blocks, whole = zicore.leiden_blocks(network), grown(network, latent=True)
    arguments = zicore.rank(network, ["gnp", "zi-dcsbm"]), whole[0].fits["latent"], blocks, 0
    *_, card = scorecard.grow_scorecard(*arguments, score_latent=False)
    early, *_, late = (card.with_scores(s) for s in scorecard.grow_latent_scores(network, 0))
    assert (early.folds, early.held_out) == (1, whole[0].held_out)
    assert late.to_dict() == whole[-1].to_dict()
    assert late.best == "latent"


def test_with_covariates_it_scores_as_rank_does_and_says_what_it_left_out():
    network, question = zicore.load_dataset("karate"), {"covariates": ["same(club)"]}
    card = zicore.scorecard(network, ["sbm"], realisations=2, **question)
    ranking = zicore.rank(network, ["sbm"], criterion="held-out", **question)
    assert card.held_out == pytest.approx(ranking.to_pandas()["held_out"].to_dict())
    with pytest.raises(zicore.ZicoreError, match="takes no covariates"):
        zicore.scorecard(network, ["gnp", "latent"], **question)


def test_where_the_latent_model_does_not_apply_a_note_says_so():
    network = zicore.Network.from_matrix([[1, 4, 2], [4, 0, 3], [2, 3, 0]], loops=True)
    notes = zicore.scorecard(network, realisations=2).notes
    assert any(note.startswith("The latent model was not scored.") for note in notes)


def scaled(first, second, observed=None, spread=0.0):
    """Karate's card, with each model's realisations at these multiples of the data."""
    card = of_karate()[-1]
    data = card.drawn.observed
    values = data.to_dict() | (observed or {})
    data = replace(data, values=np.array(list(values.values())))
    draws = {
        name: np.outer(
            [1 - spread, 1, 1 + spread],
            [value * factors.get(key, 1) for key, value in values.items()],
        )
        for name, factors in zip(card.fits, (first, second), strict=True)
    }
    return replace(card, drawn=Ensembles(data, draws, 3))


def test_the_words_follow_the_numbers():
    poor = {"clustering": 0.7, "spreading": 1.5}
    assert scaled({}, poor).answer.endswith("can stand in for this network.")
    assert "misses" not in scaled({"links": 1.1}, poor).reasons
    card = scaled({"spectral_gap": 2}, poor)
    assert card.answer.endswith("though not in everything.")
    assert card.reasons.endswith("It misses spectral gap (100% too high).")
    assert scaled(poor, {}).answer.endswith("unlike the data. G(N,p)'s come closer.")
    card = scaled(poor, poor)
    assert card.answer.startswith("No model here is good enough")
    assert "clustering (30% too low) and outbreak size (50% too high)" in card.reasons
    assert {"▼ −30%", "▲ +50%", "✓ 0%"} < set(scorecard_grid(card).figure.data[1].text)


def test_a_miss_within_the_models_own_spread_is_not_held_against_it():
    narrow, wide = (scaled({"clustering": 0.7}, {"links": 3}, spread=s) for s in (0.1, 0.6))
    assert narrow.table["verdict"].equals(wide.table["verdict"])
    assert narrow.answer.startswith("No model here is good enough")
    assert wide.answer.endswith("can stand in for this network.")
    assert "On clustering (30% too low), it is no further off" in wide.reasons
    assert "≈ −30%" in scorecard_grid(wide).figure.data[1].text


def test_a_negative_measure_misses_in_the_right_direction():
    card = scaled({"excess_kurtosis": 2}, {}, observed={"excess_kurtosis": -1.0})
    assert card.table["verdict"]["excess_kurtosis", card.best] == "too low"


def test_without_pairs_to_hold_out_it_keeps_the_order_of_bic():
    card = grown(zicore.Network.from_matrix([[0, 4, 0], [4, 0, 0], [0, 0, 0]]))[-1]
    assert not card.held_out
    assert (
        card.notes[0] == "No pairs were held out. The network has too few links to hold some out."
    )
    assert "Unseen" not in str(scorecard_grid(card).figure.layout.yaxis.ticktext)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "own"), [("directed", "reciprocity"), ("two-mode", "nestedness")])
def test_the_latent_model_wins_on_a_geometry(kind, own):
    card = grown(planted(kind, 70)[0], latent=True)[-1]
    assert card.answer.startswith("Latent predicts unseen pairs best")
    assert card.table["verdict"][own, "latent"] == "holds"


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
    told, untold = (np.array(trace.text).tolist() for trace in chart.figure.data)
    assert told == [["0.20", ""], ["", "0.20"]]
    assert untold == [["", "?"], ["?", ""]]
