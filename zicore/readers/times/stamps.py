"""One column of times, as its clocks showed them."""

import re
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zicore._types import Floats, Ints
from zicore.errors import ReadError
from zicore.network.times import DAY, HOUR, from_local, unix_seconds
from zicore.readers.columns import Column, encode
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Doubt, Remarks
from zicore.readers.text.numbers import is_number
from zicore.readers.times.cells import CLOCK_MARK, clock_in, day_of, parts_of
from zicore.readers.vocabulary import says
from zicore.readers.wording import quoted

NO_YEAR = "No year is given, so times are seconds from 1 January, as if all were in one year."
# Windows counts tenths of a microsecond from 1601, .NET from the year 1, and Chrome microseconds
# from 1601. Each has its steps in a second, and the seconds before 1970.
_TICKS = ((1e7, 11_644_473_600), (1e7, 62_135_596_800), (1e6, 11_644_473_600))
_EXCEL_1970 = 25_569  # Excel counts days from the end of 1899.
_ABBREVIATIONS = """
    HST-10 AKST-9 AKDT-8 PST-8 PDT-7 MST-7 MDT-6 CST-6 CDT-5 EST-5 EDT-4 NST-3:30 NDT-2:30 ADT-3
    BRT-3 ART-3 Z+0 UT+0 UTC+0 GMT+0 WET+0 WEST+1 BST+1 CET+1 MET+1 MEZ+1 WAT+1 CEST+2 MEST+2
    MESZ+2 EET+2 SAST+2 CAT+2 EEST+3 MSK+3 EAT+3 PKT+5 WIB+7 ICT+7 HKT+8 SGT+8 AWST+8 JST+9 KST+9
    ACST+9:30 ACDT+10:30 AEST+10 AEDT+11 NZST+12 NZDT+13
"""
_RARITY = {"month": 1, "day": 1.5, "year": 12}
"""Of the orders that fit, the one wins whose dates span the fewest days, times this."""


class Times(NamedTuple):
    seconds: Floats
    """NaN where a row has no time. Dates count from 1970, and clock times from midnight."""
    scale: str
    """One of "dates", "clock" and "numbers"."""
    remarks: Remarks = ()
    ahead: Any = None
    """The seconds by which each row's clock was ahead of UTC, where the column says so."""


