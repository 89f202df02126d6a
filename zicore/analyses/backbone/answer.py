"""The backbone's job, presentation, code and file."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from zicore._types import Progress
from zicore._words import records
from zicore.analyses.caveats import cannot_be_told
from zicore.analyses.fit.answer import fit_of
from zicore.analyses.fit.answer import needs_blocks as needs_blocks
from zicore.analyses.task import Task
from zicore.output.outline import Outline
from zicore.output.tables import csv_bytes


def run(task: Task) -> Iterator[pd.DataFrame]:
    """The pairs, with the `model`, the `level` and the `notes` in their `attrs`."""
    fit, level = fit_of(task), task.options.level
    pairs = fit.significant_pairs(level, progress=task.progress)
    untold = cannot_be_told(task.network, "Which pairs meet more than the model explains")
    notes = [untold or pairs.attrs["note"], *fit.notes]
    pairs.attrs = {"model": fit.model, "level": level, "notes": notes}
    yield pairs


def present(result: pd.DataFrame, out: Outline) -> None:
    findings(result, out)
    out.table("backbone", "The pairs, the least likely first", result)


def findings(result: pd.DataFrame, out: Outline) -> None:
    """All are notes, since the command prints the pairs alone and says these beside them."""
    out.notes(*result.attrs["notes"])


def code(task: Task, result: pd.DataFrame) -> list[str]:
    return [
        f"fit = {task.call('fit', task.options.model)}",
        f"backbone = fit.significant_pairs({task.options.level!r})",
        "print(backbone)",
    ]


def data(result: pd.DataFrame) -> dict[Any, Any]:
    return {**result.attrs, "pairs": records(result)}


def file(result: pd.DataFrame, name: str, progress: Progress) -> bytes:
    return csv_bytes(result)
