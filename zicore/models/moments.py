"""The paper's estimator: hold the Poisson model's means μ, set λ = μ / q, and maximise over q."""

from dataclasses import replace

import numpy as np
from scipy import special

from zicore._arrays import total
from zicore._types import Floats
from zicore.models.grid import Grid
from zicore.models.likelihood import at_fixed_mean
from zicore.models.pairs import Pairs
from zicore.models.parameters import Parameters
from zicore.models.scores import Scores, empty_pair
from zicore.models.tiles import Tiles

_SCAN = 6
_MOST_STEPS = 60


def inflated(mean: Parameters, log_q: Floats) -> Parameters:
    """The zero-inflated model with the given q_bd and the expected counts of `mean`."""
    return replace(mean, log_omega=mean.log_omega - log_q, log_q_cell=log_q)


def lambert_log_q(pairs: Pairs) -> Floats:
    """gnp and sbm: q = m M / (pairs · (m + M W(−(m / M) e^(−m / M)))), and at most 1."""
    m, links = pairs.cell_edges, pairs.cell_links
    ratio = np.where(m > links, m / links, 2.0)
    # Just above m = M the argument can round past the branch point, where W is −1.
    argument = np.maximum(-ratio * np.exp(-ratio), np.nextafter(-np.exp(-1.0), 0))
    rate = np.maximum(ratio + special.lambertw(argument).real, 2 * (ratio - 1) / ratio**2)
    return np.log(np.where(m > links, np.minimum(m / (pairs.cell_pairs * rate), 1.0), 1.0))


def searched_log_q(pairs: Pairs, tiles: Tiles, mean: Parameters) -> tuple[Floats, bool]:
    """One search for each cell, all at once: a coarse scan, then Newton steps inside a bracket."""
    log_mu, weight, cell = mean.log_rate(tiles.zeros), tiles.zeros.weight, tiles.zeros.cell
    if tiles.grid is not None:
        grid = Grid(tiles.grid, mean)
        log_mu = np.concatenate([log_mu, grid.log_rate.ravel()])
        weight = np.concatenate([weight, grid.weight.ravel()])
        cell = np.concatenate([cell, grid.cell.ravel()])
    repeats = pairs.cell_edges - pairs.cell_links
    on_links = pairs.by_cell(tiles.links, np.exp(mean.log_rate(tiles.links)) * tiles.links.weight)

    def profile(log_q: Floats, *keys: str) -> Scores:
        rate = on_links * np.exp(-log_q)
        links = {"": -repeats * log_q - rate, "s": rate - repeats, "ss": -rate}
        each = log_q[cell]
        zeros = at_fixed_mean(empty_pair(log_mu - each, each, 0.0))
        return {key: links[key] + total(cell, zeros[key] * weight, pairs.cells) for key in keys}

    # The slope is positive below `low`, and negative above the q that the links alone would take.
    high = np.log(on_links / np.maximum(repeats, on_links))
    low = np.minimum(high - np.log(2), np.log(on_links / (4 * pairs.cell_pairs)) / 2)
    scan = np.linspace(low, high, _SCAN)
    best = np.argmax([profile(log_q, "")[""] for log_q in scan], axis=0)
    low, log_q, high = (
        scan[np.clip(best + offset, 0, _SCAN - 1), np.arange(pairs.cells)] for offset in (-1, 0, 1)
    )
    for _ in range(_MOST_STEPS):
        slope, bend = profile(log_q, "s", "ss").values()
        low, high = np.where(slope >= 0, log_q, low), np.where(slope >= 0, high, log_q)
        newton = log_q - slope / np.minimum(bend, -1e-12)
        # At q = 1 an unlikely zero makes the slope so steep that Newton's step would stall.
        usable = (newton >= low) & (newton <= high) & (slope > -1e6 * pairs.cell_pairs)
        if (np.abs(slope) * np.minimum(high - low, 1e-3) < 1e-9).all():
            return log_q, True
        moved = np.where(usable, newton, (low + high) / 2)
        if (np.abs(moved - log_q) <= 1e-10 * np.abs(log_q)).all():
            return log_q, True
        log_q = moved
    return log_q, False
