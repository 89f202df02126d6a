"""What a fitted model expects, computed and not sampled: links, neighbours, the counts' law."""

import numpy as np

from zicore._arrays import total
from zicore._types import Floats, Ints
from zicore.models import laws
from zicore.models.grid import Grid
from zicore.models.pairs import PairList, Pairs
from zicore.models.parameters import Parameters
from zicore.models.tiles import Tiles

_POOL_ABOVE = 100_000
_POOL_STEP = 5e-4
_POOL_RANGE = (-40.0, 8.0)  # above it a law is too narrow for the pool's step


def expected_tails(
    pairs: Pairs, tiles: Tiles, parameters: Parameters, hurdle: bool, counts: Ints
) -> Floats:
    """For each count k ≥ 1, the expected number of pairs with k edges or more."""
    listed = _all_listed(pairs, tiles)
    log_rate, weight = parameters.log_rate(listed), listed.weight * np.exp(parameters.log_q(listed))
    if tiles.grid is not None:
        grid = Grid(tiles.grid, parameters, tiles.grid.fine_step)
        log_rate = np.concatenate([log_rate, grid.log_rate.ravel()])
        weight = np.append(weight, grid.weight * np.exp(parameters.log_q_cell)[grid.cell])
    if len(log_rate) > _POOL_ABOVE:
        log_rate, weight = _pooled(log_rate, weight)
    rate = np.exp(log_rate)
    if hurdle:
        weight = weight / np.maximum(laws.chance_of_link(rate, 0.0), 1e-300)
    tails: Floats = np.zeros(len(counts))
    for place, k in enumerate(counts):
        # A Poisson tail is below (e λ / k)^k, so most rates add nothing to the higher ones.
        some = rate > (0 if parameters.dispersion else k * np.exp(-1.0) * 1e-30 ** (1 / k))
        tails[place] = laws.at_least(k, rate[some], parameters.dispersion) @ weight[some]
    if hurdle:
        # Pairs of rate 0 are in no tile, yet a hurdle gives them a single edge too.
        tails[counts == 1] = np.exp(parameters.log_q_cell) @ pairs.cell_size
    return np.clip(tails, 0.0, None)


def expected_neighbours(
    pairs: Pairs, tiles: Tiles, parameters: Parameters, by_node: bool, hurdle: bool
) -> Floats:
    """Each end's expected number of links to other nodes."""
    q = np.exp(parameters.log_q_cell)
    if hurdle or not by_node:
        rate = np.exp(parameters.log_omega)
        chance = q if hurdle else q * laws.chance_of_link(rate, parameters.dispersion)
        sizes, within = np.bincount(pairs.block), pairs.row == pairs.column
        by_side = total(pairs.row, chance * (sizes[pairs.column] - within), pairs.sides)
        facing = (sizes[pairs.row] - within) * (pairs.row != pairs.column_side)
        return (by_side + total(pairs.column_side, chance * facing, pairs.sides))[pairs.side]

    listed = _all_listed(pairs, tiles)
    if pairs.loops:
        everyone = np.flatnonzero(tiles.active[: pairs.nodes] & tiles.active[pairs.shift :])
        own = pairs.listed(everyone, everyone)
        listed += own[own.cell >= 0].as_zeros(-1)
    chance = laws.chance_of_link(np.exp(parameters.log_rate(listed)), parameters.dispersion)
    result = pairs.by_end(listed, chance * np.exp(parameters.log_q(listed)) * listed.weight)
    if tiles.grid is not None:
        grid = Grid(tiles.grid, parameters)
        chance = laws.chance_of_link(np.exp(grid.log_rate), parameters.dispersion)
        result += grid.by_end(chance * q[grid.cell])
    return np.maximum(result, 0.0)


def mean_rates(pairs: Pairs, tiles: Tiles, parameters: Parameters) -> Floats:
    """The mean of λ over each cell's pairs. Unlike ω, it does not depend on the scale of θ."""
    listed = _all_listed(pairs, tiles)
    rates = pairs.by_cell(listed, np.exp(parameters.log_rate(listed)) * listed.weight)
    if tiles.grid is not None:
        grid = Grid(tiles.grid, parameters)
        by_tile = (np.exp(grid.log_rate) * grid.weight).sum(axis=1)
        rates += total(tiles.grid.cell, by_tile, pairs.cells)
    return rates / pairs.cell_size


def log_probabilities(listed: PairList, parameters: Parameters, hurdle: bool) -> Floats:
    """log P(A_ij = count) for any pairs; −∞ for an edge that the model cannot make."""
    log_rate, log_q = rates_and_q(listed, parameters)
    with np.errstate(divide="ignore", invalid="ignore"):
        law = laws.log_probability(listed.count, log_rate, parameters.dispersion)
        structural = np.log(-np.expm1(log_q))
        if not hurdle:
            return np.where(listed.count > 0, log_q + law, np.logaddexp(structural, log_q + law))
        link = laws.chance_of_link(np.exp(log_rate), 0.0)
        law = np.where(link > 0, law - np.log(link), np.log(listed.count == 1))
        return np.where(listed.count > 0, log_q + law, structural)


def rates_and_q(listed: PairList, parameters: Parameters) -> tuple[Floats, Floats]:
    """log λ and log q of any pairs. Both are −∞ in a block pair without an edge."""
    live = listed.cell >= 0
    return (
        np.where(live, parameters.log_rate(listed), -np.inf),
        np.where(live, parameters.log_q(listed), -np.inf),
    )


def _all_listed(pairs: Pairs, tiles: Tiles) -> PairList:
    """The listed pairs with the held-out ones, since a model predicts those too."""
    hidden = pairs.hidden
    return tiles.listed + hidden[tiles.active[hidden.first] & tiles.active[hidden.second]]


def _pooled(log_rate: Floats, weight: Floats) -> tuple[Floats, Floats]:
    """The same weighted rates on far fewer points, by linear interpolation."""
    low, high = _POOL_RANGE
    kept = log_rate >= high
    place = (np.maximum(log_rate[~kept], low) - low) / _POOL_STEP
    below = place.astype(int)
    upper = weight[~kept] * (place - below)
    size = int(below.max(initial=0)) + 2
    pool = total(below, weight[~kept] - upper, size) + total(below + 1, upper, size)
    used = np.flatnonzero(pool)
    return np.append(low + used * _POOL_STEP, log_rate[kept]), np.append(pool[used], weight[kept])
