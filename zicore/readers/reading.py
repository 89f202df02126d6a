"""The ways in: a network from a file, the other ways to read it, and blocks from a file."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from zicore._files import SAMPLE_FOLDER
from zicore.datasets.catalogue import CATALOGUE, readings_of
from zicore.datasets.loading import dataset_network
from zicore.errors import LimitError, ReadError
from zicore.network import PERIODS, Network, attribute_columns
from zicore.readers import limits
from zicore.readers.account import Account, accounting
from zicore.readers.alternatives import Alternatives, Reading, attempt
from zicore.readers.edges import assemble
from zicore.readers.files import file_edges, file_table
from zicore.readers.node_table import node_attributes, node_blocks
from zicore.readers.opening import File, Files, contents, opened
from zicore.readers.options import ALL, ReadOptions, check_options
from zicore.readers.pair_table import with_pair_file
from zicore.readers.remarks import Doubt, notes_in
from zicore.readers.text.decoding import is_utf8
from zicore.readers.wording import position_of


class DoubtWarning(UserWarning):
    """The network that was read may be the wrong one. `Network.doubts` holds the same words."""


def read_network(
    file: File | Sequence[File],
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
    two_mode: bool | None = None,
    project: str | int | None = None,
    split: str | None = None,
    count_back: str | int | None = None,
    blank: str | None = None,
    unobserved: bool = True,
    pair_table: File | None = None,
    by: str | int | None = None,
    zone: str | None = None,
) -> Network:
    """Read the network in a file of any supported format.

    Whatever is left at None is guessed. The network's `notes` say what was done, and its `doubts`
    say why it may be the wrong network; `readings` then gives the alternatives. Columns and
    sheets are given by name, or by position from 1.

    Parameters
    ----------
    file : path, bytes or open file, or a list of them
        Several files of one layout are joined, and a table of nodes among them gives attributes.
    directed : bool, optional
        By default the file decides. A list is undirected unless it says otherwise, or its titles
        are such as winner and loser.
    loops : bool, default False
        Keep edges from a node to itself.
    source, target : str or int, optional
        The columns of the two ends. An end may stand in several columns ("To,Cc" or
        "Bird1..Bird9"), or be a name in parts ("Genus+Species"). With `source="rows"`, each row
        is a group of the names in `target`, and with `source="columns"` each column is one. The
        same column for both holds a pair in each cell, such as "ash-elm".
    count : str or int, optional
        The column of counts, several that add up ("2019..2021"), or "rows" to count each row once.
    time : str or int, optional
        The column of times, or "none".
    header : bool, optional
        Whether the first row names the columns.
    layout : {"list", "matrix"}, optional
    sheet : str or int, optional
        A workbook's sheet, an archive's member or one of several matrices; "all" joins them.
    unit : float, optional
        Divide the weights by this, and round.
    where : dict, optional
        For each column, the value or values of the rows to keep.
    mirrored : {"once", "sum"}, optional
        For pairs that an undirected network is given both ways.
    attributes : path, bytes or open file, optional
        A table with a node in each row.
    names : {"id", "label"}, optional
        Which names the nodes, in formats that have both.
    skip : int, optional
        The number of rows above the table.
    comment : str, optional
        What starts a comment line, or "none".
    encoding, separator, decimal, day_first : optional
        How text, numbers and dates are written.
    two_mode : bool, optional
        Whether the sources and the targets, or the rows and the columns, are two kinds of node.
    project : str or int, optional
        The side of a two-mode network to keep, as in `Network.project`.
    split : str, optional
        The mark between the names in a cell, "list" for Python or JSON lists, or "none".
    count_back : str or int, optional
        The column that counts from target to source, where a row holds both ways, or "none".
    blank : str, optional
        What stands for a missing name, such as "NA", or "none".
    unobserved : bool, default True
        Pairs whose count is withheld or NA are unobserved. With False they are zeros.
    pair_table : path, bytes or open file, optional
        A list or a labelled matrix of values for the pairs, as in `Network.with_pair_table`. The
        other columns of a list in which each pair has one row are kept in the same way.
    by : str or int, optional
        Divides the network into `Network.parts`: a column, "file" for each file or sheet, or for
        a log "hour", "day", "week", "month" or "year". A column with such a title wins.
    zone : str, optional
        The time zone, such as "Australia/Sydney", that days and weeks follow.

    Returns
    -------
    Network

    Raises
    ------
    ReadError, LimitError
        With the cause and the remedy.

    Warns
    -----
    DoubtWarning
        Once for each of the network's `doubts`.

    Examples
    --------
    >>> read_network(b"from,to,n\\nash,elm,2\\nelm,oak,5")
    Network('network': 3 nodes, 2 links, 7 edges, undirected)
    >>> read_network(b"plant,bee,fly\\nrose,1,2\\niris,0,4\\nlily,3,0").two_mode
    True
    """
    keywords = dict(locals())
    files, options = _inputs(keywords.pop("file"), keywords)
    network = read_inputs(files, options)
    for doubt in network.doubts:
        warnings.warn(doubt, DoubtWarning, stacklevel=2)
    return network


def readings(file: File | Sequence[File], **options: Any) -> list[Reading]:
    """List up to three ways to read a file, best first.

    The first is what `read_network` gives. Where that refuses the file and an option would mend
    it, these are the readings that such options give.

    Parameters
    ----------
    file : path, bytes or open file, or a list of them
    **options
        Any keywords of `read_network`. They hold for every reading.

    Returns
    -------
    list of Reading
        Each has a `description`, its `network`, and the `options` and `flags` that give it.

    Raises
    ------
    ReadError, LimitError
        If there is no way to read the file.

    Examples
    --------
    >>> papers = b"title,authors\\nOne,Ash; Elm; Oak\\nTwo,Ash; Elm\\nThree,Oak; Yew"
    >>> best, projected, *_ = readings(papers)
    >>> best.two_mode, projected.nodes, projected.options["project"]
    (True, 4, 'author')
    """
    files, chosen = _inputs(file, options)
    alternatives = Alternatives(partial(read_files, files), chosen)
    if not (found := alternatives.best()):
        raise alternatives.first.plain_error()
    return found


def read_blocks(file: File) -> dict[str, str]:
    """Read each node's block from a table of `node,block`, with or without a header.

    Parameters
    ----------
    file : path, bytes or open file

    Returns
    -------
    dict
        The block's label by node, which any function takes as `blocks`.

    Examples
    --------
    >>> read_blocks(b"node,block\\nash,1\\nelm,2")
    {'ash': '1', 'elm': '2'}
    """
    return node_blocks(file_table(contents(file)[0], ReadOptions()))


def read_inputs(files: Files, options: ReadOptions) -> Network:
    """What `read_network` gives for files that are already open, without its warnings."""
    outcome = attempt(partial(read_files, files), options)
    if outcome.network is None:
        raise outcome.plain_error()
    return outcome.network


def read_files(files: Files, options: ReadOptions) -> tuple[Network, Account]:
    check_options(options)
    limits.check_limit(files.size, limits.MAX_BYTES, "bytes")
    network, account = _network(files, options)
    with accounting(account):
        if options.sheet not in (None, "1", ALL) and account.sheet is None and not account.dataset:
            raise ReadError("The file holds only one network, so it has no sheets. Unset sheet.")
        if options.by is not None and network.division is None:
            network = network.divided(options.by.lower())
        if files.attributes is not None:
            network = _with_attributes(network, files.attributes, options.encoding)
        if options.project is not None:
            if not network.two_mode:
                raise ReadError("The network is one-mode, so it has no side to project on.")
            network = network.project(options.project)
        if files.pair_table is not None:
            network = with_pair_file(network, *files.pair_table)
    return network, account


def _inputs(file: File | Sequence[File], keywords: dict[str, Any]) -> tuple[Files, ReadOptions]:
    files, is_text = opened(
        file, keywords.pop("attributes", None), keywords.pop("pair_table", None)
    )
    return files, ReadOptions.of(keywords | ({"encoding": "utf-8"} if is_text else {}))


def _network(files: Files, options: ReadOptions) -> tuple[Network, Account]:
    """The catalogue's reading of a published file, unless the options ask for another one."""
    data = files.members[0][1]
    codes = [] if len(files.members) > 1 else readings_of(data) or _bundled(data)
    period = options.by if str(options.by).lower() in PERIODS else None
    plain = ReadOptions(options.directed, options.loops, sheet=options.sheet, by=period)
    if codes and options == plain:
        return _published(files, codes, options)
    edges = file_edges(
        files.members, replace(options, sheet=None) if options.sheet in codes else options
    )
    if codes:
        edges = edges.with_account(dataset=codes[0]).noted(
            f"This is the published file of {codes[0]}, but with these options it is read like "
            "any other file. Leave them unset to get the catalogue's network."
        )
    with accounting(edges.account):
        return assemble(edges, files.name, options)


