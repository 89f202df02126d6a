"""Numbers as people write them: with a decimal comma, or with thousands set apart."""

import re
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore._types import Floats
from zicore.readers.columns import Column, encode
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Refusal, Remarks
from zicore.readers.table import Table
from zicore.readers.wording import quoted

DASHES = ("-", "–", "—")
"""Among counts, these say that there was nothing to count."""
MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", ".", "?", *DASHES})
"""What stands in a cell that has no number, in lower case."""

# Statistics offices write these in place of a count that is too small to publish.
_WITHHELD = re.compile(
    r"\.{2,3}[a-z]?|[*:…x×]|\*{2,3}|[(\[][a-z*]{1,2}[)\]]|[<≤] ?\d{1,3}|n\.?[pd]\.?|n\.a\.?|-{2,3}"
    r"|supp\w*|withheld|confidential",
    re.IGNORECASE,
)
# A lower bound, an estimate, or a count with an office's flag.
_ROUGH = re.compile(r"(?:[>≥~]=?|ca?\.)? ?(\d{1,15})(?: ?[+?*]| [bepr]| ?\([a-z]\))?", re.ASCII)
_FULL_WIDTH = str.maketrans("０１２３４５６７８９", "0123456789")
_GAPS = " '’\u00a0\u202f\u2009"


def _pattern(point: str, comma: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{comma}{_GAPS}]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    digits = rf"(?:{whole})(?:[{point}]\d*)?|[{point}]\d+"
    return re.compile(rf"[-+−]?(?:{digits})(?:[eE][-+]?\d+)?", re.ASCII)


_WRITTEN = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_DROPPED = {
    ".": str.maketrans("−", "-", _GAPS + ","),
    ",": str.maketrans("−,", "-.", _GAPS + "."),
}
_EITHER_WAY = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"


def is_number(text: str) -> bool:
    return len(text) < 400 and any(pattern.fullmatch(text) for pattern in _WRITTEN.values())


def is_gap(text: str) -> bool:
    """Whether a cell says that it has no number: it is empty, missing or withheld."""
    return text.lower() in MISSING or _WITHHELD.fullmatch(text) is not None


def is_small(text: str) -> bool:
    """Whether a cell withholds a count because it is small, as "<5" does."""
    return text.startswith(("<", "≤")) and is_gap(text)


def as_number(text: str, decimal: str = ".") -> float:
    """The value of `text`, or NaN."""
    if text.isascii() and text.isdecimal() and len(text) < 300:
        return float(text)
    if len(text) < 400 and _WRITTEN[decimal].fullmatch(text):
        return float(text.translate(_DROPPED[decimal]))
    return np.nan


def read_numbers(column: Column, table: Table, options: ReadOptions) -> tuple[Floats, Remarks]:
    """The values of a column of `table`, with NaN for each cell that holds no number."""
    with suppress(pa.ArrowInvalid):  # Plain whole numbers are the usual case.
        return np.asarray(pc.cast(column, pa.int64()), float), ()
    if options.decimal != "," and not pc.any(pc.match_substring_regex(column, _EITHER_WAY)).as_py():
        with suppress(pa.ArrowInvalid):
            values = np.asarray(pc.cast(column, pa.float64()))
            return np.where(np.isfinite(values), values, np.nan), ()
    codes, texts = encode(column)
    texts = [text.strip() for text in texts]
    decimal, *notes = (
        [options.decimal] if options.decimal else _decimal_mark(texts, table.separator)
    )
    values = np.array([as_number(text, decimal) for text in texts])
    return np.where(np.isfinite(values), values, np.nan)[codes], tuple(notes)


def read_counts(column: Column, table: Table, options: ReadOptions) -> tuple[Floats, Remarks]:
    """As `read_numbers`, but also the counts that a cell gives with something beside them."""
    values, notes = read_numbers(column, table, options)
    if not (odd := np.isnan(values)).any():
        return values, notes
    codes, texts = encode(column.filter(odd))
    counts = np.array([_count_within(text) for text in texts])
    values[odd] = counts[codes]
    if (known := ~np.isnan(counts)).any():
        first = int(known.argmax())
        notes += (f"Read counts such as {quoted(texts[first])} as {counts[first]:g}.",)
    return values, notes


def _count_within(text: str) -> float:
    """
    >>> _count_within(">100"), _count_within("<[2019.0, 2.0]; [2020.0, 7.0]>")
    (100.0, 9.0)
    """
    if text.startswith("<[") and text.endswith(">"):  # Gephi's weight for each period.
        return sum(as_number(part.rpartition(",")[2].strip(" ])>")) for part in text.split(";"))
    return float(rough[1]) if (rough := _ROUGH.fullmatch(text.translate(_FULL_WIDTH))) else np.nan


def _decimal_mark(texts: list[str], separator: str | None) -> list[str]:
    """The mark, and perhaps a note on it."""
    marked = [text for text in texts if ("." in text or "," in text) and is_number(text)]
    unclear = []
    for text in marked:
        fits = [mark for mark, pattern in _WRITTEN.items() if pattern.fullmatch(text)]
        if len(fits) == 1:
            return fits
        unclear.append(text)
    if not unclear:
        return ["."]

    # Only values such as 1.234 are left. The file's other habits may tell what they mean.
    example = unclear[0]
    mark, other = (".", ",") if "." in example else (",", ".")
    plain = [text for text in texts if text.isdecimal() and text != "0"]
    all_round = all(text.endswith("000") for text in unclear)
    grouping_is_likely = plain and all(len(text) < 4 for text in plain)
    if mark == "." and separator != ";":
        # A workbook's own numbers never end in a zero after the point, but typed text may.
        native = separator is None and not any(text.endswith("0") for text in unclear)
        if native or not grouping_is_likely:
            return ["."]
    elif grouping_is_likely or (mark == "," and separator == "," and not all_round):
        note = (
            f"Read {quoted(example)} as {as_number(example, other):.0f}. "
            f"If it is a fraction, set decimal to {mark!r}."
        )
        return [other, note]
    raise Refusal(
        f"The number {quoted(example)} may mean {as_number(example, mark):g} or "
        f"{as_number(example, other):.0f}. Set decimal to {mark!r} for the first, "
        f"or to {other!r} for the second.",
        {"decimal": other},
        {"decimal": mark},
    )
