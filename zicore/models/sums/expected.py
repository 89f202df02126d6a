"""What a fitted model expects, computed and not sampled: links, edges, neighbours, the counts' law.

Held-out pairs are part of these sums, since a model predicts them too. Unobserved ones are not.
"""

from collections.abc import Iterator

import numpy as np

from zicore._arrays import total
from zicore._types import Floats, Ints
from zicore.models.family import Model
from zicore.models.pairs import PairList, Pairs
from zicore.models.parameters import Parameters
from zicore.models.sums.layout import Layout
from zicore.models.sums.pair_sum import Piece, pieces
from zicore.models.terms import CELL, NODE

_POOL_ABOVE = 100_000
_POOL_STEP = 5e-4
_POOL_RANGE = (-40.0, 8.0)  # above it a law is too narrow for the pool's step


def tails(model: Model, layout: Layout, parameters: Parameters, counts: Ints) -> Floats:
    """For each count n ≥ 1, the expected number of pairs with n edges or more."""
    law, every = parameters.law, _pieces(model, layout, parameters, fine=True)
    parts = [_pooled(piece.log_rate, piece.weight * np.exp(piece.log_q)) for piece in every]
    log_rate, weight = _pooled(*map(np.concatenate, zip(*parts, strict=True)))
    rate = np.exp(model.zeros.usable(log_rate))
    weight = weight * model.zeros.share(law, rate, np.ones(len(rate)))
    result: Floats = np.zeros(len(counts))
    for place, count in enumerate(counts):
        some = rate > law.least_rate(count)
        result[place] = law.at_least(count, rate[some]) @ weight[some]
    if model.hurdle and model.separates:
        # Pairs of rate 0 are in no tile, yet a hurdle gives them a single edge too.
        result[counts == 1] = np.exp(parameters.q[CELL]) @ layout.pairs(model).cell_size
    return np.clip(result, 0.0, None)


def edges(model: Model, layout: Layout, parameters: Parameters) -> float:
    """The sum of all pairs' mean counts."""
    pairs = layout.pairs(model)
    if model.separates and not model.hurdle:
        # q λ is then a factor for each end times one for the cell, and the sum takes O(N).
        filled = parameters.filled(pairs)
        by_end, by_cell = (np.exp(filled.rate[term] + filled.q[term]) for term in (NODE, CELL))
        return float((by_cell * pairs.products(by_end, pairs.unobserved)).sum())
    # Pairs of rate 0 are in no tile, so each link's first edge is counted by its cell.
    first = model.separates
    found = float(np.exp(parameters.q[CELL]) @ pairs.cell_size) if first else 0.0
    for piece in _pieces(model, layout, parameters):
        rate, q = np.exp(model.zeros.usable(piece.log_rate)), np.exp(piece.log_q)
        mean = model.zeros.share(parameters.law, rate, q) * rate
        found += float(np.einsum("i,i", mean - first * q, piece.weight))
    return found


def off_by(model: Model, layout: Layout, parameters: Parameters) -> float:
    """The factor, 1 or more, by which the expected edges miss those of the fitted pairs.

    Held-out pairs may hold anything from nothing to as much as the others do.
    """
    observed = float(layout.pairs(model).cell_edges.sum())
    found = edges(model, layout, parameters)
    if not 0 < found < np.inf:
        return np.inf
    fitted_share = 1 - (len(layout.held_out[0]) if layout.held_out else 0) / layout.network.pairs
    return max(found * fitted_share / observed, observed / found, 1.0)


def neighbours(model: Model, layout: Layout, parameters: Parameters) -> Floats:
    """Each end's expected number of links to other nodes."""
    pairs, law = layout.pairs(model), parameters.law
    if model.separates and (model.hurdle or not model.by_node):
        filled = parameters.filled(pairs)
        rate, q = np.exp(filled.rate[CELL]), np.exp(filled.q[CELL])
        return _sum_by_end(pairs, model.zeros.chance_of_link(law, rate, q))
    everyone = np.arange(pairs.nodes * pairs.space.loops)
    loops = pairs.listed(everyone, everyone)
    loops = loops[(loops.cell >= 0) & pairs.space.observes(everyone, everyone)]
    result = np.zeros(pairs.ends)
    for piece in _pieces(model, layout, parameters, loops.as_zeros(-1)):
        rate, q = np.exp(piece.log_rate), np.exp(piece.log_q)
        result += piece.by_end(model.zeros.chance_of_link(law, rate, q))
    return np.maximum(result, 0.0)


def q_and_rate(model: Model, layout: Layout, parameters: Parameters) -> tuple[Floats, Floats]:
    """By cell: q_bd, or with covariates the mean of q; and the mean of λ.

    Unlike ω, that mean does not depend on the scale of θ.
    """
    pairs = layout.pairs(model)
    rate, q, listed = sums = np.zeros((3, pairs.cells))
    for piece in _pieces(model, layout, parameters):
        each = np.exp(piece.log_rate), np.exp(piece.log_q), np.ones(len(piece.cell))
        sums += [piece.by_cell(values) for values in each]
    q = q / listed if model.logit else np.exp(parameters.filled(pairs).q[CELL])
    return q, rate / pairs.cell_size


def _pieces(
    model: Model, layout: Layout, parameters: Parameters, *more: PairList, fine: bool = False
) -> Iterator[Piece]:
    """All observed pairs whose rate is above 0, and any `more`."""
    pairs = layout.pairs(model)
    idle = pairs.degree == 0
    with_theta = model.hurdle and model.degrees and np.isfinite(parameters.rate[NODE][idle]).any()
    tiles = layout.tiles(model, bool(with_theta))
    lists = [tiles.listed, *map(tiles.live, (pairs.held_out, *more))]
    return pieces(pairs, lists, tiles.grid, parameters, fine)


def _sum_by_end(pairs: Pairs, by_cell: Floats) -> Floats:
    """The sum over each end's observed pairs with other nodes, of a value that goes by cell."""
    sizes = pairs.side_size
    by_side = total(pairs.row, by_cell * (sizes[pairs.column_side] - pairs.within), pairs.sides)
    facing = (sizes[pairs.row] - pairs.within) * (pairs.row != pairs.column_side)
    by_side += total(pairs.column_side, by_cell * facing, pairs.sides)
    unseen = pairs.unobserved[pairs.unobserved.first + pairs.shift != pairs.unobserved.second]
    return by_side[pairs.side] - pairs.by_end(unseen, by_cell[unseen.cell])


def _pooled(log_rate: Floats, weight: Floats) -> tuple[Floats, Floats]:
    """The same weighted rates on far fewer points, by linear interpolation, if they are many."""
    if len(log_rate) <= _POOL_ABOVE:
        return log_rate, weight
    low, high = _POOL_RANGE
    kept = log_rate >= high
    place = (np.maximum(log_rate[~kept], low) - low) / _POOL_STEP
    below = place.astype(int)
    upper = weight[~kept] * (place - below)
    size = int(below.max(initial=0)) + 2
    pool = total(below, weight[~kept] - upper, size) + total(below + 1, upper, size)
    used = np.flatnonzero(pool)
    return np.append(low + used * _POOL_STEP, log_rate[kept]), np.append(pool[used], weight[kept])
