"""An account of how a file was read, for the dashboard and for `zicore inspect`."""

from dataclasses import dataclass
from functools import partial

import pandas as pd

from zicore.network import Network, name_order
from zicore.readers.alternatives import Alternatives, Question, Reading, describe, members_first
from zicore.readers.columns import encode
from zicore.readers.opening import Files
from zicore.readers.options import ALL, FILE, ReadOptions
from zicore.readers.reading import read_files
from zicore.readers.table import Table

_PREVIEW_ROWS = 20
_PREVIEW_COLUMNS = 60
_FEW_VALUES = 30


@dataclass(frozen=True, eq=False)
class Inspection:
    """A file's network or the reason why there is none, and what was made of the file."""

    network: Network | None
    error: str | None
    description: str
    readings: tuple[Reading, ...]
    """To choose from, where there is a doubt or a refusal that an option would mend."""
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
    sheets: tuple[str, ...]
    sheet: str | None
    sides: tuple[str, ...]
    """The titles of a two-mode network's sides, members first, also after it is projected."""
    choices: dict[str, tuple[str, ...]]
    """The values of each column that has few, for `where`."""
    dataset: str | None
    """The catalogue's code, if the file is a published one."""
    roles: dict[str, str]
    """By column: "source", "target", "count", "count_back", "time", "by", "label",
    "attribute" (it describes an end) or "within" (the nodes are numbered within its values)."""
    questions: tuple[Question, ...]
    """The roles that are in doubt, each with the readings that settle it alone."""
    by_columns: tuple[str, ...]
    """Likely values of `by`, first those columns that split the nodes into groups."""
    header_row: int | None
    """The number in the file of the row of titles."""
    top: pd.DataFrame
    """The first rows before any is taken for titles, indexed by their number in the file."""
    directions: dict[bool, tuple[int, int]]
    """The links and edges with `directed` off and on. Empty for two modes or a refusal."""
    accepted: ReadOptions
    """The options that state every guess."""
    sure: bool
    """Whether the reading has no doubt, and its titles hint at no direction."""


def inspect_files(files: Files, options: ReadOptions, always_offer: bool = False) -> Inspection:
    """Other readings take time, so without `always_offer` only a doubt or a refusal gets them."""
    alternatives = Alternatives(partial(read_files, files), options)
    first = alternatives.first
    network, account, table = first.network, first.account, first.account.table
    offer = always_offer or network is None or network.doubts
    groupings = sorted(network.groupings if network else (), key=lambda each: not each.splits)
    by_columns = [grouping.title for grouping in groupings if grouping.likely]
    return Inspection(
        network=network,
        error=None if first.error is None else str(first.error),
        description="" if network is None else describe(network, account, options),
        readings=tuple(alternatives.best() if offer else ()),
        format=account.format,
        preview=pd.DataFrame() if table is None else _preview(table),
        columns=() if table is None else table.labels,
        source=account.roles.get("source"),
        target=account.roles.get("target"),
        count=account.roles.get("count"),
        time=account.roles.get("time"),
        layout=account.layout,
        sheets=account.sheets,
        sheet=account.sheet,
        sides=members_first(account),
        choices={} if table is None or account.layout != "list" else _choices(table),
        dataset=account.dataset,
        roles=dict(account.columns),
        questions=tuple(alternatives.questions()),
        by_columns=(*by_columns, *([FILE] if account.sheet == ALL else [])),
        header_row=None if table is None else table.header_row,
        top=pd.DataFrame() if table is None else _top(table.whole or table),
        directions={
            directed: (other.links, other.edges)
            for directed in ((False, True) if network and not network.two_mode else ())
            if (other := alternatives.with_direction(directed))
        },
        accepted=first.stating(None),
        sure=bool(network and not network.doubts and not account.guesses("direction")),
    )


def _preview(table: Table) -> pd.DataFrame:
    columns = zip(table.labels[:_PREVIEW_COLUMNS], table.columns, strict=False)
    return pd.DataFrame({label: column[:_PREVIEW_ROWS].to_pylist() for label, column in columns})


def _top(table: Table) -> pd.DataFrame:
    rows = [row[:_PREVIEW_COLUMNS] for row in table.top[:_PREVIEW_ROWS]]
    return pd.DataFrame(rows, table.numbers[: len(rows)])


def _choices(table: Table) -> dict[str, tuple[str, ...]]:
    choices = {}
    for label, column in zip(table.labels[:_PREVIEW_COLUMNS], table.columns, strict=False):
        # The first rows rule out most columns without a pass over all of them.
        values = encode(column)[1] if len(encode(column[:2000])[1]) <= _FEW_VALUES else []
        if 1 < len(values) <= _FEW_VALUES:
            choices[label] = tuple(values[place] for place in name_order(values))
    return choices
