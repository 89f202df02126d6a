"""From parts to a `Contrast`: which of them can be compared, and at how many edges."""

from collections.abc import Iterable, Mapping
from statistics import median_low

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Progress, no_progress
from zicore.analyses.caveats import cannot_be_told
from zicore.analyses.contrast import words
from zicore.analyses.contrast.differences import differences_of, interval
from zicore.analyses.contrast.measures import TITLES, at_edges
from zicore.analyses.contrast.result import Contrast
from zicore.analyses.contrast.stretches import PERIODS, mean_links
from zicore.analyses.forecast.periods import Log, log_of, observed_links, without_loops
from zicore.errors import LimitError, ZicoreError
from zicore.network import Network, require_network
from zicore.network.parts import FEWEST_EDGES, some

MOST_PARTS = 60
ENOUGH_EDGES = 5 * PERIODS
"""For a verdict. With fewer, a part's measures and their errors rest on a handful of links."""
MOST_CLUSTERED = 150_000
"""The links of a stretch past which clustering, which is taken hundreds of times, is left out."""

_BELOW_MEDIAN = 10  # a part with so many times fewer edges than the median is left out
_MOST_AT_ONE_TIME = 1 / 8  # of the edges compared; with more, the times cannot show bursts
_CURVE_POINTS = 40


