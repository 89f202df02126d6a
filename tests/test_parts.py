"""A network's parts, and times as people write them."""

import datetime
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from zicore import Network, ReadError, Study, ZicoreError, load_dataset
from zicore.network import RowLabels, grouping_of, leaving_out, seconds_of, shown_time

FAULTS = Path(__file__).parent / "faults"
SITES = pd.read_csv(FAULTS / "three-sites.csv")
DATES = pd.read_csv(FAULTS / "log-with-dates.csv", parse_dates=["time"])
DATED = Network.from_pandas(DATES, time="time")
CLOCKED = Network.from_pandas(pd.read_csv(FAULTS / "log-with-clock.csv"), time="time")
NUMBERED = Network.from_pandas(DATES.assign(time=np.arange(24) * 20_000), time="time")


def visits(frame=SITES, **options):
    return Network.from_pandas(frame, "plant", "insect", "visits", two_mode=True, **options)


def test_each_part_is_the_network_of_its_rows():
    network = visits(by="site")
    assert network.counts_digest == visits().counts_digest
    assert network.digest != visits().digest
    assert network.digest == visits(SITES.sample(frac=1, random_state=0), by="site").digest
    assert list(network.parts) == ["A", "B", "C"]
    sizes = network.division.sizes(network.nodes)
    for site, rows in SITES.groupby("site"):
        alone = visits(rows)
        assert network.parts[site].digest == alone.digest
        assert sizes.loc[site].tolist() == [alone.nodes, alone.links, alone.edges]
    assert visits().parts == {}


@pytest.mark.parametrize(
    ("by", "code", "first"),
    [
        ("hour", "h", "2024-03-05 09:00"),
        ("day", "D", "2024-03-05"),
        ("week", "W", "week of 2024-03-04"),
        ("month", "M", "2024-03"),
        ("year", "Y", "2024"),
    ],
)
def test_periods_are_those_of_pandas(by, code, first):
    parts = Network.from_pandas(DATES, time="time", by=by).parts
    wanted = DATES.groupby(DATES["time"].dt.to_period(code)).size()
    assert [part.edges for part in parts.values()] == wanted.tolist()
    assert next(iter(parts)) == first


def test_a_column_wins_over_a_period_and_says_so():
    network = Network.from_pandas(
        DATES.assign(day=["site 10", "site 2"] * 12), time="time", by="day"
    )
    assert list(network.parts) == ["site 2", "site 10"]
    assert any("Divided by the column 'day'" in note for note in network.notes)


def test_logs_without_dates_are_divided_as_seconds():
    assert list(CLOCKED.divided("hour").parts)[:2] == ["09:00", "10:00"]
    assert len(load_dataset("HS12").divided("day").parts) == 7
    days = NUMBERED.divided("day")
    assert sum(part.edges for part in days.parts.values()) == days.edges
    assert any("taken as seconds" in note for note in days.notes)
    with pytest.raises(ReadError, match="no dates"):
        NUMBERED.divided("month")


def test_odd_values_are_named_and_no_edge_is_lost():
    extra = [(None, 3), (" ", 1), ("tiny", 2), ("zeros", 0)]
    rows = pd.DataFrame([(s, "Plant 0", "Bee 31", n) for s, n in extra], columns=SITES.columns)
    network = visits(pd.concat([SITES, rows]), by="site")
    edges = {title: part.edges for title, part in network.parts.items()}
    assert (edges["(no site)"], edges["tiny"], sum(edges.values())) == (4, 2, network.edges)
    said = " ".join(network.notes)
    assert "empty in 2 rows" in said
    assert "no part of 'zeros'" in said


@pytest.mark.parametrize(
    ("by", "message"),
    [("serial", "would make 3.. parts"), ("blank", "is empty"), ("day", "no times"), ("x", "site")],
)
def test_refusals_to_divide(by, message):
    frame = pd.concat([SITES] * 3)[:300].assign(serial=range(300), blank="")
    with pytest.raises(ReadError, match=message):
        visits(frame, by=by)


def test_parts_survive_windows_tables_and_unobserved_pairs():
    frame = DATES.assign(site=[*"XXY"] * 8)
    ages = pd.DataFrame({"age": [1, 2]}, ["elm", "fir"])
    far = pd.DataFrame({"source": ["elm"], "target": ["fir"], "km": [3]})

    def made(rows):
        return Network.from_pandas(rows, time="time", by="site", attributes=ages).with_pair_table(
            far
        )

    window = made(frame).between("2024-03-05", "2024-03-07")
    assert window.digest == made(frame[:5]).digest
    assert window.parts["X"].pair_titles == ("km",)
    assert window.parts["X"].attributes.loc["fir", "age"] == "2"
    assert list(made(frame).between("2024-03-05", "2024-03-05").parts) == ["X"]
    rest = leaving_out(window, window.linked.source[:1], window.linked.target[:1])
    assert sum(part.edges for part in rest.parts.values()) == rest.edges < window.edges


