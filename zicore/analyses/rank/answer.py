"""The ranking's job, presentation, code and methods."""

from collections.abc import Iterator

from zicore.analyses.rank import words
from zicore.analyses.rank.folds import FOLDS
from zicore.analyses.rank.ranking import Ranking, rank
from zicore.analyses.task import Task
from zicore.models.family import model_names, title
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Ranking]:
    yield rank(task.network, **task.arguments(), **vars(task.options))


def present(result: Ranking, out: Outline) -> None:
    table, network = result.to_pandas(), result.best.network
    by = words.sorted_by(result.criterion, table)
    columns = {
        "score": by[0].upper() + by[1:],
        "behind": "Behind the first",
        "expected_links": f"Links (data: {network.links:,})",
        "expected_edges": f"Edges (data: {network.edges:,})",
        "log_likelihood": "Log-likelihood",
        "parameters": "Parameters",
    }
    table = table[list(columns)].rename(columns=columns)
    table.insert(0, "Model", [title(fit.model, fit.method) for fit in result.fits.values()])
    out.lead(result.verdict)
    out.text(words.NO_ADVICE)
    out.table("ranking", f"The models by {by}, and what each expects", table, "does not apply")
    out.notes(*result.notes)
    out.legend(words.CRITERIA_MEAN, words.MODELS_MEAN)


def code(task: Task, result: Ranking) -> list[str]:
    models = task.options.models and model_names(task.options.models)
    return [f"ranking = {task.call('rank', models, criterion=result.criterion)}", "print(ranking)"]


def methods(result: Ranking) -> str:
    source = {"bic": " (Schwarz, 1978)", "aic": "", "held-out": f" in {FOLDS} folds"}
    by = words.sorted_by(result.criterion, result.to_pandas())
    return (
        f"We fitted {len(result.fits)} models, and ranked them by {by}{source[result.criterion]}. "
        "Zero-inflated models follow the usual mixture (Lambert, 1992)."
    )
