"""The sweep as a job, in words and a figure, as code, and as a sentence of methods."""

from collections.abc import Iterator

from zicore.analyses.compare.tables import in_titles
from zicore.analyses.sweep.figures import sweep_chart
from zicore.analyses.sweep.sweeping import Sweep, grow_sweep
from zicore.analyses.task import Task
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Sweep]:
    options = vars(task.options) | task.arguments()
    return grow_sweep(task.network, executor=task.executor, **options)


def present(result: Sweep, out: Outline, narrow: bool = False, whole: bool = True) -> None:
    """Until the sweep is `whole`, there is a figure and no verdict."""
    out.lead(result.verdict if whole else "The models are being fitted on ever finer blocks.")
    out.figure("sweep", lambda: sweep_chart(result, narrow), wide=True)
    if whole:
        table = result.to_pandas()
        first = table[table["seed"] == table["seed"][0]].drop(
            columns=["seed", "converged", "closest", "expected_edges"]
        )
        out.table("partitions", "The partitions of the first seed", in_titles(first))
        out.legend(
            "A partition divides the nodes into blocks, and a higher resolution gives more of "
            "them. A lone link is the only one of its block pair: a model that had not seen it "
            "would call it impossible."
        )
        out.notes(*result.notes)


def code(task: Task, result: Sweep) -> list[str]:
    return [f"swept = {task.call('sweep', **vars(task.options))}", "print(swept)"]


def methods(result: Sweep) -> str:
    sizes = result.to_pandas().nunique()
    return (
        f"We repeated the comparison on Leiden's blocks at {sizes['resolution']} resolutions, with "
        f"{sizes['seed']} seeds at each."
    )
