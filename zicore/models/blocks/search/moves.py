"""The three changes to a partition: moving nodes, merging two blocks and splitting one.

Each is kept only if it raises the score.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from zicore._eigen import leading_vectors
from zicore._types import Bools, Floats, Ints
from zicore.models.blocks.search.fit import Fitted, Fitter, theta_step
from zicore.models.blocks.search.rows import Rows, State
from zicore.models.laws import INFLATED

_LEAST_GAIN = 0.5  # less could come from stopping a fit early
_MOST_SWEEPS = 12
_MERGE_PARTNERS = 2
_CUTS_REFINED = 2


def move_nodes(
    fitter: Fitter,
    rows: Rows,
    fitted: Fitted,
    goal: float = -np.inf,
    least: float = 0.1,
    sweeps: int = _MOST_SWEEPS,
) -> Fitted:
    """Move the nodes of `rows` among their blocks, while one of them gains `least` by it.

    Gives up once `goal` is out of reach.
    """
    for _ in range(sweeps):
        state = fitted.state
        blocks, place = np.unique(state.block[rows.nodes], return_inverse=True)
        value, log_theta = _in_each_block(fitter, rows, state, blocks)
        gain = value.max(axis=0) - value[place, np.arange(len(place))]
        movers = np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > least)]
        # Each gain assumes that the others stay. If moving all fails, try those that gain most.
        while len(movers):
            target = value[:, movers].argmax(axis=0)
            moved = replace(state, block=state.block.copy(), log_theta=state.log_theta.copy())
            moved.block[rows.nodes[movers]] = blocks[target]
            moved.log_theta[:, rows.nodes[movers]] = log_theta[target, :, movers].T
            tried = fitter.fit(rows, _compact(moved), fitted.score)
            if tried.score > fitted.score:
                break
            movers = movers[: len(movers) // 3]
        else:
            break
        gained, fitted = tried.score - fitted.score, tried
        if gained < _LEAST_GAIN or fitted.score + 4 * gained < goal:
            break
    return fitted


def merge_blocks(fitter: Fitter, state: State) -> State:
    """Try each block with those in which its nodes would lose least."""
    value, _ = _in_each_block(fitter, fitter.everyone, state, np.arange(state.blocks))
    loss = (value[state.block, np.arange(len(state.block))] - value) @ state.members
    loss = np.minimum(loss, loss.T) + np.diag(np.full(state.blocks, np.inf))
    nearest = np.argsort(loss, axis=1, kind="stable")[:, :_MERGE_PARTNERS]
    pairs = {(min(a, b), max(a, b)) for a, row in enumerate(nearest.tolist()) for b in row}
    # Merging renumbers the blocks, so each is followed through one of its nodes.
    member = state.members.argmax(axis=0)
    for pair in sorted(pairs, key=lambda pair: (loss[pair], pair)):
        kept, gone = state.block[member[list(pair)]]
        if kept != gone:
            rows = fitter.everyone.only(state.nodes_of(kept, gone))
            before = fitter.score(rows, state)
            tried = fitter.fit(rows, _merged(rows, state, kept, gone), before)
            state = tried.state if tried.score > before else state
    return state


def split_block(fitter: Fitter, state: State, block: int, random: np.random.Generator) -> State:
    """Try several cuts of a block, and let nodes move across the most promising ones."""
    rows = fitter.everyone.only(state.nodes_of(block))
    if len(rows.nodes) < 2:
        return state
    best = fitter.fit(rows, state)
    goal = best.score + _LEAST_GAIN
    cuts = {(cut ^ cut[0]).tobytes(): cut for cut in _cuts(rows, best.state, random)}
    tried = [
        fitter.fit(rows, _split(best.state, block, rows.nodes[cut]), goal)
        for cut in cuts.values()
        if 0 < cut.sum() < len(cut)
    ]
    for start in sorted(tried, key=lambda fitted: -fitted.score)[:_CUTS_REFINED]:
        found = move_nodes(fitter, rows, start, goal)
        if found.score > goal:
            best, goal = found, found.score
    return best.state


def _in_each_block(fitter: Fitter, rows: Rows, state: State, blocks: Ints) -> tuple[Floats, Floats]:
    """Each node's log-likelihood in each of `blocks`, and the log θ that it would take there."""
    links = rows.links_by_block(state)
    share = links / np.maximum(links.sum(axis=2, keepdims=True), 1)
    now = state.log_omega[:, state.block[rows.nodes]]
    values, log_thetas = [], []
    for block in blocks:
        fitter.tick()
        # θ has another scale in each block. Start where the node's links keep their rates.
        shift = (share * (now - state.log_omega[:, block, None])).sum(axis=2)
        log_theta = state.log_theta[:, rows.nodes] + shift
        sums = rows.sums(state, np.full(len(rows.nodes), block), log_theta, with_q=False)
        value, slope, curvature = (term.sum(axis=2) for term in sums[:3])
        step = theta_step(log_theta, slope, curvature)
        values.append((value + step * (slope - step * curvature / 2)).sum(axis=0))
        log_thetas.append(log_theta + step)
    return np.array(values), np.array(log_thetas)


