"""Tables as CSV that a spreadsheet shows as typed, and that zicore reads back unchanged."""

import re

import pandas as pd

from zicore.readers.spreadsheet_text import protect

# Besides what CSV demands: whatever a reader could take for a separator or a comment.
_NEEDS_QUOTES = re.compile(r"""[,;|"\s]|^[#%/*{<\[]""")


def csv_text(table: pd.DataFrame) -> str:
    """The columns of `table`, without its index. An undefined number is an empty cell."""
    header = [_text(str(title)) for title in table.columns]
    columns = [map(_cell, column.tolist()) for _, column in table.items()]
    return "".join(",".join(row) + "\n" for row in (header, *zip(*columns, strict=True)))


def csv_bytes(table: pd.DataFrame) -> bytes:
    return for_excel(csv_text(table))


def for_excel(text: str) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs only where the text is not ASCII."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _cell(value: object) -> str:
    if isinstance(value, str):
        return _text(value)
    return "" if value is None or value is pd.NA or value != value else str(value)


def _text(value: str) -> str:
    value = protect(value)
    return '"' + value.replace('"', '""') + '"' if _NEEDS_QUOTES.search(value) else value
