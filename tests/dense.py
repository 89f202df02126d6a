"""Plain dense versions of the models, written apart from the engine to check it."""

import numpy as np
from scipy import optimize, stats

from zicore import Network

CASES = [(False, False), (False, True), (True, False), (True, True)]
CASE_IDS = ["undirected", "undirected-loops", "directed", "directed-loops"]
TWO_MODE = (False, False, True)
SPACES, SPACE_IDS = [*CASES, TWO_MODE], [*CASE_IDS, "two-mode"]


def pair_mask(nodes, directed, loops):
    """True once for each pair."""
    mask = np.ones((nodes, nodes), bool)
    if not directed:
        mask = np.triu(mask)
    np.fill_diagonal(mask, loops)
    return mask


def planted(
    seed,
    nodes=24,
    blocks=2,
    directed=False,
    loops=False,
    two_mode=False,
    q=(0.7, 0.4),
    rate=(6, 2),
    r=None,
    sd=0.4,
):
    """A network from the zero-inflated DCSBM, its blocks, and its true rates."""
    random = np.random.default_rng(seed)
    block = np.arange(nodes) % blocks
    out = random.lognormal(-(sd**2) / 2, sd, nodes)
    into = random.lognormal(-(sd**2) / 2, sd, nodes) if directed else out
    same = block[:, None] == block
    rates = np.outer(out, into) * np.where(same, *rate)
    if not directed:
        rates[np.diag_indices(nodes)] /= 2
    means = rates if r is None else random.gamma(r, rates / r)
    counts = random.poisson(means) * (random.random(same.shape) < np.where(same, *q))
    counts *= pair_mask(nodes, directed, loops)
    return network_of(counts, directed, loops, two_mode), list(block), rates


def network_of(counts, directed, loops, two_mode=False):
    """From a square matrix. If two-mode, the first two fifths of the nodes are one side."""
    if not two_mode:
        return Network.from_matrix(counts, directed=directed, loops=loops)
    rows = len(counts) * 2 // 5
    return Network.from_matrix(counts[:rows, rows:], range(len(counts)), two_mode=True)


def matrices(fit):
    """λ and q of every pair, from the fit's public tables alone."""
    nodes, cells = fit.node_table(), fit.block_table()
    out, into = ("_out", "_in") if fit.network.directed else ("", "")
    block = nodes["block"].to_numpy()
    omega, q = np.zeros((2, len(block), len(block)))
    for (b, d), row in cells.iterrows():
        cell = np.outer(block == b, block == d)
        if fit.network.two_mode:
            cell &= side_mask(fit.network)
        cell = cell if fit.network.directed else cell | cell.T
        omega[cell], q[cell] = row["omega"], row["q"]
    rate = omega * np.outer(nodes["theta" + out], nodes["theta" + into])
    if not fit.network.directed:
        rate[np.diag_indices(len(block))] /= 2
    return rate, q * np.outer(nodes["q" + out], nodes["q" + into])


def probability(fit, count, log=False):
    """P(A_ij = count) for every pair, from SciPy's distributions."""
    rate, q = matrices(fit)
    rate = np.maximum(rate, 1e-200)
    law = stats.poisson(rate) if fit.r > 1e9 else stats.nbinom(fit.r, fit.r / (fit.r + rate))
    if "geo-" in fit.model:
        law = stats.planck(np.log1p(1 / rate))
    with np.errstate(divide="ignore"):
        # At a large r, SciPy's pmf keeps the digits that its logpmf loses.
        drawn = np.log(q) + np.where((p := law.pmf(count)) > 1e-200, np.log(p), law.logpmf(count))
        if fit.model.startswith("hurdle"):
            drawn = np.where(count > 0, drawn - np.log(law.sf(0)), -np.inf)
        result = np.where(count == 0, np.logaddexp(np.log1p(-q), drawn), drawn)
    return result if log else np.exp(result)


def side_mask(network):
    first = np.isin(network.names, network.sides[0])
    return np.outer(first, ~first)


def mask_of(network):
    """True once for each observed pair."""
    mask = pair_mask(network.nodes, network.directed, network.with_loops)
    mask.flat[network.space.unobserved] = False
    return mask & side_mask(network) if network.two_mode else mask


def log_likelihood(fit):
    counts = fit.network.to_matrix().toarray()
    return probability(fit, counts, log=True)[mask_of(fit.network)].sum()


def design(network, block, degrees=True):
    """Counts, dummies for nodes and block pairs, offsets, and cells: one row a live pair."""
    block, size = np.asarray(block), max(block) + 1
    i, j = np.nonzero(mask_of(network))
    matrix = network.to_matrix().toarray()
    b, d = block[i], block[j]
    ordered = network.directed or network.two_mode
    cell = b * size + d if ordered else np.minimum(b, d) * size + np.maximum(b, d)
    live = np.isin(cell, cell[matrix[i, j] > 0])
    if degrees:
        live &= (matrix.sum(axis=1) > 0)[i] & (matrix.sum(axis=0) > 0)[j]
    i, j, cell = i[live], j[live], np.unique(cell[live], return_inverse=True)[1]
    eye, columns = np.eye(network.nodes), [np.eye(cell.max() + 1)[cell]]
    if degrees:
        columns += [eye[i], eye[j]] if network.directed else [eye[i] + eye[j]]
    offset = np.log(np.where((i == j) & (not network.directed), 0.5, 1))
    return matrix[i, j], np.hstack(columns), offset, cell


def best_q(counts, mean):
    """The paper's search for one block pair: q, and its log-likelihood."""

    def loss(q):
        law = np.log(q) + stats.poisson.logpmf(counts, mean / q)
        with np.errstate(divide="ignore"):
            return -np.where(counts == 0, np.logaddexp(np.log1p(-q), law), law).sum()

    found = optimize.minimize_scalar(loss, bounds=(1e-4, 1), options={"xatol": 1e-10})
    return min([(found.x, found.fun), (1.0, loss(1.0))], key=lambda pair: pair[1])
