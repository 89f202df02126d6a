"""One fit's job, presentation and code."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd

from zicore._words import records
from zicore.analyses.compare.count_figures import rootogram
from zicore.analyses.compare.verdicts import unconverged
from zicore.analyses.explain.ratios import sentences
from zicore.analyses.fit import parameters, surprises
from zicore.analyses.fit.positions import position_map
from zicore.analyses.rank.words import expects
from zicore.analyses.task import Task
from zicore.models.blocks.choice import choose_blocks
from zicore.models.blocks.partition import Blocks
from zicore.models.capabilities import capabilities
from zicore.models.family import name_to_type, title
from zicore.models.fitting import fit as fit_model
from zicore.models.result import Fit
from zicore.output.outline import Outline


@dataclass(frozen=True, eq=False)
class Fitted:
    fit: Fit
    tables: dict[str, pd.DataFrame]
    """All that takes time to work out, and was asked for."""
    colour: Blocks | None
    """The groups on a map of the nodes."""


def needs_blocks(options: Namespace) -> bool:
    return bool(getattr(options, "details", False) or capabilities(options.model).offers("blocks"))


def fit_of(task: Task, method: str | None = None) -> Fit:
    return fit_model(task.network, task.options.model, method=method, **task.arguments())


def run(task: Task) -> Iterator[Fitted]:
    options, progress = task.options, task.progress
    fit, tables = fit_of(task, options.method), {}
    if fit.covariates:
        tables["effects"] = fit.effects(executor=task.executor, progress=progress)
    if options.intervals:
        found = fit.intervals(seed=task.seed, executor=task.processes, progress=progress)
        tables["intervals"] = found.reset_index()
    if options.details:
        tables["shares"] = fit.count_distribution()
        tables["missing"] = surprises.missing_pairs(fit)
    fit.to_dict()  # a fit keeps its key numbers, so that a server need not work them out
    yield Fitted(
        fit, tables, choose_blocks(task.network, options.colour) if options.colour else task.blocks
    )


def present(result: Fitted, out: Outline) -> None:
    fit, tables = result.fit, result.tables
    model, kind = name_to_type(fit.model, fit.method), capabilities(fit.model)
    if "shares" not in tables:
        out.code(repr(fit))
    else:
        out.lead(f"{title(model)} {expects(fit)}")
        if kind.offers("positions"):
            out.figure("map", partial(position_map, fit, result.colour))
        out.figure("rootogram", partial(rootogram, tables["shares"], fit.network.pairs, model))
        if kind.offers("block_table"):
            for column in ["rate"] if kind.zeros == "plain" else ["q", "rate"]:
                out.figure(column, partial(parameters.block_heatmap, fit, column))
        surprises.present(fit, tables["missing"], out)
    if "effects" in tables:
        out.lead(*sentences(fit, tables["effects"]))
        out.table("effects", "The effects", tables["effects"].drop(columns="note"))
    if "intervals" in tables:
        out.table("intervals", "95% intervals", tables["intervals"])
        out.legend(
            "They come from 199 networks drawn from the fit. r is the negative binomial's shape: "
            "the smaller, the more counts vary. at_edge marks q = 1 and r = ∞."
        )
    out.notes(*unconverged({model: fit}), kind.lacks.get("criteria", ""), *fit.notes)


def code(task: Task, result: Fitted) -> list[str]:
    options = task.options
    shown = {
        "block_table()": capabilities(options.model).offers("block_table"),
        "node_table()": True,
        "effects()": task.covariates,
        f"intervals(seed={task.seed})": options.intervals,
    }
    lines = [f"fit = {task.call('fit', options.model, method=options.method)}", "print(fit)"]
    return lines + [f"print(fit.{table})" for table, wanted in shown.items() if wanted]


def data(result: Fitted) -> dict[str, Any]:
    tables = {name: records(table) for name, table in result.tables.items()}
    return result.fit.to_dict() | {"notes": list(result.fit.notes)} | tables