def test_a_projection_keeps_parts_that_add_up():
    own = SITES.assign(insect=SITES["site"] + SITES["insect"])
    projection = visits(own, by="site").project("plant")
    for site, rows in own.groupby("site"):
        wanted = visits(rows).project("plant").to_pandas()
        assert projection.parts[site].to_pandas().equals(wanted)
    mixed = visits(SITES.assign(site=np.arange(len(SITES)) % 2), by="site").project("plant")
    assert not mixed.parts
    assert "has no parts" in mixed.notes[-1]


def test_only_a_column_that_keeps_nodes_apart_splits():
    source, target = (pd.factorize(SITES[end])[0] for end in ("plant", "insect"))

    def measured(title, column):
        codes, values = pd.factorize(column)
        return grouping_of(RowLabels(title, values, codes), source, target, True)

    site = measured("code", SITES["site"])
    at = [pd.crosstab(SITES[end], SITES["site"]).to_numpy() for end in ("plant", "insect")]
    assert site.apart == pytest.approx((at[0] @ at[1].T == 0).mean())
    assert site.splits
    observer = measured("observer", np.random.default_rng(0).integers(3, size=len(SITES)))
    assert not observer.likely
    assert measured("family", source % 5) is None
    assert replace(visits(), groupings=(observer, site)).pooled_by == "code"
    assert visits(SITES.assign(tags=[[]] * len(SITES))).pooled_by == "site"
    assert visits(SITES.drop(columns="site")).pooled_by is None
    assert replace(visits(by="site"), groupings=()).pooled_by == "site"


@pytest.mark.parametrize(
    ("start", "end", "rows"),
    [
        ("2024-03-05", "2024-03-06", 3),
        ("2024-03-05", "2024-03-05", 2),
        (datetime.date(2024, 3, 5), datetime.date(2024, 3, 5), 2),
        (np.datetime64("2024-03-05"), np.datetime64("2024-03-06"), 3),
        ("20240305", "6 March 2024", 3),
        ("2024-03-05", "2024-03-06 00:00", 2),
        ("2024-03-05", datetime.datetime(2024, 3, 6), 2),
        ("2024-03", "2024-03", 24),
        ("2024", "2024", 24),
        ("2024-03-17", None, 2),
    ],
)
def test_an_end_without_a_clock_includes_its_day(start, end, rows):
    assert DATED.between(start, end).edges == rows


def test_clock_times():
    assert CLOCKED.between("09:00", "12:00").edges == 9
    assert CLOCKED.between(datetime.time(9), "12:00 pm").events.clock
    assert shown_time(CLOCKED, CLOCKED.time_span[0]) == "09:15"
    assert DATED.between("2024-03-05", "2024-03-05").between("09:00", "12:00").edges == 1
    for network, bound, message in [
        (CLOCKED, "2024-03-05", "no clock time"),
        (DATED, "09:00", "names no day"),
        (DATED, "soon", "is no time"),
        (DATED, "", "is no time"),
        (DATED, float("nan"), "is no time"),
    ]:
        with pytest.raises(ZicoreError, match=message):
            network.between(bound, None)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.floats(allow_nan=False) | st.floats(0, 2e9) | st.integers(0, 10**5), st.booleans())
def test_a_shown_time_reads_back_exactly(seconds, end):
    for network in (DATED, CLOCKED, NUMBERED):
        assert seconds_of(network, shown_time(network, seconds, end=end), end=end) == seconds


@pytest.mark.parametrize("text", ["2024-03-05", "2024-03-05 09:15", "2024-03-05 09:15:07"])
@pytest.mark.parametrize("end", [False, True])
def test_a_time_is_shown_as_it_was_typed(text, end):
    assert shown_time(DATED, seconds_of(DATED, text, end=end), end=end) == text


def test_one_day_of_a_long_log_can_be_divided_by_hour(tmp_path):
    hours = pd.date_range("2023-01-01", "2023-12-31 23:00", freq="h")
    log = pd.DataFrame({"from": "ash", "to": "elm", "time": hours}).to_csv(index=False).encode()
    Study(log, by="hour", window=("2023-07-01", "2023-07-01")).save(tmp_path / "day.zicore")
    parts = Study(tmp_path / "day.zicore").network.parts
    assert list(parts) == [f"2023-07-01 {hour:02}:00" for hour in range(24)]
