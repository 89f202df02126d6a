"""`outbreak`, and its result."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from zicore._checks import whole_number
from zicore._choices import DEFAULT_MODELS
from zicore._types import Progress, no_progress, part_of
from zicore._words import records
from zicore.analyses.outbreak import MODELS, words
from zicore.analyses.outbreak.choices import what_if, with_disease
from zicore.analyses.outbreak.simulation import MOMENTS, Runs, scenario_of, simulate
from zicore.analyses.task import Result
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import BlockChoice, choose_blocks
from zicore.models.blocks.partition import Blocks
from zicore.models.family import model_names
from zicore.models.fitting import fit_all, refusal
from zicore.models.result import Fit
from zicore.network import Network, require_network

_RUNS, _LINKS_IN_ALL_RUNS = 1_000, 50_000_000  # a large network gets fewer runs by default
_POINTS = 101


@dataclass(frozen=True, eq=False, repr=False)
class Outbreak(Result):
    """What `zicore.outbreak` returns. It is keyed by "observed", and by the models' names."""

    network: Network
    blocks: Blocks
    fits: Mapping[str, Fit]
    chance: float
    infectious: float
    unit: str
    """Of `infectious` and of the curves' times: "second", "time unit" or "observed window"."""
    verdict: str
    notes: tuple[str, ...]
    _table: pd.DataFrame
    _runs: dict[str, Runs]

    @property
    def size(self) -> dict[Any, float]:
        """The mean share of the nodes that is reached; in a what-if, of those that are left."""
        return self._table["size"].to_dict()

    @property
    def runs(self) -> int:
        return len(self._runs["observed"].sizes)

    def curves(self) -> pd.DataFrame:
        """The mean share reached, by the time since the start."""
        moments = MOMENTS * self.infectious
        every = [runs.curve for runs in self._runs.values()]
        # The time by which 98% of all later infections have happened, on the slowest network.
        end = max(moments[np.searchsorted(one, one[0] + 0.98 * np.ptp(one))] for one in every)
        time = pd.Index(np.linspace(0, end or self.infectious, _POINTS), name="time")
        return pd.DataFrame(
            {k: np.interp(time, moments, v.curve) for k, v in self._runs.items()}, time
        )

    def final_sizes(self) -> pd.DataFrame:
        """The share of the nodes that each run reached."""
        return pd.DataFrame({name: runs.sizes for name, runs in self._runs.items()})

    def to_pandas(self) -> pd.DataFrame:
        """The `size`, its standard `error` and its `ratio` to the data's.

        A what-if adds the size `before` it, its `change` as a share of that, and `change_error`.
        """
        return self._table.copy()

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "chance": self.chance,
            "infectious": self.infectious,
            "runs": self.runs,
            "size": self.size,
            "networks": records(self._table.reset_index()),
            "curves": records(self.curves().reset_index()),
            "notes": list(self.notes),
        }


def outbreak(
    network: Network,
    models: Iterable[str] | None = None,
    *,
    chance: float | None = None,
    infectious: Any = None,
    runs: int | None = None,
    without: Any = None,
    between: float | None = None,
    blocks: BlockChoice = "leiden",
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Outbreak:
    """Spread a disease on the data and on realisations of each model.

    Each outbreak starts at a random node and moment. An infected node passes it on at each
    contact with `chance`, recovers after an exponential time, and is then immune (SIR). Contacts
    come in the log's order, and the log repeats. Without times they fall at random.

    Parameters
    ----------
    network : Network
        One-mode. If it is directed, the disease goes from source to target.
    models : list of str, optional
        By default "dcsbm", "zi-dcsbm" and "latent". The `fits` of an earlier result on this
        network are taken as they are.
    chance : float, optional
        By default the lowest round one that reaches about 30% of the nodes in the data.
    infectious : float or timedelta, optional
        The mean infectious period, in the log's unit, which is seconds for dates. Without times
        it is a multiple of the observed window. By default a fifth of the log, or one window.
    runs : int, optional
        The outbreaks on each network: 1,000 by default, and fewer past 50,000 links.
    without : str or mapping, optional
        A group of nodes to take out: a block's label, "class=PC", or {"class": ["PC", "PC*"]}.
    between : float, optional
        The share of the contacts between blocks that is kept.
    blocks, seed, executor, progress
        As in `compare`.

    Returns
    -------
    Outbreak

    References
    ----------
    Holme, Fast and principled simulations of the SIR model on temporal networks, PLoS ONE 16(2),
    e0246961 (2021).

    Examples
    --------
    >>> pair = Network.from_matrix([[0, 4], [4, 0]])
    >>> result = outbreak(pair, ["gnp"], chance=0.25, infectious=1, runs=20_000)
    >>> abs(result.size["observed"] - 0.75) < 0.02  # the other node is reached half of the time
    True
    """
    usual = with_disease(scenario_of(require_network(network)), chance, infectious)
    if runs is None:
        runs = min(max(_LINKS_IN_ALL_RUNS // network.links, 40), _RUNS)
    runs = whole_number(runs, "runs", 2, 1_000_000)
    found = choose_blocks(network, blocks, seed=seed)
    changed, change = what_if(usual, network, found, without, between)
    notes = words.assumptions(usual, change)
    if models is None:
        why = refusal("latent", network)
        models, notes = (DEFAULT_MODELS, [*notes, why]) if why else (MODELS, notes)
    if isinstance(models, Mapping):
        fits = dict(models)
        if any(fit.network.bare.digest != usual.network.digest for fit in fits.values()):
            raise ZicoreError("These models were fitted to another network. Give their names.")
    else:
        fits = fit_all(network, model_names(models), found, None, seed, part_of(progress, 0, 0.7))

    before, after, scenarios = {}, {}, [usual, changed] if change else [usual]
    for name, model in ({"observed": None} | {name: fits[name].fitted for name in fits}).items():
        done = simulate(scenarios, model, runs, seed, executor)
        before[name], after[name] = done[0], done[-1]
        progress(0.7 + 0.3 * len(after) / (len(fits) + 1))
    old, table = _sizes(before), _sizes(after)
    if change:
        left = table["size"] / old["size"]
        error = left * np.hypot(old["error"] / old["size"], table["error"] / table["size"])
        table = table.assign(before=old["size"], change=left - 1, change_error=error)
    notes += [note for fit in fits.values() for note in fit.notes]
    said = words.verdict(network, table, change), tuple(notes)
    disease = usual.chance, usual.infectious, usual.unit
    return Outbreak(network, found, fits, *disease, *said, table, after)


def _sizes(done: dict[str, Runs]) -> pd.DataFrame:
    rows = [(runs.sizes.mean(), runs.error) for runs in done.values()]
    table = pd.DataFrame(rows, pd.Index([*done], name="network"), ["size", "error"])
    return table.assign(ratio=table["size"] / table["size"]["observed"])
