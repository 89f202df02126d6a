"""One run of an analysis: what it is given, and what it gives back."""

from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from importlib import import_module
from typing import Any, NamedTuple

from zicore._types import Progress, no_progress
from zicore.models.blocks.partition import Blocks
from zicore.network import Network
from zicore.output.outline import Outline
from zicore.output.text import as_notebook, as_text


class Task(NamedTuple):
    """A study's network and choices, with the options of one analysis."""

    network: Network
    blocks: Blocks | None
    """None where the analysis needs none."""
    covariates: tuple[str, ...]
    exposure: str | None
    seed: int
    options: Namespace
    progress: Progress = no_progress
    executor: Executor | None = None
    processes: Executor | None = None
    """In place of `executor`, for many refits, which hold the GIL."""

    def arguments(self) -> dict[str, Any]:
        """The keywords that most functions of the engine take alike."""
        given = {"covariates": self.covariates, "exposure": self.exposure, "seed": self.seed}
        blocks = {} if self.blocks is None else {"blocks": self.blocks}
        return given | blocks | {"progress": self.progress}

    def call(self, function: str, *given: Any, **keywords: Any) -> str:
        """The code of such a call. Values go in through `repr`, so that none can become code."""
        keywords |= {"covariates": [*self.covariates] or None, "exposure": self.exposure}
        parts = ["net", *(repr(value) for value in given if value is not None)]
        parts += [] if self.blocks is None else ["blocks=blocks"]
        parts += [f"{name}={value!r}" for name, value in keywords.items() if value is not None]
        return f"zicore.{function}({', '.join(parts)}, seed={self.seed})"


def answers(package: str, task: Task, progress: Progress = no_progress) -> Iterator[Any]:
    """The one kind of job: ever fuller results of the analysis in `package`."""
    yield from import_module(f"{package}.answer").run(task._replace(progress=progress))


class Result:
    """A result that prints as its package presents it, in a terminal and in a notebook."""

    def __repr__(self) -> str:
        return as_text(self._outline().parts)

    def _repr_html_(self) -> str:
        return as_notebook(self._outline().parts)

    def _outline(self) -> Outline:
        package = type(self).__module__.rpartition(".")[0]
        return Outline.of(import_module(f"{package}.answer").present, self)
