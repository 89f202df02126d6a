"""Columns of text, and the few operations on them that must be quick on millions of rows."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore._types import Bools, Ints

Column: TypeAlias = Any
"""A chunked Arrow array of text without nulls; an empty cell is the empty string."""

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
    """The place of each cell among the columns' distinct values, which stand in order of use."""
    coded = pc.dictionary_encode(end_to_end(columns)).chunks
    if not coded:
        return np.zeros(0, np.int32), []
    return np.concatenate([chunk.indices for chunk in coded]), coded[-1].dictionary.to_pylist()
