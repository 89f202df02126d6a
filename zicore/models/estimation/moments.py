"""The paper's estimator: hold the Poisson model's means μ, set λ = μ / q, and maximise over q."""

import numpy as np
from scipy import special

from zicore._types import Floats
from zicore.models.laws import INFLATED, POISSON, Derivatives
from zicore.models.laws.derivatives import By
from zicore.models.pairs import Pairs
from zicore.models.parameters import Entries, Parameters
from zicore.models.sums.pair_sum import pieces
from zicore.models.sums.tiles import Tiles

_SCAN = 6
_MOST_STEPS = 60


def with_mean(mean: Parameters, log_q: Entries) -> Parameters:
    """The zero-inflated model with these q and the expected counts of `mean`: equation 5."""
    rate = dict(mean.rate)
    for term, values in log_q.items():
        rate[term] = rate.get(term, 0.0) - np.where(np.isfinite(values), values, 0.0)
    return Parameters(rate, log_q)


def at_fixed_mean(found: Derivatives) -> Derivatives:
    """The derivatives by log q along λ = μ / q."""
    by = found.by
    bend = by["rate", "rate"] + by.get(("q", "q"), 0) - 2 * by.get(("rate", "q"), 0)
    return Derivatives(found.value, {"q": by["q"] - by["rate"], ("q", "q"): bend})


def lambert_log_q(pairs: Pairs) -> Floats:
    """gnp and sbm: the paper's closed form for zi-G(N,p), in each cell, and at most 1.

    q = m M / (pairs · (m + M W(−(m / M) e^(−m / M)))) solves equations 5 and 6 together.
    """
    m, links = pairs.cell_edges, pairs.cell_links
    ratio = np.where(m > links, m / links, 2.0)
    # Just above m = M the argument can round past the branch point, where W is −1.
    argument = np.maximum(-ratio * np.exp(-ratio), np.nextafter(-np.exp(-1.0), 0))
    rate = np.maximum(ratio + special.lambertw(argument).real, 2 * (ratio - 1) / ratio**2)
    return np.log(np.where(m > links, np.minimum(m / (pairs.cell_pairs * rate), 1.0), 1.0))


def searched_log_q(pairs: Pairs, tiles: Tiles, mean: Parameters) -> tuple[Floats, bool]:
    """One search for each cell, all at once: a coarse scan, then Newton steps inside a bracket."""
    repeats, on_links = pairs.cell_edges - pairs.cell_links, np.zeros(pairs.cells)
    for piece in pieces(pairs, [tiles.links], None, mean):
        on_links += piece.by_cell(np.exp(piece.log_rate))
    empty = list(pieces(pairs, [tiles.zeros], tiles.grid, mean))

    def sums(log_q: Floats, *wanted: By | None) -> list[Floats]:
        """By cell, the log-likelihood (for None) or its derivatives."""
        rate = on_links * np.exp(-log_q)
        found = {None: -repeats * log_q - rate, "q": rate - repeats, ("q", "q"): -rate}
        for piece in empty:
            q = np.exp(log_q)[piece.cell]
            own = at_fixed_mean(INFLATED.empty_pair(POISSON.at_zero(np.exp(piece.log_rate) / q), q))
            for key in wanted:
                found[key] += piece.by_cell(own.by[key] if key else own.value)
        return [found[key] for key in wanted]

    # The slope is positive below `low`, and negative above the q that the links alone would take.
    high = np.log(on_links / np.maximum(repeats, on_links))
    low = np.minimum(high - np.log(2), np.log(on_links / (4 * pairs.cell_pairs)) / 2)
    scan = np.linspace(low, high, _SCAN)
    best = np.argmax([sums(log_q, None)[0] for log_q in scan], axis=0)
    low, log_q, high = (
        scan[np.clip(best + offset, 0, _SCAN - 1), np.arange(pairs.cells)] for offset in (-1, 0, 1)
    )
    for _ in range(_MOST_STEPS):
        slope, bend = sums(log_q, "q", ("q", "q"))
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
