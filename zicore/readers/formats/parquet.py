"""Parquet tables."""

import uuid
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore.readers import limits
from zicore.readers.causes import parsing
from zicore.readers.columns import trimmed
from zicore.readers.table import Table, check_size
from zicore.readers.wording import listed


def read_parquet(data: bytes) -> Table:
    with parsing("Parquet file"):
        texts = _columns(data)
    kept = {title: text for title, text in texts.items() if text is not None}
    titles = tuple("" if title.startswith("__index_level_") else title for title in kept)
    rows = max(map(len, kept.values()), default=0)
    table = Table(list(kept.values()), np.arange(1, rows + 1), titles, format="Parquet")
    others = [title for title in texts if title not in kept]
    return table.noted(f"Left out the nested or binary columns {listed(others)}." if others else "")


def _columns(data: bytes) -> dict[str, Any]:
    from pyarrow import parquet  # Slow to import, and seldom needed.

    schema = parquet.read_schema(pa.BufferReader(data))
    # As dictionaries, texts that repeat stay small until their full size is known.
    file = parquet.ParquetFile(
        pa.BufferReader(data), read_dictionary=schema.names, arrow_extensions_enabled=False
    )
    check_size(file.metadata.num_rows, len(schema))
    groups = map(file.metadata.row_group, range(file.num_row_groups))
    size = sum(group.total_byte_size for group in groups)
    limits.check_limit(size, limits.MAX_BYTES, "bytes when unpacked")
    table = file.read([field.name for field in schema if not pa.types.is_nested(field.type)])
    coded = (c for column in table for c in column.chunks if pa.types.is_dictionary(c.type))
    size = sum(pc.sum(pc.binary_length(c.dictionary).take(c.indices)).as_py() or 0 for c in coded)
    limits.check_limit(size, limits.MAX_BYTES, "bytes when unpacked")
    # pandas writes the index last, though it labels the rows of a matrix.
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    order = dict.fromkeys(sorted(schema.names, key=lambda title: title not in index))
    return order | {title: _as_text(table[title]) for title in table.column_names}


def _as_text(column: Any) -> Any:
    """None for bytes that are no text."""
    kind = getattr(column.type, "storage_type", getattr(column.type, "value_type", column.type))
    column = column.cast(kind)
    if kind == pa.binary(16):
        coded = column.combine_chunks().dictionary_encode()
        names = [str(uuid.UUID(bytes=value)) for value in coded.dictionary.to_pylist()]
        return pa.chunked_array([pa.array(names, pa.string()).take(coded.indices)])
    if pa.types.is_duration(kind):  # In nanoseconds, a few seconds would pass for a Unix time.
        column = pa.chunked_array([column.to_numpy() / np.timedelta64(1, "s")])
    if pa.types.is_floating(column.type):
        column = pa.chunked_array([pa.array(column.to_numpy(), from_pandas=True)])  # No NaN
        with suppress(pa.ArrowInvalid):  # Ids beside a gap would print as 1e+10.
            column = column.cast(pa.int64())
    try:
        text = column.cast(pa.string())
        text.validate(full=True)
    except pa.ArrowInvalid:
        if "binary" not in str(kind):
            raise
        return None
    return trimmed(text.fill_null(""))
