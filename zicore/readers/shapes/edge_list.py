"""Tables with an edge in each row: edge lists and logs of events."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.edges import Edges, two_mode
from zicore.readers.findings import Findings, listed, quoted
from zicore.readers.guessing.roles import Roles, choose_roles
from zicore.readers.options import NONE, ROWS
from zicore.readers.spreadsheet_text import restore
from zicore.readers.text.columns import among, filled
from zicore.readers.text.distinct import encode
from zicore.readers.text.numbers import MISSING, read_numbers
from zicore.readers.text.table import Table
from zicore.readers.text.times import is_clock, is_date, read_times

_KONECT = re.compile(r"\s*%\s*(sym|asym|bip)\s+[a-z]+\s*$")
# Of at most 15 digits, which floating point holds exactly.
_AS_FLOAT = re.compile(r"\d{1,15}\.0+|\d\.\d+e\+(?:0\d|1[0-4])", re.ASCII)
_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}


def list_edges(table: Table, found: Findings) -> Edges:
    """The edges of a table whose titles, if it has any, are known."""
    found.layout, found.table = "list", table
    table, declared = _with_konect_header(table, found)
    if not len(table):
        raise ReadError("The file has a header and no rows, so no edge. Add a row for each pair.")
    roles = choose_roles(table, found)
    table = _complete_rows(chosen_rows(table, found), roles, found)
    codes, names = encode(table.columns[roles.source], table.columns[roles.target])
    if not table.exact:
        names, codes = _without_decimals(names, codes, found)
    if table.separator:
        names, codes = restored(names, codes, found)
    edges = edges_of_rows(table, roles, names, codes, found)
    edges = replace(edges, attributes=_groups(table, roles, names, codes), declared=declared)
    return with_directions(edges, _type_column(table, roles), found)


def edges_of_rows(
    table: Table,
    roles: Roles,
    names: list[str],
    codes: Ints,
    found: Findings,
    missing_is_one: bool = False,
) -> Edges:
    """`codes` holds the position in `names` of every source, and then of every target."""
    edges = Edges(names, codes[: len(table)], codes[len(table) :], None, table.place)
    if roles.count is not None:
        edges = replace(edges, weight=_weights(table, roles.count, found, missing_is_one))
    return edges if roles.time is None else _with_times(edges, table, roles.time, found)


def with_directions(edges: Edges, one_way: Bools | None, found: Findings) -> Edges:
    """With the direction that the file gives edge by edge."""
    if one_way is None or not len(one_way):
        return edges
    mixed = one_way.any() and not one_way.all()
    if mixed:
        found.note("The file has both directed and undirected edges.")
    return replace(edges, declared=bool(one_way.any()), two_way=~one_way if mixed else None)


def chosen_rows(table: Table, found: Findings) -> Table:
    """The rows that pass the option `where`."""
    for title, values in found.options.where:
        place = table.find(title)
        column, label = table.columns[place], quoted(table.labels[place])
        kept = among(column, values)
        if not kept.any():
            raise ReadError(
                f"No row has {listed(values) or 'a chosen value'} in {label}. "
                f"Set where to some of its values: {listed(encode(column)[1])}."
            )
        found.note(
            f"Kept the {int(kept.sum()):,} of {len(table):,} rows "
            f"where {label} is {listed(values)}."
        )
        if absent := [value for value in values if not among(column, [value]).any()]:
            found.note(f"No row has {listed(absent)} in {label}.")
        table = table.keep(kept)
    return table


def restored(names: list[str], codes: Ints, found: Findings) -> tuple[list[str], Ints]:
    """Without the apostrophes that keep spreadsheets from running names as formulas."""
    plain = [restore(name) if name.startswith("'") else name for name in names]
    if plain == names:
        return names, codes
    example = next(name for name in names if restore(name) != name)
    found.note(
        f"Removed the apostrophe that guards names such as {quoted(example)} in spreadsheets."
    )
    return _renamed(plain, codes)


def _without_decimals(names: list[str], codes: Ints, found: Findings) -> tuple[list[str], Ints]:
    """pandas writes 7 as 7.0 throughout a column that has a gap, which would split the node."""
    floats: set[str] = set()
    for end in np.split(codes, 2):
        if _AS_FLOAT.fullmatch(names[end[0]]):
            own = {names[code] for code in np.unique(end)}
            if all(_AS_FLOAT.fullmatch(name) and float(name).is_integer() for name in own):
                floats |= own
    if not floats:
        return names, codes
    found.note(f"Read ids such as {quoted(min(floats))} as whole numbers.")
    return _renamed([f"{float(name):.0f}" if name in floats else name for name in names], codes)


def _renamed(names: list[str], codes: Ints) -> tuple[list[str], Ints]:
    """Makes one node of those that now have the same name."""
    places: dict[str, int] = {}
    merged = np.array([places.setdefault(name, len(places)) for name in names])
    return list(places), merged[codes]


def _with_konect_header(table: Table, found: Findings) -> tuple[Table, bool | None]:
    """KONECT's first line declares the kind of network, and its columns have fixed roles."""
    kind = _KONECT.match(table.comments[0]) if table.comments else None
    if kind is None:
        return table, None
    found.format = "KONECT edge list"
    if kind[1] == "bip":
        raise two_mode("its first line says 'bip'")
    if not table.titles:
        titles = ("source", "target", "weight", "time")[: len(table.columns)]
        found.table = table = replace(table, titles=titles)
    return table, kind[1] == "asym"


