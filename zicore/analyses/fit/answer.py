"""The result, its presentation, its code and its methods."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd

from zicore._words import records
from zicore.analyses.compare.verdicts import unconverged
from zicore.analyses.explain.ratios import sentences
from zicore.analyses.task import Task
from zicore.models.capabilities import capabilities
from zicore.models.fitting import fit as fit_model
from zicore.models.result import Fit
from zicore.output.outline import Outline


class Fitted(NamedTuple):
    fit: Fit
    effects: pd.DataFrame | None
    intervals: pd.DataFrame | None


def run(task: Task) -> Iterator[Fitted]:
    fit, effects, intervals = fit_of(task, task.options.method), None, None
    if fit.covariates:
        effects = fit.effects(executor=task.executor, progress=task.progress)
    if task.options.intervals:
        seed = task.seed
        intervals = fit.intervals(seed=seed, executor=task.processes, progress=task.progress)
    yield Fitted(fit, effects, intervals)


def code(task: Task, result: Fitted) -> list[str]:
    options, own = task.options, task
    by_block = capabilities(options.model).offers("block_table")
    shown = {
        "block_table()" if by_block else "node_table()": True,
        "effects()": own.covariates,
        f"intervals(seed={own.seed})": options.intervals,
    }
    lines = [f"fit = {task.call('fit', options.model, method=options.method)}", "print(fit)"]
    return lines + [f"print(fit.{table})" for table, wanted in shown.items() if wanted]


def data(result: Fitted) -> dict[str, Any]:
    fit, effects, intervals = result
    data = fit.to_dict() | ({"notes": list(fit.notes)} if fit.notes else {})
    data |= {} if effects is None else {"effects": records(effects)}
    return data | ({} if intervals is None else {"intervals": records(intervals.reset_index())})


def present(result: Fitted, out: Outline) -> None:
    fit, effects, intervals = result
    out.code(repr(fit))
    if effects is not None:
        out.lead(*sentences(fit, effects))
        out.table("effects", "The effects", effects.drop(columns="note"))
    if intervals is not None:
        out.table("intervals", "95% intervals", intervals.reset_index())
    no_criteria = fit.capabilities.lacks.get("criteria", "")
    out.notes(*unconverged({fit.model: fit}), no_criteria, *fit.notes)


def needs_blocks(options: Namespace) -> bool:
    return capabilities(options.model).offers("blocks")


def fit_of(task: Task, method: str | None = None) -> Fit:
    return fit_model(task.network, task.options.model, method=method, **task.arguments())
