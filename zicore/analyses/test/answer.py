"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator

from zicore.analyses.task import Task
from zicore.analyses.test.inflation import InflationTest, growing_test
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[InflationTest]:
    arguments = task.arguments() | vars(task.options)
    yield from growing_test(task.network, executor=task.processes, **arguments)


def code(task: Task, result: InflationTest) -> list[str]:
    call = task.call("zero_inflation_test", replicates=task.options.replicates)
    return [f"test = {call}", "print(test)"]


def present(result: InflationTest, out: Outline) -> None:
    out.lead(result.verdict)
    if result.verdict in result.answers.values():  # the data cannot answer
        return
    for question, answer in result.answers.items():
        out.answer(question, answer)
    out.notes(
        f"Each p comes from {result.replicates:,} networks that were drawn without "
        f"zero-inflation, so it cannot fall below {1 / (result.replicates + 1):.3g}.",
        *result.notes,
    )


def methods(result: InflationTest) -> str:
    split = " Its blocks were found on a random half of the pairs, and the other half was tested."
    return (
        "We tested the DCSBM for zero-inflation, with Poisson and with negative binomial "
        "counts, by a likelihood ratio with a bias-corrected parametric bootstrap of "
        f"{result.replicates:,} replicates (Davison and Hinkley, 1997)."
    ) + (split if result.split else "")
