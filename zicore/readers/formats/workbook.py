"""Excel and OpenDocument workbooks."""

import json
import re
import subprocess
import sys
from collections.abc import Callable
from functools import partial

from zicore.errors import LimitError, ReadError
from zicore.readers import limits
from zicore.readers.findings import Findings
from zicore.readers.formats import sheet_process
from zicore.readers.parts import by_name
from zicore.readers.text.delimited import read_delimited
from zicore.readers.text.table import Table, table_of

_SECONDS = 300


def sheets_of(data: bytes) -> dict[str, Callable[[Findings], Table]]:
    """Each sheet's reader, by name."""
    names = json.loads(_run(data, -1))
    return by_name(
        ((name, partial(_sheet, data, place)) for place, name in enumerate(names)), "sheet"
    )


def _sheet(data: bytes, place: int, found: Findings) -> Table:
    rows = map(json.loads, _run(data, place).splitlines())
    table = table_of(rows).without_blanks()
    if len(table.columns) == 1:
        # A CSV file that a spreadsheet opened with the wrong separator.
        table = read_delimited("\n".join(table.columns[0].to_pylist()).encode(), found)
    elif found.options.skip:
        table = table.keep(table.numbers > found.options.skip).without_blanks()
    found.format = "workbook"
    return table


def _run(data: bytes, place: int) -> bytes:
    arguments = map(str, (limits.MAX_SHEET_MEMORY, limits.MAX_SHEET_CELLS, place))
    # -P keeps this folder off the path, where numbers.py would hide the standard module.
    command = [sys.executable, "-P", sheet_process.__file__, *arguments]
    too_large = LimitError(
        f"The sheet spans more than the limit of {limits.MAX_SHEET_CELLS:,} cells. "
        "Delete stray cells far from the table, or save it as CSV."
    )
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise too_large from error
    out_of_memory = re.search(rb"memory allocation|MemoryError|Cell limit", done.stderr)
    if done.returncode == sheet_process.TOO_LARGE or out_of_memory:
        raise too_large
    if done.returncode:
        raise ReadError(
            "The file is not a workbook that can be opened; it may be damaged or have a password. "
            "Save it again as .xlsx or CSV."
        )
    return done.stdout
