"""Compiled loops over listed pairs. NumPy takes the logarithms between them, being faster at it.

Importing this module loads numba, so nothing imports it until a latent model is used.
"""

import numpy as np

from zicore._jit import compiled
from zicore._types import Floats, Ints

DIMENSIONS = 8
"""A constant, so that the compiler can take a position in one instruction."""


@compiled
def separations(position: Floats, source: Ints, target: Ints) -> Floats:
    """1 + |x_i − x_j|² for each pair."""
    found = np.empty(len(source))
    for pair in range(len(source)):
        i, j, total = np.uint32(source[pair]), np.uint32(target[pair]), 1.0
        for axis in range(DIMENSIONS):
            total += (position[i, axis] - position[j, axis]) ** 2
        found[pair] = total
    return found


@compiled
def add_pair_gradient(
    by_position: Floats,
    by_ends: Floats,
    position: Floats,
    source: Ints,
    target: Ints,
    separation: Floats,
    by_sum: Floats,
    by_distance: Floats,
) -> None:
    """Carry the derivatives by `end_sums` and by the log of `separations` back to the nodes."""
    for pair in range(len(source)):
        i, j = np.uint32(source[pair]), np.uint32(target[pair])
        by_ends[0, i] += by_sum[pair]
        by_ends[1, j] += by_sum[pair]
        factor = 2 * by_distance[pair] / separation[pair]
        for axis in range(DIMENSIONS):
            push = factor * (position[i, axis] - position[j, axis])
            by_position[i, axis] += push
            by_position[j, axis] -= push


@compiled
def end_sums(ends: Floats, source: Ints, target: Ints) -> Floats:
    """The source's value as a sender (row 0) plus the target's as a receiver (row 1)."""
    found = np.empty(len(source))
    for pair in range(len(source)):
        found[pair] = ends[0, np.uint32(source[pair])] + ends[1, np.uint32(target[pair])]
    return found


@compiled
def keys_within(position: Floats, reach: Floats, first_side: int) -> Ints:
    """The sorted keys of the pairs i < j whose separation is below reach_i × reach_j."""
    nodes, found = len(position), []
    by_axis, room = position.T.copy(), np.empty(len(position))
    for i in range(first_side or nodes):
        start = first_side or i + 1
        left = room[start:]
        for j, other in enumerate(reach[start:]):
            left[j] = reach[i] * other - 1.0
        for axis in range(DIMENSIONS):
            own, others = position[i, axis], by_axis[axis, start:]
            for j in range(len(others)):
                left[j] -= (own - others[j]) ** 2
        for j in range(len(left)):
            if left[j] > 0:
                found.append(i * nodes + start + j)
    return np.array(found, np.int64)


@compiled
def offsets(sd: Floats, coupling: Floats, noise: Floats) -> tuple[Floats, Floats]:
    """For each node, sd × (noise + coupling · noise), and the variance of that."""
    offset, variance = np.empty_like(sd), np.empty_like(sd)
    for node in range(len(sd)):
        for row in range(sd.shape[1]):
            total, squares = noise[node, row], 1.0
            for column in range(row):
                total += coupling[node, row, column] * noise[node, column]
                squares += coupling[node, row, column] ** 2
            offset[node, row] = sd[node, row] * total
            variance[node, row] = sd[node, row] ** 2 * squares
    return offset, variance


@compiled
def coupling_gradient(by_total: Floats, noise: Floats, shrink: Floats, coupling: Floats) -> Floats:
    """For each node, by_total ⊗ noise − shrink × coupling, below the diagonal."""
    found = np.zeros_like(coupling)
    for node in range(len(noise)):
        for row in range(noise.shape[1]):
            for column in range(row):
                found[node, row, column] = (
                    by_total[node, row] * noise[node, column]
                    - shrink[node, row] * coupling[node, row, column]
                )
    return found


@compiled
def adam_step(values: Floats, gradient: Floats, moments: Floats, step: int, rate: float) -> None:
    """Climb by one step of Adam (Kingma and Ba 2015). All arrays are flat, and change in place."""
    mean, square = moments[0], moments[1]
    size = rate * (1 - 0.99**step) ** 0.5 / (1 - 0.9**step)
    for place in range(len(values)):
        mean[place] += 0.1 * (gradient[place] - mean[place])
        square[place] += 0.01 * (gradient[place] ** 2 - square[place])
        values[place] += size * mean[place] / (np.sqrt(square[place]) + 1e-8)
