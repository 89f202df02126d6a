"""The scorecard's job, presentation, code and methods."""

from collections.abc import Iterator

from zicore.analyses.rank.folds import FOLDS
from zicore.analyses.rank.words import MODELS_MEAN, untold
from zicore.analyses.scorecard import judging
from zicore.analyses.scorecard.card import QUESTION, Scorecard
from zicore.analyses.scorecard.figures import scorecard_grid
from zicore.analyses.scorecard.scoring import grow_scorecard
from zicore.analyses.task import Task
from zicore.models.family import model_names, title
from zicore.network.measures.measuring import meanings
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Scorecard]:
    return grow_scorecard(
        task.network, executor=task.executor, **task.arguments(), **vars(task.options)
    )


def present(result: Scorecard, out: Outline) -> None:
    findings(result, out)
    terms(result, out)


def findings(result: Scorecard, out: Outline) -> None:
    network = result.fits[result.best].network
    own = judging.of_model(result.to_pandas(), result.best)
    out.lead(result.verdict)
    if not untold(network, QUESTION):
        out.text(f"{title(result.best)} {judging.what_holds(own)}")
    out.figure("scorecard", lambda: scorecard_grid(result), wide=True)
    out.notes(*result.notes)
    if "spreading" in own.index:  # a note, so that a terminal too says that it ignores time
        out.notes(meanings(network, ["spreading"]))


def terms(result: Scorecard, out: Outline) -> None:
    if result.folds:
        out.legend(
            "Unseen pairs: each model was fitted without a fifth of the pairs, and scored by their "
            f"log-likelihood. That was done for {result.folds} of the {FOLDS} fifths; it stops "
            "once one model leads beyond doubt."
        )
    measures = {*result.to_pandas().index.unique("measure"), "shared_links"} - {"spreading"}
    out.legend(meanings(result.fits[result.best].network, sorted(measures)), MODELS_MEAN)


def code(task: Task, result: Scorecard) -> list[str]:
    models = task.options.models and model_names(task.options.models)
    call = task.call("scorecard", models, realisations=result.realisations)
    return [f"card = {call}", "print(card)"]


def methods(result: Scorecard) -> str:
    latent = " and a latent space model (after Hoff et al., 2002)" * ("latent" in result.fits)
    scored = (
        f"We scored the block models{latent} by the log-likelihood of held-out pairs, on "
        f"{result.folds} of {FOLDS} folds. We"
        if result.folds
        else f"No pairs could be held out to score the block models{latent}, so we"
    )
    return (
        f"{scored} checked {len(result.fits)} of them against the data on "
        f"{result.realisations:,} realisations each."
    )
