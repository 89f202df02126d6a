"""The study's blocks, as a file, as JSON and as code."""

from collections.abc import Iterator
from typing import Any

from zicore._types import Progress
from zicore._words import counted
from zicore.analyses.task import Task
from zicore.models.blocks.partition import Blocks
from zicore.output.outline import Outline
from zicore.output.tables import csv_bytes


def run(task: Task) -> Iterator[Blocks]:
    assert task.blocks is not None
    yield task.blocks


def code(task: Task, result: Blocks) -> list[str]:
    return ["print(blocks.to_pandas())"]


def data(result: Blocks) -> dict[str, Any]:
    data = {"method": result.method, "blocks": result.count, "modularity": result.modularity}
    return data | {"membership": dict(result)}


def file(result: Blocks, name: str, progress: Progress) -> bytes:
    return csv_bytes(result.to_pandas())


def present(result: Blocks, out: Outline) -> None:
    out.notes(f"{counted(result.count, 'block')}, with modularity {result.modularity:.4f}.")
