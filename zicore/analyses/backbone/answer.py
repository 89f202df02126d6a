"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from zicore._types import Progress
from zicore._words import records
from zicore.analyses.fit.answer import fit_of
from zicore.analyses.fit.answer import needs_blocks as needs_blocks
from zicore.analyses.task import Task
from zicore.output.outline import Outline
from zicore.output.tables import csv_bytes


def run(task: Task) -> Iterator[pd.DataFrame]:
    fit, level = fit_of(task), task.options.level
    pairs = fit.significant_pairs(level, progress=task.progress)
    pairs.attrs = {
        "model": fit.model,
        "level": level,
        "notes": [*fit.notes, pairs.attrs["note"]],
    }
    yield pairs


def code(task: Task, result: pd.DataFrame) -> list[str]:
    return [
        f"fit = {task.call('fit', task.options.model)}",
        f"backbone = fit.significant_pairs({task.options.level!r})",
        "print(backbone)",
    ]


def data(result: pd.DataFrame) -> dict[str, Any]:
    return {str(key): value for key, value in result.attrs.items()} | {"pairs": records(result)}


def file(result: pd.DataFrame, name: str, progress: Progress) -> bytes:
    return csv_bytes(result)


def present(result: pd.DataFrame, out: Outline) -> None:
    out.notes(*result.attrs["notes"])
