"""Columns of text, and the few operations on them that must be quick on millions of rows."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore._types import Bools, Ints

Column: TypeAlias = Any
"""A chunked Arrow array of text without nulls; an empty cell is the empty string."""

_LONG = 200_000
PADDING = " \t\r\n\u00a0\u200b\ufeff"


def text_column(values: Sequence[str]) -> Column:
    return pa.chunked_array([pa.array(values, pa.string())])


def end_to_end(columns: Iterable[Column]) -> Column:
    return pa.chunked_array([chunk for column in columns for chunk in column.chunks], pa.string())


def filled(column: Column) -> Bools:
    return np.asarray(pc.binary_length(column)) > 0


def among(column: Column, values: Iterable[str]) -> Bools:
    return np.asarray(pc.is_in(column, pa.array(list(values), pa.string())), bool)


def trimmed(column: Column) -> Column:
    return pc.utf8_trim(column, PADDING)


def encode(*columns: Column) -> tuple[Ints, list[str]]:
    """The place of each cell among the columns' distinct values, and those values."""
    cells = end_to_end(columns)
    # Hashing text takes most of the time for a long list. Numbered nodes can index an array.
    if len(cells) > _LONG and all(map(str.isdecimal, cells[:100].to_pylist())):
        with suppress(pa.ArrowInvalid):
            ids = np.asarray(pc.cast(cells, pa.uint32()))
            if ids.max() < len(cells):
                times = np.bincount(ids)
                names = list(map(str, times.nonzero()[0].tolist()))
                # A name such as 007 is longer than its number.
                if (
                    times[times > 0] @ list(map(len, names))
                    == pc.sum(pc.binary_length(cells)).as_py()
                ):
                    return (np.cumsum(times > 0, dtype=np.int32) - 1)[ids], names
    coded = pc.dictionary_encode(cells).chunks
    if not coded:
        return np.zeros(0, np.int32), []
    return np.concatenate([chunk.indices for chunk in coded]), coded[-1].dictionary.to_pylist()
