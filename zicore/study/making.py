"""Which steps a change of settings needs. Whatever it does not touch is taken over."""

from dataclasses import replace
from typing import Any

from zicore._files import is_file
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import SEARCHES, attribute_choices
from zicore.models.blocks.partition import Blocks
from zicore.models.blocks.search.infer import check_nodes
from zicore.network import Network
from zicore.study import steps, words
from zicore.study.settings import File, Settings
from zicore.study.steps import Known, Run

_NO_ORIGINALS = (
    "This change needs the original files, and the study does not hold them. Make it anew from "
    "those files or that network, or open a study that was saved with them."
)


def worked_out(settings: Settings, known: Known, run: Run, may_open: bool = False) -> Known:
    """Run the steps whose settings have changed. With `may_open`, blocks may name a path."""
    steps.check_source(settings)
    before, whole, network, blocks, checked = known
    stale = _shape(settings) != _shape(before) and not _is_held(settings, before, whole)
    if whole is None or stale or steps.source_of(settings) != steps.source_of(before):
        if not (settings.dataset or any(file.data for file in settings.files)):
            raise ZicoreError(_NO_ORIGINALS)
        settings = replace(settings, cut=Settings.cut)
        whole, network = run(steps.whole_network, *steps.source_of(settings)), None
        if settings.pair_table and not settings.pair_table.data:
            raise ZicoreError(_NO_ORIGINALS)
    assert whole is not None
    if network is None or _shape(settings) != _shape(before):
        side = _side(whole, settings, run, network, before)
        network, blocks, checked = _shaped(whole, settings, side, run), None, False
    if may_open and _names_a_file(settings.blocks, network):
        settings = replace(settings, blocks=File.of(settings.blocks))
    if blocks is None or search_of(settings) != search_of(before):
        blocks = _given_blocks(network, settings, run)
    covariates, exposure = settings.covariates, settings.exposure
    untouched = checked and covariates is before.covariates and exposure is before.exposure
    if (covariates or exposure is not None) and not untouched:
        run(steps.check_design, network.untimed, covariates, exposure)
    return Known(settings, whole, network, blocks, checked=True)


def _shape(settings: Settings) -> tuple[Any, ...]:
    """All that `steps.shaped` depends on. The readers divide a file into parts themselves."""
    period = None if settings.files else settings.reading.by
    return settings.window, period, settings.reading.project, settings.pair_table


def _is_held(settings: Settings, before: Settings, whole: Network | None) -> bool:
    """Whether `whole` has all that these settings need, though it may have been saved in part."""
    window, project = settings.cut
    table = before.pair_table
    if (
        whole is None
        or project is not None
        or (table and not table.data and table != settings.pair_table)
    ):
        return False
    if window is None:
        return True
    (start, end), (first, last) = (words.bounds(whole, one) for one in (settings.window, window))
    return first <= start and end <= last


def _side(
    whole: Network, settings: Settings, run: Run, known: Network | None, before: Settings
) -> str | int | None:
    """The side to project on. `known` is what the settings `before` made of `whole`, if any."""
    if (side := settings.reading.project) is None or not settings.files:
        return side
    if known is not None and side == before.reading.project:
        return steps.side_of(whole, known)
    if side.casefold() in (*map(str.casefold, whole.side_titles), "first", "second", "0", "1"):
        return side
    return int(run(steps.side_of_column, whole, settings.inputs(), settings.reading))


def _shaped(whole: Network, settings: Settings, side: str | int | None, run: Run) -> Network:
    window, period, _, pair_table = shape = _shape(settings)
    if all(choice is None for choice in shape):
        return whole
    network: Network = run(steps.shaped, whole, window, period, side, pair_table)
    if settings.reading.by is not None and side is not None and network.division is None:
        raise ZicoreError(
            f"A projection cannot be divided by {settings.reading.by!r}: some nodes of the other "
            "side occur in several parts, and join pairs across them. Drop the parts or the "
            "projection."
        )
    return network


def search_of(settings: Settings) -> tuple[Any, ...]:
    """The arguments of `steps.blocks_of` after the network, as far as they matter."""
    if settings.blocks == "leiden":
        return "leiden", settings.resolution, settings.seed
    return ("likelihood", 1.0, settings.seed) if settings.blocks in SEARCHES else (settings.blocks,)


def _given_blocks(network: Network, settings: Settings, run: Run) -> Blocks | None:
    """Blocks that need no search, which is put off; None where there is one, if it can be run."""
    if settings.blocks == "likelihood":
        check_nodes(network)
    if settings.blocks in SEARCHES:
        return None
    blocks: Blocks = run(steps.blocks_of, network.untimed, settings.blocks)
    return blocks


def _names_a_file(blocks: object, network: Network) -> bool:
    named = (*SEARCHES, *network.node_columns, *attribute_choices(network))
    return isinstance(blocks, str) and blocks not in named and ("." in blocks or is_file(blocks))
