"""Rows of (source, target, count), with or without times, and adding them up."""

from dataclasses import dataclass, replace
from datetime import timedelta, timezone
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from zicore._types import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Events:
    """The timed rows of a network, loops included. Times are Unix seconds if `dated`."""

    time: Floats
    source: Ints
    target: Ints
    count: Ints
    dated: bool
    clock: bool = False
    """Whether the times are clock times without a date, as seconds since midnight."""
    part: Ints | None = None
    """Each row's part, if the network has parts; −1 for a row of a part that holds no edge."""
    ahead: Ints | None = None
    """The seconds by which each row's local clock was ahead of UTC; None for a log in UTC."""
    zone: str = ""
    """The name of the time zone, if it is known."""

    def take(self, rows: Ints | Bools) -> "Events":
        arrays: dict[str, Any] = {
            name: value[rows] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        return replace(self, **arrays)

    @cached_property
    def offsets(self) -> tuple[Floats, Ints]:
        """When the local clock changed, and its offset from UTC before, between and after.

        A change is put on the full hour that is nearest to the middle of the two rows that show it.
        """
        if self.ahead is None:
            return np.zeros(0), np.zeros(1, int)
        order = np.argsort(self.time, kind="stable")
        time, ahead = self.time[order], self.ahead[order]
        last = np.flatnonzero(np.diff(ahead))
        before, after, old = time[last], time[last + 1], ahead[last]
        hour = np.rint(((before + after) / 2 + old) / 3600) * 3600 - old
        return np.clip(hour, np.nextafter(before, after), after), np.append(old, ahead[-1])

    def local(self, seconds: Any) -> Any:
        """Times as the local clock showed them, in seconds since its own start of 1970."""
        changes, ahead = self.offsets
        return seconds + ahead[np.searchsorted(changes, seconds, "right")]

    def moment(self, local: float, end: bool = False) -> float:
        """The inverse of `local`. Where clocks went back it is the earlier, unless it is an end."""
        changes, ahead = self.offsets
        starts, stops = np.append(-np.inf, changes), np.append(changes, np.inf)
        moments = local - ahead
        inside = np.clip(moments, starts, np.nextafter(stops, -np.inf))
        return float(inside[moments >= starts][-1] if end else inside[moments < stops][0])

    @property
    def zone_title(self) -> str:
        """What an axis calls the local clock, such as "UTC+11:00"."""
        first, *later = self.offsets[1].tolist()
        if self.zone or later:
            return self.zone or "local time"
        return str(timezone(timedelta(seconds=first)))


class Links(NamedTuple):
    """One entry a link: the positions of its two nodes, and its number of edges."""

    source: Ints
    target: Ints
    count: Ints  # type: ignore[assignment]

    def take(self, rows: Ints | Bools | slice) -> "Links":
        return Links(*(column[rows] for column in self))


def pair_key(first: Ints, second: Ints, size: int, directed: bool) -> Ints:
    """One number for each pair of `size` things, the same both ways unless directed."""
    if not directed:
        first, second = np.minimum(first, second), np.maximum(first, second)
    return first.astype(np.int64) * size + second


def add_up(source: Ints, target: Ints, count: Ints, nodes: int, directed: bool) -> Links:
    """One row for each pair with a positive total, in order of (source, target)."""
    keys, totals = totals_by(pair_key(source, target, nodes, directed), count)
    return Links(keys // nodes, keys % nodes, totals)


def totals_by(keys: Ints, count: Ints) -> tuple[Ints, Ints]:
    """The keys with a positive total, in order, and their totals."""
    bits = int(count.max(initial=0)).bit_length()
    if keys.max(initial=0) < 2 ** (62 - bits):
        # Sorting numbers is several times faster than sorting by them, so the count is packed in.
        packed = np.sort(keys << bits | count)
        keys, count = packed >> bits, packed & (2**bits - 1)
    else:
        order = np.argsort(keys)
        keys, count = keys[order], count[order]
    first = np.flatnonzero(np.diff(keys, prepend=-1))
    totals = np.add.reduceat(count, first, dtype=np.int64)
    return keys[first][totals > 0], totals[totals > 0]
