"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator
from typing import Any

from zicore.analyses.rank.ranking import Ranking, rank
from zicore.analyses.rank.tables import MODEL_NAMES, ranking_table
from zicore.analyses.task import Task
from zicore.models.family import model_names
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Ranking]:
    arguments = task.arguments() | vars(task.options)
    yield rank(task.network, **arguments)


def code(task: Task, result: Ranking) -> list[str]:
    call = task.call(
        "rank",
        task.options.models and list(model_names(task.options.models)),
        criterion=task.options.criterion,
    )
    return [f"ranking = {call}", "print(ranking)"]


def data(result: Ranking) -> dict[str, Any]:
    return result.to_dict() | {"recommendation": result.recommendation}


def present(result: Ranking, out: Outline) -> None:
    out.lead(result.verdict)
    out.table("rank", "The numbers", ranking_table(result), missing="does not apply")
    out.notes(*result.notes, f"Lower BIC and AIC are better. {MODEL_NAMES}")


def methods(result: Ranking) -> str:
    text = (
        f"We fitted {len(result.fits)} models by maximum likelihood, among them zero-inflated "
        "(Lambert, 1992), hurdle and negative binomial ones, and ranked them by BIC (Schwarz, "
        "1978)"
    )
    if result.to_pandas().filter(["block_charge"]).gt(0).any(axis=None):
        return f"{text}, with a charge for blocks that were found on the same data."
    return f"{text}."
