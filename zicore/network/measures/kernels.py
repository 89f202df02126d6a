"""Compiled kernels for the structure measures. Each releases the GIL, and none starts threads.

Importing this module loads numba, so nothing imports it until a measure is asked for.
"""

from typing import Any

import numpy as np

from zicore._jit import compiled, dot
from zicore._types import Floats, Ints


@compiled
def adjacency(nodes: int, source: Ints, target: Ints, count: Ints) -> tuple[Ints, Ints, Floats]:
    """Compressed rows of the symmetric counts, without loops. Each pair must come once."""
    start = np.zeros(nodes + 1, np.int64)
    for link in range(len(source)):
        for end in (source[link], target[link]):
            start[end + 1] += source[link] != target[link]
    for node in range(nodes):
        start[node + 1] += start[node]
    free = start.copy()
    other, weight = np.empty(start[nodes], np.uint32), np.empty(start[nodes], np.float64)
    for link in range(len(source)):
        ends = source[link], target[link]
        for u, v in (ends, ends[::-1]):
            if u != v:
                other[free[u]], weight[free[u]] = v, count[link]
                free[u] += 1
    return start, other, weight


@compiled
def closed_pairs(start: Ints, other: Ints) -> Ints:
    """Twice each node's triangles, counted on each link from its better connected end."""
    nodes = len(start) - 1
    mark = np.zeros(nodes, np.uint8)
    closed = np.zeros(nodes, np.int64)
    for u in range(nodes):
        own = other[start[u] : start[u + 1]]
        for v in own:
            mark[v] = 1
        for v in own:
            theirs = other[start[v] : start[v + 1]]
            if len(theirs) < len(own) or (len(theirs) == len(own) and v < u):
                common = 0
                for w in theirs:
                    common += mark[w]
                closed[u] += common
                closed[v] += common
        for v in own:
            mark[v] = 0
    return closed


