"""From a command's flags to a network, its blocks, and the workers to use."""

import multiprocessing
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path

from zicore._workers import cores
from zicore.blocks.choice import attribute_choices, choose_blocks
from zicore.blocks.partition import Blocks
from zicore.cli.terminal import progress_bar, say
from zicore.datasets import CATALOGUE, fetch, load_dataset
from zicore.errors import ZicoreError
from zicore.exports.recipe import Recipe
from zicore.network import Network
from zicore.network.conversions import as_seconds
from zicore.readers import Files, ReadOptions, read_blocks
from zicore.readers.findings import Findings
from zicore.readers.opening import contents, opened
from zicore.readers.pair_table import with_pair_file
from zicore.readers.reading import read_files


def dataset_code(source: str) -> str | None:
    """The catalogue's code if `source` is one, or None if it is a file."""
    if Path(source).is_file():
        return None
    code = next((code for code in CATALOGUE if code.lower() == source.lower()), None)
    if code is None and not Path(source).exists():
        raise ZicoreError(
            f"There is no file or dataset {source!r}. Give a path, or one of "
            f"{', '.join(CATALOGUE)}."
        )
    return code


def read_options(flags: Namespace) -> ReadOptions:
    given = {option.name: getattr(flags, option.name) for option in fields(ReadOptions)}
    where: dict[str, tuple[str, ...]] = {}
    for column, values in given["where"] or ():
        where[column] = where.get(column, ()) + values
    return replace(ReadOptions(**given), where=tuple(where.items()))


def given_files(flags: Namespace) -> Files:
    return opened([flags.file, *flags.more_files], flags.attributes, flags.pair_table)[0]


def say_doubts(doubts: Sequence[str]) -> None:
    for doubt in doubts:
        print(f"DOUBT: {doubt}", file=sys.stderr)


def open_source(flags: Namespace) -> tuple[Network, Recipe]:
    options, code = read_options(flags), dataset_code(flags.file)
    if code is None:
        with progress_bar("Reading"):
            network = read_files(given_files(flags), Findings(options))
    elif (
        flags.attributes
        or flags.more_files
        or replace(options, project=None) != ReadOptions(flags.directed, flags.loops)
    ):
        raise ZicoreError(
            f"{code} is a dataset, and the flags for reading apply to files. Drop them."
        )
    else:
        if flags.download:
            download([code])
        network = load_dataset(code, directed=bool(flags.directed), loops=flags.loops)
        network = network if options.project is None else network.project(options.project)
        if flags.pair_table:
            data, name, _ = contents(flags.pair_table)
            network = with_pair_file(network, name, data)

    published = network.name if network.name in CATALOGUE and code is None else code
    recipe = Recipe(None if code else flags.file, published, options, flags.attributes)
    recipe = replace(recipe, pair_table_file=flags.pair_table)
    if flags.more_files:
        recipe = replace(recipe, file=network.name, files=(flags.file, *flags.more_files))
    if flags.window:
        recipe = replace(recipe, window=(_time(flags.window[0]), _time(flags.window[1])))
        network = network.between(*recipe.window or ())
    say_doubts(network.doubts)
    say(["`zicore inspect` lists the other readings of this file."] if network.doubts else [])
    say(network.notes)
    return network, replace(recipe, resolution=flags.resolution, seed=flags.seed)


def open_blocks(flags: Namespace, network: Network, recipe: Recipe) -> tuple[Blocks, Recipe]:
    named = flags.blocks in (
        "leiden",
        "likelihood",
        *network.node_columns,
        *attribute_choices(network),
    )
    from_file = not named and (Path(flags.blocks).exists() or "." in flags.blocks)
    with progress_bar("Finding blocks") as progress:
        choice = read_blocks(flags.blocks) if from_file else flags.blocks
        blocks = choose_blocks(
            network, choice, resolution=flags.resolution, seed=flags.seed, progress=progress
        )
    return blocks, replace(
        recipe, blocks=flags.blocks, blocks_file=flags.blocks if from_file else None
    )


def download(codes: list[str]) -> None:
    for code in codes:
        with progress_bar(f"Downloading {code}") as progress:
            notes = fetch(code, progress)
        say(notes)


@contextmanager
def workers(flags: Namespace, processes: bool = False) -> Iterator[Executor | None]:
    """The Dask cluster if one is named. Refits hold the GIL, so they ask for `processes`."""
    if flags.scheduler:
        with _dask(flags.scheduler) as executor:
            yield executor
    elif processes and cores() > 1:
        with ProcessPoolExecutor(cores(), multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        yield None


@contextmanager
def _dask(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise ZicoreError(
            '--scheduler needs Dask. In the checkout, run pip install ".[dask]".'
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise ZicoreError(
            f"No Dask scheduler answers at {address}. Start `dask scheduler`, and give its address."
        ) from None
    with client:
        if not client.nthreads():
            say([f"The cluster has no worker yet. Start one with `dask worker {address}`."])
        yield client.get_executor(pure=False)


def _time(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return as_seconds(text)