def _cuts(rows: Rows, state: State, random: np.random.Generator) -> Iterator[Bools]:
    """Ways to halve a block: along the main patterns in what the model misses, and by θ."""
    log_theta = state.log_theta[:, rows.nodes]
    rate, q = rows.rates(state, state.block[rows.nodes], log_theta)
    chance = INFLATED.chance_of_link(state.law, rate, q)
    links = rows.way, rows.row, rows.partner
    surprise, excess = -chance * rows.empty, np.zeros_like(chance)
    surprise[links] = 1 - chance[links]
    # The floor keeps a single unlikely link from being the main pattern.
    surprise /= np.sqrt(chance * (1 - chance) + 0.05)
    excess[links] = np.log(rows.count) - np.log1p(rate[links])
    excess[links] -= excess[links].mean()
    excess /= max(excess[links].std(), 0.1)

    def by_node(*tables: Floats) -> Floats:
        return np.concatenate([way for table in tables for way in table], axis=1)

    # A two-mode block gains from a cut only if both of its sides are cut at once.
    sends = rows.counts.edges[0, rows.nodes].any(axis=1) | (not rows.counts.two_mode)
    sides = [side for side in (sends, ~sends) if side.any()]

    def along(table: Floats, wanted: int) -> Bools:
        cuts = np.zeros((wanted, len(table)), bool)
        for side in sides:
            patterns = _main_patterns(table[side], wanted, random)
            cuts[: len(patterns), side] = patterns > 0
        return cuts

    yield from along(by_node(surprise, excess), 2)
    yield from along(by_node(excess), 1)
    pooled = state.members / np.sqrt(state.members.sum(axis=0))
    yield from along(by_node(surprise @ pooled, excess @ pooled), 1)
    activity = log_theta.sum(axis=0)
    yield activity > np.median(activity)


def _main_patterns(table: Floats, wanted: int, random: np.random.Generator) -> Floats:
    """The leading left singular vectors of a centred table, by subspace iteration."""
    table = table - table.mean(axis=0)
    basis = random.standard_normal((len(table), wanted + 4), np.float32)
    noise = basis[:, 0]
    for _ in range(8):
        basis = np.linalg.qr(table @ (table.T @ basis))[0]
    image = table.T @ basis
    return leading_vectors(basis, image.T @ image, noise).T[:wanted]


def _split(state: State, block: int, leaving: Ints) -> State:
    membership = state.block.copy()
    membership[leaving] = state.blocks
    return _renumbered(state, membership, np.append(np.arange(state.blocks), block))


def _merged(rows: Rows, state: State, kept: int, gone: int) -> State:
    """One block for two, with θ on one scale and ω and q averaged by links."""
    links = state.members[rows.nodes][:, [kept, gone]].T @ rows.links_by_block(state) + 0.01
    common = links.prod(axis=1) / links.sum(axis=1)
    gap = state.log_omega[:, gone] - state.log_omega[:, kept]
    shift = (common * gap).sum(axis=1, keepdims=True) / common.sum(axis=1, keepdims=True)
    log_theta, log_omega, logit_q = (
        table.copy() for table in (state.log_theta, state.log_omega, state.logit_q)
    )
    log_theta[:, state.block == gone] += shift
    log_omega[:, gone] -= shift
    log_omega[:, :, gone] -= shift[::-1]
    for table in (log_omega, logit_q):
        row = (table[:, [kept, gone]] * links).sum(axis=1) / links.sum(axis=1)
        row[:, kept] = row[:, [kept, gone]].mean()
        table[:, kept], table[:, :, kept] = row, row[::-1]
    block = np.where(state.block == gone, kept, state.block)
    return _compact(State(block, log_theta, log_omega, logit_q, state.dispersion))


def _compact(state: State) -> State:
    """Without the blocks that have no node left."""
    used, block = np.unique(state.block, return_inverse=True)
    return _renumbered(state, block, used)


def _renumbered(state: State, block: Ints, origin: Ints) -> State:
    """New blocks, each with the ω and q of the old block `origin`."""
    log_omega, logit_q = (t[:, origin][:, :, origin] for t in (state.log_omega, state.logit_q))
    return replace(state, block=block, log_omega=log_omega, logit_q=logit_q)