@compiled
def closed_pairs_by_bits(start: Ints, other: Ints) -> Ints:
    """The same from a row of bits for each node, which is faster where the network is dense."""
    nodes = len(start) - 1
    rows = np.zeros((nodes, (nodes + 63) // 64), np.uint64)
    closed = np.zeros(nodes, np.int64)
    for u in range(nodes):
        for v in other[start[u] : start[u + 1]]:
            rows[u, v >> 6] |= np.uint64(1) << np.uint64(v & 63)
        for v in other[start[u] : start[u + 1]]:
            if v < u:
                common = 0
                for word in range(rows.shape[1]):
                    common += _bits(rows[u, word] & rows[v, word])
                closed[u] += common
                closed[v] += common
    return closed


@compiled
def square_clustering(start: Ints, other: Ints) -> float:
    """The share of paths of three links that close into a square, where there is no triangle.

    Each square is counted from its best connected corner, so that hubs cost little.
    """
    nodes = len(start) - 1
    rank = (start[1:] - start[:-1]) * nodes + np.arange(nodes)
    ways, counted_for = np.zeros(nodes, np.int64), np.zeros(nodes, np.int64) - 1
    squares = paths = 0.0
    for u in range(nodes):
        for v in other[start[u] : start[u + 1]]:
            if rank[v] < rank[u]:
                paths += (start[u + 1] - start[u] - 1) * (start[v + 1] - start[v] - 1)
                for w in other[start[v] : start[v + 1]]:
                    if rank[w] < rank[u]:
                        before = ways[w] if counted_for[w] == u else 0
                        squares += before
                        ways[w], counted_for[w] = before + 1, u
    return 4 * squares / paths if paths else 0.0


@compiled
def mean_outbreak(
    start: Ints,
    other: Ints,
    passing: Floats,
    origins: Ints,
    rounds: int,
    most_work: int,
    random: np.random.Generator,
) -> float:
    """The mean number of nodes reached. In each round, each arc passes it on with its chance."""
    nodes = len(start) - 1
    reached_in, reached = np.zeros(nodes, np.int64), np.empty(nodes, np.int64)
    runs = total = work = 0
    while runs < len(origins) and work < most_work:
        reached[0], size = origins[runs], 1
        runs += 1
        reached_in[reached[0]] = runs
        for _ in range(rounds):
            for u in reached[:size]:
                work += start[u + 1] - start[u]
                for arc in range(start[u], start[u + 1]):
                    if reached_in[other[arc]] != runs and random.random() < passing[arc]:
                        reached_in[other[arc]], reached[size] = runs, other[arc]
                        size += 1
        total += size
    return total / runs


@compiled
def _bits(word: Any) -> int:
    count = 0
    while word:  # the compiler turns this loop into one instruction
        word &= word - np.uint64(1)
        count += 1
    return count


@compiled
def distances(start: Ints, other: Ints, sources: Ints) -> tuple[int, int]:
    """The number of paths from the sources to the nodes that they reach, and all their hops.

    One breadth-first search serves 64 sources, a bit each.
    """
    nodes, paths, hops = len(start) - 1, 0, 0
    front, touched = np.empty(nodes, np.uint32), np.empty(nodes + 1, np.uint32)
    seen = np.zeros(nodes, np.uint64)
    fresh, arriving = seen.copy(), seen.copy()
    for base in range(0, len(sources), 64):
        seen[:] = 0
        width, level = min(64, len(sources) - base), 0
        most = paths + width * (nodes - 1)
        for bit in range(width):
            front[bit] = sources[base + bit]
            seen[front[bit]] = fresh[front[bit]] = np.uint64(1) << np.uint64(bit)
        while width and paths < most:
            level, hit = level + 1, 0
            for u in front[:width]:
                word = fresh[u]
                for v in other[start[u] : start[u + 1]]:
                    touched[hit] = v
                    hit += arriving[v] == 0
                    arriving[v] |= word
            width = 0
            for v in touched[:hit]:
                word = arriving[v] & ~seen[v]
                arriving[v] = 0
                if word:
                    seen[v] |= word
                    fresh[v], front[width] = word, v
                    width += 1
                    paths += _bits(word)
                    hops += _bits(word) * level
    return paths, hops


@compiled
def degeneracy(start: Ints, other: Ints) -> int:
    """The last k at which nodes remain, as those with at most k neighbours are peeled off."""
    left, nodes, core = start[1:] - start[:-1], len(start) - 1, -1
    while nodes:
        core += 1
        peeling = [u for u in range(len(left)) if left[u] == core]
        while peeling:
            u, nodes = peeling.pop(), nodes - 1
            for v in other[start[u] : start[u + 1]]:
                if left[v] > core:
                    left[v] -= 1
                    if left[v] == core:
                        peeling.append(np.int64(v))  # type: ignore[arg-type]
    return core


@compiled
def largest_component(start: Ints, other: Ints) -> Ints:
    """The nodes of the component with most nodes; of equal ones, the first."""
    nodes = len(start) - 1
    seen, queue = np.zeros(nodes, np.uint8), np.empty(nodes, np.uint32)
    head = tail = best_first = best_last = 0
    for root in range(nodes):
        if not seen[root]:
            first, seen[root], queue[tail] = tail, 1, root
            tail += 1
            while head < tail < nodes:
                for v in other[start[queue[head]] : start[queue[head] + 1]]:
                    if not seen[v]:
                        seen[v], queue[tail] = 1, v
                        tail += 1
                head += 1
            if tail - first > best_last - best_first:
                best_first, best_last = first, tail
    return queue[best_first:best_last]


@compiled
def spectral_gap(
    start: Ints, other: Ints, weight: Floats, members: Ints, tolerance: float, most_steps: int
) -> tuple[float, bool]:
    """1 − λ₂ of D^−½ A D^−½ on one component by Lanczos steps, and whether they settled.

    The top eigenvector, √degree, is known and projected out at each step. Unsettled, the
    result is an upper bound.
    """
    nodes = len(start) - 1
    top, scale, now, before, after, scaled = [np.zeros(nodes) for _ in range(6)]
    volume = 0.0
    for u in members:
        for entry in range(start[u], start[u + 1]):
            top[u] += weight[entry]
        volume += top[u]
    for u in members:
        scale[u], top[u] = top[u] ** -0.5, (top[u] / volume) ** 0.5
        after[u] = np.sin(1.0 + 0.7 * u * u)  # any start with no pattern will do

    diagonal, beside = np.zeros(most_steps), np.zeros(most_steps)
    gap, check_at = 2.0, 8
    for step in range(most_steps):
        overlap = dot(after, top)
        for u in range(nodes):
            after[u] -= overlap * top[u]
        norm = dot(after, after) ** 0.5
        if step and (step >= check_at or norm < 1e-6):
            value, last = _top_ritz_pair(diagonal[:step], beside[1:step])
            gap, check_at = 1.0 - value, step + 4 + step // 16
            if norm * last <= tolerance * gap + 1e-12:
                return max(gap, 0.0), True
        beside[step] = norm
        for u in range(nodes):
            before[u], now[u] = now[u], after[u] / norm
            scaled[u] = now[u] * scale[u]
        for u in members:
            product = 0.0
            for entry in range(np.uint64(start[u]), np.uint64(start[u + 1])):
                product += weight[entry] * scaled[other[entry]]
            after[u] = product * scale[u] - norm * before[u]
        diagonal[step] = dot(after, now)
        for u in range(nodes):
            after[u] -= diagonal[step] * now[u]
    return gap, False


@compiled
def _top_ritz_pair(diagonal: Floats, beside: Floats) -> tuple[float, float]:
    """A tridiagonal matrix's top eigenvalue, by bisection, and its vector's last entry."""
    low, high = -1.001, 1.001
    for _ in range(54):
        middle = (low + high) / 2
        pivot, row = middle - diagonal[0], 1
        while pivot > 0 and row < len(diagonal):
            pivot = middle - diagonal[row] - beside[row - 1] ** 2 / pivot
            row += 1
        low, high = (low, middle) if pivot > 0 else (middle, high)
    # From the last entry backwards the vector grows, which keeps the recurrence stable.
    entry, pull, length = 1.0, 0.0, 1.0
    for row in range(len(diagonal) - 1, 0, -1):
        entry, pull = (
            ((high - diagonal[row]) * entry - pull) / beside[row - 1],
            beside[row - 1] * entry,
        )
        length += entry * entry
        if length > 1e40:
            break
    return high, length**-0.5
