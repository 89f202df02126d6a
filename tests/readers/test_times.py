"""Times in any spelling, against Python's own calendar."""

import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from benchmarks.generated_tables import SPELLINGS
from zicore import ReadError, readings
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Doubt, doubts_in, notes_in
from zicore.readers.table import table_of
from zicore.readers.times import is_clock, is_date, read_times, time_columns


def table(titles, rows):
    return replace(table_of(enumerate(rows, 2)), titles=tuple(titles))


def column(*cells, title="when", **options):
    return read_times(table([title], [[cell] for cell in cells]), [0], ReadOptions(**options))


def utc(*texts):
    return [datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp() for text in texts]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_spelling_gives_the_moment_from_whichever_column_is_picked(spelling):
    draw, start = random.Random(0), datetime(1999, 1, 1, tzinfo=UTC)
    moments = [start + timedelta(minutes=draw.randrange(10**7)) for _ in range(120)]
    rows = [SPELLINGS[spelling](moment) for moment in moments]
    places = range(len(rows[0]))
    log = table(["Year", "Month", "Day", "Hour", "Minute"] if len(places) == 5 else [], rows)
    for place in places:
        times = read_times(log, time_columns(log, place, places), ReadOptions())
        assert list(times.seconds) == [moment.timestamp() for moment in moments]
        assert (times.scale, doubts_in(times.remarks)) == ("dates", [])


@pytest.mark.parametrize(
    "cell",
    [
        "2024:03:05 09:15:00",
        "05MAR24:09:15:00",
        "2024-03-05T10:15:00+01:00[Europe/Paris]",
        "2024-03-05 04:15 America/New_York",
        "2024-03-05 04:15:00 EST",
        "2024-03-05 04:15 -05",
        "Tue Mar  5 04:15:00 -0500 2024",
        "mar. 5 mars 2024 09:15",
        "5 марта 2024 г., 09:15",
        "March 5th, 2024 9:15\u202fa.m.",
        "9:15, 5th of March 2024",
        "2024-03-05_09-15-00",
        "05.03.2024 09:15-10:45",
        "20240305-0915",
        "5. 3. 24 9.15",
        "le 05.03.2024 à 09:15 hs",
        "2024年3月5日 9時15分",
        "2024/03/05 上午 09:15:00",
        "'2024-03-05 09h15m00s'",
        "Mar 5 '24 at 9:15",
    ],
)
def test_stamps_of_programs_and_people(cell):
    times = column(cell)
    assert (list(times.seconds), times.remarks) == (utc("2024-03-05 09:15"), ())


@pytest.mark.parametrize(
    "cell",
    [
        "192.168.1.10",
        "1.2.3",
        "MARCH1",
        "SEPT2",
        "Set 1",
        "12-VII",
        "chr1:100",
        "Room 12:30",
        "F10H20",
        "2024",
    ],
)
def test_names_are_no_times(cell):
    assert not is_date(cell)
    assert not is_clock(cell)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["01/02/2024", "13/02/2024"], ["2024-02-01", "2024-02-13"]),
        (["01-02-2024", "01-13-2024"], ["2024-01-02", "2024-01-13"]),
        (["Thu 01/02/2024", "Fri 02/02/2024"], ["2024-02-01", "2024-02-02"]),
        (["Tue 01/02/2024", "Fri 02/02/2024"], ["2024-01-02", "2024-02-02"]),
        (["01.02.2024", "01.03.2024"], ["2024-02-01", "2024-03-01"]),
        (["03/03/2024", "04/04/2024"], ["2024-03-03", "2024-04-04"]),
        (["98/03/05", "98/03/17"], ["1998-03-05", "1998-03-17"]),
        (["5032024", "17032024"], ["2024-03-05", "2024-03-17"]),
        (["20240305.0", "20240317.0"], ["2024-03-05", "2024-03-17"]),
        (["15840130", "15850201"], ["1584-01-30", "1585-02-01"]),
        (["(Tue) 5 Mar 2024 (week 10)"], ["2024-03-05"]),
        (["45356", "45368"], ["2024-03-05", "2024-03-17"]),
        (["Mar 1848", "1848-04"], ["1848-03-01", "1848-04-01"]),
    ],
)
def test_the_column_shows_the_order_of_day_and_month(cells, expected):
    times = column(*cells, title="date")
    assert (list(times.seconds), doubts_in(times.remarks)) == (utc(*expected), [])


