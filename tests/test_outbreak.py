"""The outbreak against EoN, a plain scan and closed forms; and realisations with times."""

import datetime
import io

import networkx
import numpy as np
import pandas as pd
import pytest

import zicore
from tests.plain_outbreak import scan
from zicore.cli import main

DAY = 86_400


def log(directed=False, zone="UTC", nodes=16):
    """Two teams, whose links meet in bursts, by day and on three days of four."""
    random, rows = np.random.default_rng(0), []
    for _ in range(70):
        first, second = random.choice(nodes, 2, replace=False)
        if first % 2 == second % 2 or random.random() < 0.3:
            start = random.choice([0, 1, 3]) * DAY + random.integers(9 * 60, 16 * 60) * 60
            rows += [(start + 60 * step, first, second) for step in range(random.geometric(0.25))]
    frame = pd.DataFrame(rows, columns=["time", "source", "target"])
    frame["time"] = pd.Timestamp("2024-03-04", tz=zone) + pd.to_timedelta(frame["time"], "s")
    teams = pd.DataFrame({"team": ["even", "odd"] * (nodes // 2)})
    return zicore.Network.from_pandas(frame, time="time", directed=directed, attributes=teams)


def agree(ours, theirs):
    error = np.hypot(*(np.std(one) / np.sqrt(len(one)) for one in (ours, theirs)))
    assert abs(np.mean(ours) - np.mean(theirs)) < 5 * error


@pytest.mark.parametrize("directed", [False, True])
def test_without_times_it_is_eons_fast_sir(directed):
    import EoN

    network = log(directed).untimed
    result = zicore.outbreak(network, ["gnp"], chance=0.15, infectious=2, runs=20_000)
    graph, random = network.to_networkx(), np.random.default_rng(0)
    runs = (
        EoN.fast_SIR(graph, 0.15, 1 / 2, transmission_weight="weight", rng=random)
        for _ in range(1_500)
    )
    agree(result.final_sizes()["observed"], [run[3][-1] / network.nodes for run in runs])
    assert "fall at random" in " ".join(result.notes)


@pytest.mark.parametrize(("directed", "chance", "days"), [(False, 0.3, 5), (True, 1, 3)])
def test_with_times_it_is_a_plain_scan(directed, chance, days):
    network = log(directed)
    infectious = datetime.timedelta(days)
    result = zicore.outbreak(network, ["gnp"], chance=chance, infectious=infectious, runs=20_000)
    rows = network.events.take(np.argsort(network.events.time))
    contacts = rows.time - rows.time[0], rows.source, rows.target, network.nodes, directed, 4 * DAY
    theirs = scan(*contacts, chance, days * DAY, 1_200, np.random.default_rng(0))
    agree(result.final_sizes()["observed"], theirs)
    curves = result.curves()
    assert curves["observed"].iloc[0] == pytest.approx(1 / network.nodes)
    assert curves["observed"].iloc[-1] == pytest.approx(result.size["observed"], rel=0.03)


def test_a_row_that_counts_several_edges_is_as_many_contacts():
    frame = pd.DataFrame({"time": [0, 5], "source": "a", "target": "b", "count": [1, 2]})
    pair = zicore.Network.from_pandas(frame, time="time")
    result = zicore.outbreak(pair, ["gnp"], chance=0.2, infectious=10, runs=40_000)
    time, ends = np.array([0, 5, 5]), np.zeros(3, int)
    theirs = scan(time, ends, ends + 1, 2, False, 10, 0.2, 10, 10_000, np.random.default_rng(0))
    agree(result.final_sizes()["observed"], theirs)


def test_one_mistyped_year_does_not_stretch_the_log():
    rows = log().events
    frame = pd.DataFrame({"time": rows.time, "source": rows.source, "target": rows.target})
    typed = pd.concat([frame, frame.head(1).assign(time=rows.time[0] - 365 * DAY)])
    clean, stray = (
        zicore.outbreak(
            zicore.Network.from_pandas(one, time="time"), ["gnp"], chance=0.4, runs=4_000
        )
        for one in (frame, typed)
    )
    assert stray.infectious == clean.infectious
    assert stray.size["observed"] == pytest.approx(clean.size["observed"], rel=0.2)
    assert "1 row far in time" in " ".join(stray.notes)


def test_what_ifs_cut_the_network_as_they_say():
    sure = {"chance": 1, "infectious": 1e4 * DAY, "blocks": "team", "runs": 2_000}
    assert zicore.outbreak(log(), ["sbm"], **sure).size["observed"] > 0.98
    apart = zicore.outbreak(log(), ["sbm"], between=0, **sure)
    graph = log().to_networkx()
    graph.remove_edges_from([(a, b) for a, b in graph.edges if (int(a) + int(b)) % 2])
    reach = sum(len(part) ** 2 for part in networkx.connected_components(graph)) / 16**2
    assert apart.size["observed"] == pytest.approx(reach, abs=0.03)
    assert "keeping 0% of the contacts between the 2 blocks" in apart.verdict
    assert "make up for lost contacts" in " ".join(apart.notes)
    named = ("odd", "team=odd", "block=odd", {"team": ["odd"]})
    results = [zicore.outbreak(log(), ["sbm"], without=group, **sure) for group in named]
    assert all(result.size == results[0].size for result in results)
    assert set(results[0].final_sizes()["observed"] * 8) <= set(range(1, 9))


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"chance": 5}, "from 0 to 1"),
        ({"between": -1}, "from 0 to 1"),
        ({"infectious": 0}, "above 0"),
        ({"infectious": "soon"}, "above 0"),
        ({"runs": 0}, "runs"),
        ({"without": "team=third"}, "no group 'team=third'.*team .even, odd"),
        ({"without": {"ward": 1}}, "no group 'ward=1'"),
        ({"without": {}}, "no group"),
        ({"without": {"team": ["odd", "even"]}}, "nobody is left"),
    ],
)
def test_a_bad_choice_is_named(wrong, named):
    with pytest.raises(zicore.ZicoreError, match=named):
        zicore.outbreak(log(), ["gnp"], **wrong)


