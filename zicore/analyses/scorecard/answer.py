"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator

from zicore.analyses.scorecard.card import Scorecard
from zicore.analyses.scorecard.figures import scorecard_grid
from zicore.analyses.scorecard.scoring import scorecard
from zicore.analyses.task import Task
from zicore.models.capabilities import capabilities
from zicore.models.family import model_names
from zicore.network.measures.measuring import meanings
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Scorecard]:
    arguments = task.arguments() | vars(task.options)
    yield scorecard(task.network, executor=task.executor, **arguments)


def code(task: Task, result: Scorecard) -> list[str]:
    options = task.options
    call = task.call(
        "scorecard",
        options.models and list(model_names(options.models)),
        realisations=options.realisations,
    )
    return [f"card = {call}", "print(card)"]


def present(result: Scorecard, out: Outline) -> None:
    measures = (*result.table.index.unique("measure"), "shared_links")
    out.lead(result.answer)
    out.text(result.reasons)
    out.figure("scorecard", lambda: scorecard_grid(result), wide=True)
    out.notes(*result.notes)
    out.legend(meanings(result.fits[result.best].network, measures))


def methods(result: Scorecard) -> str:
    kinds = map(capabilities, result.held_out or result.fits)
    with_latent = any(kind.offers("positions") for kind in kinds)
    latent = " and a latent space model (after Hoff et al., 2002)" if with_latent else ""
    scored = (
        f"We scored the block models{latent} by the log-likelihood of held-out pairs, in "
        f"{result.folds} folds. We"
        if result.held_out
        else f"No pairs could be held out to score the block models{latent}, so we"
    )
    return (
        f"{scored} checked the best {len(result.fits)} against the data on "
        f"{result.drawn.realisations:,} realisations each."
    )
