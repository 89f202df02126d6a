"""`outbreak`, and its result."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from zicore._checks import whole_number
from zicore._types import Progress, no_progress, part_of
from zicore._words import records
from zicore.analyses.outbreak import MODELS, words
from zicore.analyses.outbreak.choices import checked_share, disease_of, taken_out
from zicore.analyses.outbreak.simulation import MOMENTS, Contacts, Measure, Runs, simulate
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
    _contacts: Contacts
    _usual: dict[str, Runs]
    _changed: dict[str, Runs]
    _change: str

    @property
    def size(self) -> dict[str, float]:
        """The mean share of the nodes that is reached; in a what-if, of those that are left."""
        return {name: runs.size for name, runs in self._changed.items()}

    @property
    def runs(self) -> int:
        return len(self._usual["observed"].sizes)

    @property
    def verdict(self) -> str:
        return words.verdict(self.network, self._usual, self._changed, self._change)

    @property
    def notes(self) -> tuple[str, ...]:
        own = words.assumptions(self._contacts, self.chance, self.infectious, self._change)
        if "latent" not in self.fits and (why := refusal("latent", self.network)):
            own.append(why)
        return *own, *(note for fit in self.fits.values() for note in fit.notes)

    def curves(self) -> pd.DataFrame:
        """The mean share reached, by the time since the start."""
        moments = MOMENTS * self.infectious
        every = [runs.curve for runs in self._changed.values()]
        # The time by which 98% of all later infections have happened, on the slowest network.
        end = max(moments[np.searchsorted(one, one[0] + 0.98 * np.ptp(one))] for one in every)
        time = pd.Index(np.linspace(0, end or self.infectious, _POINTS), name="time")
        return pd.DataFrame(
            {k: np.interp(time, moments, v.curve) for k, v in self._changed.items()}, time
        )

    def final_sizes(self) -> pd.DataFrame:
        """The share of the nodes that each run reached."""
        return pd.DataFrame({name: runs.sizes for name, runs in self._changed.items()})

    def to_pandas(self) -> pd.DataFrame:
        """The `size`, its standard `error` and its `ratio` to the data's.

        A what-if adds the size `before` it, and its `change` as a share of that.
        """
        errors = {name: runs.error for name, runs in self._changed.items()}
        table = pd.DataFrame({"size": self.size, "error": errors}).rename_axis("network")
        table["ratio"] = table["size"] / self.size["observed"]
        if self._change:
            table["before"] = [runs.size for runs in self._usual.values()]
            table["change"] = table["size"] / table["before"] - 1
        return table

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "chance": self.chance,
            "infectious": self.infectious,
            "runs": self.runs,
            "size": self.size,
            "networks": records(self.to_pandas().reset_index()),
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
        By default "dcsbm", "zi-dcsbm" and "latent".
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
    disease = disease_of(Contacts.of(require_network(network)), chance, infectious)
    usual = [name for name in MODELS if name != "latent" or not refusal(name, network)]
    names = model_names(usual if models is None else models)
    found = choose_blocks(network, blocks, seed=seed)
    what_if(network, found, without, between)  # refuses before the fits take their time
    fits = fit_all(network, names, found, None, seed, part_of(progress, 0, 0.7))
    chosen = *disease, runs, without, between, seed, executor
    return outbreak_on(network, found, fits, *chosen, part_of(progress, 0.7, 1))


def outbreak_on(
    network: Network,
    blocks: Blocks,
    fits: Mapping[str, Fit],
    chance: float | None = None,
    infectious: Any = None,
    runs: int | None = None,
    without: Any = None,
    between: float | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Outbreak:
    """`outbreak` on models that are fitted already."""
    contacts = Contacts.of(network)
    disease = disease_of(contacts, chance, infectious)
    usual = int(np.clip(_LINKS_IN_ALL_RUNS // network.links, 40, _RUNS))
    runs = whole_number(usual if runs is None else runs, "runs", 2, 1_000_000)
    measure, change = what_if(network, blocks, without, between)
    measures = [contacts.nothing_done, *([measure] if change else [])]
    models = {"observed": None} | {name: fit.fitted for name, fit in fits.items()}
    done = simulate(contacts, models, disease, measures, runs, seed, executor, progress)
    return Outbreak(network, blocks, fits, *disease, contacts, done[0], done[-1], change)


def what_if(
    network: Network, blocks: Blocks, without: Any, between: float | None
) -> tuple[Measure, str]:
    """The measure, and its words as the subject of a sentence; empty if nothing is done."""
    gone, said = np.zeros(network.nodes, bool), []
    if without is not None:
        gone, group = taken_out(network, blocks, without)
        said.append(f"taking out {group} ({gone.sum():,} of {network.nodes:,} nodes)")
    kept = 1.0 if between is None else checked_share(between, "between")
    if kept < 1 and blocks.count == 1:
        raise ZicoreError("There is only one block, so no contact lies between blocks.")
    if kept < 1:
        said.append(f"keeping {100 * kept:.3g}% of the contacts between the {blocks.count} blocks")
    return Measure(~gone, blocks.membership, kept), " and ".join(said)
