"""Which model, and is it good enough? Folds of held-out pairs, and draws of the best few."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from zicore._checks import whole_number
from zicore._types import Floats, Progress, no_progress, part_of
from zicore.analyses.compare.comparison import MOST_REALISATIONS
from zicore.analyses.compare.ensembles import grow_ensembles
from zicore.analyses.compare.verdicts import unconverged
from zicore.analyses.rank.folds import held_out_scores, ties
from zicore.analyses.rank.ranking import rank
from zicore.analyses.scorecard import REALISATIONS
from zicore.analyses.scorecard.card import Scorecard
from zicore.analyses.scorecard.judging import TOLERANCES
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import BlockChoice
from zicore.models.covariates.design import design_of
from zicore.models.family import model_names, name_to_type
from zicore.models.fitting import fit, refusal
from zicore.models.result import Fit
from zicore.network import Network
from zicore.network.measures.measuring import chosen_measures

_SHOWN = 3  # models, unless the user names them; drawing their networks takes much of the time
_BEYOND_DOUBT = 4  # standard errors; one fold's 20 groups give such a lead by chance once in 2,500
_SAME_FIT = 0.01  # in log-likelihood and in expected links; the optimisers come closer than this


def scorecard(
    network: Network,
    models: Iterable[str] | None = None,
    *,
    blocks: BlockChoice = "leiden",
    covariates: Iterable[str] | None = None,
    exposure: str | None = None,
    realisations: int = REALISATIONS,
    seed: int = 0,
    seconds: float | None = None,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Scorecard:
    """Recommend a model: the best at predicting unseen pairs, of those that are good enough.

    The models are scored on held-out pairs, a fifth at a time, until one leads beyond doubt.
    Networks are then drawn from the best three and from the latent model. A measure *holds* if
    its mean over those networks lies within a tolerance of the data's.

    Parameters
    ----------
    network : Network
    models : iterable of str, optional
        By default those of `rank`, and "latent" where it applies. All that are named are shown.
    blocks : str, Blocks, mapping or iterable, default "leiden"
    covariates : iterable of str, optional
    exposure : str, optional
        As in `rank`.
    realisations : int, default 200
    seed : int, default 0
    seconds : float, optional
    executor : concurrent.futures.Executor, optional
    progress : callable, optional
        As in `compare`.

    Returns
    -------
    Scorecard
        Print it for a summary. `to_pandas()` has a row for each measure and model.

    Examples
    --------
    >>> import zicore
    >>> card = scorecard(zicore.load_dataset("karate"), ["gnp", "zi-gnp"], realisations=50)
    >>> card.best
    'zi-gnp:mle'
    >>> card.to_pandas()["verdict"]["links"].to_dict()
    {'zi-gnp:mle': 'holds', 'gnp': 'too high'}
    """
    shared = {"blocks": blocks, "covariates": covariates, "exposure": exposure, "seed": seed}
    *_, card = grow_scorecard(network, models, realisations, seconds, executor, progress, **shared)
    return card


def grow_scorecard(
    network: Network,
    models: Iterable[str] | None,
    realisations: int,
    seconds: float | None,
    executor: Executor | None,
    progress: Progress,
    **shared: Any,
) -> Iterator[Scorecard]:
    """The scorecard on ever more realisations. `shared` has the keywords that `fit` takes too."""
    realisations = whole_number(realisations, "realisations", 1, MOST_REALISATIONS)
    design = design_of(network, shared["covariates"], shared["exposure"])
    seed, notes = shared["seed"], []
    names = None if models is None else model_names(models)
    ranked = names and [name for name in names if name_to_type(name) != "latent"]
    if names and not ranked:
        raise ZicoreError("A scorecard needs a block model too. Add one, such as zinb-dcsbm.")
    ranking = rank(network, ranked, progress=part_of(progress, 0, 0.1), **shared)
    fits = {name_to_type(one.model, one.method): one for one in ranking.fits.values()}
    if names is None and (why := refusal("latent", design)):
        notes.append(f"{_cause(why)} So it was not scored.")
    elif names is None or names != ranked:
        fits["latent"] = fit(network, "latent", progress=part_of(progress, 0.1, 0.3), **shared)

    # Equal fits are scored and drawn once, so that chance cannot set them apart.
    twin = {name: next(key for key in fits if _same(fits[key], fits[name])) for name in fits}
    order = list(dict.fromkeys(twin.values()))
    scores: dict[str, Floats] = {}
    folds, step = 0, part_of(progress, 0.3, 0.8)
    try:
        for scores in held_out_scores(network, design, order[:], shared["blocks"], seed, step):
            folds += 1
            order.sort(key=lambda name: -scores[name].sum())
            if not any(ties(scores[order[0]], scores[name], _BEYOND_DOUBT) for name in order[1:]):
                break
    except ZicoreError as error:
        scores, folds = {}, 0
        notes.append(f"No pairs were held out. {_cause(str(error))}")

    if names is None:
        order = [name for name in order if name in order[:_SHOWN] or name == "latent"]
    distinct = {name: fits[name] for name in order}
    shown = [name for key in order for name in fits if (twin[name] if names else name) == key]
    fits = {name: fits[name] for name in shown}
    scores = {name: scores[twin[name]] for name in shown if scores}
    notes += [*unconverged(fits), *(note for one in fits.values() for note in one.notes)]
    applying = chosen_measures(next(iter(fits.values())).network, "all")
    measures = [key for key in applying if key in (*TOLERANCES, "shared_links")]
    for drawn in grow_ensembles(distinct, realisations, seed, seconds, executor, measures):
        progress(0.8 + 0.2 * drawn.realisations / realisations)
        draws = {name: drawn.draws[twin[name]] for name in shown}
        card = Scorecard(fits, scores, replace(drawn, draws=draws), folds)
        if drawn.realisations:
            yield card
    yield replace(card, notes=tuple(dict.fromkeys([*notes, *drawn.notes()])))


def _same(one: Fit, other: Fit) -> bool:
    gaps = one.log_likelihood - other.log_likelihood, one.expected_links - other.expected_links
    return one is other or max(map(abs, gaps)) < _SAME_FIT


def _cause(message: str) -> str:
    """The message less its remedy, which is what happens here anyway."""
    return message.partition(". ")[0].removesuffix(".") + "."
