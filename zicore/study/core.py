"""One frozen value that holds all that decides the numbers."""

from __future__ import annotations

import warnings
from copy import copy
from dataclasses import FrozenInstanceError, replace
from os import PathLike
from pathlib import Path
from typing import Any

from zicore._files import check_output, expanded, is_file, write_whole
from zicore._html import as_html
from zicore._types import Progress, no_progress
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import SEARCHES, attribute_choices
from zicore.models.blocks.partition import Blocks
from zicore.models.blocks.search.infer import check_nodes
from zicore.network import Network, require_network
from zicore.network.core import converter_for
from zicore.readers import DoubtWarning
from zicore.study import saving, steps, words
from zicore.study.code import code
from zicore.study.settings import File, Settings
from zicore.study.steps import Known, Run, run_here


class Study:
    """A network, and every choice that decides the numbers about it.

    A study checks itself when it is made, and never changes. A choice that cannot be met is an
    error that names it.

    Parameters
    ----------
    file : path, bytes, open file or a list of them; a dataset's code; or a Network
    **settings
        Any options of `read_network`, and:

        window : (start, end)
            The times to keep, as in `Network.between`. It applies before a projection.
        blocks, covariates, exposure, seed
            As in `fit`. The blocks may also be the path of a node,block table.
        resolution : float, default 1.0
            Leiden's.

    Examples
    --------
    >>> study = Study("HO", blocks="role", window=("2010-12-07", "2010-12-07"))
    >>> study.network.nodes, study.blocks.count
    (53, 4)
    >>> study.replace(window=None).network.nodes
    75
    """

    settings: Settings
    """Internal: the choices."""
    whole: Network
    """Internal: the network as it was read, before any window or projection."""
    network: Network
    """The network that is analysed."""
    saved: tuple[str, Settings] | None
    """Internal: the name and the settings of the saved study that this one comes from."""
    paths: tuple[Path, ...]
    """Internal: the files that it was read from, which it must never overwrite."""
    _blocks: Blocks | None

    def __init__(self, file: Any, /, **settings: Any) -> None:
        if isinstance(file, Network) or converter_for(file):
            known = Known(Settings(), require_network(file))
        else:
            known = Known(Settings.of(file))
        saved, files = None, known.settings.files
        if len(files) == 1 and saving.is_saved(*files[0]):
            known = saving.unpacked(files[0].data)
            saved = files[0].name, known.settings
        vars(self).update(saved=saved, paths=_paths(file, *settings.values()))
        self._make(known.settings.changed(**settings), known, run_here, "blocks" in settings)
        for doubt in self.network.doubts:
            warnings.warn(doubt, DoubtWarning, stacklevel=2)

    @classmethod
    def made(cls, settings: Settings, known: Known, run: Run, saved: str | None = None) -> Study:
        """Internal: a study whose steps `run` runs. It opens no path, whatever its settings."""
        study = cls.__new__(cls)
        vars(study).update(saved=saved and (saved, known.settings), paths=())
        study._make(settings, known, run)
        return study

    def revised(self, settings: Settings, run: Run, whole: Network | None = None) -> Study:
        """Internal: as `made`, after this study. `whole` is the new network, if it is read."""
        study = copy(self)
        study._make(settings, self._known() if whole is None else Known(settings, whole), run)
        return study

    def replace(self, **settings: Any) -> Study:
        """The same study with other settings. Whatever they do not touch is kept as it is."""
        study, wanted = copy(self), self.settings.changed(**settings)
        vars(study)["paths"] += _paths(*settings.values())
        study._make(wanted, self._known(), run_here, "blocks" in settings)
        return study

    @property
    def blocks(self) -> Blocks:
        """The blocks. A search for them runs when they are first asked for."""
        return self.find_blocks(run_here)

    def find_blocks(self, run: Run) -> Blocks:
        """Internal: `blocks`, with any search run by `run`."""
        if self._blocks is None:
            search = _search(self.settings)
            vars(self)["_blocks"] = run(steps.blocks_of, self.network.untimed, *search)
        assert self._blocks is not None
        return self._blocks

    def blocks_with(self, progress: Progress) -> Blocks:
        """Internal: `blocks`, with the progress of any search."""
        return self.find_blocks(lambda step, *arguments: step(*arguments, progress=progress))

    @property
    def title(self) -> str:
        """Internal: the name of the file or the dataset."""
        return words.title(self)

    @property
    def shared(self) -> dict[str, Any]:
        """Internal: the arguments besides the blocks that every analysis takes alike."""
        own = self.settings
        return {"covariates": own.covariates, "exposure": own.exposure, "seed": own.seed}

    def code(self) -> str:
        """Python that makes this study again, as `study`, with its `net` and its `blocks`."""
        return code(self.settings, self.saved)

    def methods(self) -> str:
        """A paragraph for a paper: the data, the settings, the seed and the versions."""
        return words.methods(self)

    def save(self, path: str | PathLike[str], with_files: bool = False) -> None:
        """Write one `.zicore` file, which `open_study` opens anywhere with the same numbers.

        Parameters
        ----------
        path : path
        with_files : bool, default False
            By default the file holds the network as it is analysed, and nothing that a filter or
            the window left out. True adds the original files, so that any setting can be changed.
        """
        check_output(path, [one for one in self.paths if one.suffix != saving.SUFFIX])
        if not with_files and is_file(path) and saving.holds_originals(expanded(path)):
            raise ZicoreError(
                f"{path} holds original files, which this would drop. Save under another name, or "
                "keep them with --with-files (with_files=True)."
            )
        write_whole(path, self.to_bytes(with_files))

    def to_bytes(self, with_files: bool = False) -> bytes:
        """Internal: the contents of the file that `save` writes."""
        return saving.packed(self, with_files)

    def report(
        self, path: str | PathLike[str], full: bool = False, *, progress: Progress = no_progress
    ) -> None:
        """Write one HTML file that opens offline: the comparison or, if `full`, every analysis."""
        from zicore.study.report import make_report  # which loads Plotly

        check_output(path, self.paths, (".html", ".htm"))
        write_whole(path, make_report(self, full, progress=progress).encode())

    def _known(self) -> Known:
        return Known(self.settings, self.whole, self.network, self._blocks, checked=True)

    def _make(self, settings: Settings, known: Known, run: Run, may_open: bool = False) -> None:
        """Run the steps whose settings have changed. With `may_open`, blocks may name a path."""
        steps.check_source(settings)
        before, whole, network, blocks, checked = known
        stale = _shape(settings) != _shape(before) and not _is_held(settings, whole)
        if whole is None or stale or steps.source_of(settings) != steps.source_of(before):
            if not (settings.dataset or any(file.data for file in settings.files)):
                raise ZicoreError(
                    "This change needs the original files, and the study was saved without them. "
                    "Open those files, or a study that was saved with them."
                )
            settings = replace(settings, cut=Settings.cut)
            whole, network = run(steps.whole_network, *steps.source_of(settings)), None
        assert whole is not None
        if network is None or _shape(settings) != _shape(before):
            side = _side(whole, settings, run, network, before)
            network, blocks, checked = _shaped(whole, settings, side, run), None, False
        if may_open and _names_a_file(settings.blocks, network):
            settings = replace(settings, blocks=File.of(settings.blocks))
        if blocks is None or _search(settings) != _search(before):
            blocks = _given_blocks(network, settings, run)
        covariates, exposure = settings.covariates, settings.exposure
        untouched = checked and covariates is before.covariates and exposure is before.exposure
        if (covariates or exposure is not None) and not untouched:
            run(steps.check_design, network.untimed, covariates, exposure)
        vars(self).update(settings=settings, whole=whole, network=network, _blocks=blocks)

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"A study never changes. Use study.replace({name}=…).")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError("A study never changes.")

    def __repr__(self) -> str:
        return f"Study({words.line(self)})"

    def _repr_html_(self) -> str:
        return as_html(words.line(self), *self.network.doubts)


