"""The ways in: a network from a file, an account of how it was read, and blocks from a file."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any, TypeAlias

import pandas as pd
import pyarrow.compute as pc

from zicore.datasets.catalogue import CATALOGUE, readings_of
from zicore.datasets.loading import dataset_network
from zicore.errors import ReadError, ZicoreError
from zicore.network import Network, as_name, attribute_columns, name_order
from zicore.readers import limits
from zicore.readers.edges import assemble
from zicore.readers.files import file_edges, file_table
from zicore.readers.findings import Findings, position_of
from zicore.readers.options import ReadOptions, check_options
from zicore.readers.shapes.node_table import node_attributes, node_blocks
from zicore.readers.text.decoding import is_utf8
from zicore.readers.text.table import Table

File: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]

_PREVIEW_ROWS = 20
_PREVIEW_COLUMNS = 60
_FEW_VALUES = 30


@dataclass(frozen=True, eq=False)
class Reading:
    """A file's network or the reason why there is none, and what was made of the file."""

    network: Network | None
    error: str | None
    format: str
    preview: pd.DataFrame
    """The first rows and columns, as text."""
    columns: tuple[str, ...]
    source: str | None
    target: str | None
    count: str | None
    """None where each row counts once, and in a matrix."""
    time: str | None
    layout: str | None
    header: bool | None
    sheets: tuple[str, ...]
    sheet: str | None
    choices: dict[str, tuple[str, ...]]
    """The values of each column that has few, for `where`."""
    dataset: str | None
    """The catalogue's code, if the file is a published one."""


def read_network(
    file: File,
    *,
    directed: bool | None = None,
    loops: bool = False,
    source: str | int | None = None,
    target: str | int | None = None,
    count: str | int | None = None,
    time: str | int | None = None,
    header: bool | None = None,
    layout: str | None = None,
    sheet: str | int | None = None,
    unit: float | None = None,
    where: Mapping[str, Any] | None = None,
    mirrored: str | None = None,
    attributes: File | None = None,
    names: str | None = None,
    skip: int | None = None,
    comment: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
) -> Network:
    """The network in a path, bytes or open file of any supported format.

    Whatever is left at None is guessed, and the network's `notes` say how. Columns and sheets
    are given by name, or by position from 1.

    - `source`, `target`, `count`, `time`: columns. `count="rows"` counts each row once, and
      `time="none"` reads no times.
    - `header`: whether the first row names the columns. `layout`: "list" or "matrix".
    - `sheet`: a workbook's sheet, an archive's member, or one of several matrices.
    - `unit`: divide the weights by this, and round. `where`: the values to keep, by column.
    - `mirrored`: "once" or "sum", for pairs that are given both ways.
    - `attributes`: a second file, with a node in each row.
    - `names`: "id" or "label", in formats whose nodes have both.
    - `skip`: rows above the table. `comment`: what starts a comment line, or "none".
    - `encoding`, `separator`, `decimal`, `day_first`: how the text is written.

    >>> read_network(b"from,to,n\\nash,elm,2\\nelm,oak,5")
    Network('network': 3 nodes, 2 links, 7 edges, undirected)
    """
    data, name, is_text = _contents(file)
    options = ReadOptions(
        directed=directed,
        loops=loops,
        source=_as_text(source),
        target=_as_text(target),
        count=_as_text(count),
        time=_as_text(time),
        header=header,
        layout=layout,
        sheet=_as_text(sheet),
        unit=unit,
        where=tuple((str(column), _values(kept)) for column, kept in dict(where or {}).items()),
        mirrored=mirrored,
        names=names,
        skip=skip,
        comment=comment,
        encoding="utf-8" if is_text else encoding,
        separator=separator,
        decimal=decimal,
        day_first=day_first,
    )
    second = None if attributes is None else _contents(attributes)[0]
    return _read(data, name, second, Findings(options))


def inspect_file(
    data: bytes, name: str, options: ReadOptions, attributes: bytes | None = None
) -> Reading:
    """Read a file as `read_network` does, but report a refusal in place of raising it."""
    found, network, error = Findings(options), None, None
    try:
        network = _read(data, name, attributes, found)
    except ZicoreError as refusal:
        error = str(refusal)
    table = found.table
    return Reading(
        network=network,
        error=error,
        format=found.format,
        preview=pd.DataFrame() if table is None else _preview(table),
        columns=() if table is None else table.labels,
        source=found.source,
        target=found.target,
        count=found.count,
        time=found.time,
        layout=found.layout,
        header=found.header,
        sheets=found.sheets,
        sheet=found.sheet,
        choices={} if table is None or found.layout != "list" else _choices(table),
        dataset=found.dataset,
    )


