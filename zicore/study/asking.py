"""From a study to the task of one analysis, and to the code that repeats it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from zicore._words import listing
from zicore.analyses import load
from zicore.analyses.task import Task
from zicore.models.blocks.partition import Blocks
from zicore.models.covariates.exposure import in_force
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
    ignored = ignored_by([name])
    covariates = () if "covariates" in ignored else own.covariates
    exposure = None if "exposure" in ignored else own.exposure
    return Task(network, blocks, covariates, exposure, own.seed, chosen)


def ignored_by(names: Iterable[str]) -> list[str]:
    """The choices of a study that none of these analyses uses."""
    used = {choice for name in names for choice in load(name).uses}
    used |= {"exposure"} if "covariates" in used else set()
    return [choice for choice in ("blocks", "covariates", "exposure") if choice not in used]


def unused(study: Subject, name: str) -> str:
    """A note if the study has covariates or an exposure that this analysis does not take."""
    own = study.settings
    given = {"covariates": own.covariates, "exposure": in_force(study.network, own.exposure)}
    ignored = [choice for choice in ignored_by([name]) if given.get(choice)]
    return f"This does not use the study's {listing(ignored)}." if ignored else ""


def script(study: Subject, answered: Mapping[str, Answered]) -> str:
    """Python that makes the study again, and gives these results."""
    parts = [study.code()]
    for name, (result, options) in answered.items():
        lines = load(name).answer.code(task_of(study, name, options), result)
        parts.append("".join(f"{line}\n" for line in lines))
    return "\n".join(parts)
