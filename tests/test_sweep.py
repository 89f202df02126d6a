"""The sweep over Leiden's resolutions, against single fits and planted networks."""

import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

import zicore
from tests import dense
from zicore.analyses.sweep import words
from zicore.cli import main


@pytest.fixture(scope="module")
def novel():
    return zicore.sweep(zicore.load_dataset("lesmis"), seeds=[3, 5], realisations=0)


@pytest.mark.parametrize("kind", ["undirected", "directed", "two-mode"])
def test_a_row_is_the_comparison_on_its_partition(kind):
    network = zicore.load_dataset(
        "mite" if kind == "two-mode" else "HO", directed=kind == "directed"
    )
    shared = {"realisations": 4, "measures": ["clustering"]}
    with ThreadPoolExecutor(1) as one:
        table = zicore.sweep(
            network, resolutions=[4], seeds=[7], executor=one, **shared
        ).to_pandas()
    blocks = zicore.leiden_blocks(network, resolution=4, seed=7)
    alone = zicore.compare(network, blocks=blocks, seed=7, **shared)
    assert table[["resolution", "seed", "blocks"]].drop_duplicates().to_numpy().tolist() == [
        [4, 7, blocks.count]
    ]
    for key in ("parameters", "expected_links"):
        assert table[key].tolist() == alone.to_pandas()[key].tolist()
    assert table["clustering"].tolist() == alone.captured()["captured"].tolist()
    ends = network.to_pandas()[["source", "target"]].map(blocks.get).to_numpy()
    cells = Counter(tuple(sorted(pair) if kind == "undirected" else pair) for pair in ends)
    assert table["lone_links"][0] == pytest.approx(100 * list(cells.values()).count(1) / len(ends))


def test_it_runs_from_one_block_to_one_for_two_nodes(novel):
    table = novel.to_pandas()
    blocks = table[table["seed"] == 5].groupby("resolution")["blocks"].max()
    assert blocks.iloc[0] == 1
    assert blocks.iloc[-2] < 77 / 2 <= blocks.iloc[-1]
    assert len(table) == 2 * 2 * len(blocks)


def test_the_verdict_says_what_the_plain_model_needs_and_where_blocks_learn_by_heart(novel):
    table = novel.to_pandas()
    assert novel.verdict.startswith(
        f"Between 1 and {table['blocks'].max()} blocks, the closer model stays"
    )
    assert "DCSBM needs 11 blocks" in novel.verdict
    assert "From about 18 blocks on" in novel.verdict
    coarse = words.verdict(table[table["resolution"] <= 1], novel.in_use)
    assert "Even with 6 blocks" in coarse
    assert "None of these resolutions" in coarse
    turned = table.assign(closest=(table["model"] == "dcsbm") == (table["resolution"] > 1))
    assert "does not stay the same" in words.verdict(turned, novel.in_use)


def test_planted_blocks_stand_in_for_zeros_and_planted_zeros_have_no_stand_in():
    network, block, _ = dense.planted(3, 60, q=(1, 1), rate=(12, 0.3), sd=0.3)
    verdict = zicore.sweep(network, blocks=block, resolutions=[0.01, 1], realisations=0).verdict
    assert f"DCSBM needs {len(set(block))} blocks" in verdict
    network, block, _ = dense.planted(3, 60, q=(0.5, 0.2), rate=(12, 6), sd=0.3)
    verdict = zicore.sweep(network, blocks=block, resolutions=[0.01, 1, 2], realisations=0).verdict
    assert "Even with" in verdict


def test_counts_in_doubt_give_no_verdict():
    network = zicore.Network.from_matrix(20 * zicore.load_dataset("karate").to_matrix())
    result = zicore.sweep(network, resolutions=1, seeds=1, realisations=0)
    assert "cannot be told" in result.verdict
    assert "needs" not in result.verdict


@pytest.mark.parametrize(
    "bad",
    [{"resolutions": []}, {"resolutions": [0]}, {"seeds": 0}, {"seeds": [-1]}, {"measures": "x"}],
)
def test_bad_arguments_are_refused(bad):
    with pytest.raises(zicore.ZicoreError):
        zicore.sweep(zicore.load_dataset("karate"), **bad)


def test_the_command_gives_the_librarys_result(capsys):
    flags = ["--resolutions", "0.5,2", "--seeds", "4", "--measures", "degeneracy,clustering"]
    assert main(["sweep", "karate", *flags, "--blocks", "club", "--json"]) == 0
    own = {"resolutions": [0.5, 2], "seeds": [4], "measures": ["degeneracy", "clustering"]}
    result = zicore.sweep(zicore.load_dataset("karate"), blocks="club", **own)
    assert json.loads(capsys.readouterr().out) == result.to_dict()
    assert "the 2 blocks in use" in result.verdict