def read_blocks(file: File) -> dict[str, str]:
    """Each node's block, from a table of `node,block` with or without a header.

    >>> read_blocks(b"node,block\\nash,1\\nelm,2")
    {'ash': '1', 'elm': '2'}
    """
    return node_blocks(file_table(_contents(file)[0], Findings(ReadOptions())))


def _read(data: bytes, name: str, attributes: bytes | None, found: Findings) -> Network:
    check_options(found.options)
    limits.check_limit(max(len(data), len(attributes or b"")), limits.MAX_BYTES, "bytes")
    network = _published(data, found) or assemble(file_edges(data, found), name, found)
    if found.options.sheet not in (None, "1") and found.sheet is None:
        raise ReadError("The file holds only one network, so it has no sheets. Leave sheet unset.")
    return (
        network
        if attributes is None
        else _with_attributes(network, attributes, found.options.encoding)
    )


def _published(data: bytes, found: Findings) -> Network | None:
    """The catalogue's reading of a published file, unless the options ask for another one."""
    codes, options = readings_of(data), found.options
    if not codes:
        return None
    code = found.dataset = codes[0]
    if options != ReadOptions(options.directed, options.loops, sheet=options.sheet):
        found.note(
            f"This is the published file of {code}, but with these options it is read like any "
            "other file. Leave them unset to get the catalogue's network."
        )
        if options.sheet in codes:
            found.options = replace(options, sheet=None)
        return None
    if len(codes) > 1:
        found.sheets = tuple(codes)
        code = codes[position_of(options.sheet or code, codes, "sheet")]
        found.dataset = found.sheet = code
        found.table = file_table(data, Findings(options))
    else:
        # The general reader supplies the preview, under the names that the options take.
        file_edges(data, found)
    found.format, entry = f"the published file of {code}", CATALOGUE[code]
    return dataset_network(entry, data, directed=bool(options.directed), loops=options.loops)


def _with_attributes(network: Network, data: bytes, encoding: str | None) -> Network:
    # A code page that was set for the network is the best guess for its attributes too.
    options = ReadOptions(encoding=None if is_utf8(data) else encoding)
    found, names = Findings(options), list(network.names)
    try:
        frame = node_attributes(file_table(data, found), names, found)
    except ReadError as error:
        raise ReadError(f"The file of attributes cannot be used. {error}") from error
    return replace(
        network,
        node_columns=network.node_columns | attribute_columns(frame, names),
        notes=(*network.notes, *found.notes),
    )


def _contents(file: File) -> tuple[bytes, str, bool]:
    """The bytes, the name, and whether the file was already decoded."""
    if isinstance(file, bytes | bytearray | memoryview):
        return bytes(file), "network", False
    try:
        if isinstance(file, str | os.PathLike):
            path = Path(file).expanduser()
            limits.check_limit(path.stat().st_size, limits.MAX_BYTES, "bytes")
            with path.open("rb") as stream:
                return _contents(stream)
        if not hasattr(file, "read"):
            raise ReadError(
                f"A {type(file).__name__} is not a file. Give a path, bytes or open file."
            )
        name = getattr(file, "name", None)
        name = Path(name).name if isinstance(name, str) and name else "network"
        content = file.read(limits.MAX_BYTES + 1)
        limits.check_limit(len(content), limits.MAX_BYTES, "bytes")
        if isinstance(content, str):
            return content.encode(), name, True
        return content, name, False
    except ZicoreError:
        raise
    except UnicodeError as error:
        raise ReadError("The file was opened in the wrong encoding. Give its path.") from error
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise ReadError(f"Cannot open {str(file)[:300]!r}: {reason}. Check the path.") from error


def _as_text(value: str | int | None) -> str | None:
    return None if value is None else str(value)


def _values(kept: Any) -> tuple[str, ...]:
    several = isinstance(kept, Iterable) and not isinstance(kept, str)
    return tuple(map(as_name, kept if several else [kept]))


def _preview(table: Table) -> pd.DataFrame:
    columns = zip(table.labels[:_PREVIEW_COLUMNS], table.columns, strict=False)
    return pd.DataFrame({label: column[:_PREVIEW_ROWS].to_pylist() for label, column in columns})


def _choices(table: Table) -> dict[str, tuple[str, ...]]:
    choices = {}
    for label, column in zip(table.labels[:_PREVIEW_COLUMNS], table.columns, strict=False):
        # The first rows rule out most columns without a pass over all of them.
        if len(pc.unique(column[:2000])) <= _FEW_VALUES:
            distinct = pc.unique(column)
            if 1 < len(distinct) <= _FEW_VALUES:
                values = distinct.to_pylist()
                choices[label] = tuple(values[place] for place in name_order(values))
    return choices