@pytest.mark.parametrize(
    ("cells", "guess", "other"),
    [
        (["05/03/2024", "06/03/2024"], "2024-03-06", "2024-06-03"),
        (["03/05/2024", "03/06/2024"], "2024-03-06", "2024-06-03"),
        (["24-03-05", "24-03-17"], "2024-03-17", "2017-03-24"),
    ],
)
def test_an_unclear_order_is_doubted_and_either_can_be_set(cells, guess, other):
    times = column(*cells)
    (doubt,) = times.remarks
    assert isinstance(doubt, Doubt)
    for options, last in ((doubt.settled, guess), (doubt.rivals[0], other)):
        settled = column(*cells, **options)
        assert ([settled.seconds[1]], doubts_in(settled.remarks)) == (utc(last), [])
    assert [times.seconds[1]] == utc(guess)


def test_a_date_that_does_not_exist_is_no_time():
    times = column("13/02/2024", "14/02/2024", "02/13/2024", "30/02/2024", "15/02/2024 25:00", "")
    assert list(np.isnan(times.seconds)) == [False, False, True, True, True, True]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["2024-03-05 09:15 IST"], "'IST'"),
    ],
)
def test_what_no_option_can_mend_is_doubted_until_the_column_is_named(cells, words):
    assert words in doubts_in(column(*cells).remarks)[0]
    assert words in notes_in(column(*cells, time="when").remarks)[0]


@pytest.mark.parametrize(
    ("cells", "scale", "seconds"),
    [
        (["9:15", "12:05 am", "12:05 PM", "25:00:01.5"], "clock", [33300, 300, 43500, 90001.5]),
        (["1899-12-30 09:15:00", "1899-12-30 10:00:00"], "clock", [33300, 36000]),
        (["05:10", "45:10", "1:00:05"], "numbers", [310, 2710, 3605]),
        (["31220", "58000"], "numbers", [31220, 58000]),
        (["31220.25", "58000.125"], "numbers", [31220.25, 58000.125]),
        (["2 de enero", "1-Feb", "Jan  1 09:15:00"], "numbers", [86400, 31 * 86400, 33300]),
        (["1,5", "2"], "numbers", [1.5, 2]),
        (["2019", "2020"], "numbers", [2019, 2020]),
        (["1709630100500000"], "dates", [1709630100.5]),
    ],
)
def test_dates_clock_times_and_numbers_are_told_apart(cells, scale, seconds):
    times = column(*cells, title="time")
    assert (times.scale, list(times.seconds)) == (scale, seconds)


@pytest.mark.parametrize(
    ("titles", "row", "picked", "expected"),
    [
        ("end,start", "2024-03-05 09:20,2024-03-05 09:15", 0, "2024-03-05 09:15"),
        ("duration,site,time,date", "00:05,A,09:15,5 Mar 24", 3, "2024-03-05 09:15"),
        ("date,stop,begin", "2024-03-05 00:00:00,9:20,9:15", 1, "2024-03-05 09:15"),
        ("date,time", "45356,9:15", 0, "2024-03-05 09:15"),
        ("date,time", "2024-03-05,1899-12-30 09:15", 1, "2024-03-05 09:15"),
        ("date,time,hours", "2024-03-05,120,3", 0, "2024-03-05"),
        ("date,entered", "2024-03-05,2024-06-01 10:11", 0, "2024-03-05"),
        ("date,stamp", "2024-03-05,2024-03-05 09:15", 1, "2024-03-05 09:15"),
        ("Tag,Monat,Jahr,Uhrzeit", "5,März,24,9:15", 3, "2024-03-05 09:15"),
        ("year,julian day", "2024,65", 0, "2024-03-05"),
        ("month,year", "3,2024", 1, "2024-03-01"),
        ("month,day,time", "2,1,9:15", 2, "1970-02-01 09:15"),
        ("date,time", "1-Feb,9:15", 1, "1970-02-01 09:15"),
        ("day,hour", "2,9", 1, "1970-01-03 09:00"),
        ("tag,time", "17,9:15", 1, "1970-01-01 09:15"),
    ],
)
def test_the_columns_of_a_moment_are_found_wherever_they_stand(titles, row, picked, expected):
    log = table(titles.split(","), [row.split(",")])
    places = time_columns(log, picked, range(len(log.columns)))
    assert list(read_times(log, places, ReadOptions()).seconds) == utc(expected)


def test_a_row_without_its_clock_keeps_its_date():
    log = table(["date", "time"], [["2024-03-05", "9:15"], ["2024-03-06", ""]])
    times = read_times(log, [1, 0], ReadOptions())
    assert list(times.seconds) == utc("2024-03-05 09:15", "2024-03-06")
    assert "1 row" in times.remarks[0]


def test_columns_that_make_no_time_are_refused():
    log = table(["date", "site"], [["2024-03-05", "north"]])
    with pytest.raises(ReadError, match="'date', 'site' do not make one time"):
        read_times(log, [0, 1], ReadOptions())


