"""From a study to the task of one analysis, and to the code that repeats it."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from zicore.analyses import load
from zicore.analyses.task import Task
from zicore.models.blocks.partition import Blocks
from zicore.study.settings import Subject


class Answered(NamedTuple):
    """The result of an analysis, and the options that it was asked with."""

    result: Any
    options: Mapping[str, Any] = {}


def task_of(
    study: Subject,
    name: str,
    options: Mapping[str, Any],
    find_blocks: Callable[[], Blocks] | None = None,
) -> Task:
    """The task holds only what its analysis uses, so that other choices do not make it anew."""
    analysis, own, blocks = load(name), study.settings, None
    chosen = analysis.chosen(options)
    if "blocks" in analysis.uses and getattr(analysis.answer, "needs_blocks", bool)(chosen):
        blocks = find_blocks() if find_blocks else study.blocks
    network = study.network if "times" in analysis.uses else study.network.untimed
    if "covariates" in analysis.uses:
        return Task(network, blocks, own.covariates, own.exposure, own.seed, chosen)
    return Task(network, blocks, (), None, own.seed, chosen)


def unused(study: Subject, name: str) -> str:
    """A note if the study has covariates or an exposure, and this analysis takes none."""
    own = study.settings
    if "covariates" in load(name).uses or not (own.covariates or own.exposure):
        return ""
    return "The study's covariates and exposure play no part here."


def script(study: Subject, answered: Mapping[str, Answered]) -> str:
    """Python that makes the study again, and gives these results."""
    parts = [study.code()]
    for name, (result, options) in answered.items():
        lines = load(name).answer.code(task_of(study, name, options), result)
        parts.append("".join(f"{line}\n" for line in lines))
    return "\n".join(parts)
