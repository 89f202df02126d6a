"""Parquet tables."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.findings import Findings, listed
from zicore.readers.text.table import Table, check_size


def read_parquet(data: bytes, found: Findings) -> Table:
    from pyarrow import parquet  # Slow to import, and seldom needed.

    found.format = "Parquet"
    try:
        schema = parquet.read_schema(pa.BufferReader(data))
        titles = [field.name for field in schema if not pa.types.is_nested(field.type)]
        if nested := [title for title in schema.names if title not in titles]:
            found.note(f"Left out the nested columns {listed(nested)}.")
        # As dictionaries, texts that repeat stay small until their full size is known.
        file = parquet.ParquetFile(
            pa.BufferReader(data), read_dictionary=titles, arrow_extensions_enabled=False
        )
        check_size(file.metadata.num_rows, len(titles))
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        _check_bytes(sum(group.total_byte_size for group in groups))
        table = file.read(titles)
        _check_bytes(sum(_text_bytes(chunk) for column in table for chunk in column.chunks))
        index = _pandas_index(schema)
        order = sorted(range(table.num_columns), key=lambda p: table.column_names[p] not in index)
        columns = [pc.fill_null(_as_text(table.column(place)), "") for place in order]
        for column in columns:
            column.validate(full=True)
        names = [table.column_names[place] for place in order]
    except (pa.ArrowException, OSError, UnicodeError, KeyError) as error:
        raise ReadError(
            "The Parquet file is damaged, or has a column that is neither text, number nor time. "
            "Write it again, or save it as CSV."
        ) from error
    plain = tuple("" if name.startswith("__index_level_") else name for name in names)
    return Table(columns, np.arange(1, len(table) + 1), plain)


def _check_bytes(size: int) -> None:
    limits.check_limit(size, limits.MAX_BYTES, "bytes when unpacked")


def _text_bytes(chunk: Any) -> int:
    if not pa.types.is_dictionary(chunk.type):
        return 0
    lengths = pc.binary_length(pc.cast(chunk.dictionary, pa.string()))
    return int(pc.sum(lengths.take(chunk.indices)).as_py() or 0)


def _pandas_index(schema: Any) -> list[Any]:
    """pandas writes the index last, though it labels the rows of a matrix."""
    try:
        return list(schema.pandas_metadata["index_columns"])
    except (TypeError, ValueError, KeyError):
        return []


def _as_text(column: Any) -> Any:
    if pa.types.is_floating(column.type):
        column = pc.if_else(pc.is_nan(column), None, column)
        whole = pc.and_(pc.equal(pc.floor(column), column), pc.less(pc.abs(column), 2.0**53))
        if pc.all(whole).as_py():  # Ids beside a gap, which would print as 1e+10.
            column = pc.cast(column, pa.int64())
    return pc.cast(column, pa.string())