def _published(files: Files, codes: Sequence[str], options: ReadOptions) -> tuple[Network, Account]:
    data = files.members[0][1]
    code = codes[position_of(options.sheet or codes[0], codes, "sheet")]
    if len(codes) > 1:
        account = Account(table=file_table(data, options), sheets=tuple(codes), sheet=code)
    else:
        # The general reader supplies the preview, under the names that the options take.
        account = file_edges(files.members, replace(options, sheet=None)).account
    offer = Doubt("sheet", rivals=tuple({"sheet": other} for other in codes if other != code))
    directed, loops = bool(options.directed), options.loops
    network = dataset_network(CATALOGUE[code], data, directed=directed, loops=loops)
    format_ = f"the published file of {code}"
    return network, replace(account, format=format_, remarks=(offer,), dataset=code)


def _bundled(data: bytes) -> list[str]:
    """The bundled two-mode dataset with these bytes. Only the catalogue knows its sides."""
    entries = (entry for entry in CATALOGUE.values() if entry.bundled and entry.sides)
    paths = {entry.code: SAMPLE_FOLDER / f"{entry.code}.csv.gz" for entry in entries}
    return [
        code
        for code, path in paths.items()
        if data.startswith(b"\x1f\x8b") and path.read_bytes() == data
    ]


def _with_attributes(network: Network, data: bytes, encoding: str | None) -> Network:
    # A code page that was set for the network is the best guess for its attributes too.
    options = ReadOptions(encoding=None if is_utf8(data) else encoding)
    try:
        table = file_table(data, options)
        frame, note = node_attributes(table, network)
    except (ReadError, LimitError) as error:
        raise type(error)(f"The table of nodes cannot be used. {error}") from error
    return replace(
        network,
        node_columns=network.node_columns | attribute_columns(frame, list(network.names)),
        notes=(*network.notes, *notes_in(table.remarks), note),
    )
