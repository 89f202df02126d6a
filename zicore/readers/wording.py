"""A file's own words in our messages, and the user's words for its parts."""

from collections.abc import Iterable, Sequence

from zicore.errors import ReadError


def quoted(value: str) -> str:
    """A value from a file, short enough for a message."""
    return repr(value if len(value) <= 60 else value[:57] + "...")


def listed(values: Iterable[str], most: int = 12) -> str:
    shown: Sequence[str] = list(values)
    more = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(map(quoted, shown[:most])) + more


def position_of(wanted: str, names: Sequence[str], what: str) -> int:
    """Where `wanted` stands among `names`: as typed, in another case, or as a number from 1."""
    if wanted in names:
        return names.index(wanted)
    key = wanted.strip().casefold()
    folded = [name.strip().casefold() for name in names]
    if key in folded:
        return folded.index(key)
    if key.isdecimal() and len(key) < 9 and 1 <= int(key) <= len(names):
        return int(key) - 1
    raise ReadError(
        f"There is no {what} {quoted(wanted)}. Choose among {listed(names, 30)}, "
        "or give a position from 1."
    )
