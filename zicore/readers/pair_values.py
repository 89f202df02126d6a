"""The columns of a list that describe its pairs, and so can serve as covariates."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore.errors import ReadError
from zicore.network import as_name
from zicore.network.pair_table import is_spreadsheet_error
from zicore.readers.columns import Column, encode
from zicore.readers.options import ReadOptions
from zicore.readers.table import Table
from zicore.readers.text.numbers import as_number, is_gap, is_number, read_numbers
from zicore.readers.vocabulary import names_id

_MOST_COLUMNS = 100
_MOST_CATEGORIES = 1000
_PEEK = 5000


def values_of(column: Column, table: Table, options: ReadOptions) -> Any:
    """Cells of `table` as numbers with NaN for their gaps, or else as text."""
    values, _ = read_numbers(column, table, options)
    if all(map(_is_no_value, encode(column.filter(np.isnan(values)))[1])):
        return values
    codes, texts = encode(column)
    return np.array(plain_numbers(texts, table.separator), object)[codes]


def _is_no_value(text: str) -> bool:
    return is_gap(text) or is_spreadsheet_error(text)


def plain_numbers(cells: list[str], separator: str | None) -> list[str]:
    """With 1.234,5 or 1,234.5 written as 1234.5, in a column that is mostly numbers.

    The cells that are left are then just those that are no numbers, which a message can name.
    """
    numbers = {cell for cell in cells if is_number(cell)}
    words = {cell for cell in cells if not _is_no_value(cell)} - numbers
    if len(numbers) < len(words) or not any("," in cell for cell in numbers):
        return cells
    marks = [mark for mark in ".," if not any(np.isnan(as_number(n, mark)) for n in numbers)]
    if len(marks) == 2:  # Only such as 1,234, which the separator may settle.
        marks = {",": ["."], ";": [","]}.get(separator or "", [])
    if not marks:
        return cells
    return [as_name(as_number(cell, *marks)) if cell in numbers else cell for cell in cells]


def other_values(table: Table, used: set[int], ways: int, options: ReadOptions) -> dict[str, Any]:
    """The unused columns, without those that are constant or that name each row.

    They are repeated for each of the `ways` that a row holds.
    """
    values = {}
    for place in [c for c in range(len(table.columns)) if c not in used][:_MOST_COLUMNS]:
        column, title = table.columns[place], table.title(place)
        # A look at the first rows spares a long column of ids or prose.
        words = sum(not is_number(text) for text in encode(column[:_PEEK])[1])
        varies = len(column.unique()) > 1
        if title and varies and words <= _MOST_CATEGORIES and not names_id(title):
            # An unclear decimal mark is no reason to refuse the network.
            with suppress(ReadError):
                values[table.labels[place]] = np.tile(values_of(column, table, options), ways)
    return values


def pair_frame(
    names: list[str], source: Ints, target: Ints, values: Mapping[str, Any]
) -> pd.DataFrame:
    """A row for each pair, as `Network.with_pair_table` takes it."""
    nodes = np.array(names, object)
    own = {
        f"{title} (column)" if title.lower() in ("source", "target") else title: column
        for title, column in values.items()
    }
    return pd.DataFrame({"source": nodes[source], "target": nodes[target]} | own)
