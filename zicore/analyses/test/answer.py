"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator

from zicore.analyses.task import Task
from zicore.analyses.test import words
from zicore.analyses.test.inflation import InflationTest, growing_test
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[InflationTest]:
    arguments = task.arguments() | vars(task.options)
    yield from growing_test(task.network, executor=task.processes or task.executor, **arguments)


def code(task: Task, result: InflationTest) -> list[str]:
    call = task.call("zero_inflation_test", replicates=task.options.replicates)
    return [f"test = {call}", "print(test)"]


def present(result: InflationTest, out: Outline) -> None:
    out.lead(result.verdict)
    if result.verdict not in result.answers.values():  # as it is where the data cannot answer
        for question, answer in result.answers.items():
            out.answer(question, answer)
        out.legend(words.LEGEND, words.on_replicates(result.replicates))
    table = result.to_pandas().reset_index().iloc[:, :3].replace("_", " ", regex=True)
    out.table("test", "The numbers", table.set_axis(["Counts", "Statistic", "p"], axis=1))
    out.notes(*result.notes)


def methods(result: InflationTest) -> str:
    said = (
        "We tested the DCSBM for zero-inflation, with Poisson and with negative binomial "
        "counts, by a likelihood ratio with a bias-corrected parametric bootstrap of up to "
        f"{result.replicates:,} replicates (Davison and Hinkley, 1997)."
    )
    if result.split:
        said += (
            " The statistic was averaged over random halves of the pairs, each tested under blocks "
            "that were found on the other half and then corrected on all pairs."
        )
    if words.TOGETHER in result.notes:
        said += " The test scaled each pair's rate by the number of parts that held both nodes."
    return said
