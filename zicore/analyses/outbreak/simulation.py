"""Many outbreaks on one network, or on the realisations of one model."""

import math
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from zicore._seeds import generator
from zicore._types import Floats, Ints
from zicore._workers import batches, in_order
from zicore.analyses.forecast.pace import pace_of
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


SECOND, WINDOW = "second", "observed window"


class Runs(NamedTuple):
    sizes: Floats
    """By run, the share of the nodes present that it reached, the first one included."""
    error: float
    """The standard error of their mean."""
    curve: Floats
    """The mean share reached by each of `MOMENTS`."""


class Scenario(NamedTuple):
    """A network's contacts, a disease, and what is done against it."""

    network: Network
    block: Ints
    """By node; −1 for one that is taken out."""
    log: Log | None = None
    repeat: float = 1.0
    """The time after which the log starts again."""
    unit: str = WINDOW
    """Of all times."""
    chance: float = 1.0
    infectious: float = 1.0
    between: float = 1.0
    """The share of the contacts between blocks that still happen."""
    strays: str = ""
    """A note on any rows far from all others in time, which are moved to the log's nearer end."""


def scenario_of(network: Network) -> Scenario:
    """With nothing done. A log of seconds repeats after whole days, so that nights stay nights."""
    if network.two_mode:
        raise ZicoreError(
            "An outbreak needs contacts among one kind of node, and this network has two. "
            "Project it on one side first."
        )
    nodes = network.bare, np.zeros(network.nodes, int)
    events, strays = network.events, ""
    if events and (pace := pace_of(network)) and (strays := pace.on_strays):
        # One mistyped year would leave most outbreaks to die in the gap before it.
        events = replace(events, time=np.clip(events.time, *pace.ends))
        network = replace(network, events=events)
    if events is None or len(moments := np.unique(events.time)) < 2:
        return Scenario(*nodes)
    repeat, unit = float(np.ptp(moments) + np.median(np.diff(moments))), "time unit"
    if events.dated or events.clock or network.name in CATALOGUE:
        repeat, unit = math.ceil(repeat / DAY) * DAY, SECOND
    return Scenario(*nodes, log_of(network), float(repeat), unit, strays=strays)


def simulate(
    scenarios: list[Scenario],
    model: FittedModel | None,
    runs: int,
    seed: int = 0,
    executor: Executor | None = None,
) -> list[Runs]:
    """The runs of each scenario, all on the same realisations. Without a model, on the data."""
    shares = batches(runs, math.ceil(runs / REALISATIONS))
    done = in_order(partial(_on_one_realisation, scenarios, model, seed), shares, executor)
    results = []
    for outcomes in zip(*done, strict=True):
        sizes, curves = zip(*outcomes, strict=True)
        error = np.std([one.mean() for one in sizes], ddof=1) / len(sizes) ** 0.5
        results.append(Runs(np.concatenate(sizes), error, np.sum(curves, axis=0) / runs))
    return results


def _on_one_realisation(
    scenarios: list[Scenario], model: FittedModel | None, seed: int, runs: range
) -> list[tuple[Floats, Floats]]:
    """For each scenario, the sizes of these runs and the sum of their curves."""
    random, log = generator(seed, runs.start), scenarios[0].log
    links = model.draw(random) if model else scenarios[0].network.linked
    loans = log and (borrow(log, links, random) if model else own_times(log))
    outcomes = []
    for scenario in scenarios:
        present = np.flatnonzero(scenario.block >= 0)
        reached = _spread(scenario, links, loans, random.choice(present, len(runs)), random)
        hit = np.isfinite(reached)
        by_then = np.searchsorted(np.sort(reached[hit]), MOMENTS * scenario.infectious, "right")
        outcomes.append((hit.sum(axis=1) / len(present), by_then / len(present)))
    return outcomes


def _spread(
    scenario: Scenario, links: Links, loans: Loans | None, starts: Ints, random: np.random.Generator
) -> Floats:
    """By run and node, how long after the start it was infected; infinite if it was not."""
    from zicore.analyses.outbreak.kernel import arrivals  # loads numba

    network, block, log, repeat, _, chance, infectious, between, _ = scenario
    source, target, count = np.array(links, np.int64)
    chances = chance * np.where(block[source] == block[target], 1, between)
    link = np.flatnonzero((block[source] >= 0) & (block[target] >= 0) & (chances > 0))
    ends = np.array([source[link], target[link]])
    if not network.directed:
        ends, link = np.hstack([ends, ends[::-1]]), np.tile(link, 2)
    order = np.argsort(ends[0].astype(np.min_scalar_type(network.nodes)), kind="stable")  # by radix
    first_arc = np.searchsorted(ends[0, order], np.arange(network.nodes + 1))
    link = link[order]
    hazard = chances[link]
    times: tuple[Ints, Floats, Ints, Floats, Ints] = (
        link[:0],
        hazard[:0],
        link[:0],
        hazard[:0],
        link[:0],
    )
    if log and loans:
        with np.errstate(divide="ignore"):  # a chance of 1 never fails
            hazard = -np.log1p(-hazard)
        time = log.rows.time - log.rows.time.min()
        times = loans.lender[link], loans.phase[link], log.first_row, time, log.edges_before
    return arrivals(
        first_arc, ends[1, order], count[link], hazard, *times, repeat, infectious, starts, random
    )
