"""The steps from a study's settings to its network and blocks.

Each is a plain function of plain values, so that the dashboard can run it in a worker.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

from zicore._types import Progress, no_progress
from zicore.datasets.loading import load_dataset
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import choose_blocks
from zicore.models.blocks.partition import Blocks
from zicore.models.covariates.design import design_of
from zicore.network import Network, in_zone
from zicore.readers import Files, ReadOptions, read_blocks, read_inputs
from zicore.readers.pair_table import with_pair_file
from zicore.study.settings import File, Settings, Window

Run: TypeAlias = Callable[..., Any]
"""Calls a step with its arguments, here or elsewhere, and returns its result."""


class Known(NamedTuple):
    """What some settings came to. A study takes over each part whose settings it shares."""

    settings: Settings
    whole: Network | None = None
    network: Network | None = None
    blocks: Blocks | None = None


def run_here(step: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    return step(*arguments, **named)


def source_of(settings: Settings) -> tuple[Any, ...]:
    """All that `whole_network` depends on."""
    options = settings.reading
    if options.project is not None:
        options = replace(options, project=None, two_mode=True if settings.files else None)
    if not settings.files:
        options = replace(options, by=None)
    return settings.dataset, settings.inputs(), options


def check_source(settings: Settings) -> None:
    """A dataset or a network is not read, so no option for reading can apply to it."""
    if settings.files:
        return
    allowed = {"project", "by", "zone"} | ({"directed", "loops"} if settings.dataset else set())
    given = settings.reading.given().keys() | ({"attributes"} if settings.attributes else set())
    what = f"{settings.dataset} is a dataset" if settings.dataset else "This is a Network"
    if wrong := sorted(given - allowed):
        raise ZicoreError(
            f"{what}, and the options for reading apply to files. Drop {', '.join(wrong)}."
        )


def whole_network(dataset: str | None, files: Files, options: ReadOptions) -> Network:
    """The network before any window or projection."""
    if dataset is None:
        return read_inputs(files, options)
    network = load_dataset(dataset, directed=bool(options.directed), loops=options.loops)
    return in_zone(network, options.zone)


def shaped(
    whole: Network,
    window: Window | None,
    period: str | None,
    side: str | None,
    pair_table: File | None,
) -> Network:
    """The window applies before the projection, which keeps no times."""
    network = whole
    if pair_table is not None and not pair_table.data:  # a saved network holds its values
        pair_table = None
    if pair_table is not None and side is None:
        network = with_pair_file(network, *pair_table)
    if window is not None:
        network = network.between(*window)
    if period is not None:
        network = network.divided(period)
    if side is not None:
        network = network.project(side)
        if pair_table is not None:
            network = with_pair_file(network, *pair_table)
    return network


def blocks_of(
    network: Network,
    choice: Any,
    resolution: float,
    seed: int,
    progress: Progress = no_progress,
) -> Blocks:
    if isinstance(choice, File):
        try:
            return choose_blocks(network, read_blocks(choice.data))
        except ZicoreError as error:
            raise type(error)(f"{choice.name} cannot give the blocks. {error}") from error
    return choose_blocks(network, choice, resolution=resolution, seed=seed, progress=progress)


def check_design(network: Network, covariates: tuple[str, ...], exposure: str | None) -> None:
    design_of(network, covariates, exposure)
