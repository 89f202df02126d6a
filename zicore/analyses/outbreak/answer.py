"""The outbreak: its job, its presentation, its code and its methods."""

from collections.abc import Iterator
from typing import Any

from zicore.analyses.outbreak import figures
from zicore.analyses.outbreak.result import Outbreak, outbreak
from zicore.analyses.outbreak.simulation import REALISATIONS
from zicore.analyses.task import Task
from zicore.output.outline import Outline
from zicore.output.series import looks_of

_TITLES = {
    "network": "Network",
    "size": "Reached, %",
    "error": "Standard error",
    "ratio": "% of the data's",
    "before": "Before, %",
    "change": "Change, %",
    "change_error": "Its standard error",
}


def run(task: Task) -> Iterator[Outbreak]:
    options: dict[str, Any] = {**vars(task.options), "blocks": task.blocks, "seed": task.seed}
    yield outbreak(task.network, executor=task.executor, progress=task.progress, **options)


def present(result: Outbreak, out: Outline) -> None:
    out.lead(result.verdict)
    headline(result, out)
    detail(result, out)


def headline(result: Outbreak, out: Outline) -> None:
    if "change" in (table := result.to_pandas()):
        out.figure("what-if", lambda: figures.before_and_after(table))
    out.figure("outbreak", lambda: figures.over_time(result))


def detail(result: Outbreak, out: Outline) -> None:
    table = result.to_pandas()
    names = {name: look.title for name, look in looks_of(table.index).items()}
    out.heading("How large single outbreaks get")
    out.figure("final-sizes", lambda: figures.final_sizes(result))
    worded = (100 * table).rename(index=names).reset_index().rename(columns=_TITLES)
    out.table("outbreak-sizes", f"The mean of {result.runs:,} outbreaks on each network", worded)
    out.notes(*result.notes)
    out.legend(
        "Each outbreak starts at a random node and moment, and a node that has recovered is "
        "immune. DCSBM knows the blocks and each node's activity, and zi-DCSBM adds extra empty "
        "pairs. The latent model gives nodes positions, so that friends share friends."
    )


def code(task: Task, result: Outbreak) -> list[str]:
    options = vars(task.options) | {"chance": result.chance, "infectious": result.infectious}
    call = task.call("outbreak", **options)
    return [f"outbreak = {call}", "print(outbreak)"]


def methods(result: Outbreak) -> str:
    return (
        f"We simulated {result.runs:,} SIR outbreaks (Holme, 2021) on the data, and as many on "
        f"{REALISATIONS} realisations of each model. {result.notes[0]}"
    )
