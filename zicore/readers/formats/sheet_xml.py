"""What the workbook parser does not report of an .xlsx sheet: its errors and its reach."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from zicore.readers.text.unpacking import DAMAGE

NO_RESULT = "#NO RESULT!"
"""Stands for a formula that was saved without its result, as programs other than Excel do."""

_CELL = rb"<(?:\w+:)?c\b"
_PLACE = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,9})["']""")
_FILLED = re.compile(
    _CELL + rb"""[^>]{0,200}?\br=["']([A-Z]{1,3})(\d{1,9})["'][^>]{0,200}(?<!/)><(?!/)"""
)
_ERROR = re.compile(
    _CELL
    + rb"""([^>]{0,200}\bt=["']e["'][^>]{0,200})(?<!/)>.{0,9000}?<(?:\w+:)?v>(#[^<]{1,20})<""",
    re.DOTALL,
)
_UNCOMPUTED = re.compile(
    _CELL + rb"""((?![^>]{0,200}\bt=["']str)[^>]{0,200})>"""
    rb"""\s*<(?:\w+:)?f\b[^>]{0,200}(?:/>|>[^<]*+</(?:\w+:)?f>)"""
    rb"\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></(?:\w+:)?v>)?\s*</(?:\w+:)?c>"
)


@dataclass(frozen=True)
class Survey:
    cells: int
    """Between the sheet's first and last row and column that hold anything."""
    last: str
    """The cell that lies farthest out."""
    faults: dict[tuple[int, int], str]
    """Error values by row, from 1, and column, from 0. The parser leaves them empty."""


def survey(data: bytes, sheet: str) -> Survey | None:
    """None if this is another kind of workbook, or is damaged, which the parser will say."""
    try:
        xml = _sheet_xml(data, sheet)
    except (*DAMAGE, KeyError, RuntimeError, ParseError, DefusedXmlException):
        return None
    rows: set[int] = set()
    letters: set[bytes] = set()
    for cell in _FILLED.finditer(xml):
        letters.add(cell[1])
        rows.add(int(cell[2]))
    if not rows:
        return None
    columns = sorted(letters, key=_column)
    size = (max(rows) - min(rows) + 1) * (_column(columns[-1]) - _column(columns[0]) + 1)
    faults = (
        [(cell[1], cell[2].decode(errors="replace")) for cell in _ERROR.finditer(xml)]
        if b">#" in xml
        else []
    )
    if b"f>" in xml:
        faults += [(cell[1], NO_RESULT) for cell in _UNCOMPUTED.finditer(xml)]
    places = ((_PLACE.search(attributes), text) for attributes, text in faults)
    return Survey(
        size,
        f"{columns[-1].decode()}{max(rows)}",
        {(int(place[2]), _column(place[1])): text for place, text in places if place},
    )


def cell_name(row: int, column: int) -> str:
    """
    >>> cell_name(2, 2), cell_name(7, 27)
    ('C2', 'AB7')
    """
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row}"


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def _sheet_xml(data: bytes, sheet: str) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        entry = {element.get("name"): element for element in entries}[sheet]
        key = {name.rpartition("}")[2]: value for name, value in entry.items()}["id"]
        links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        target = {link.get("Id"): link.get("Target", "") for link in links}[key]
        return archive.read(posixpath.normpath(posixpath.join("/xl", target))[1:])
