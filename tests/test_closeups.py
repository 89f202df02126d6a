"""Block pairs and single nodes, against plain loops over `Fit.predict` and closed forms."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import zicore
from zicore._words import number
from zicore.analyses.explore import block_pairs, words
from zicore.analyses.explore.neighbourhood import neighbourhood
from zicore.models.blocks.choice import choose_blocks
from zicore.models.family import title
from zicore.network.core import build_network

KINDS = ["undirected", "directed with loops", "two-mode", "partly observed"]
MODELS = ["clcm", "zi-dcsbm", "hurdle-sbm", "zinb-dcsbm"]


@cache
def made_up(kind):
    """24 nodes in three blocks of mixed order."""
    random = np.random.default_rng(KINDS.index(kind))
    source, target = np.divmod(np.arange(24 * 24), 24)
    block, second = np.arange(24) % 3, np.arange(24) >= 10
    more = {"directed": kind == "directed with loops", "loops": kind == "directed with loops"}
    real = np.full(len(source), True) if more["directed"] else source < target
    if kind == "two-mode":
        real, more["second"] = ~second[source] & second[target], second
    if kind == "partly observed":
        hidden = real & (random.random(len(real)) < 0.2)
        real, more["unobserved"] = real & ~hidden, (source[hidden], target[hidden])
    rate = np.where(block[source] == block[target], 9, 2) * random.gamma(3, 1 / 3, len(real))
    count = random.poisson(rate) * (random.random(len(real)) < 0.6)
    names = [f"n{node:02}" for node in range(24)]
    network = build_network(names, source[real], target[real], count[real], **more)
    blocks = choose_blocks(network, block)
    return network, blocks, zicore.compare(network, MODELS, blocks=blocks, realisations=0)


def of_cell(fit, blocks, row, column):
    table = fit.predict()
    first, second = (table[end].map(blocks) for end in ("source", "target"))
    row, column = blocks.labels[row], blocks.labels[column]
    inside = (first == row) & (second == column)
    if not (fit.network.directed or fit.network.two_mode):
        inside |= (first == column) & (second == row)
    return table[inside]


@pytest.mark.parametrize("kind", KINDS)
def test_tallies_and_pairs_are_those_of_the_listed_pairs(kind):
    _, blocks, result = made_up(kind)
    tallies = block_pairs.tally(result, blocks, [0, 2])
    for row, column in [(0, 0), (0, 2), (2, 0)]:
        cell, pair = tallies.cell(row, column), block_pairs.block_pair(result, blocks, row, column)
        for name, fit in result.fits.items():
            wanted = of_cell(fit, blocks, row, column)
            assert tallies.observed[cell].tolist() == [
                (wanted["count"] >= least).sum() for least in tallies.least
            ]
            assert tallies.expected[name][cell][1] == pytest.approx(wanted["link"].sum())
            shown = pair.pairs[[f"{title(name)} expects", f"{title(name)}: % to meet"]] / [1, 100]
            assert np.sort(shown, 0) == pytest.approx(np.sort(wanted[["expected", "link"]], 0))
            assert {*map(tuple, pair.pairs.to_numpy()[:, :3])} == {
                *map(tuple, wanted.to_numpy()[:, :3])
            }
        assert tallies.count_distribution(row, column).sum().to_numpy() == pytest.approx(1)
        if row <= column:
            own = (
                result.fits["zi-dcsbm"].block_table().loc[blocks.labels[row], blocks.labels[column]]
            )
            assert pair.q["zi-dcsbm"] == pytest.approx(own["q"])
            assert pair.mean["zi-dcsbm"] / own["q"] == pytest.approx(own["rate"], rel=1e-4)
            assert pair.q["clcm"] == pytest.approx(1)


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_network_gets_the_same_from_realisations_and_a_part(kind, monkeypatch):
    _, blocks, result = made_up(kind)
    exact = block_pairs.tally(result, blocks, [0, 1, 2])
    whole = block_pairs.block_pair(result, blocks, 1, 0)
    monkeypatch.setattr(block_pairs, "_LISTED_UP_TO", 10)
    drawn = block_pairs.tally(result, blocks, [0, 1, 2])
    assert (drawn.realisations, exact.realisations) == (100, 0)
    for name, expected in exact.expected.items():
        # A total of independent pairs varies less than a Poisson count of the same mean.
        low, high = stats.poisson.interval(1 - 1e-8, 100 * expected + 1e-9)
        total = np.round(100 * drawn.expected[name])
        assert ((low <= total) & (total <= high)).all()
    part = block_pairs.block_pair(result, blocks, 1, 0)
    assert not part.whole
    assert part.pairs.to_numpy().tolist() == whole.pairs.query("Edges > 0").to_numpy().tolist()


def test_too_many_and_too_few_are_told_apart():
    network, blocks, _ = made_up("undirected")
    result = zicore.compare(network, ["sbm", "zi-sbm"], blocks=blocks, realisations=0)
    tallies = block_pairs.tally(result, blocks, [0, 1, 2])
    assert (tallies.surplus("sbm", 1).diagonal() > 0).all()
    assert (tallies.surplus("sbm", len(tallies.least) - 1) <= 0).all()
    assert not tallies.surplus("zi-sbm", 1).any()
    assert "; zi-SBM expects about the right number" in words.on_tallies(tallies, 1)


def test_q_is_not_reported_from_a_link_or_two():
    def said(links):
        pairs = pd.DataFrame({"Edges": 1 * (np.arange(100) < links)})
        return words.on_q_and_rate(
            "zi-sbm", block_pairs.BlockPair(pairs, True, {"zi-sbm": 1.0}, {"zi-sbm": 0.02})
        )

    assert "cannot be told" in said(2)
    assert "q = 1" in said(20)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("node", [3, 20])
def test_a_neighbourhood_has_the_nodes_pairs_and_poisson_ranges(kind, node):
    network, _, result = made_up(kind)
    around, name = neighbourhood(result, node), network.names[node]
    table = result.fits["clcm"].predict()
    table = table[(table["source"] == name) | (table["target"] == name)]
    assert (
        f"of its {len(table)} pairs; CLCM expects {number(table['link'].sum())} links,"
        in around.summary
    )
    assert around.met["Edges"].tolist() == sorted(filter(None, table["count"]), reverse=True)
    likeliest = np.max(
        [
            fit.predict(zip(table["source"], table["target"], strict=True))["link"]
            for fit in result.fits.values()
        ],
        axis=0,
    )
    assert len(around.missed) == ((likeliest >= 0.5) & (table["count"] == 0)).sum()
    assert [network.names[partner] for partner in around.met.index] == [*around.met["Node"]]
    for rows in (around.met, around.missed):
        wanted = stats.poisson.ppf([0.025, 0.975], rows[["CLCM expects"]].to_numpy())
        assert (rows[["CLCM: low", "CLCM: high"]].to_numpy() == wanted).all()
