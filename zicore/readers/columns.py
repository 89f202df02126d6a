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

LONG = 100_000
"""With fewer cells, threads and shortcuts cost more than they save."""


def text_column(values: Sequence[str]) -> Column:
    return pa.chunked_array([pa.array(values, pa.string())])


def filled(column: Column) -> Bools:
    return np.concatenate(
        [np.zeros(0, bool), *(np.diff(offsets_of(c)) > 0 for c in chunks_of(column))]
    )


def among(column: Column, values: Iterable[str]) -> Bools:
    wanted = pa.array(list(values), pa.string())
    matches = pc.equal(column, wanted[0]) if len(wanted) == 1 else pc.is_in(column, wanted)
    return np.asarray(matches.to_numpy())


def trimmed(column: Column) -> Column:
    # Looking at the bytes is much quicker than trimming. As int8, all but ASCII is negative.
    if all(
        bytes_of(chunk).view(np.int8).min(initial=127) > ord(" ") for chunk in chunks_of(column)
    ):
        return column
    return pc.utf8_trim(column, " \t\r\n\u00a0\u200b\ufeff")


def all_digits(column: Column) -> bool:
    """Whether every cell is a run of ASCII digits."""
    pieces = map(bytes_of, chunks_of(column))
    digits = all(len(text) and ord("0") <= text.min() <= text.max() <= ord("9") for text in pieces)
    return digits and bool(filled(column).all())


def cast(column: Column, kind: Any) -> NDArray[Any]:
    """The cells as the Arrow type `kind`. Raises `pyarrow.ArrowInvalid` if one is not."""
    chunks = chunks_of(column) or [pa.array([], pa.string())]
    return np.concatenate(each(lambda c: pc.cast(c, kind).to_numpy(), chunks, len(column)))


def each(work: Callable[[Any], Result], parts: Sequence[Any], cells: int) -> list[Result]:
    """Arrow's functions use one core each, but release the GIL."""
    if cells <= LONG:
        return list(map(work, parts))
    with ThreadPoolExecutor(min(pa.cpu_count(), 4)) as pool:
        return list(pool.map(work, parts))


def chunks_of(column: Column) -> list[Any]:
    return list(filter(len, column.chunks))


def offsets_of(chunk: Any) -> Ints:
    """Where each cell starts in the chunk's bytes, and where the last one ends."""
    return np.frombuffer(chunk.buffers()[1], np.int32, len(chunk) + 1, 4 * chunk.offset)


def bytes_of(chunk: Any) -> NDArray[np.uint8]:
    offsets = offsets_of(chunk)
    return np.frombuffer(chunk.buffers()[2] or b"", np.uint8)[offsets[0] : offsets[-1]]
