"""Which steps a change of settings needs. Whatever it does not touch is taken over."""

from dataclasses import replace
from typing import Any

from zicore._files import is_file
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import SEARCHES, attribute_choices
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
    before, whole, network, blocks = known
    stale = _shape(settings) != _shape(before) and not _is_held(settings, before, whole)
    if whole is None or stale or steps.source_of(settings) != steps.source_of(before):
        if not settings.dataset and (
            not settings.files or (before.saved and not before.has_originals)
        ):
            raise ZicoreError(_NO_ORIGINALS)
        settings = replace(settings, cut=Settings.cut)
        whole, network = run(steps.whole_network, *steps.source_of(settings)), None
        if settings.pair_table and not settings.pair_table.data:
            raise ZicoreError(_NO_ORIGINALS)
    assert whole is not None
    if network is None or _shape(settings) != _shape(before):
        network, blocks = _shaped(whole, settings, run), None
    if may_open and _names_a_file(settings.blocks, network):
        settings = replace(settings, blocks=File.of(settings.blocks))
    if blocks is None or search_of(settings) != search_of(before):
        if settings.blocks == "likelihood":
            check_nodes(network)
        # A search is put off until its blocks are asked for.
        given = settings.blocks not in SEARCHES
        blocks = run(steps.blocks_of, network.untimed, *search_of(settings)) if given else None
    if settings.covariates or settings.exposure is not None:
        run(steps.check_design, network.untimed, settings.covariates, settings.exposure)
    return Known(settings, whole, network, blocks)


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


def _shaped(whole: Network, settings: Settings, run: Run) -> Network:
    shape = _shape(settings)
    if all(choice is None for choice in shape):
        return whole
    network: Network = run(steps.shaped, whole, *shape)
    if settings.reading.by and settings.reading.project and network.division is None:
        raise ZicoreError(
            f"A projection cannot be divided by {settings.reading.by!r}: some nodes of the other "
            "side occur in several parts, and join pairs across them. Drop the parts or the "
            "projection."
        )
    return network


def search_of(settings: Settings) -> tuple[Any, ...]:
    """The arguments of `steps.blocks_of` after the network, as far as they matter."""
    resolution = settings.resolution if settings.blocks == "leiden" else 1.0
    return settings.blocks, resolution, settings.seed


def _names_a_file(blocks: object, network: Network) -> bool:
    named = (*SEARCHES, *network.node_columns, *attribute_choices(network))
    return isinstance(blocks, str) and blocks not in named and ("." in blocks or is_file(blocks))
