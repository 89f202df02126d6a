"""Many outbreaks on one network, or on the realisations of one model."""

import math
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from zicore._seeds import generator
from zicore._types import Bools, Floats, Ints, Progress, no_progress
from zicore._workers import batches, in_order
from zicore.datasets import CATALOGUE
from zicore.errors import ZicoreError
from zicore.models.fitted import FittedModel
from zicore.models.times import Loans, Log, borrow, log_of, own_times
from zicore.network import Links, Network
from zicore.network.times import DAY

REALISATIONS = 20
"""The runs are shared among so many, and the spread of their means gives the error."""

MOMENTS = np.append(0, np.geomspace(1e-4, 1e3, 500))
"""When the share reached is recorded, as multiples of the infectious period."""


class Disease(NamedTuple):
    chance: float
    infectious: float


class Measure(NamedTuple):
    """What is done against an outbreak."""

    present: Bools
    """By node, whether it is still there."""
    block: Ints
    between: float
    """The share of the contacts between blocks that still happen."""


class Runs(NamedTuple):
    sizes: Floats
    """By run, the share of the nodes present that it reached, the first one included."""
    means: Floats
    """Of those, by realisation."""
    curve: Floats
    """The mean share reached by each of `MOMENTS`."""

    @property
    def size(self) -> float:
        return float(self.sizes.mean())

    @property
    def error(self) -> float:
        """The standard error of `size`."""
        return float(self.means.std(ddof=1) / math.sqrt(len(self.means)))


@dataclass(frozen=True, eq=False)
class Contacts:
    """A network's links and any times, as an outbreak meets them."""

    network: Network
    log: Log | None
    repeat: float
    """The time after which the log starts again; 1 for the window of a network without times."""
    in_seconds: bool

    @classmethod
    def of(cls, network: Network) -> "Contacts":
        """A log of seconds repeats after whole days, so that its nights stay nights."""
        if network.two_mode:
            raise ZicoreError(
                "An outbreak needs contacts among one kind of node, and this network has two. "
                "Project it on one side first."
            )
        if (events := network.events) is None or not np.ptp(events.time):
            return cls(network.bare, None, 1.0, False)
        log, moments = log_of(network), np.unique(events.time)
        in_seconds = events.dated or events.clock or network.name in CATALOGUE
        repeat = float(np.ptp(moments) + np.median(np.diff(moments)))
        repeat = math.ceil(repeat / DAY) * DAY if in_seconds else repeat
        return cls(network.bare, log, float(repeat), in_seconds)

    @property
    def nothing_done(self) -> Measure:
        nodes = self.network.nodes
        return Measure(np.ones(nodes, bool), np.zeros(nodes, int), 1.0)


def simulate(
    contacts: Contacts,
    models: Mapping[str, FittedModel | None],
    disease: Disease,
    measures: list[Measure],
    runs: int,
    seed: int,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> list[dict[str, Runs]]:
    """For each measure, the runs by model. The model None stands for the data."""
    shares = batches(runs, math.ceil(runs / REALISATIONS))
    tasks = [(model, share) for model in models.values() for share in shares]
    work = partial(_on_one_realisation, contacts, disease, measures, seed)
    done = []
    for outcome in in_order(work, tasks, executor):
        done.append(outcome)
        progress(len(done) / len(tasks))
    results: list[dict[str, Runs]] = [{} for _ in measures]
    for place, name in enumerate(models):
        own = done[place * len(shares) : (place + 1) * len(shares)]
        for result, outcomes in zip(results, zip(*own, strict=True), strict=True):
            sizes, curves = zip(*outcomes, strict=True)
            means = np.array([one.mean() for one in sizes])
            result[name] = Runs(np.concatenate(sizes), means, np.sum(curves, axis=0) / runs)
    return results


def _on_one_realisation(
    contacts: Contacts,
    disease: Disease,
    measures: list[Measure],
    seed: int,
    task: tuple[FittedModel | None, range],
) -> list[tuple[Floats, Floats]]:
    """For each measure, the sizes of these runs and the sum of their curves."""
    (model, runs), log = task, contacts.log
    random = generator(seed, runs.start)
    links = contacts.network.linked if model is None else model.draw(random)
    loans = log and (own_times(log) if model is None else borrow(log, links, random))
    outcomes = []
    for measure in measures:
        starts = random.choice(np.flatnonzero(measure.present), len(runs))
        reached = spread(contacts, links, loans, disease, measure, starts, random)
        hit, present = np.isfinite(reached), measure.present.sum()
        by_then = np.searchsorted(np.sort(reached[hit]), MOMENTS * disease.infectious, "right")
        outcomes.append((hit.sum(axis=1) / present, by_then / present))
    return outcomes


def spread(
    contacts: Contacts,
    links: Links,
    loans: Loans | None,
    disease: Disease,
    measure: Measure,
    starts: Ints,
    random: np.random.Generator,
) -> Floats:
    """By run and node, how long after the start it was infected; infinite if it was not."""
    from zicore.analyses.outbreak.kernel import arrivals  # loads numba

    source, target, count = (column.astype(np.int64) for column in links)
    apart = measure.block[source] != measure.block[target]
    chance = disease.chance * np.where(apart, measure.between, 1.0)
    link = np.flatnonzero(measure.present[source] & measure.present[target] & (chance > 0))
    source, target = source[link], target[link]
    if not contacts.network.directed:
        source, target, link = (
            np.append(source, target),
            np.append(target, source),
            np.tile(link, 2),
        )
    nodes = contacts.network.nodes
    order = np.argsort(source.astype(np.min_scalar_type(nodes)), kind="stable")  # by radix
    first_arc = np.searchsorted(source[order], np.arange(nodes + 1))
    link, log = link[order], contacts.log
    hazard = chance[link]
    times = order[:0], chance[:0], order[:0], chance[:0], order[:0]
    if log and loans:
        with np.errstate(divide="ignore"):  # a chance of 1 never fails
            hazard = -np.log1p(-hazard)
        time = log.rows.time - log.rows.time.min()
        times = loans.lender[link], loans.phase[link], log.first_row, time, log.edges_before
    arcs = first_arc, target[order], count[link], hazard
    return arrivals(*arcs, *times, contacts.repeat, disease.infectious, starts, random)
