"""Parts side by side at equal effort."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

import zicore
from benchmarks.contrast import draw, planted_rates
from zicore import LimitError, Network, ZicoreError
from zicore.analyses.contrast.comparing import contrast
from zicore.analyses.contrast.figures import curves, part_matrices, part_pictures
from zicore.analyses.contrast.shared_blocks import multiplex_blocks, on_shared_nodes
from zicore.analyses.contrast.stretches import cut_up, joined, mean_links, stretches
from zicore.analyses.forecast.periods import Log, log_of
from zicore.cli import main

FAULTS = Path(__file__).parent / "faults"


def planted(edges, q=0.9, burst=None, seed=0, span=1):
    rates = planted_rates(np.random.default_rng(0), 40, q)
    return draw(np.random.default_rng(seed), rates, edges, burst, span)


@pytest.mark.parametrize("moments", [1, 3, 50])
@pytest.mark.parametrize("edges", [7, 100, 225])
def test_the_pieces_hold_every_edge_and_each_stretch_its_share(moments, edges):
    random = np.random.default_rng(0)
    count = random.multinomial(200, np.ones(40) / 40) + 1
    log = Log(np.sort(random.integers(moments, size=40)) * 1.0, np.arange(40), count)
    pieces, whole = cut_up(log, edges, random)
    everything = joined(pieces, tuple(range(len(pieces))))
    assert np.bincount(everything.link, everything.edges).tolist() == count.tolist()
    assert (np.diff(log.time[everything.link]) >= 0).all()
    for left_out in (None, 0, 7):
        assert {joined(pieces, s).edges.sum() for s in stretches(whole, left_out)} == {edges}


def test_the_curve_is_the_mean_over_every_stretch():
    log = log_of(planted(200, burst=4))
    each = np.repeat(log.link, log.edges)
    sizes = [0, 1, 17, len(each)]
    wanted = [np.mean([len({*np.roll(each, -s)[:n]}) for s in range(len(each))]) for n in sizes]
    assert mean_links(log, np.array(sizes)) == pytest.approx(wanted)


def test_without_times_links_are_those_of_rarefaction():
    parts = {"small": planted(800), "large": planted(5_000, seed=1)}
    result = contrast(parts)
    assert result.edges == parts["small"].edges * 15 // 16
    for title, row in result.to_pandas().iterrows():
        part = parts[title]
        wanted = stats.hypergeom.sf(0, part.edges, part.linked.count, result.edges).sum()
        assert row["links"] == pytest.approx(wanted, rel=0.03)
        assert row["links_low"] < wanted < row["links_high"]
    assert not result.differences()["real"].any()


def path(counts):
    return Network.from_matrix(np.diag(counts, 1))


def test_one_more_edge_does_not_explain_several_more_links():
    result = contrast({"a": path([3] * 22 + [1] * 16), "b": path([3] * 24 + [1] * 9)})
    assert "no difference beyond chance" in result.verdict


def test_small_parts_neither_set_the_effort_nor_get_a_verdict():
    small = {"few": path([15, 15]), "many": path([1] * 26 + [2])}
    alone = contrast(small)
    assert "cannot be told" in alone.verdict
    assert alone.differences()["adjusted_p"].min() < 0.05
    assert not alone.differences()["real"].any()
    assert contrast(small | {"a": path([4] * 24), "b": path([8] * 12)}).edges == 90


def test_one_rare_link_is_no_difference():
    """Leaving out a period changes neither part, though the link may well be missed."""
    counts = np.triu(np.full((7, 7), 8), 1)
    parts = [Network.from_matrix(counts), Network.from_matrix(counts * (np.eye(7, k=6) == 0))]
    assert contrast(parts).differences()["p_value"].min() > 0.05


def test_a_doubted_unit_cannot_tell_until_it_is_set():
    rows = pd.read_csv(FAULTS / "sites-times-20.csv")
    doubted, settled = (contrast(Network.from_pandas(rows, by="site", unit=u)) for u in (None, 20))
    assert "cannot be told: the counts come in steps of 20" in doubted.verdict
    assert not doubted.differences()["real"].any()
    assert "no difference beyond chance" in settled.verdict


def test_the_command_takes_some_of_the_parts(capsys):
    main(["contrast", str(FAULTS / "three-sites.csv"), "--by=site", "--json", "--parts", "C", "A"])
    assert [row["part"] for row in json.loads(capsys.readouterr().out)["parts"]] == ["C", "A"]


def test_the_measures_of_a_network_that_thinning_cannot_change():
    graph = nx.karate_club_graph()
    graph.add_node("alone")
    parts = [Network.from_matrix(nx.to_numpy_array(graph, weight=None) * n) for n in (10**9, 500)]
    result = contrast(parts)
    graph.remove_node("alone")
    wanted = [78, nx.average_clustering(graph), 1 - nx.density(graph), nx.density(graph), 1]
    table = result.to_pandas()
    assert list(table.index) == ["network", "network (2)"]
    assert table[list(result.measures)].to_numpy() == pytest.approx(np.array([wanted] * 2))
    assert (result.differences()["p_value"] > 0.99).all()
    json.dumps(result.to_dict(), allow_nan=False)


def test_q_gives_both_the_edges_and_the_links():
    parts = [planted(1_500, 0.6), planted(1_500, 0.6, seed=1)]
    row = contrast(parts).to_pandas().iloc[0]
    rate = parts[0].edges_per_pair / row["q"]
    assert row["q"] * -np.expm1(-rate) == pytest.approx(parts[0].density, rel=0.02)


def test_coverage_takes_a_burst_as_one_sighting():
    """Half of the edges are on four links that recur, and half in bursts on links of their own."""
    target = np.repeat([node for burst in range(64) for node in (100 + burst % 4, burst + 1)], 5)
    rows = pd.DataFrame({"source": 0, "target": target, "time": np.arange(len(target))})
    log = Network.from_pandas(rows, time="time")
    assert contrast([log, log]).to_pandas()["coverage"].tolist() == pytest.approx([0.5, 0.5])
    assert contrast([log, log.untimed]).to_pandas()["coverage"].min() > 0.99


def test_bursts_fake_no_difference_and_a_planted_one_is_found():
    parts = {
        "short": planted(4_000, burst=6),
        "long": planted(12_000, burst=6, seed=1, span=3),
        "sparse": planted(12_000, 0.4, burst=6, seed=2, span=3),
    }
    result = contrast(parts)
    tests = result.differences()
    assert tests["adjusted_p"].tolist() == pytest.approx(
        multipletests(tests["p_value"], method="holm")[1]
    )
    assert tests.query("measure == 'links'")["real"].tolist() == [False, True, True]
    assert ((tests["low"] * tests["high"] > 0) == (tests["p_value"] < 0.05)).all()
    assert "really differ in links" in result.verdict
    assert "Every difference" in repr(result)
    mixed = contrast([parts["short"], parts["sparse"].untimed])
    assert "provided that each edge is a separate sighting" in mixed.verdict


def test_what_cannot_be_compared_is_named():
    usual, tiny = planted(900), planted(10)
    assert "leaves out 'tiny'" in contrast({"a": usual, "b": usual, "tiny": tiny}).notes[0]
    binary = Network.from_matrix(usual.to_matrix() > 0)
    for parts, message in [
        (usual, "two parts or more"),
        ([usual], "only one"),
        ("HS12", "Expected a Network"),
        ([usual, 3], "Expected a Network"),
        ({"a": usual, "tiny": tiny}, "'tiny' lacks"),
        ([usual, zicore.load_dataset("mite")], "two-mode"),
        ([binary, binary], "Every count is 1"),
    ]:
        with pytest.raises(ZicoreError, match=message):
            contrast(parts)
    with pytest.raises(LimitError, match="at most 60"):
        contrast([usual] * 61)


def test_shared_blocks_are_not_the_parts():
    """Four guilds at two sites. Pooled, the busy site would be all that there is to see."""
    random, rows = np.random.default_rng(0), []
    for site, nodes, rate in (("A", range(24), 30), ("B", range(12, 36), 1)):
        rows += [
            (one, other, random.poisson(rate * (6 if one % 4 == other % 4 else 0.3)), site)
            for one in nodes
            for other in nodes
            if one < other
        ]
    frame = pd.DataFrame(rows, columns=["source", "target", "count", "site"])
    pooled, layers = on_shared_nodes(Network.from_pandas(frame, by="site").parts)
    blocks = multiplex_blocks(pooled, layers)
    assert len({(block, int(name) % 4) for name, block in blocks.items()}) == blocks.count == 4


def test_figures_of_two_mode_sites():
    frame = pd.read_csv(FAULTS / "three-sites.csv").replace({"site": {"A": "<b>A"}})
    network = Network.from_pandas(frame, "plant", "insect", "visits", by="site")
    result = contrast(network)
    lines = [trace for trace in curves(result).figure.data if trace.mode == "lines"]
    assert lines[0].name == "&lt;b&gt;A"
    for line, part in zip(lines, network.parts.values(), strict=True):
        assert (line.x[-1], line.y[-1]) == (part.edges, part.links)
    pictures = part_pictures(result)
    drawn = part_matrices(pictures).numbers
    assert {*map(tuple, drawn.to_numpy())} == {*map(tuple, frame.to_numpy())}
    for title, part in network.parts.items():
        assert (~pictures.unobserved(title)).sum() == part.pairs