def column_times(column: Column, label: str, options: ReadOptions) -> Times:
    """The times as they are written, so that `ahead` is still to be taken off."""
    first = list(filter(None, column[:200].to_pylist()))
    if not len(column) or 2 * sum(map(is_number, first)) > len(first):
        return _from_numbers(column, label, options)
    with suppress(pa.ArrowInvalid):
        return Times(_cast(column, pa.timestamp("us")).astype(float) / 1e6, "dates")
    with suppress(pa.ArrowInvalid):
        utc = _cast(column, pa.timestamp("us", "UTC")).astype(float) / 1e6
        local = _cast(pc.utf8_slice_codeunits(column, 0, 19), pa.timestamp("s")).astype(float)
        return Times(local + utc % 1, "dates", ahead=local - utc // 1)
    if pc.any(pc.match_substring(column, " day")).as_py():
        passed = pd.to_timedelta(column.to_numpy(), errors="coerce")
        return Times(passed.total_seconds().to_numpy(), "numbers")
    return _from_text(column, label, options)


def _cast(column: Column, kind: Any) -> Any:
    pc.cast(column[:50], kind)  # A cast that fails is slow on a long column.
    return pc.cast(column, kind).to_numpy(zero_copy_only=False)


def _numbers(column: Column) -> Any:
    """NaN for a cell that is no number. The decimal mark may be a comma."""
    with suppress(pa.ArrowInvalid):
        return _cast(column, pa.float64())
    return pd.to_numeric(pc.replace_substring(column, ",", ".").to_pylist(), errors="coerce")


def _from_numbers(column: Column, label: str, options: ReadOptions) -> Times:
    values, titled = _numbers(column), says(label, "date")
    known = values[np.isfinite(values)]
    low, high = known.min(initial=np.inf), known.max(initial=0)
    # The years 1954 to 2064. Seconds since midnight have this size too, but fewer decimals.
    if 20_000 <= low <= high <= 60_000 and (titled or np.mean(known != known.round(3)) > 0.5):
        note = f"Read the numbers in {quoted(label)} as Excel's numbers of days."
        return Times(np.rint((values - _EXCEL_1970) * DAY), "dates", (note,))
    digits = f"{low:.0f}"
    if len(digits) in range(6, 15, 2) and ("1" if titled else "19") < digits < "21":
        whole = pc.replace_substring(column, ".0", "")  # as pandas writes them beside a gap
        stamps = pc.strptime(whole, "%Y%m%d%H%M%S"[: len(digits) - 2], "s", error_is_null=True)
        if pc.count(stamps).as_py() == len(known):
            return Times(stamps.cast(pa.int64()).to_numpy().astype(float), "dates")
    if titled and 10_000 < low <= high < 4e7:  # such as 5032024, with the year last
        apart = pc.replace_substring_regex(column, r"^(..?)(..)(\d{4}|\d\d)(\.0)?$", r"\1/\2/\3")
        if np.isfinite((times := _from_text(apart, label, options)).seconds).sum() == len(known):
            return times
    for per_second, before in _TICKS:
        # From 1995 to 2100. Unix nanoseconds can have this size too, but are whole seconds.
        if 8e8 <= low / per_second - before < 4.1e9 and (known % 1e9).any():
            values = values / per_second - before
            break
    if len(known) and (seconds := unix_seconds(values)) is not None:
        return Times(seconds, "dates", ahead=np.zeros(len(values)))
    return Times(np.where(np.isfinite(values), values, np.nan), "numbers")


def _taken_apart(column: Column) -> tuple[Floats, Column]:
    """Each cell's hour, minute and second, or NaN, and the cell without them.

    With 0 for every digit, even millions of cells have few shapes, and the clock of each shape is
    looked for once.
    """
    cells = column.combine_chunks()
    *layout, text = cells.buffers()
    zeroed = pa.py_buffer(text.to_pybytes().translate(bytes.maketrans(b"123456789", b"0" * 9)))
    shapes = pa.Array.from_buffers(cells.type, len(cells), [*layout, zeroed], offset=cells.offset)
    codes = shapes.dictionary_encode().indices.to_numpy()
    numbers, left = np.full((3, len(cells)), np.nan), []
    for rows in (groups := list(pd.Series(codes).groupby(codes).indices.values())):
        own = cells.take(rows)
        if clock := clock_in(shapes[rows[0]].as_py()):
            for place in range(clock.lastindex or 0):
                digits = pc.utf8_slice_codeunits(own, *clock.span(place + 1))
                numbers[place, rows] = _numbers(digits)
            own = pc.utf8_replace_slice(own, *clock.span(), CLOCK_MARK)
        left.append(own)
    return numbers, pa.chunked_array(left).take(np.argsort(np.concatenate(groups), kind="stable"))


def _from_text(column: Column, label: str, options: ReadOptions) -> Times:
    (hour, minute, second), left = _taken_apart(column)
    codes, texts = encode(left)
    cells = list(map(parts_of, texts))
    am, pm, timed = (
        np.array([part in cell for cell in cells])[codes] for part in ("am", "pm", "clock")
    )
    hour += 12 * (pm & (hour < 12)) - 12 * (am & (hour == 12))
    clock = hour * HOUR + np.nan_to_num(minute) * 60 + np.nan_to_num(second)
    clock[~timed | (minute >= 60) | (second > 60)] = np.nan
    given = set().union(*cells)
    if not given & {"year", "day"}:
        # No clock shows 45:10 or 05:12.3, but a stopwatch does.
        if (np.isnan(second) & ((hour >= 30) | (minute % 1 > 0))).any():
            note = f"Read the times in {quoted(label)} as minutes and seconds."
            return Times(np.where(np.isnan(second), clock / 60, clock), "numbers", (note,))
        return Times(clock, "clock")
    days, remarks = _in_best_order(cells, label, options.day_first)
    seconds = days[codes] * DAY + np.where(timed, np.where(clock <= DAY, clock, np.nan), 0)
    if "year" not in given:
        return Times(seconds, "numbers", (NO_YEAR,))
    zones, zone = np.unique([cell.get("zone", "") for cell in cells], return_inverse=True)
    ahead, unknown = offsets_of(zone[codes], zones.tolist(), seconds)
    return Times(seconds, "dates", remarks + unknown, ahead)


def offsets_of(codes: Ints, zones: list[str], local: Floats) -> tuple[Floats, Remarks]:
    """The seconds ahead of UTC, or NaN where no zone is known, and a doubt on an unknown one."""
    ahead, doubts = np.full(len(local), np.nan), []
    for code, zone in enumerate(zones):
        rows, named = codes == code, re.search(rf"\s{re.escape(zone)}([-+]\S+)", _ABBREVIATIONS)
        # pandas and spreadsheets drop the plus. 60 or -300 may be minutes, of either sign.
        written = r"([-−])?\+?(0?\d|1[0-4])(?::|(?<=\d\d)|$)([0-5]\d)?"
        if offset := re.fullmatch(written, named[1] if named else zone):
            seconds = int(offset[2]) * HOUR + int(offset[3] or 0) * 60
            ahead[rows] = -seconds if offset[1] else seconds
        elif zone:
            try:
                ahead[rows] = local[rows] - from_local(local[rows], zone)
            except ReadError:
                text = f"The time zone {quoted(zone)} has no one known offset, and is not used."
                doubts = [Doubt("time", text)]
    return ahead, tuple(doubts)


def _in_best_order(
    cells: list[dict[str, str]], label: str, day_first: bool | None
) -> tuple[Floats, Remarks]:
    """One order of day and month holds for all rows: that in which most dates exist."""
    orders = list(_RARITY) if day_first is None else ["day" if day_first else "month"]
    days = {order: np.array([day_of(cell, order) for cell in cells]) for order in orders}
    weekdays = np.array([cell.get("weekday", 0) for cell in cells], int)
    points = any(cell.get("mark") == "." for cell in cells)

    def faults(order: str) -> tuple[int, int, bool]:
        """1970 began on a Thursday, and hardly anyone who writes points puts the month first."""
        misnamed = (days[order] + 3) % 7 + 1 != weekdays
        return np.isnan(days[order]).sum(), misnamed.sum(), points and order == "month"

    def span(order: str) -> Any:
        return (np.fmax.reduce(days[order]) - np.fmin.reduce(days[order]) + 1) * _RARITY[order]

    able = [order for order in orders if faults(order) == min(map(faults, orders))]
    best = min(able, key=span)
    rivals = tuple(
        {"day_first": order == "day"}
        for order in able
        if order != "year" and not np.array_equal(days[order], days[best], equal_nan=True)
    )
    text = (
        f"The dates in {quoted(label)} do not show which number is the day, and are read with the "
        f"{best} first. Turn day first on or off to decide."
    )
    settled = {} if best == "year" else {"day_first": best == "day"}
    return days[best], (Doubt("time", text, rivals, settled),) if rivals else ()
