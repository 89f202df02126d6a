"""Climbing the objective by Adam, and deciding whether the network has a geometry at all."""

from typing import NamedTuple

import numpy as np

from zicore._types import Progress, no_progress, part_of
from zicore.models.latent import kernels
from zicore.models.latent.formulas import Shared
from zicore.models.latent.objective import Objective, Posterior, Unknowns
from zicore.models.latent.pairs import Cover
from zicore.network import Links, PairSpace

STEPS = 800
ALL_EMPTY_PAIRS_UP_TO = 100_000
"""Past this, and past four for each link, a step sees a sample of the empty pairs."""
CLEAR_AXIS = 0.8
"""Networks drawn without any geometry reach a clarity of 0.4 to 0.77, and most real ones 0.9."""

_RATES = (0.08, 0.08, 0.024, 0.04, 0.04)  # in the order of `Unknowns`
_EMPTY_PAIRS_FOR_A_LINK = 4
_NEW_COVER_EVERY = 40  # steps
_MOST_DRIFT, _MOST_LINK_ERROR = 0.25, 0.03


class Trained(NamedTuple):
    posterior: Posterior
    converged: bool


def train(
    space: PairSpace,
    links: Links,
    random: np.random.Generator,
    progress: Progress = no_progress,
    steps: int = STEPS,
) -> Trained:
    """`links` are those of the space's observed pairs.

    Positions that are mostly uncertainty would still close triangles in realisations, so they are
    kept only if at least one axis is clear. Otherwise the model is fitted again without them.
    """
    placed = _climb(space, links, True, random, part_of(progress, 0, 0.9), steps)
    if placed.posterior.clarity.max() >= CLEAR_AXIS:
        return placed
    return _climb(space, links, False, random, part_of(progress, 0.9, 1), steps)


def _climb(
    space: PairSpace,
    links: Links,
    positions: bool,
    random: np.random.Generator,
    progress: Progress,
    steps: int,
) -> Trained:
    objective = Objective(space, links, positions, random)
    unknowns, shape = objective.start, objective.start.mean.shape
    moments = [np.zeros((2, part.size)) for part in unknowns]
    empty_space = space.without(links.source, links.target)
    most_empty = max(ALL_EMPTY_PAIRS_UP_TO, _EMPTY_PAIRS_FOR_A_LINK * len(links.count))
    watch = _Watch(shape)
    for step in range(steps):
        if step % 10 == 0:
            progress(step / steps)
        if step == 0 or (empty_space.size > most_empty and step % _NEW_COVER_EVERY == 0):
            centre = objective.state(unknowns, unknowns.mean)
            cover = Cover.of(empty_space, centre, most_empty, random)
        if positions and step == steps // 6:
            objective.prior.find_centres(unknowns.mean[:, : objective.dimensions], random)

        # At full weight from the start, the prior would close axes before they find their use.
        prior_weight = min(0.1 + 1.8 * step / steps, 1.0)
        noise, empty = random.standard_normal(shape), cover.weighted(random)
        gradient = objective.gradient(unknowns, noise, empty, prior_weight, learn=True)
        slowing = (1 + np.cos(np.pi * step / steps)) / 2
        for values, by_values, own, rate in zip(unknowns, gradient, moments, _RATES, strict=True):
            kernels.adam_step(values.ravel(), by_values.ravel(), own, step + 1, rate * slowing)
        if step >= steps - max(steps // 8, 2):
            watch.add(unknowns, gradient)

    converged = watch.settled(len(links.count))
    return Trained(objective.posterior(unknowns), converged)


class _Watch:
    """The last steps' gradients. The steps themselves shrink to nothing, so they prove nothing."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._pulls, self._squares = np.zeros((2, *shape)), np.zeros((2, *shape))
        self._missing_links: list[float] = []

    def add(self, unknowns: Unknowns, gradient: Unknowns) -> None:
        # About how far each mean and each width would still move, in units of that width.
        pulls = np.array([gradient.mean * np.exp(unknowns.log_sd), gradient.log_sd / 2])
        self._pulls += pulls
        self._squares += pulls**2
        self._missing_links.append(Shared(*gradient.shared).link_base)

    def settled(self, links: int) -> bool:
        """Whether the links add up, and nodes would move by little of their own uncertainty."""
        steps = len(self._missing_links)
        # The square of the mean pull, less what noise alone would give.
        drift = ((self._pulls**2 - self._squares) / (steps * (steps - 1))).mean(axis=(1, 2)).sum()
        noise = np.std(self._missing_links) / steps**0.5
        link_error = abs(np.mean(self._missing_links)) - 3 * noise
        return bool(drift < _MOST_DRIFT**2 and link_error < _MOST_LINK_ERROR * links + 0.5)
