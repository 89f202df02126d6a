"""Excel and OpenDocument workbooks."""

import json
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from subprocess import PIPE, Popen, TimeoutExpired

from zicore._watchdog import ending_with_this_process
from zicore.errors import LimitError, ReadError
from zicore.readers import limits
from zicore.readers.account import Unread
from zicore.readers.edges import Edges
from zicore.readers.formats import sheet_process
from zicore.readers.options import ReadOptions
from zicore.readers.sheets import by_name
from zicore.readers.table import Table, table_of
from zicore.readers.tables.layouts import table_edges
from zicore.readers.text.delimited import read_delimited

_SECONDS = 300
# On Windows, a program without a console would open one for each sheet.
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def sheets_of(data: bytes) -> tuple[dict[str, Callable[[ReadOptions], Table]], set[str]]:
    """Each sheet's reader by name, and the names of the hidden ones."""
    sheets = json.loads(_parse(data, -1))
    readers = ((name, partial(_sheet, data, place)) for place, (name, _) in enumerate(sheets))
    return by_name(readers, "sheet"), {name for name, visible in sheets if not visible}


def sheet_edges(table: Table, options: ReadOptions) -> Edges:
    """The edges of a sheet, unless an error value stands for a count or a name."""
    try:
        edges = table_edges(table, options)
    except Unread as error:
        for text, cell in table.faults:
            if f"'{text}" in str(error):
                error.args = (f"{_fault_in_words(text, cell)} {error}",)
        raise
    for text, cell in table.faults:
        if text in edges.names:
            raise Unread(
                f"{_fault_in_words(text, cell)} It stands where a name belongs.", edges.account
            )
    return edges


def _fault_in_words(text: str, cell: str) -> str:
    if text == sheet_process.NO_RESULT:
        return (
            f"The formula in cell {cell} has no stored result, as it was never calculated. "
            "Open the file in a spreadsheet program, recalculate it, and save it again."
        )
    return f"Cell {cell} holds the error {text}. Correct its formula."


def _sheet(data: bytes, place: int, options: ReadOptions) -> Table:
    rows = map(json.loads, _parse(data, place).splitlines())
    faults = next(rows)
    table = table_of(rows).without_blanks()
    if len(table.columns) == 1:
        # A CSV file that a spreadsheet opened with the wrong separator.
        table = read_delimited("\n".join(table.columns[0].to_pylist()).encode(), options)
    elif options.skip:
        table = table.keep(table.numbers > options.skip).without_blanks()
    return replace(table, faults=tuple(faults.items()), format="workbook")


def _parse(data: bytes, place: int) -> bytes:
    """What `sheet_process` prints. If it fails, the last line of its errors is the cause."""
    arguments = map(str, (limits.MAX_SHEET_MEMORY, limits.MAX_SHEET_CELLS, place))
    # -P keeps this folder off the path, so that none of its files can hide a library.
    command = [sys.executable, "-P", sheet_process.__file__, *arguments]
    with (
        Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE, creationflags=_NO_WINDOW) as child,
        ending_with_this_process(child.pid),
    ):
        try:
            output, errors = child.communicate(data, _SECONDS)
        except TimeoutExpired as error:
            raise LimitError(
                f"The workbook takes more than {_SECONDS} seconds to read. Save it as CSV."
            ) from error
        finally:
            child.kill()
    if not child.returncode:
        return output
    told = errors.decode(errors="replace").strip() or f"exit status {child.returncode}"
    if memory := re.search("memory allocation|Cell limit|MemoryError(: it reaches.*)?$", told):
        raise LimitError(
            f"The sheet spans more than the limit of {limits.MAX_SHEET_CELLS:,} cells"
            f"{memory[1] or ''}. Delete stray cells far from the table, or save it as CSV."
        )
    raise ReadError(
        f"The workbook cannot be read ({told.splitlines()[-1][:300]}). "
        "Save it again as .xlsx without a password, or as CSV."
    )