@pytest.mark.parametrize(
    ("text", "seconds"), [("2d", 2 * DAY), ("1d 12h", 1.5 * DAY), ("1 second", 1), ("90", 90)]
)
def test_a_duration_is_read_as_people_type_it(text, seconds):
    assert zicore.outbreak(log(), ["gnp"], chance=1, infectious=text, runs=2).infectious == seconds


def test_earlier_fits_give_the_same_outbreaks_but_only_on_their_network():
    first = zicore.outbreak(log(), ["sbm"], between=0.5)
    assert zicore.outbreak(log(), first.fits, between=0.5).to_dict() == first.to_dict()
    with pytest.raises(zicore.ZicoreError, match="another network"):
        zicore.outbreak(log(nodes=12), first.fits)


def test_what_a_network_cannot_answer_is_said():
    with pytest.raises(zicore.ZicoreError, match="one kind of node"):
        zicore.outbreak(zicore.load_dataset("mite"))
    with pytest.raises(zicore.ZicoreError, match="number of observed windows"):
        zicore.outbreak(log().untimed, infectious="2d")
    assert "die out at once" in zicore.outbreak(log(), ["gnp"], chance=0).verdict


@pytest.mark.slow
def test_the_block_models_mislead_on_a_school_and_the_latent_model_much_less():
    result = zicore.outbreak(zicore.load_dataset("HS12"), runs=4_000)
    size = result.size
    assert 0.25 < size["observed"] < 0.5
    assert size["dcsbm"] > 1.25 * size["observed"]
    assert size["latent"] == pytest.approx(size["observed"], rel=0.25)
    assert "too large under DCSBM" in result.verdict


@pytest.mark.parametrize("model", ["dcsbm", "zinb-sbm"])
def test_a_realisation_with_times_keeps_its_links_and_the_logs_moments(model):
    network = log()
    fit = zicore.fit(network, model, blocks="team")
    drawn = fit.sample(3, times=True)
    assert drawn.to_pandas().equals(fit.sample(3).to_pandas())
    assert drawn.between(None, None).to_pandas().equals(drawn.to_pandas())
    assert set(drawn.events.time) <= set(network.events.time)
    rows = pd.DataFrame(
        {name: getattr(drawn.events, name) for name in ("time", "source", "target")}
    )
    gaps = rows.groupby(["source", "target"])["time"].diff().dropna()
    assert gaps.median() <= 120  # times scattered over these days would lie hours apart
    with pytest.raises(zicore.ZicoreError, match="no times"):
        zicore.fit(network.untimed, "gnp").sample(times=True)


@pytest.mark.parametrize("directed", [False, True])
def test_a_drawn_log_reads_back(directed, tmp_path, capsys):
    study = zicore.Study(log(directed, "Australia/Sydney"), blocks="team")
    study.save(tmp_path / "log.zicore")
    assert main(["sample", str(tmp_path / "log.zicore"), "--times"]) == 0
    text = capsys.readouterr().out
    assert list(pd.read_csv(io.StringIO(text)))[:3] == ["time", "source", "target"]
    drawn = zicore.fit(study.network, "zi-dcsbm", blocks="team").sample(times=True)
    read = zicore.read_network(text.encode(), by="day")
    assert (read.directed, read.edges, read.links) == (directed, drawn.edges, drawn.links)
    assert read.time_span == drawn.time_span
    assert list(read.parts) == ["2024-03-04", "2024-03-05", "2024-03-07"]
