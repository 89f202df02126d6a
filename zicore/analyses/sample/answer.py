"""Drawing realisations: the job, its notes, its code and its files."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any, NamedTuple

from zicore._checks import whole_number
from zicore._types import Progress
from zicore.analyses.compare.verdicts import unconverged
from zicore.analyses.fit import answer as one_model
from zicore.analyses.rank.words import expects, untold
from zicore.analyses.scorecard.card import QUESTION
from zicore.analyses.scorecard.scoring import scorecard
from zicore.analyses.task import Task
from zicore.errors import LimitError, ZicoreError
from zicore.models.family import name_to_type, title
from zicore.models.latent.limits import NO_ANONYMITY
from zicore.models.result import Fit
from zicore.network.times import events_of
from zicore.output import networks
from zicore.output.outline import Outline
from zicore.output.tables import for_excel

_MOST_REALISATIONS = 100_000
_MOST_ROWS = 20_000_000  # of all realisations together, since the file is made in memory


class Sampled(NamedTuple):
    """The realisations are `fit.sample(seed)`, and are drawn as they are written."""

    fit: Fit
    seeds: range
    notes: list[str]
    times: bool


def needs_blocks(options: Namespace) -> bool:
    return options.model == "best" or one_model.needs_blocks(options)


def run(task: Task) -> Iterator[Sampled]:
    name = PurePath(task.options.out)
    count = whole_number(task.options.realisations, "realisations", 1, _MOST_REALISATIONS)
    if name.suffix.lower() == ".graphml" and count > 1:
        raise ZicoreError(
            "Other programs read one network from a GraphML file. For a file each, name the "
            f"output {name.name}.zip."
        )
    if times := task.options.times:
        events_of(task.network)  # which refuses a network without times
        if ".graphml" in name.name.lower():
            raise ZicoreError("GraphML holds no log. With --times, write a .csv or a .zip.")
    notes = []
    if task.options.model != "best":
        fit = one_model.fit_of(task)
    elif why := untold(task.network, QUESTION):
        raise ZicoreError(f"{why} Name a model, such as zi-dcsbm.")
    else:
        card = scorecard(task.network, **task.arguments())
        fit = card.fits[card.best]
        notes = [f"These are drawn from {title(card.best)}, the scorecard's choice. {card.verdict}"]
    if count > (most := networks.how_many_fit(fit, _MOST_ROWS, times)):
        raise LimitError(
            f"One file takes at most {most:,} realisations of this size. Ask for fewer, or "
            "draw them one by one in Python, with Fit.sample."
        )
    notes.append(f"{title(fit.model, fit.method)} {expects(fit)}")
    notes += [*unconverged({name_to_type(fit.model, fit.method): fit}), *fit.notes, NO_ANONYMITY]
    yield Sampled(fit, range(task.seed, task.seed + count), notes, times)


def code(task: Task, result: Sampled) -> list[str]:
    times = ", times=True" if result.times else ""
    return [
        f"fit = {task.call('fit', name_to_type(result.fit.model, result.fit.method))}",
        f"drawn = [fit.sample(seed{times}) for seed in {result.seeds!r}]",
    ]


def data(result: Sampled) -> dict[str, Any]:
    fit, seeds, notes, _ = result
    return fit.to_dict() | {"realisations": len(seeds), "seeds": list(seeds), "notes": notes}


def file(result: Sampled, name: str, progress: Progress) -> bytes:
    (fit, seeds, _, times), name = result, name.lower()
    if name.endswith(".graphml"):
        return networks.graphml(fit.sample(seeds[0]), fit.blocks)
    if name.endswith(".zip"):
        kind = "graphml" if name.endswith(".graphml.zip") else "csv"
        return networks.realisations_zip(fit, seeds, kind, progress, times)
    return for_excel(networks.realisations_csv(fit, seeds, progress, times))


def present(result: Sampled, out: Outline) -> None:
    out.notes(*result.notes)
