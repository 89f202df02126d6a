"""The few likeliest readings of a file, each with a sentence and the options that give it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from zicore._words import counted
from zicore.errors import ZicoreError
from zicore.network import Network
from zicore.readers import vocabulary
from zicore.readers.findings import Findings
from zicore.readers.options import ALL, ROWS, ReadOptions
from zicore.readers.wording import quoted

MOST_READINGS = 3
_MOST_ATTEMPTS = 8
_NO_NOUNS = ("weights", "counts", "values", "times", "poids")


@dataclass(frozen=True, eq=False, repr=False)
class Reading:
    """One way to read a file. `readings` gives them, best first.

    Attributes
    ----------
    network : Network
        What the file gives when it is read in this way.
    description : str
        One sentence on that network, with names from the file.
    options : dict
        The keywords that make `read_network` give this reading.
    flags : list of str
        The arguments that make any command give this reading.
    nodes, links, edges, two_mode
        Those of `network`.
    """

    network: Network
    description: str
    _chosen: ReadOptions

    @property
    def options(self) -> dict[str, Any]:
        return self._chosen.given()

    @property
    def flags(self) -> list[str]:
        return self._chosen.flags()

    @property
    def nodes(self) -> int:
        return self.network.nodes

    @property
    def links(self) -> int:
        return self.network.links

    @property
    def edges(self) -> int:
        return self.network.edges

    @property
    def two_mode(self) -> bool:
        return self.network.two_mode

    def to_dict(self) -> dict[str, Any]:
        """The reading as `zicore inspect --json` prints it."""
        keys = ("description", "nodes", "links", "edges", "two_mode", "flags")
        return {key: getattr(self, key) for key in keys}

    def __repr__(self) -> str:
        return f"Reading({self.description!r}, options={self.options!r})"


def reading_of(network: Network, found: Findings) -> Reading:
    return Reading(network, describe(network, found), replace(found.options, **found.settled))


def best_readings(
    read: Callable[[Findings], Network], network: Network | None, found: Findings
) -> list[Reading]:
    """`network`, unless the file was refused, and those that its rivals and offers give."""
    readings = [] if network is None else [reading_of(network, found)]
    waiting = _further_options(network, found)
    for _ in range(_MOST_ATTEMPTS):
        if not waiting or len(readings) == MOST_READINGS:
            break
        trial = Findings(waiting.pop(0))
        try:
            other = read(trial)
        except ZicoreError:
            waiting += _further_options(None, trial)[:1]
            continue
        if all(_differ(other, reading.network) for reading in readings):
            readings.append(reading_of(other, trial))
    return readings


def members_first(found: Findings) -> tuple[str, ...]:
    """The titles of the sides, starting with the one whose projection is more likely wanted."""
    people = [vocabulary.meaning(title) is vocabulary.Meaning.PEOPLE for title in found.sides]
    return found.sides[::-1] if found.source == ROWS or people == [False, True] else found.sides


def _further_options(network: Network | None, found: Findings) -> list[ReadOptions]:
    sides = members_first(found) if network is not None and network.two_mode else ()
    projections = [found.settled | {"project": side} for side in sides]
    choices = [
        *found.rivals,
        *projections[:1],
        *found.offers[:1],
        *projections[1:],
        *found.offers[1:],
    ]
    same_part = {"sheet": found.settled["sheet"]} if "sheet" in found.settled else {}
    return list(dict.fromkeys(replace(found.options, **same_part | c) for c in choices))


def _differ(first: Network, second: Network) -> bool:
    facts = ("nodes", "links", "edges", "two_mode", "directed", "names")
    return any(getattr(first, fact) != getattr(second, fact) for fact in facts)


def describe(network: Network, found: Findings) -> str:
    """One sentence: how many interactions among how many nodes, from where, and an example."""
    where = ""
    if found.sheet is not None and found.dataset is None:
        where = f"{len(found.used):,} joined parts" if found.sheet == ALL else quoted(found.sheet)
    return f"{_in_numbers(network, found)}{where and ', in '}{where}; {_example(network)}."


def _in_numbers(network: Network, found: Findings) -> str:
    if (side := found.options.project) is not None:
        shared = counted(network.edges, "shared membership")
        return f"{shared} among {network.nodes:,} nodes, projected on {quoted(side)}"
    count = found.count or ""
    if count.isalpha() and count.endswith("s") and count.lower() not in _NO_NOUNS:
        edges, by = f"{network.edges:,} {count.lower()}", ""
    else:
        edges, by = counted(network.edges, "interaction"), count and f", counted by {quoted(count)}"
    if network.sides is None:
        return f"{edges} among {network.nodes:,} nodes{_origin(network, found)}{by}"
    first, second = network.sides
    if found.source == ROWS:
        return (
            f"{counted(len(first), 'group')}, one in each row, with "
            f"{counted(len(second), 'member')} from {quoted(str(found.target))}"
        )
    sides = (f"{quoted(side.title)} ({counted(len(side), 'node')})" for side in (first, second))
    return f"{edges} between two sides, {' and '.join(sides)}{by}"


def _origin(network: Network, found: Findings) -> str:
    if found.layout == "matrix":
        return ", from rows to columns" if network.directed else ", in a matrix"
    if found.source is None or found.target is None:
        return ""
    source, target = quoted(found.source), quoted(found.target)
    if source == target:
        return f", from the pairs in {source}"
    return (
        f", from {source} to {target}" if network.directed else f", between {source} and {target}"
    )


def _example(network: Network) -> str:
    source, target, count = network.linked
    link = int(count.argmax())
    if count[link] == 1:
        start = network.space.first_side if network.two_mode else 0
        node = start + int(network.degree[start:].argmax())
        links = counted(int(network.degree[node]), "link")
        return f"no pair meets twice, and {quoted(network.names[node])} has {links}"
    joint = " to " if network.directed else " and "
    pair = joint.join(quoted(network.names[end[link]]) for end in (source, target))
    return f"the busiest pair is {pair}, with {int(count[link]):,}"
