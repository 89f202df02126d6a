"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import Any, NamedTuple

from zicore._checks import whole_number
from zicore._types import Progress
from zicore._words import counted
from zicore.analyses.compare.verdicts import unconverged
from zicore.analyses.fit.answer import fit_of
from zicore.analyses.fit.answer import needs_blocks as needs_blocks
from zicore.analyses.task import Task
from zicore.errors import LimitError, ZicoreError
from zicore.models.latent.limits import NO_ANONYMITY
from zicore.models.result import Fit
from zicore.output import networks
from zicore.output.outline import Outline
from zicore.output.tables import for_excel

_MOST_REALISATIONS = 100_000
_MOST_ROWS = 20_000_000  # of all realisations together, since the file is made in memory


class Sampled(NamedTuple):
    """The realisations are `fit.sample(seed)`, and are drawn as they are written."""

    fit: Fit
    seeds: range


def run(task: Task) -> Iterator[Sampled]:
    name = PurePath(task.options.out)
    count = whole_number(task.options.realisations, "realisations", 1, _MOST_REALISATIONS)
    if name.suffix.lower() == ".graphml" and count > 1:
        raise ZicoreError(
            "Other programs read one network from a GraphML file. For a file each, name the "
            f"output {name.name}.zip."
        )
    fit, first = fit_of(task), task.seed
    most = max(1, int(_MOST_ROWS // (fit.expected_links + fit.network.nodes)))
    if count > most:
        raise LimitError(
            f"One file takes at most {most:,} realisations of this size. Ask for fewer, or "
            "draw them one by one in Python, with Fit.sample."
        )
    yield Sampled(fit, range(first, first + count))


def code(task: Task, result: Sampled) -> list[str]:
    first = task.seed
    seeds = range(first, first + task.options.realisations)
    return [
        f"fit = {task.call('fit', task.options.model)}",
        f"drawn = [fit.sample(seed) for seed in {seeds!r}]",
    ]


def data(result: Sampled) -> dict[str, Any]:
    drawn = {"realisations": len(result.seeds), "seeds": list(result.seeds)}
    return result.fit.to_dict() | drawn | {"notes": notes(result)}


def file(result: Sampled, name: str, progress: Progress) -> bytes:
    (fit, seeds), name = result, name.lower()
    if name.endswith(".graphml"):
        return networks.graphml(fit.sample(seeds[0]), fit.blocks)
    if name.endswith(".zip"):
        kind = "graphml" if name.endswith(".graphml.zip") else "csv"
        return networks.realisations_zip(fit, seeds, kind, progress)
    return for_excel(networks.realisations_csv(fit, seeds, progress))


def present(result: Sampled, out: Outline) -> None:
    out.notes(*notes(result))


def notes(result: Sampled) -> list[str]:
    fit = result.fit
    links, edges = round(fit.expected_links), round(fit.expected_edges)
    size = (
        f"A realisation of {fit.model} has {counted(links, 'link')} and "
        f"{counted(edges, 'edge')} on average; the data have {fit.network.links:,} and "
        f"{fit.network.edges:,}."
    )
    return [size, *unconverged({fit.model: fit}), *fit.notes, NO_ANONYMITY]
