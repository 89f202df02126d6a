"""Networks with known positions, made without zicore's own sampler."""

import numpy as np
from scipy.special import expit

import zicore

KINDS = ("undirected", "directed", "two-mode")


def planted(kind="undirected", nodes=40, seed=0, decay=4.0):
    """A network, and the true position of each of its nodes."""
    random = np.random.default_rng(seed)
    position = random.normal(0, 1.2, (nodes, 2))
    sociability = random.normal(0, 0.4, nodes)
    distance = np.log1p(((position[:, None] - position) ** 2).sum(axis=2))
    chance = expit(0.9 * decay + sociability[:, None] + sociability - decay * distance)
    counts = (1 + random.poisson(random.gamma(1.0, 12 * np.exp(-distance)))) * (
        random.random((nodes, nodes)) < chance
    )
    np.fill_diagonal(counts, 0)
    if kind == "two-mode":
        half = nodes // 3
        return zicore.Network.from_matrix(counts[:half, half:], two_mode=True), position
    directed = kind == "directed"
    matrix = counts if directed else np.triu(counts)
    return zicore.Network.from_matrix(matrix, directed=directed), position


def without_geometry(nodes=120, seed=0):
    """A draw from zinb-clcm."""
    random = np.random.default_rng(seed)
    activity = random.lognormal(0, 0.7, nodes)
    counts = random.poisson(random.gamma(0.8, 5 * np.outer(activity, activity)))
    kept = random.random((nodes, nodes)) < 0.3
    return zicore.Network.from_matrix(np.triu(counts * kept, 1), directed=False)
