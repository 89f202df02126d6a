"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator

from zicore.analyses.contrast import figures
from zicore.analyses.contrast.comparing import contrast
from zicore.analyses.contrast.measures import MEANINGS
from zicore.analyses.contrast.result import Contrast
from zicore.analyses.task import Task
from zicore.errors import ZicoreError
from zicore.network.subsets import ways_to_divide
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Contrast]:
    network = task.network
    others = task.options.others
    if not others and not network.parts:
        offered = " or ".join(map(repr, ways_to_divide(network)[:3]))
        raise ZicoreError(
            "The network has no parts to compare. Divide it by a column of sites or seasons, "
            f"or by a period{f': here, try {offered}' if offered else ''}."
        )
    parts = [network, *others] if others else network.parts
    yield contrast(parts, seed=task.seed, progress=task.progress)


def code(task: Task, result: Contrast) -> list[str]:
    seed = task.seed
    return [f"contrast = zicore.contrast(net.parts, seed={seed})", "print(contrast)"]


def present(result: Contrast, out: Outline) -> None:
    out.lead(result.findings[0])
    out.text(" ".join(result.findings[1:]))
    out.figure("contrast", lambda: figures.curves(result))
    out.table("contrast", "The numbers", result.in_words().reset_index(names="Part"))
    out.notes(MEANINGS, *result.notes)
    out.figure("parts", lambda: figures.part_matrices(figures.part_pictures(result)), wide=True)


def methods(result: Contrast) -> str:
    return (
        f"We compared {len(result.networks)} parts at {result.edges:,} interactions each, by "
        "rarefaction (Gotelli and Colwell, 2001) to runs of interactions, in order of time "
        "where it was known. Standard errors came from a jackknife over 16 periods, and the "
        "p-values of Welch's tests were adjusted by Holm's method (Holm, 1979)."
    )
