"""Prints a workbook's sheet names, or the error values and the rows of one sheet, as lines of JSON.

This runs as a script in a process of its own, and reads the workbook from its standard input. The
parser, calamine, fills the whole rectangle between a sheet's first and last cell. It ends its
process if that needs too much memory, which a file of a few kilobytes can bring about.

What calamine does not report is looked up in the XML: formulas without a result, and the errors
and merged cells of an ODS file. Rows and columns count from 0 here.
"""

import contextlib
import datetime
import io
import json
import posixpath
import re
import sys
from typing import Any
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

NO_RESULT = "#NO RESULT!"
"""Stands for a formula that was saved without its result, as programs other than Excel do."""

Faults = dict[tuple[int, int], str]
"""Error values by row and column."""
Merged = list[tuple[tuple[int, int], tuple[int, int]]]
"""The first and the last cell of each range."""

_CELL = rb"""<(?:\w+:)?c\b(?=[^>]{0,200}?\br=["']([A-Z]{1,3})(\d{1,9})["'])"""
_FILLED = re.compile(_CELL + rb"[^>]{0,400}(?<!/)><(?!/)")
_FORMULA = re.compile(
    _CELL + rb"""(?![^>]{0,200}\bt=["']str)[^>]{0,200}>"""
    rb"\s*<(?:\w+:)?f\b[^>]{0,200}(?:/>|>[^<]*+</(?:\w+:)?f>)"
    rb"\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v>([^<]*+)</(?:\w+:)?v>)?\s*</(?:\w+:)?c>"
)
_ODS_ERROR = re.compile(r"#[^a-z]{2,13}|Err:\d+")


def main(most_memory: int, most_cells: int, place: int) -> None:
    """Lists the sheets if `place` is negative."""
    from python_calamine import CalamineWorkbook, CellError, SheetVisibleEnum

    limit_memory(most_memory)
    data = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if place < 0:
        sheets = workbook.sheets_metadata
        print(json.dumps([[s.name, s.visible == SheetVisibleEnum.Visible] for s in sheets]))
        return
    parts = ZipFile(io.BytesIO(data)).namelist() if data.startswith(b"PK") else []
    is_ods = "content.xml" in parts
    faults, merged = survey_ods(data, place) if is_ods else ({}, [])
    if "xl/workbook.xml" in parts:
        faults = survey_xlsx(data, place, most_cells)
    sheet = workbook.get_sheet_by_index(place, load_merged_cells=not is_ods)
    if sheet.height * sheet.width > most_cells:
        raise MemoryError
    top, left = sheet.start or (0, 0)
    rows: dict[int, dict[int, str]] = {}
    table: Any = sheet.to_python(preserve_errors=True)
    for row, values in enumerate(table, top):
        for column, value in enumerate(values, left):
            if isinstance(value, CellError):
                faults[row, column] = value.value
            elif text := cell_text(value):
                rows.setdefault(row, {})[column] = text
    for (row, column), text in faults.items():
        # In text #N/A marks a missing value, but here it is a formula that has failed.
        rows.setdefault(row, {})[column] = faults[row, column] = text.replace("#N/A", "#N/A!")
    fill_down(rows, merged if is_ods else sheet.merged_cell_ranges)
    print(json.dumps({faults[cell]: cell_name(*cell) for cell in sorted(faults, reverse=True)}))
    for row, cells in sorted(rows.items()):
        print(json.dumps([row + 1, [cells.get(at, "") for at in range(left, max(cells) + 1)]]))


def limit_memory(most: int) -> None:
    """Only Linux enforces this. macOS refuses or ignores it, and Windows has no such limit."""
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # A lower limit may already hold.
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def cell_text(value: object) -> str:
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    return str(value).strip()


def fill_down(rows: dict[int, dict[int, str]], merged: Merged) -> None:
    """A merged cell holds for each of its rows, unless it is a count, which would then add up."""
    for (first, column), (last, _) in merged:
        value = rows.get(first, {}).get(column)
        if value and not (value.isdecimal() and column == max(rows[first])):
            for row in range(first + 1, last + 1):
                rows.get(row, {}).setdefault(column, value)


def survey_xlsx(data: bytes, place: int, most_cells: int) -> Faults:
    """The formulas without a result. Refuses a sheet that is too large before calamine fills it."""
    archive = ZipFile(io.BytesIO(data))
    book = archive.read("xl/workbook.xml")
    key = attributes(fromstring(book).findall(".//{*}sheet")[place])["id"]
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    xml = archive.read(posixpath.normpath(posixpath.join("/xl", target))[1:])
    rows = [int(cell[2]) - 1 for cell in _FILLED.finditer(xml)]
    columns = list(map(column_number, {cell[1] for cell in _FILLED.finditer(xml)}))
    if rows and (max(rows) - min(rows) + 1) * (max(columns) - min(columns) + 1) > most_cells:
        raise MemoryError(f"it reaches to {cell_name(max(rows), max(columns))}")
    formulas = _FORMULA.findall(xml) if b"f>" in xml else []
    # XlsxWriter stores 0 for each formula, and asks whoever opens the file to calculate them.
    recalculated = re.search(rb"fullCalcOnLoad=.(?:1|true)", book)
    zeros = recalculated and all(value in (b"", b"0") for *_, value in formulas)
    return {
        (int(row) - 1, column_number(letters)): NO_RESULT
        for letters, row, value in formulas
        if zeros or not value
    }


def survey_ods(data: bytes, place: int) -> tuple[Faults, Merged]:
    xml = ZipFile(io.BytesIO(data)).read("content.xml")
    faults, merged, row = {}, [], 0
    if not re.search(rb':formula=|rows-spanned="(?!1")|value-type="error', xml):
        return {}, []
    for line in fromstring(xml).findall(".//{*}table")[place].iterfind(".//{*}table-row"):
        column = 0
        for cell in line:
            own, text = attributes(cell), cell.findtext("{*}p")
            if "formula" in own or "error" in own.values():
                if text is None and not any(name.endswith("value") for name in own):
                    faults[row, column] = NO_RESULT
                elif text and _ODS_ERROR.fullmatch(text):
                    faults[row, column] = text
            if (spanned := int(own.get("number-rows-spanned", 1))) > 1:
                merged.append(((row, column), (row + spanned - 1, column)))
            column += int(own.get("number-columns-repeated", 1))
        row += int(attributes(line).get("number-rows-repeated", 1))
    return faults, merged


def attributes(element: Element) -> dict[str, str]:
    """Without their namespaces."""
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def cell_name(row: int, column: int) -> str:
    """
    >>> cell_name(1, 2), cell_name(6, 27)
    ('C2', 'AB7')
    """
    name = str(row + 1)
    while column >= 0:
        name, column = chr(ord("A") + column % 26) + name, column // 26 - 1
    return name


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
