"""The models' fits over Leiden's resolutions."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from zicore._checks import positive, whole_number
from zicore._choices import DEFAULT_MODELS
from zicore._types import Progress, no_progress
from zicore._words import counted, records
from zicore._workers import in_order
from zicore.analyses.compare.comparison import Comparison, closest_on_links, compare, percentages
from zicore.analyses.sweep import REALISATIONS, words
from zicore.analyses.task import Result
from zicore.errors import ZicoreError
from zicore.models.blocks.leiden import leiden_blocks
from zicore.network import Network
from zicore.network.measures.measuring import Measures
from zicore.network.space import pair_key

_RESOLUTIONS = (0.01, *(2.0**power for power in range(-2, 13)))
_SEEDS = 3
_MOST_BLOCKS = 500  # on a large network, where half its nodes would take hours


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Result):
    """What `zicore.sweep` returns."""

    in_use: Comparison
    """The models on the blocks that the sweep is set against."""
    _table: pd.DataFrame

    @property
    def verdict(self) -> str:
        """Whether the closer model stays the same, and what the plain one needs to catch up."""
        return words.verdict(self._table, self.in_use)

    @property
    def notes(self) -> tuple[str, ...]:
        rough = (~self._table["converged"]).sum()
        own = [f"{counted(rough, 'fit')} did not converge, and may be off."] if rough else []
        return (*own, *self.in_use.notes)

    def to_pandas(self) -> pd.DataFrame:
        """A row for each resolution, seed and model.

        `links` and each measure are percentages of the data's. `lone_links` is the percentage of
        links that are the only one of their block pair, and `closest` says whether the model is
        closest on links, alone or in a tie.
        """
        return self._table.copy()

    def to_dict(self) -> dict[str, Any]:
        """Ready for JSON."""
        return {"verdict": self.verdict, "fits": records(self._table), "notes": list(self.notes)}


def sweep(
    network: Network,
    models: Iterable[str] = DEFAULT_MODELS,
    *,
    resolutions: Sequence[float] | None = None,
    seeds: int | Iterable[int] | None = None,
    realisations: int = REALISATIONS,
    measures: Measures = "default",
    executor: Executor | None = None,
    progress: Progress = no_progress,
    **keywords: Any,
) -> Sweep:
    """Compare the models on ever finer blocks, to see whether blocks can stand in for zeros.

    Parameters
    ----------
    network : Network
    models : iterable of str, default ("dcsbm", "zi-dcsbm")
    resolutions : sequence of float, optional
        Leiden's. By default they rise from one block until there is about one for every two
        nodes, or 500.
    seeds : int or iterable of int, optional
        The seeds of the search at each resolution, or how many to take from `seed` on; three by
        default.
    realisations : int, default 20
        Of each model at each partition. With 0, only the links are compared.
    measures : optional
        As in `compare`.
    executor : concurrent.futures.Executor, optional
        Each partition is one task for it. By default they run on threads.
    progress : callable, optional
    **keywords
        Those of `compare`: `covariates`, `exposure`, and the `blocks` and `seed` in
        use, to which the verdict and the figure refer.

    Returns
    -------
    Sweep
        `zicore.plot.sweep` draws it.

    Examples
    --------
    >>> import zicore
    >>> result = sweep(zicore.load_dataset("karate"), resolutions=[0.01, 1], seeds=[0])
    >>> result.to_pandas()["blocks"].tolist()
    [1, 1, 4, 4]
    """
    *_, result = grow_sweep(
        network,
        models,
        resolutions,
        seeds,
        realisations,
        executor,
        progress,
        measures=measures,
        **keywords,
    )
    return result


def grow_sweep(
    network: Network,
    models: Iterable[str],
    resolutions: Sequence[float] | None,
    seeds: int | Iterable[int] | None,
    realisations: int,
    executor: Executor | None,
    progress: Progress,
    **keywords: Any,
) -> Iterator[Sweep]:
    """The sweep so far, after each resolution."""
    import igraph  # noqa: F401  (its errors can be caught only on the thread that first loads it)

    in_use = compare(network, models, realisations=0, **keywords)
    if not isinstance(seeds, Iterable):
        count = whole_number(_SEEDS if seeds is None else seeds, "seeds", 1)
        seeds = range(in_use.seed, in_use.seed + count)
    given = _RESOLUTIONS if resolutions is None else np.ravel(resolutions).tolist()
    steps = sorted({positive(one, "resolution", 1) for one in given})
    seeds = list(dict.fromkeys(seeds))
    if not (steps and seeds):
        raise ZicoreError("A sweep needs at least one resolution and one seed.")
    fit = next(iter(in_use.fits.values()))
    # As they were understood, since the caller's iterators are used up.
    keywords |= {"covariates": fit.covariates, "measures": in_use.measures}
    comparing = partial(compare, models=[*in_use.fits], realisations=realisations, **keywords)
    work = partial(_step, network.untimed, comparing)
    most = min(np.count_nonzero(network.degree) / 2, _MOST_BLOCKS)
    tables: list[pd.DataFrame] = []
    for done, resolution in enumerate(steps, 1):
        tables += in_order(work, product([resolution], seeds), executor)
        share = tables[-1]["blocks"].max() / most if resolutions is None else done / len(steps)
        progress(min(share, 1) ** 0.5)
        yield Sweep(in_use, pd.concat(tables, ignore_index=True))
        if share >= 1:
            break


def _step(network: Network, comparing: partial[Comparison], at: tuple[float, int]) -> pd.DataFrame:
    resolution, seed = at
    blocks = leiden_blocks(network, resolution=resolution, seed=seed)
    result = comparing(network, blocks=blocks, seed=seed)
    source, target = (blocks.membership[end] for end in result.network.linked[:2])
    _, links = np.unique(
        pair_key(source, target, blocks.count, network.space.ordered), return_counts=True
    )
    table = percentages(result).reset_index()
    return table.assign(
        blocks=blocks.count,
        resolution=resolution,
        seed=seed,
        lone_links=100 * (links == 1).sum() / links.sum(),
        closest=table["model"].isin(closest_on_links(result)),
    )[["resolution", "seed", *table, "lone_links", "closest"]]
