"""The clock, the date and the zone in one cell.

Libraries guess the order of day and month anew for each cell, know English months only, and take
names such as SEPT2 for dates. So the parts are found here, and `datetime` judges them.
"""

import math
import re
from datetime import datetime
from functools import lru_cache

from zicore.readers.text.numbers import is_number
from zicore.readers.vocabulary import LISTS, words

CLOCK_MARK = "§"
"""Stands where the clock was cut out of a cell."""

_SECOND = r"(?P<second>\d\d?(?:[.,]\d+)?)"
_CLOCKS = (
    # Of 09:00-10:00 the start counts, while in 09:00 -10:00 the minus belongs to an offset.
    r"(?<![T:\d])(?P<hour>\d\d?):(?P<minute>\d\d)(?:[-–]| [-–] )\d\d?:\d\d$",
    # The date itself has a colon in 05MAR24:09:15:00 and in 2024:03:05 09:15:00.
    r"(?<!\d)(?<![A-Za-z]{2})(?!\d\d:\d\d \d\d:)(?P<hour>\d{1,3})(?::| ?h ?|[時时点시] ?)"
    rf"(?P<minute>\d\d?(?:\.\d+)?)(?:(?::|m(?:in)? ?|[分분] ?){_SECOND}?[s秒초]?)?(?!\d)",
    rf"(?:(?<=\d[ T_])|(?<=\d, )|^(?=.{{4,6}}(?i:uhr|uur|[ap]\.?m)))(?P<hour>\d\d?)[.-]"
    rf"(?P<minute>\d\d)(?:[.-]{_SECOND})?(?![\d.-])",
    rf"(?<=\d{{8}}[T _-])(?P<hour>\d\d)(?P<minute>\d\d){_SECOND}?",
    r"(?<=[ T])(?P<hour>\d\d?)(?= ?[AaPp]\.?[Mm]\b)",
)
_ZONE = (
    r"(?<=§)\s*(?:GMT|UTC)? ?(?!OCT|SEPT|SAT)(?P<zone>[-+−]\d\d?(?::?\d\d)?"
    r"|[A-Z][a-z]+(?:/[\w-]+)+|[A-Z]{1,4}T|UTC|Z|MES?Z|MSK|WIB)\b(?: [A-Z]{3,4}$|\[.+\]$)?"
)
_HALF_DAY = (
    r"(?i)(?<![a-z])(?:(?P<am>a\.? ?m\b|上午|午前|오전)|(?P<pm>p\.? ?m\b|下午|午後|오후))\.?"
)

_WORD = r"[^\W\d_]"
_NAME = rf"(?<!{_WORD})(?P<name>{_WORD}{{3,}})\.?"
_DAY = r"(?<!\d)(?P<day>\d\d?)(?!\d)(?:st|nd|rd|th|er|º|\.)?"
_YEAR = r"(?P<year>\d{4}|\d\d)(?!\d)"
_GAP = r"(?: of | del? |[-/ ,'§]*)"
_DATES = (
    r"(?P<year>\d{4}) ?([-/._:年년]) ?(?P<month>\d\d?)(?:\2| ?[月월]) ?(?P<day>\d\d?)[.일]?",
    # `one` and `two` are the day and the month, in an order that only the whole column shows.
    rf"(?<![\d.])(?P<one>\d\d?)(?P<mark>[-/.]| (?=.*§)) ?(?P<two>\d\d?)\2 ?{_YEAR}",
    rf"{_DAY}{_GAP}{_NAME}{_GAP}{_YEAR}",
    rf"{_NAME}[-/ ]*{_DAY}{_GAP}{_YEAR}",
    rf"(?P<year>\d{{4}})[-/. ]*{_NAME}[-/ ]*{_DAY}",
    rf"^{_NAME}[- ](?P<year>\d{{4}})$",
    r"^(?P<year>\d{4})-(?P<month>\d\d)$",
    r"^(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?=.§)",
    # Without a year. Names such as SEPT2 and Set 1 are no dates.
    rf"{_DAY}(?: of | del? |[- ])(?!(?i:set|gen|out)\b){_NAME}",
    rf"(?!(?i:set|gen|out)\b){_NAME} +{_DAY}",
)


def is_date(text: str) -> bool:
    """Whether a cell holds a date, with or without a clock."""
    return not _parts_in(text).keys().isdisjoint(("year", "day"))


def is_clock(text: str) -> bool:
    """Whether a cell holds a time of day, and no date."""
    return "clock" in _parts_in(text) and not is_date(text)


def is_value(text: str) -> bool:
    """Whether a cell holds a number, a date or a time of day, as no title does."""
    return is_number(text) or bool(_parts_in(text))


@lru_cache(maxsize=2**14)
def _parts_in(text: str) -> dict[str, str]:
    if len(text) > 100 or not re.search(r"\d", text):
        return {}
    clock = clock_in(text)
    return parts_of(text.replace(clock[0], CLOCK_MARK, 1) if clock else text)


def clock_in(text: str) -> re.Match[str] | None:
    return next(filter(None, (re.search(clock, text) for clock in _CLOCKS)), None)


def parts_of(text: str) -> dict[str, str]:
    """The parts of a cell whose clock is cut out. Empty unless all of it is understood."""
    parts = {"clock": CLOCK_MARK} if CLOCK_MARK in text else {}
    text = re.sub(r" \(.+\)$|^\d+ days?,?(?= §)", "", text)
    for spellings in ([_HALF_DAY], [_ZONE], _DATES):
        for found in filter(None, (re.search(spelling, text) for spelling in spellings)):
            own = {part: value for part, value in found.groupdict().items() if value}
            if "name" in own:
                own["month"] = _named(own["name"], "month")
            if all(own.values()):
                text, parts = text.replace(found[0], " ", 1), parts | own
                break
    for word in re.findall(r"[^-/\s,.:;@|_()\[\]'\"#=§]+", text):
        if word.casefold() not in {"à", "às", *LISTS["date_filler"]}:
            parts["weekday"] = _named(word, "weekday")
    sound = all(parts.values()) and parts.keys() & {"clock", "year", "day"}
    return parts if sound else {}


@lru_cache(maxsize=1024)
def _named(word: str, kind: str) -> str:
    """The number of the month, or of the weekday from Monday, whose name starts with `word`."""
    start = "".join(words(word))
    for number in range(1, 13) if len(start) > 1 else ():
        if any(name.startswith(start) for name in LISTS.get(f"{kind}_{number}", ())):
            return str(number)
    return ""


def day_of(parts: dict[str, str], first: str) -> float:
    """Days since 1970, or NaN. In 01/02/03, the `first` number is the "day", "month" or "year"."""
    date = {"year": "1970", "month": "", "day": "1"} | parts
    if "one" in parts:
        order = {"day": "day month year", "month": "month day year", "year": "year month day"}
        date = dict(
            zip(order[first].split(), [date["one"], date["two"], date["year"]], strict=True)
        )
    try:
        form = "%Y %m %d" if len(date["year"]) > 2 else "%y %m %d"
        day = datetime.strptime("{year} {month} {day}".format(**date), form)
    except ValueError:
        return math.nan
    return (day - datetime(1970, 1, 1)).days