def _complete_rows(table: Table, roles: Roles, found: Findings) -> Table:
    source, target = table.columns[roles.source], table.columns[roles.target]
    whole = filled(source) & filled(target)
    if not whole.all():
        found.note(
            f"Left out {counted(int((~whole).sum()), 'row')} with a missing end, "
            f"first {table.place(int(whole.argmin()))}."
        )
    if not whole.any():
        raise ReadError("No row has both its ends. Set source and target to other columns.")
    last = source[-1].as_py()
    if whole[-1] and vocabulary.names_total(last) and _sums_the_rest(table, roles, found):
        found.note(f"Left out the last row, {quoted(last)}, which adds up the others.")
        whole[-1] = False
    return table.keep(whole)


def _sums_the_rest(table: Table, roles: Roles, found: Findings) -> bool:
    other = table.columns[roles.target][-1].as_py()
    if roles.count is None or not (vocabulary.names_total(other) or other.lower() in MISSING):
        return False
    last = table.columns[roles.source][-1].as_py()
    if any(among(table.columns[end][:-1], [last]).any() for end in (roles.source, roles.target)):
        return False
    values = read_numbers(table.columns[roles.count], table, found)
    return bool(np.isclose(values[-1], np.nansum(values[:-1])))


def _weights(table: Table, place: int, found: Findings, missing_is_one: bool) -> Floats:
    column = table.columns[place]
    values = read_numbers(column, table, found)
    wrong = np.isnan(values)
    if missing_is_one and wrong.any():
        absent = among(pc.utf8_lower(column), MISSING)
        if absent.any():
            found.note(f"Counted {counted(int(absent.sum()), 'edge')} without a weight as 1.")
        values, wrong = np.where(absent, 1.0, values), wrong & ~absent
    if wrong.any():
        row = int(wrong.argmax())
        cell = column[row].as_py()
        fault = f"is {quoted(cell)}, which is not a number" if cell else "is empty"
        raise ReadError(
            f"In {table.place(row)}, the count in {quoted(table.labels[place])} {fault}. "
            f"Correct it, set count to another column, or set count to {ROWS!r}."
        )
    return values


def _with_times(edges: Edges, table: Table, place: int, found: Findings) -> Edges:
    column, label = table.columns[place], quoted(table.labels[place])
    first = column[0].as_py()
    after = table.columns[place + 1 : place + 2]
    if after and is_date(first) and ":" not in first and is_clock(after[0][0].as_py()):
        column = pc.binary_join_element_wise(column, after[0], " ")
        found.note(f"The time of day is taken from {quoted(table.labels[place + 1])}.")
    times, dated = read_times(column, found)
    if not (wrong := np.isnan(times)).any():
        return replace(edges, times=times, dated=dated, timed=True)
    row = int(wrong.argmax())
    fault = f"In {table.place(row)}, {quoted(column[row].as_py())} in {label} is not a time."
    if found.options.time is not None:
        raise ReadError(f"{fault} Correct it, check day first, or set time to {NONE!r}.")
    found.note(f"{fault} Every row is counted, but the network has no times.")
    found.time = None
    return replace(edges, timed=True)


def _type_column(table: Table, roles: Roles) -> Bools | None:
    """Gephi says in the column Type whether each edge is directed."""
    for place, title in enumerate(table.titles):
        if vocabulary.words(title) == ("type",) and place not in (roles.source, roles.target):
            codes, kinds = encode(table.columns[place])
            if all(kind.lower() in _DIRECTIONS for kind in kinds):
                return np.asarray(np.array([_DIRECTIONS[kind.lower()] for kind in kinds])[codes])
    return None


def _groups(table: Table, roles: Roles, names: list[str], codes: Ints) -> pd.DataFrame | None:
    """The groups in SocioPatterns' `t i j Ci Cj`, if each node has one."""
    if table.titles or len(table.columns) != 5 or roles != Roles(1, 2, None, 0):
        return None
    groups, values = encode(*table.columns[3:])
    of_node = np.zeros(len(names), int)
    of_node[codes] = groups
    if (of_node[codes] != groups).any():
        return None
    return pd.DataFrame({"group": [values[group] for group in of_node]}, index=names)