def contrast(
    parts: Mapping[str, Network] | Iterable[Network] | Network,
    *,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Contrast:
    """Set sites, days or separate networks side by side at the same number of edges.

    Links, clustering, the share of empty pairs, q and coverage all change with effort. So each is
    averaged over stretches that hold 15/16 of the smallest part's edges. In a log a stretch runs
    on in time, which keeps its bursts; without times it is drawn at random. Errors come from a
    jackknife over 16 periods.

    Parameters
    ----------
    parts : mapping from title to Network, iterable of Network, or a Network with parts
        Such as `network.parts`. Parts too small to compare are left out, with a note.
    seed : int, default 0
    progress : callable, optional
        Is called with the share of the work done.

    Returns
    -------
    Contrast

    Examples
    --------
    >>> few = Network.from_matrix([[0, 30, 0, 0], [0, 0, 30, 0], [0, 0, 0, 20], [0, 0, 0, 0]])
    >>> many = Network.from_matrix([[0, 40, 40, 40], [0, 0, 40, 40], [0, 0, 0, 40], [0, 0, 0, 0]])
    >>> result = contrast({"few": few, "many": many})
    >>> result.edges, result.to_pandas()["links"].round().tolist()
    (75, [3.0, 6.0])

    References
    ----------
    Gotelli and Colwell, Quantifying biodiversity, Ecology Letters 4, 379 (2001), on rarefaction.
    """
    networks, notes = _comparable(_titled(parts))
    smallest = min(part.edges for part in networks.values())
    edges = smallest * (PERIODS - 1) // PERIODS
    logs, timed = _logs(networks, edges)
    measures = tuple(TITLES)
    if min(edges, max(part.links for part in networks.values())) > MOST_CLUSTERED:
        measures = tuple(measure for measure in measures if measure != "clustering")
        notes.append("These parts are too large to take their clustering so many times.")

    estimates, curves = {}, []
    for done, (title, part) in enumerate(networks.items()):
        progress(done / len(networks))
        random = generator(seed, done)
        estimates[title] = at_edges(part, logs[title], edges, measures, timed, random)
        curves.append(_curve(part, logs[title] if timed else None, edges).assign(part=title))
    progress(1.0)
    untimed = {title: part.untimed for title, part in networks.items()}
    curve = pd.concat(curves, ignore_index=True)
    sizes = [(part.nodes, part.links, part.edges) for part in networks.values()]
    table = pd.DataFrame(
        sizes, pd.Index([*networks], name="part"), ["all_nodes", "all_links", "all_edges"]
    )
    for measure, value, error in zip(measures, *np.stack([*estimates.values()], -1), strict=True):
        found = np.clip([value, *interval(value, error)], 0, edges if measure == "links" else 1)
        table[[measure, f"{measure}_low", f"{measure}_high"]] = found.T
    tests = differences_of(estimates, measures)
    untold = max(cannot_be_told(part, words.QUESTION) for part in networks.values())
    if smallest < ENOUGH_EDGES:
        untold = f"{words.QUESTION} cannot be told: that takes two parts of {ENOUGH_EDGES} edges."
    tests["real"] &= not untold
    verdict = untold or words.verdict(table, tests, edges, timed)
    said = (*notes, words.ON_STRETCHES if timed else words.WITHOUT_TIMES)
    return Contrast(edges, measures, untimed, curve, verdict, said, seed, table, tests)


def _titled(parts: Mapping[str, Network] | Iterable[Network] | Network) -> dict[str, Network]:
    if isinstance(parts, Network):
        parts = parts.parts
    if isinstance(parts, str) or not isinstance(parts, Iterable):
        require_network(parts)
    if isinstance(parts, Mapping):
        given = list(parts.items())
    else:
        given = [(require_network(part).name, part) for part in parts]
    if len(given) > MOST_PARTS:
        raise LimitError(
            f"A contrast takes at most {MOST_PARTS} parts, and these are {len(given):,}. Divide by "
            "a longer period or a coarser column, or choose some of the parts."
        )
    if len(given) < 2:
        raise ZicoreError(
            f"A contrast needs two parts or more, and there is {'only one' if given else 'none'}. "
            "Divide the network by a column or a period, or give several networks."
        )
    found: dict[str, Network] = {}
    for key, part in given:
        title = str(key) or "unnamed"
        while title in found:
            title = f"{title} ({len(found) + 1})"
        found[title] = require_network(part)
    return found


def _comparable(given: dict[str, Network]) -> tuple[dict[str, Network], list[str]]:
    kinds = {part.space.kind: title for title, part in given.items()}
    if len(kinds) > 1:
        (kind, title), (other_kind, other), *_ = kinds.items()
        raise ZicoreError(
            f"{title!r} is {kind} and {other!r} is {other_kind}, so their links are not the same "
            "thing. Read them alike."
        )
    notes = []
    if any(part.with_loops and part.loops for part in given.values()):
        notes.append("Loops are left out of the contrast.")
    given = {title: without_loops(part) for title, part in given.items()}
    sizes = sorted(part.edges for part in given.values())
    least = ENOUGH_EDGES if sizes[-2] >= ENOUGH_EDGES else FEWEST_EDGES
    least = max(least, median_low(sizes) // _BELOW_MEDIAN)
    networks = {title: part for title, part in given.items() if part.edges >= least}
    small = [title for title in given if title not in networks]
    if len(networks) < 2:
        raise ZicoreError(
            f"A contrast needs two parts of {least:,} edges or more, which {some(small)} "
            f"{'lacks' if len(small) == 1 else 'lack'}. Join small parts, or bring more data."
        )
    if small:
        notes.append(
            f"The contrast leaves out {some(small)}, with under {least:,} edges, since every part "
            "would have been cut down to that size."
        )
    if binary := [title for title, part in networks.items() if part.edges == part.links]:
        if len(binary) == len(networks):
            raise ZicoreError(
                "Every count is 1, so at the same number of edges all parts have the same number "
                "of links. A contrast needs counts of how often each pair met."
            )
        notes.append(
            f"Every count in {some(binary)} is 1. If it records only whether a pair met, and not "
            "how often, its edges are no measure of effort."
        )
    return networks, notes


def _logs(networks: dict[str, Network], edges: int) -> tuple[dict[str, Log], bool]:
    """Each part's edges in order, and whether the times of all are fine enough for bursts."""
    logs = {title: log for title, part in networks.items() if (log := log_of(part)) is not None}
    if len(logs) < len(networks):
        logs = {
            title: Log(np.zeros(part.links), np.arange(part.links), part.linked.count)
            for title, part in networks.items()
        }
    at_once = max(pd.Series(log.edges).groupby(log.time).sum().max() for log in logs.values())
    return logs, bool(at_once <= _MOST_AT_ONE_TIME * edges)


def _curve(network: Network, log: Log | None, edges: int) -> pd.DataFrame:
    sizes = np.linspace(0, 1, _CURVE_POINTS + 1) ** 2
    sizes = np.union1d(np.rint(sizes * network.edges), edges)
    if log is None:
        links = observed_links(network.untimed, sizes / network.edges)
    else:
        links = mean_links(log, sizes)
    return pd.DataFrame({"edges": sizes.astype(np.int64), "links": links})