@pytest.mark.parametrize(
    ("title", "stamp", "zone", "wanted"),
    [
        ("sent", "2024-07-01 10:00", "Europe/Zurich", "2024-07-01 08:00"),
        ("sent", "13/01/2024 10:00 pm", "EST", "2024-01-14 03:00"),
        ("sent", "2024-07-01T10:00:00.5", "+05:30", "2024-07-01 04:30:00.5"),
        ("sent", "2024-07-01 10:00", "2", "2024-07-01 08:00"),
        ("sent", "2024-07-01 10:00", "-5", "2024-07-01 15:00"),
        ("sent", "2024-07-01 10:00", "", "2024-07-01 10:00"),
        ("sent", "2024-07-01T10:00Z", "EST", "2024-07-01 10:00"),
        ("sent", "2024-07-01 10:00 -05:00", "EST", "2024-07-01 15:00"),
        ("sent", "2024-07-01", "EST", "2024-07-01"),
        ("sent", "1719828000", "EST", "2024-07-01 10:00"),
        ("sent_utc", "2024-07-01 10:00", "EST", "2024-07-01 10:00"),
    ],
)
def test_a_column_of_zones_moves_only_local_clocks(title, stamp, zone, wanted):
    found = read_times(table([title, "Time zone"], [[stamp, zone]]), [0], ReadOptions())
    assert found.seconds.tolist() == utc(wanted)
    assert not doubts_in(found.remarks)


@pytest.mark.parametrize("zone", ["Eastern Time (US & Canada)", "IST", "60", "-60", "-300", "3600"])
def test_a_column_of_unknown_zones_gets_a_doubt(zone):
    found = read_times(table(["sent", "tz"], [["2024-07-01 10:00", zone]]), [0], ReadOptions())
    assert doubts_in(found.remarks)


@pytest.mark.parametrize(
    ("epoch", "per_second"), [(1601, 10**7), (1, 10**7), (1601, 10**6), (1970, 10**9)]
)
def test_ticks_are_counted_from_their_own_epoch(epoch, per_second):
    moments = "2023-03-05 09:15:07", "2024-11-30 18:00:00"
    passed = (datetime.fromisoformat(text) - datetime(epoch, 1, 1) for text in moments)
    times = column(*(str(one // timedelta(seconds=1) * per_second) for one in passed))
    assert times.seconds.tolist() == pytest.approx(utc(*moments), abs=1e-3)


def test_nanoseconds_of_the_size_of_ticks_stay_nanoseconds():
    moments = utc("1990-03-05", "1990-04-01 09:15:07")
    assert column(*(str(int(one) * 10**9) for one in moments)).seconds.tolist() == moments


def test_time_that_passed_may_count_days():
    passed = [timedelta(seconds=s) for s in (7, 86_400 + 61, 12 * 86_400 + 3_600.5)]
    times = column(*map(str, passed), "0 days 00:16:53")
    assert times.seconds.tolist() == [*(one.total_seconds() for one in passed), 1013]
    assert times.scale == "numbers"


def log_with(titles, cells):
    draw, start = random.Random(0), datetime(2023, 3, 13, tzinfo=UTC)
    moments = [start + timedelta(minutes=97 * step) for step in range(150)]
    rows = [[*draw.sample("abcdefgh", 2), *cells(moment, draw)] for moment in moments]
    text = "\n".join(",".join(map(str, row)) for row in [["from", "to", *titles], *rows])
    return readings(text.encode())[0].network, [moment.timestamp() for moment in moments]


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        (["obsdate", "obstime"], lambda t, _: [f"{t:%d-%b-%y}", f"{t:%H:%M}"]),
        (["eventtime"], lambda t, _: [t.timestamp()]),
        (["talktime", "calldate"], lambda t, draw: [draw.randrange(900), t]),
        (
            ["tz", "date"],
            lambda t, draw: [
                z := draw.randrange(-2, 4),
                f"{t + timedelta(hours=z):%Y-%m-%d %H:%M}",
            ],
        ),
        (["round id", "date"], lambda t, _: [f"2023-{t.day}", f"{t:%Y%m%d%H%M}"]),
    ],
)
def test_the_time_is_found_among_columns_that_resemble_it(titles, cells):
    network, moments = log_with(titles, cells)
    assert (network.events.time.tolist(), network.edges, network.doubts) == (moments, 150, ())


def test_a_length_of_time_is_no_time():
    assert log_with(["talk time"], lambda _, draw: [draw.randrange(900)])[0].events is None


def test_stamps_that_cannot_be_read_get_a_doubt():
    network, _ = log_with(["timestamp"], lambda t, _: [f"{t:%G-W%V-%u}"])
    assert "is not a time" in network.doubts[0]