def open_study(path: Any) -> Study:
    """Open a study that `Study.save`, `zicore save` or the dashboard wrote.

    The network and the blocks come from the saved tables, so the original files may be gone.

    Parameters
    ----------
    path : path, bytes or open file

    Returns
    -------
    Study

    Raises
    ------
    ReadError, LimitError
        For a file that is cut short, of another kind, too large, or from a newer zicore.

    Examples
    --------
    >>> open_study(Study("karate", blocks="club").to_bytes()).blocks.count
    2
    """
    file = File.of(path)
    known = saving.unpacked(file.data)
    study = Study.made(known.settings, known, run_here, file.name)
    vars(study)["paths"] = _paths(path)
    return study


def _shape(settings: Settings) -> tuple[Any, ...]:
    """All that `steps.shaped` depends on. The readers divide a file into parts themselves."""
    period = None if settings.files else settings.reading.by
    return settings.window, period, settings.reading.project, settings.pair_table


def _is_held(settings: Settings, whole: Network | None) -> bool:
    """Whether `whole` has all that these settings need, though it may have been saved in part."""
    window, project = settings.cut
    if whole is None or project is not None:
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
    if settings.files and pair_table is None and whole.pair_titles:
        whole = replace(whole, pair_columns={})  # those of a saved table, which is now dropped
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


def _search(settings: Settings) -> tuple[Any, ...]:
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


def _paths(*given: Any) -> tuple[Path, ...]:
    """The existing files among a study's arguments."""
    flat = (one for item in given for one in (item if isinstance(item, list) else [item]))
    named = (one if isinstance(one, str | PathLike) else getattr(one, "name", "") for one in flat)
    return tuple(expanded(one).resolve() for one in named if is_file(one))
