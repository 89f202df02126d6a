"""The result, its presentation, its code and its methods."""

from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from typing import Any

from zicore._words import listing
from zicore.analyses.explain import figures
from zicore.analyses.explain.explanation import Explanation, explain
from zicore.analyses.explain.tables import effects_table
from zicore.analyses.task import Task
from zicore.models.capabilities import capabilities
from zicore.models.family import title
from zicore.models.result import Fit
from zicore.output.outline import Outline
from zicore.output.theme import Chart

_NO_BLOCKS = (
    "This explanation leaves the blocks out, since they can absorb what it sets out to explain. "
    "`zicore explain --with-blocks` allows for them."
)


def run(task: Task) -> Iterator[Explanation]:
    network, arguments = task.network, task.arguments()
    yield explain(network, task.options.model, executor=task.executor, **arguments)


def notes(result: Explanation) -> list[str]:
    return [*result.notes, *([] if result.fit.capabilities.offers("blocks") else [_NO_BLOCKS])]


def code(task: Task, result: Explanation) -> list[str]:
    call = task.call("explain", task.options.model)
    return [f"explanation = {call}", "fit = explanation.fit", "print(explanation)"]


def present(result: Explanation, out: Outline) -> None:
    fit, effects = result.fit, result.effects
    if effects is not None:
        out.lead(*result.sentences)
        out.figure("effects", lambda: figures.forest(fit, effects))
        out.table("explain", "The numbers", effects_table(fit, effects), missing="cannot be told")
        out.notes(*notes(result))
        out.heading("Where the zeros come from")
    out.lead(result.on_zeros)
    out.figure("zeros", lambda: figures.zeros(result.zeros))
    if effects is None:
        out.notes(*notes(result))
    if result.shapes:
        out.heading("Does the model have the right shape?")
    for name, bins in result.shapes.items():
        out.figure(f"shape-{name}", partial(_shapes, fit, name, bins))


def _shapes(fit: Fit, name: str, bins: Any) -> dict[str, Chart]:
    return {of: figures.shape(fit, name, bins, of) for of in ("count", "links")}


def methods(result: Explanation) -> str:
    steps = [step[2:] for step in result.zeros["step"] if step.startswith("+ ")]
    text = (
        "We set the number of empty pairs against that expected by chance, and by models that "
        f"allow in turn for {listing(steps)}."
    )
    if result.effects is not None:
        blocks = "with" if result.fit.capabilities.offers("blocks") else "without"
        text += (
            f" The covariates' effects came from {title(result.fit.model)}, a model {blocks} "
            "blocks, with 95% intervals from a jackknife over nodes (Snijders and Borgatti, "
            "1999)."
        )
    return text


def needs_blocks(options: Namespace) -> bool:
    asked = options.with_blocks or options.blocks
    return bool(asked) or capabilities(options.model).offers("blocks")
