"""Columns of text, and the few operations on them that must be quick on millions of rows."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from zicore._types import Bools, Ints

Column: TypeAlias = Any
"""A chunked Arrow array of text without nulls; an empty cell is the empty string."""

Result = TypeVar("Result")

_LONG = 100_000
"""With fewer cells, threads and shortcuts cost more than they save."""
_ID_DIGITS = 7
"""Ids of so many digits can index an array."""


def text_column(values: Sequence[str]) -> Column:
    return pa.chunked_array([pa.array(values, pa.string())])


def filled(column: Column) -> Bools:
    return np.concatenate([np.zeros(0, bool), *(np.diff(_offsets(c)) > 0 for c in _chunks(column))])


def among(column: Column, values: Iterable[str]) -> Bools:
    wanted = pa.array(list(values), pa.string())
    matches = pc.equal(column, wanted[0]) if len(wanted) == 1 else pc.is_in(column, wanted)
    return np.asarray(matches.to_numpy())


def trimmed(column: Column) -> Column:
    # Looking at the bytes is much quicker than trimming. As int8, all but ASCII is negative.
    if all(_bytes(chunk).view(np.int8).min(initial=127) > ord(" ") for chunk in _chunks(column)):
        return column
    return pc.utf8_trim(column, " \t\r\n\u00a0\u200b\ufeff")


def all_digits(column: Column) -> bool:
    """Whether every cell is a run of ASCII digits."""
    pieces = map(_bytes, _chunks(column))
    digits = all(len(text) and ord("0") <= text.min() <= text.max() <= ord("9") for text in pieces)
    return digits and bool(filled(column).all())


def cast(column: Column, kind: Any) -> NDArray[Any]:
    """The cells as the Arrow type `kind`. Raises `pyarrow.ArrowInvalid` if one is not."""
    chunks = _chunks(column) or [pa.array([], pa.string())]
    return np.concatenate(_each(lambda c: pc.cast(c, kind).to_numpy(), chunks, len(column)))


def encode(*columns: Column) -> tuple[Ints, list[str]]:
    """The position of each cell among the distinct values of the columns, and those values."""
    cells = sum(map(len, columns))
    if not cells:
        return np.zeros(0, np.int32), []
    if cells > _LONG and all(map(_holds_plain_ids, columns)):
        ids = cast(pa.chunked_array([c for column in columns for c in column.chunks]), pa.int32())
        used = np.zeros(ids.max() + 1, bool)
        used[ids] = True
        places = np.cumsum(used, dtype=np.int32) - 1
        return places[ids], list(map(str, np.flatnonzero(used).tolist()))

    coded = _each(pc.dictionary_encode, list(filter(len, columns)), cells)
    own = [column.chunks[-1].dictionary for column in coded]
    values = pc.unique(pa.chunked_array(own))
    codes, at = np.empty(cells, np.int32), 0
    for column, dictionary in zip(coded, own, strict=True):
        places = pc.index_in(dictionary, values).to_numpy()
        for chunk in column.chunks:
            codes[at : at + len(chunk)] = places.take(chunk.indices.to_numpy())
            at += len(chunk)
    return codes, values.to_pylist()


def _holds_plain_ids(column: Column) -> bool:
    """Whether the cells are small numbers that print as they are typed, which 007 does not."""

    def is_plain(chunk: Any) -> bool:
        offsets = _offsets(chunk)
        lengths, first = np.diff(offsets), _bytes(chunk).take(offsets[:-1] - offsets[0])
        return lengths.max() <= _ID_DIGITS and not ((first == ord("0")) & (lengths > 1)).any()

    return all_digits(column) and all(map(is_plain, _chunks(column)))


def _each(work: Callable[[Any], Result], parts: Sequence[Any], cells: int) -> list[Result]:
    """Arrow's functions use one core each, but release the GIL."""
    if cells <= _LONG:
        return list(map(work, parts))
    with ThreadPoolExecutor(min(pa.cpu_count(), 4)) as pool:
        return list(pool.map(work, parts))


def _chunks(column: Column) -> list[Any]:
    return list(filter(len, column.chunks))


def _offsets(chunk: Any) -> Ints:
    """Where each cell starts in the chunk's bytes, and where the last one ends."""
    return np.frombuffer(chunk.buffers()[1], np.int32, len(chunk) + 1, 4 * chunk.offset)


def _bytes(chunk: Any) -> NDArray[np.uint8]:
    offsets = _offsets(chunk)
    return np.frombuffer(chunk.buffers()[2] or b"", np.uint8)[offsets[0] : offsets[-1]]
