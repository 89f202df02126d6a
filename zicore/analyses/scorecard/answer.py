"""The scorecard's job, presentation, code and methods."""

from collections.abc import Iterator

from zicore._words import listing
from zicore.analyses.rank.folds import FOLDS
from zicore.analyses.rank.words import MODELS_MEAN, untold
from zicore.analyses.scorecard import judging
from zicore.analyses.scorecard.card import QUESTION, Scorecard
from zicore.analyses.scorecard.figures import scorecard_grid
from zicore.analyses.scorecard.scoring import grow_scorecard
from zicore.analyses.task import Task
from zicore.models.family import model_names, title
from zicore.network.measures.measuring import ALL_TITLES, meanings
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Scorecard]:
    return grow_scorecard(
        task.network, executor=task.executor, **task.arguments(), **vars(task.options)
    )


def present(result: Scorecard, out: Outline) -> None:
    network, own = (
        result.fits[result.best].network,
        judging.of_model(result.to_pandas(), result.best),
    )
    out.lead(result.verdict)
    if not untold(network, QUESTION):
        holding = listing(
            [ALL_TITLES[name].lower() for name in own.index[own["verdict"] == judging.HOLDS]]
        )
        unsure = judging.in_words(own, own.index[own["by_chance"]])
        out.text(
            f"{title(result.best)} gets {holding or 'no measure'} right."
            + (
                unsure
                and f" On {unsure}, it is no further off than its own networks are by chance."
            )
        )
    out.figure("scorecard", lambda: scorecard_grid(result), wide=True)
    out.notes(*result.notes)
    if (
        "spreading" in own.index
    ):  # its meaning says that it ignores time, which a terminal needs too
        out.notes(meanings(network, ["spreading"]))
    if result.folds:
        out.legend(
            f"Unseen pairs: each model was fitted without a fifth of the pairs, and scored by "
            f"their log-likelihood. That was done for {result.folds} of the {FOLDS} fifths, since "
            "it stops once one model leads beyond doubt."
        )
    out.legend(
        meanings(network, [*own.index.drop("spreading", errors="ignore"), "shared_links"]),
        MODELS_MEAN,
    )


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
