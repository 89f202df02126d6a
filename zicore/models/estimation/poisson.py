"""The Poisson models: expected degrees and block-pair totals equal to the observed ones."""

import numpy as np

from zicore._arrays import total
from zicore._types import Floats
from zicore.models.pairs import PairList, Pairs, less
from zicore.models.parameters import Parameters
from zicore.models.terms import CELL, NODE

_ROUNDS_A_DIGIT = 60  # slower than this, scaling is left for a climb
_TOLERANCE = 1e-10
_STAR_CENTRE = 1e14  # stands for infinity; the leaves then share 1e-14 of the block's edges


def uniform_rates(pairs: Pairs) -> Parameters:
    """gnp and sbm: ω_bd = m_bd / pairs, where an undirected loop is half a pair."""
    omega = pairs.cell_edges / (pairs.cell_pairs - pairs.cell_halved / 2)
    return Parameters({CELL: np.log(omega)})


def rates_of_listed(pairs: Pairs, listed: PairList) -> Parameters:
    """The same, if these pairs alone can hold the edges."""
    size = pairs.by_cell(listed, listed.weight / (1 + listed.halved))
    return Parameters({CELL: np.log(pairs.cell_edges / size)})


def degree_corrected_rates(pairs: Pairs) -> tuple[Parameters, bool]:
    """clcm and dcsbm, and whether the degrees were reached.

    The paper's θ_i = k_i / κ_b is exact with loops. Without them it is the start of iterative
    scaling, which costs O(N) a round.
    """
    active = pairs.degree > 0
    kappa = total(pairs.side, pairs.degree, pairs.sides)
    theta = pairs.degree / np.where(active, kappa[pairs.side], 1.0)
    if pairs.lacks_diagonal:
        theta *= _star_centres(pairs)
    errors = [np.inf] * _ROUNDS_A_DIGIT
    while True:
        omega, expected = _rates_and_degrees(pairs, theta)
        ratio = pairs.degree[active] / expected[active]
        errors.append(float(np.abs(ratio - 1).max()))
        settled, gaining = errors[-1] < _TOLERANCE, errors[-1] < errors[-1 - _ROUNDS_A_DIGIT] / 10
        if settled or not gaining:
            break
        theta[active] *= ratio
    with np.errstate(divide="ignore"):
        return Parameters({NODE: np.log(theta), CELL: np.log(omega)}), settled


def _rates_and_degrees(pairs: Pairs, theta: Floats) -> tuple[Floats, Floats]:
    """The ω that give each cell its edges, and the expected degrees under them."""
    within, hidden = pairs.within, pairs.hidden
    omega = pairs.cell_edges / pairs.products(theta, hidden)
    mass = total(pairs.side, theta, pairs.sides)
    across = omega * ~within
    outside = total(pairs.row, across * mass[pairs.column_side], pairs.sides)
    outside += total(pairs.column_side, across * mass[pairs.row], pairs.sides)
    own = total(pairs.row, omega * within, pairs.blocks)[pairs.side % pairs.blocks]
    expected = theta * (outside[pairs.side] + own * pairs.partners_within(theta, mass))
    return omega, less(expected, pairs.by_end(hidden, hidden.products(theta) * omega[hidden.cell]))


def _star_centres(pairs: Pairs) -> Floats:
    """A factor for θ: huge where one node takes part in all of its block's edges, and else 1.

    Scaling would approach that limit, in which two leaves have rate 0, ever more slowly.
    """
    degree = pairs.node_degree
    inside = total(pairs.row, pairs.cell_edges * pairs.within, pairs.blocks)
    star = degree[pairs.hubs] == total(pairs.block, degree, pairs.blocks) - inside
    star &= total(pairs.block, (degree > 0) * 1.0, pairs.blocks) > 2
    factor = np.ones(pairs.nodes)
    factor[pairs.hubs[star]] = _STAR_CENTRE
    return np.tile(factor, 1 + pairs.space.directed)
