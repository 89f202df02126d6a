"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator

from zicore.analyses.contrast import figures, words
from zicore.analyses.contrast.comparing import contrast
from zicore.analyses.contrast.measures import TITLES
from zicore.analyses.contrast.result import Contrast
from zicore.analyses.contrast.stretches import PERIODS
from zicore.analyses.task import Task
from zicore.errors import ZicoreError
from zicore.network.parts import some
from zicore.network.subsets import ways_to_divide
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Contrast]:
    network, others, chosen = task.network, task.options.others, task.options.parts
    parts = network.parts
    if not parts and (chosen or not others):
        offered = " or ".join(map(repr, ways_to_divide(network)[:3]))
        raise ZicoreError(
            "The network has no parts to compare. Divide it by a column of sites or seasons, "
            f"or by a period{f': here, try {offered}' if offered else ''}."
        )
    if unknown := [title for title in chosen if title not in parts]:
        raise ZicoreError(f"There is no part {unknown[0]!r}. Choose among {some([*parts], 12)}.")
    parts = {title: parts[title] for title in chosen} or parts
    yield contrast([network, *others] if others else parts, seed=task.seed, progress=task.progress)


def code(task: Task, result: Contrast) -> list[str]:
    parts = "net.parts"
    if chosen := [*task.options.parts]:
        parts = f"{{title: net.parts[title] for title in {chosen!r}}}"
    return [f"contrast = zicore.contrast({parts}, seed={task.seed})", "print(contrast)"]


def present(result: Contrast, out: Outline) -> None:
    findings(result, out)
    out.figure("parts", lambda: figures.part_matrices(figures.part_pictures(result)), wide=True)


def findings(result: Contrast, out: Outline) -> None:
    """All but the matrices, whose blocks a page has to find in a worker."""
    out.lead(result.verdict)
    out.figure("contrast", lambda: figures.curves(result))
    title = f"Each part at {result.edges:,} edges, with 95% intervals"
    out.table("parts", title, words.for_reading(result.to_pandas(), result.measures))
    out.legend(words.MEANINGS)
    out.notes(*result.notes)
    tests = result.differences().replace({"measure": TITLES}).sort_values("p_value", kind="stable")
    tests = tests.rename(columns=lambda name: name.replace("_", " ").capitalize())
    title = "Every difference, the clearest first: the first part less the second"
    out.table("differences", title, tests, folded=not tests["Real"].any())


def methods(result: Contrast) -> str:
    return (
        f"We compared {len(result.networks)} parts at {result.edges:,} interactions each, by "
        "rarefaction (Gotelli and Colwell, 2001) to runs of interactions, in order of time "
        f"where it was known. Standard errors came from a jackknife over {PERIODS} periods, and "
        "the p-values of Welch's tests were adjusted by Holm's method (Holm, 1979)."
    )
