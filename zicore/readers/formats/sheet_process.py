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


def fill_down(rows: list[list[str]], first: int, last: int, column: int) -> None:
    """A merged cell holds for each of its rows, unless it is a count, which would then add up."""
    if not (0 <= first < len(rows) and 0 <= column < len(rows[first])):
        return
    value, is_last = rows[first][column], not any(rows[first][column + 1 :])
    if not (value.isdecimal() and is_last):
        for row in rows[first + 1 : last + 1]:
            if any(row):
                row[column] = row[column] or value


def limit_memory(most: int) -> None:
    """Only Linux enforces this. macOS refuses or ignores it, and Windows has no such limit."""
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # A lower limit may already hold.
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def main(most_memory: int, most_cells: int, place: int) -> None:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    limit_memory(most_memory)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    if place < 0:
        sheets = workbook.sheets_metadata
        print(json.dumps([[s.name, s.visible == SheetVisibleEnum.Visible] for s in sheets]))
        return
    sheet = workbook.get_sheet_by_index(place)
    if sheet.height * sheet.width > most_cells:
        sys.exit(TOO_LARGE)
    top, left = sheet.start or (0, 0)
    rows = [list(map(cell_text, row)) for row in sheet.to_python()]
    for start, end in sheet.merged_cell_ranges or ():
        fill_down(rows, start[0] - top, end[0] - top, start[1] - left)
    for number, row in enumerate(rows, top + 1):
        print(json.dumps([number, left, row]))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
