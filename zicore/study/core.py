"""One frozen value that holds all that decides the numbers."""

from __future__ import annotations

import warnings
from dataclasses import FrozenInstanceError
from os import PathLike
from pathlib import Path
from typing import Any

from zicore._files import check_output, expanded, is_file, write_whole
from zicore._html import as_html
from zicore._types import Progress, no_progress
from zicore.errors import ZicoreError
from zicore.models.blocks.partition import Blocks
from zicore.network import Network, in_zone, require_network
from zicore.network.core import converter_for
from zicore.readers import DoubtWarning
from zicore.study import saving, steps, words
from zicore.study.code import code
from zicore.study.making import search_of, worked_out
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
    """The choices, each under the name of its keyword. Those for reading are in its `reading`."""
    whole: Network
    """The network as it was read or saved, before any later window or projection."""
    network: Network
    """The network that is analysed."""
    _paths: tuple[Path, ...] = ()  # the files that it was read from, which it must never overwrite

    def __init__(self, file: Any, /, **settings: Any) -> None:
        if isinstance(file, Network) or converter_for(file):
            zoned = Settings().changed(zone=settings.get("zone"))
            known = Known(zoned, in_zone(require_network(file), zoned.reading.zone))
        else:
            known = Known(Settings.of(file))
        files = known.settings.files
        if len(files) == 1 and saving.is_saved(*files[0]):
            known = saving.unpacked(files[0])
        wanted = known.settings.changed(**settings)
        vars(self).update(vars(made(wanted, known, run_here, "blocks" in settings)))
        vars(self)["_paths"] = _paths(file, *settings.values())
        for doubt in self.network.doubts:
            warnings.warn(doubt, DoubtWarning, stacklevel=2)

    def replace(self, **settings: Any) -> Study:
        """The same study with other settings. Whatever they do not touch is kept as it is."""
        wanted = self.settings.changed(**settings)
        study = made(wanted, known_of(self), run_here, "blocks" in settings)
        vars(study)["_paths"] = self._paths + _paths(*settings.values())
        return study

    @property
    def blocks(self) -> Blocks:
        """The blocks. A search for them runs when they are first asked for."""
        return find_blocks(self, run_here)

    def code(self) -> str:
        """Python that makes this study again, as `study`, with its `net` and its `blocks`."""
        return code(self.settings)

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
        check_output(path, [one for one in self._paths if one.suffix != saving.SUFFIX])
        if not with_files and is_file(path) and saving.holds_originals(expanded(path)):
            raise ZicoreError(
                f"{path} holds original files, which this would drop. Save under another name, or "
                "keep them with --with-files (with_files=True)."
            )
        write_whole(path, self.to_bytes(with_files))

    def to_bytes(self, with_files: bool = False) -> bytes:
        """The contents of the file that `save` writes."""
        return saving.packed(self, with_files)

    def report(
        self, path: str | PathLike[str], full: bool = False, *, progress: Progress = no_progress
    ) -> None:
        """Write one HTML file that opens offline: the comparison or, if `full`, every analysis."""
        from zicore.study.report import make_report  # which loads Plotly

        check_output(path, self._paths, (".html", ".htm"))
        write_whole(path, make_report(self, full, progress=progress).encode())

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"A study never changes. Use study.replace({name}=…).")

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
    known = saving.unpacked(File.of(path))
    study = made(known.settings, known, run_here)
    vars(study)["_paths"] = _paths(path)
    return study


def made(settings: Settings, known: Known, run: Run, may_open: bool = False) -> Study:
    """A study whose steps `run` runs. Unless it `may_open` one, it takes no setting for a path."""
    study = Study.__new__(Study)
    settings, whole, network, blocks = worked_out(settings, known, run, may_open)
    vars(study).update(settings=settings, whole=whole, network=network, _blocks=blocks)
    return study


def known_of(study: Study) -> Known:
    """What a study with other settings can take over."""
    return Known(study.settings, study.whole, study.network, vars(study)["_blocks"])


def find_blocks(study: Study, run: Run) -> Blocks:
    """`Study.blocks`, with any search run by `run`."""
    own = vars(study)
    if own["_blocks"] is None:
        own["_blocks"] = run(steps.blocks_of, study.network.untimed, *search_of(study.settings))
    blocks: Blocks = own["_blocks"]
    return blocks


def _paths(*given: Any) -> tuple[Path, ...]:
    """The existing files among a study's arguments."""
    flat = (one for item in given for one in (item if isinstance(item, list) else [item]))
    named = (one if isinstance(one, str | PathLike) else getattr(one, "name", "") for one in flat)
    return tuple(expanded(one).resolve() for one in named if is_file(one))
