"""The result, its presentation, its code and its methods."""

from argparse import Namespace
from collections.abc import Iterator
from functools import partial

from zicore._words import listing
from zicore.analyses.explain import figures, ratios, steps
from zicore.analyses.explain.explanation import Explanation, grow_explanation
from zicore.analyses.task import Task
from zicore.models.capabilities import capabilities
from zicore.models.family import title
from zicore.output.outline import Outline

_NO_BLOCKS = "These models leave out the blocks, which can absorb what is to be explained."


def run(task: Task) -> Iterator[Explanation]:
    yield from grow_explanation(
        task.network, task.options.model, executor=task.executor, **task.arguments()
    )


def code(task: Task, result: Explanation) -> list[str]:
    call = task.call("explain", task.options.model)
    return [f"explanation = {call}", "fit = explanation.fit", "print(explanation)"]


def present(result: Explanation, out: Outline) -> None:
    fit, effects = result.fit, result.effects
    out.lead(result.verdict)
    if effects is not None:
        out.text(*result.sentences[1:])
        out.figure("effects", partial(figures.forest, fit, effects))
        out.table(
            "effects-table",
            f"The effects under {title(fit.model)}",
            ratios.table(fit, effects),
            missing="cannot be told",
        )
        out.heading("Where the zeros come from")
    out.figure("zeros", partial(figures.zeros, result.zeros))
    out.table(
        "steps",
        "The empty pairs that each step expects",
        result.zeros.drop(columns="model").round().astype({"empty": int}),
    )
    out.legend(steps.LEGEND, "" if capabilities(fit.model).offers("blocks") else _NO_BLOCKS)
    out.notes(*result.notes)
    if result.shapes:
        out.heading("Does the model have the right shape?")
    for place, (name, bins) in enumerate(result.shapes.items(), 1):
        out.figure(f"shape-{place}", partial(figures.shapes, fit, name, bins))


def methods(result: Explanation) -> str:
    added = [step[2:] for step in result.zeros["step"] if step.startswith("+ ")]
    text = (
        "We set the number of empty pairs against that expected by chance, and by models that "
        f"allow in turn for {listing(added)}."
    )
    if result.effects is not None:
        text += (
            f" The covariates' effects came from {title(result.fit.model)}, with 95% intervals "
            "from a jackknife over nodes (Snijders and Borgatti, 1999)."
        )
    return text


def needs_blocks(options: Namespace) -> bool:
    return bool(
        options.with_blocks or options.blocks or capabilities(options.model).offers("blocks")
    )
