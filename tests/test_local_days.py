"""Days, windows and axes on a log's own clock, against pandas' time zones."""

import pandas as pd
import pytest

from zicore import Network, ReadError, read_network
from zicore.analyses.summary.activity import activity
from zicore.network import seconds_of, shown_time
from zicore.network.tables import network_from_tables, network_tables


def log(zone):
    """A row every 37 minutes, through both changes of the clocks in either hemisphere."""
    when = pd.date_range("2024-03-01", "2024-11-15", freq="37min", tz="UTC").tz_convert(zone)
    return pd.DataFrame({"source": "a", "target": "b", "time": when})


def read(way, zone, **options):
    rows = log(zone)
    unix = (rows["time"] - pd.Timestamp(0, tz="UTC")).dt.total_seconds()
    if way == "frame":
        return Network.from_pandas(rows, time="time", **options)
    if way == "numbers":
        return Network.from_pandas(rows.assign(time=unix * 1000), time="time", zone=zone, **options)
    if way == "Unix file":
        options["zone"], rows["time"] = zone, unix.astype(int)
    elif way == "mail":
        rows["time"] = rows["time"].dt.strftime("%a, %d %b %Y %H:%M:%S %z")
    text = rows.to_csv(index=False).encode()
    return read_network(text, source="source", target="target", time="time", **options)


@pytest.mark.parametrize("zone", ["Australia/Sydney", "America/St_Johns"])
@pytest.mark.parametrize("way", ["frame", "numbers", "ISO file", "Unix file", "mail"])
def test_days_and_windows_are_local(way, zone):
    local = log(zone)["time"].dt.tz_localize(None)
    network = network_from_tables(*network_tables(read(way, zone, by="day")))
    assert network.time_span[0] == pd.Timestamp("2024-03-01", tz="UTC").timestamp()
    by_day = local.dt.strftime("%Y-%m-%d").value_counts().to_dict()
    assert network.division.sizes(2)["edges"].to_dict() == by_day
    for day in ("2024-03-10", "2024-04-07", "2024-10-06", "2024-11-03"):
        assert network.between(day, day).edges == by_day[day]
        for start, end in (("01:00", "03:00"), ("03:00", "12:00"), ("00:00", "02:30")):
            ends = f"{day} {start}", f"{day} {end}"
            if end != "02:30" or day != "2024-04-07":  # that hour came twice
                assert network.between(*ends).edges == local.between(*ends).sum()
        assert network.parts[day].between("09:00", "12:00").edges in (4, 5)


def test_every_time_is_shown_so_that_it_reads_back():
    network = read("frame", "Australia/Sydney").between("2024-04-07", "2024-04-07")
    for end in (False, True):
        shown = [shown_time(network, time, end=end) for time in network.events.time]
        assert all(text.startswith("2024-04-07") for text in shown)
        assert [seconds_of(network, text, end=end) for text in shown] == list(network.events.time)


def test_a_zone_places_times_that_have_none_and_moves_the_days_of_others():
    naive = pd.DataFrame({"source": "a", "target": "b", "time": [pd.Timestamp("2024-07-01 09:00")]})
    network = Network.from_pandas(naive, time="time", zone="Asia/Tokyo")
    assert network.time_span[0] == pd.Timestamp("2024-07-01", tz="UTC").timestamp()
    moved = Network.from_pandas(log("Asia/Tokyo")[:1], time="time", zone="America/Lima", by="day")
    assert list(moved.parts) == ["2024-02-29"]


def test_a_log_from_many_places_follows_the_commonest_offset():
    when = [
        time.tz_convert(["+02:00", "+02:00", "-05:00"][row % 3])
        for row, time in log("UTC")["time"][:60].items()
    ]
    network = Network.from_pandas(log("UTC")[:60].assign(time=when), time="time")
    assert "UTC+02:00" in network.notes[-1]
    assert shown_time(network, network.time_span[0]) == "2024-03-01 02:00"


@pytest.mark.parametrize(
    ("time", "zone", "message"),
    [(1.7e9, "Sydney", "no time zone"), (1.7e9, "../x", "no time zone"), (5, "UTC", "neither")],
)
def test_a_zone_that_cannot_apply_is_refused(time, zone, message):
    rows = pd.DataFrame({"source": ["a"], "target": ["b"], "time": [time]})
    with pytest.raises(ReadError, match=message):
        Network.from_pandas(rows, time="time", zone=zone)


def test_activity_counts_local_days_and_the_window():
    network = read("frame", "Australia/Sydney", by="day")
    window = seconds_of(network, "2024-04-06"), seconds_of(network, "2024-04-08", end=True)
    chart = activity(network, window)
    assert chart.numbers["edges"].tolist() == network.division.sizes(2)["edges"].tolist()
    assert chart.numbers["edges_in_window"].sum() == network.between(*window).edges
    assert chart.numbers["from"][0] == "2024-03-01 00:00"
    assert chart.figure.layout.xaxis.title.text == "Time (Australia/Sydney)"


@pytest.mark.parametrize(
    "times", [[5, 5, 5], [1e-3, 2e-3, 1], [-1e18, 0, 1e18], [1999, 2001, 2001]]
)
def test_activity_takes_any_numbers(times):
    rows = pd.DataFrame({"source": [*"aab"], "target": [*"bcc"], "time": times})
    numbers = activity(Network.from_pandas(rows, time="time")).numbers
    assert numbers["edges"].sum() == 3
    assert len(numbers) <= 302
