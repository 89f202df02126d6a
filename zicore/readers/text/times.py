"""Times, as numbers on any clock or as dates in the usual spellings."""

import re
import warnings

import numpy as np
import pandas as pd
import pyarrow as pa

from zicore._types import Floats
from zicore.readers.columns import Column, cast
from zicore.readers.findings import Findings
from zicore.readers.text.distinct import encode
from zicore.readers.text.numbers import as_number, is_number
from zicore.readers.wording import quoted

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DATE = re.compile(
    r"(?:[a-z]{3,9},? )?(?:"
    r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.]) ?\d\d?\2 ?(?:\d{4}|\d\d)|\d{4}-\d\d$|\d{8}T\d{4,6}"
    rf"|\d\d?(?:st|nd|rd|th|\.)?[- /]?{_MONTH}[- /,]*\d{{2,4}}"
    rf"|{_MONTH} +\d\d?(?:st|nd|rd|th)?,? \d+"
    r")(?:$|[ T,:Z])",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(\d{1,3}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)?", re.IGNORECASE | re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)(.*)", re.ASCII)
# The years 1973 to 2100. Smaller numbers are more likely to count from the start of a study.
_UNIX_SECONDS = (1e8, 4.1e9)
# Excel counts days from the end of 1899. These are the years 1954 to 2064.
_EXCEL_DAYS = (20_000, 60_000)
_EXCEL_1970 = 25_569


def is_value(text: str) -> bool:
    """Whether a cell holds a number, a date or a time of day, as no title does."""
    return is_number(text) or is_date(text) or is_clock(text)


def from_excel_days(values: Floats) -> Floats | None:
    """Seconds since 1970, if all values can be Excel's numbers of recent days."""
    if not _EXCEL_DAYS[0] <= values.min() <= values.max() <= _EXCEL_DAYS[1]:
        return None
    return np.asarray(np.rint((values - _EXCEL_1970) * 86_400))


def is_clock(text: str) -> bool:
    return _CLOCK.fullmatch(text) is not None


def is_date(text: str) -> bool:
    return _DATE.match(text) is not None


def read_times(column: Column, found: Findings) -> tuple[Floats, bool]:
    """Seconds, with NaN where a cell holds no time, and whether they count from 1970."""
    for kind in (pa.float64(), pa.timestamp("us"), pa.timestamp("us", "UTC")):
        try:
            # A cast that fails is slow on a long column, so try it on a few cells first.
            cast(column[:50], kind)
            values = cast(column, kind)
        except pa.ArrowInvalid:
            continue
        if kind == pa.float64():
            return _on_a_clock(values)
        return values.view(np.int64) / 1e6, True

    codes, texts = encode(column)
    sample = next((text for text in texts if is_date(text) or is_clock(text)), None)
    if sample is None:
        comma = any(is_number(text) and np.isnan(as_number(text)) for text in texts)
        decimal = found.options.decimal or ("," if comma else ".")
        return _on_a_clock(np.array([as_number(text, decimal) for text in texts])[codes])
    if is_clock(sample):
        return np.array([_clock_seconds(text) for text in texts])[codes], False
    return _date_seconds(_year_first(texts, found))[codes], True


def _on_a_clock(values: Floats) -> tuple[Floats, bool]:
    if not np.isfinite(values).all():
        return np.where(np.isfinite(values), values, np.nan), False
    first, last = values.min(), values.max()
    if first >= 19000101 and last <= 21001231 and not (values % 1).any():
        days = pd.to_datetime(values.astype(np.int64), format="%Y%m%d", errors="coerce")
        if not days.hasnans:
            return days.to_numpy("datetime64[s]").astype(float), True
    for per_second in (1, 1e3, 1e6, 1e9):
        if _UNIX_SECONDS[0] <= first / per_second and last / per_second <= _UNIX_SECONDS[1]:
            return values / per_second, True
    return values, False


def _clock_seconds(text: str) -> float:
    if not (clock := _CLOCK.fullmatch(text)):
        return np.nan
    hour = int(clock[1])
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4].lower() == "pm")
    return hour * 3600 + int(clock[2]) * 60 + float(clock[3] or 0)


def _year_first(texts: list[str], found: Findings) -> list[str]:
    """Dates such as 3/2/2021 as 2021-02-03, with one order of day and month for all of them."""
    parts = [_YEAR_LAST.fullmatch(text) for text in texts]
    dates = [date for date in parts if date]
    day_first = found.options.day_first
    if dates and day_first is None:
        day_first = any(int(date[1]) > 12 for date in dates)
        if not day_first and all(int(date[3]) <= 12 for date in dates):
            day_first = dates[0][2] != "/"
            found.note(
                f"Dates such as {quoted(dates[0][0])} do not show which number is the day, and are "
                f"read with the {'day' if day_first else 'month'} first. "
                f"To swap them, turn day first {'off' if day_first else 'on'}."
            )

    def rewritten(date: re.Match[str]) -> str:
        day, month = (date[1], date[3]) if day_first else (date[3], date[1])
        if int(month) > 12:
            return ""  # pandas would quietly swap the two.
        century = "" if len(date[4]) == 4 else "19" if int(date[4]) > 68 else "20"
        return f"{century}{date[4]}-{month:0>2}-{day:0>2}{date[5]}"

    return [rewritten(date) if date else text for date, text in zip(parts, texts, strict=True)]


def _date_seconds(texts: list[str]) -> Floats:
    seconds = np.full(len(texts), np.nan)
    cells = np.array(texts, dtype=object)
    dates = np.array([is_date(text) for text in texts])
    # None takes the spelling of the first date. "mixed" goes cell by cell, so it comes last.
    for spelling in ("ISO8601", "%Y-%m-%d %I:%M:%S %p", "%Y-%m-%d %I:%M %p", None, "mixed"):
        left = dates & np.isnan(seconds)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # An unknown time zone is read as UTC.
            stamps = pd.to_datetime(cells[left], format=spelling, errors="coerce", utc=True)
        moments = stamps.tz_localize(None).to_numpy("datetime64[us]")
        seconds[left] = np.where(stamps.isna(), np.nan, moments.astype(np.int64) / 1e6)
    return seconds
