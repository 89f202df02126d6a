"""The choices that make a study, as plain values. Nothing here reads a network."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from os import PathLike
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
import pandas as pd

from zicore._checks import positive, whole_number
from zicore.datasets.catalogue import dataset_code
from zicore.errors import ZicoreError
from zicore.models.blocks.partition import Blocks
from zicore.network import Network, as_name
from zicore.readers import Files, ReadOptions
from zicore.readers.opening import contents, opened

Window: TypeAlias = tuple[float | str | None, float | str | None]
"""Each bound is a number, a time as text, or None for an open end."""

READING = tuple(option.name for option in fields(ReadOptions))


class File(NamedTuple):
    """A user's file, under its name without any folder. A saved study may hold no `data` of it."""

    name: str
    data: bytes

    @classmethod
    def of(cls, file: Any) -> File:
        if isinstance(file, File):
            return file
        data, name, _ = contents(file)
        return cls(name, data)

    def __repr__(self) -> str:
        return f"File({self.name!r})"


@dataclass(frozen=True)
class Settings:
    """With neither a dataset nor files, the source is a network that was made in Python."""

    dataset: str | None = None
    files: tuple[File, ...] = ()
    reading: ReadOptions = field(default_factory=ReadOptions)
    attributes: File | None = None
    pair_table: File | None = None
    window: Window | None = None
    blocks: str | File | Mapping[str, Any] | tuple[Any, ...] = "leiden"
    resolution: float = 1.0
    seed: int = 0
    covariates: tuple[str, ...] = ()
    exposure: str | None = None
    saved: tuple[str, Settings] | None = None
    """The name and the settings of the saved study that these come from."""
    cut: tuple[Window | None, str | None] = (None, None)
    """The window and the projection of a study that was saved without the rest of its data."""

    @classmethod
    def of(cls, source: Any) -> Settings:
        """For a dataset's code, or for whatever `read_network` takes."""
        if isinstance(source, str) and (code := dataset_code(source)):
            return cls(code)
        files, is_text = opened(source, None, None)
        reading = ReadOptions(encoding="utf-8" if is_text else None)
        return cls(files=tuple(File(*member) for member in files.members), reading=reading)

    def changed(self, **keywords: Any) -> Settings:
        """With these keywords of `Study` in place of its own."""
        if unknown := keywords.keys() - {*READING, *_CONVERTERS}:
            raise TypeError(
                f"A study has no setting {min(unknown)!r}. It takes the options of read_network, "
                f"and {', '.join(_CONVERTERS)}. A model belongs to an analysis, such as fit."
            )
        options = {name: keywords.pop(name) for name in READING if name in keywords}
        converted = {name: _CONVERTERS[name](value) for name, value in keywords.items()}
        return replace(self, reading=ReadOptions.of(self.reading.given() | options), **converted)

    def keywords(self) -> dict[str, Any]:
        """The keywords of `Study` that are not at their defaults."""
        own = {name: getattr(self, name) for name in _CONVERTERS}
        return self.reading.given() | {
            name: value for name, value in own.items() if value != getattr(Settings, name)
        }

    def inputs(self) -> Files:
        """The files as the readers take them. The table of pairs is joined in a later step."""
        return Files(self.files, self.attributes and self.attributes.data)

    @property
    def has_originals(self) -> bool:
        """False for a study that was saved without them."""
        whole = self.dataset is not None or self.cut == Settings.cut
        return whole and all(file.data for file in self.own_files)

    @property
    def own_files(self) -> list[File]:
        given = (*self.files, self.attributes, self.pair_table, self.blocks)
        return [file for file in given if isinstance(file, File)]


class Subject(Protocol):
    """What the words, the tasks and the reports need of a `Study`."""

    settings: Settings
    whole: Network
    network: Network

    @property
    def blocks(self) -> Blocks: ...

    def code(self) -> str: ...


def _file(file: Any) -> File | None:
    return None if file is None else File.of(file)


def _window(window: Any) -> Window | None:
    if window is None:
        return None
    bounds = list(window) if isinstance(window, Iterable) and not isinstance(window, str) else []
    if len(bounds) != 2:
        raise ZicoreError(f"The window is {window!r}. Give two times, as (start, end).")
    start, end = map(_bound, bounds)
    return None if start == -math.inf else start, None if end == math.inf else end


def _bound(time: Any) -> float | str | None:
    if isinstance(time, Real) and not isinstance(time, np.timedelta64):
        return float(time)
    return None if time is None else str(time).strip()


def _blocks(blocks: Any) -> Any:
    if isinstance(blocks, str | File | Blocks):
        return blocks
    if isinstance(blocks, PathLike | bytes) or hasattr(blocks, "read"):
        return File.of(blocks)
    if isinstance(blocks, Mapping | pd.Series):
        return {as_name(node): label for node, label in blocks.items()}
    if isinstance(blocks, Iterable):
        return tuple(blocks)
    raise ZicoreError(
        f"Cannot use {blocks!r} for the blocks. Give 'leiden', 'likelihood', an attribute's name, "
        "a file, or a block for each node."
    )


def _covariates(given: Any) -> tuple[Any, ...]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return tuple(given)
    return () if given is None else (given,)


_CONVERTERS: dict[str, Any] = {
    "attributes": _file,
    "pair_table": _file,
    "window": _window,
    "blocks": _blocks,
    "resolution": lambda value: positive(value, "resolution", 1),
    "seed": lambda seed: whole_number(seed, "seed"),
    "covariates": _covariates,
    "exposure": lambda name: None if isinstance(name, str) and not name else name,
}
