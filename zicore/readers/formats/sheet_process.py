"""Prints a workbook's sheet names, or the rows of one sheet, as lines of JSON.

This runs as a script in a process of its own. The parser fills the whole rectangle between a
sheet's first and last cell, and ends its process if that needs too much memory, which a file of a
few kilobytes can bring about.
"""

import contextlib
import datetime
import io
import json
import sys

TOO_LARGE = 3


def cell_text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime.timedelta):
        return cell_text(value.total_seconds())
    return str(value).strip()


def limit_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # A lower limit may already hold.
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def main(most_memory: int, most_cells: int, place: int) -> None:
    from python_calamine import CalamineWorkbook

    limit_memory(most_memory)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    if place < 0:
        print(json.dumps(workbook.sheet_names))
        return
    sheet = workbook.get_sheet_by_index(place)
    if sheet.height * sheet.width > most_cells:
        sys.exit(TOO_LARGE)
    first = sheet.start[0] + 1 if sheet.start else 1
    for number, row in enumerate(sheet.to_python(), first):
        print(json.dumps([number, list(map(cell_text, row))]))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
