"""The few likeliest readings of a file, each with a sentence and the options that give it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import chain, zip_longest
from typing import Any, TypeAlias, get_args

from zicore._words import counted
from zicore.errors import ReadError, ZicoreError
from zicore.network import Network, shown_time
from zicore.readers import vocabulary
from zicore.readers.account import Account, Unread
from zicore.readers.options import ROWS, ReadOptions
from zicore.readers.remarks import Choice, Refusal, Role, doubts_in
from zicore.readers.wording import quoted

MOST_READINGS = 3
_MOST_ATTEMPTS = 8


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


@dataclass(frozen=True, eq=False)
class Question:
    """One role of a reading, what is in doubt about it, and the ways to settle it."""

    role: Role
    doubts: tuple[str, ...]
    readings: tuple[Reading, ...]
    """The present guess and its rivals. Their options settle this role, and no other."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """What some options make of a file: a network, or a refusal."""

    options: ReadOptions
    account: Account
    network: Network | None = None
    error: ZicoreError | None = None

    def plain_error(self) -> ZicoreError:
        """Without the table that a refusal holds on to."""
        assert self.error is not None
        return ReadError(str(self.error)) if isinstance(self.error, Refusal) else self.error

    def stating(self, role: Role | None) -> ReadOptions:
        """The options that state what was guessed, for one role or for all."""
        given = self.options.given().keys() - {"sheet", "where"}  # These two are only refined.
        guessed = self.account.settled(role) if self.network else {}
        return replace(self.options, **{k: v for k, v in guessed.items() if k not in given})

    def reading(self, role: Role | None = None) -> Reading:
        assert self.network is not None
        options = self.stating(role)
        return Reading(self.network, describe(self.network, self.account, options), options)

    def instead(self, choices: Iterable[Choice]) -> list[ReadOptions]:
        """The options that give these other readings of the same sheet."""
        sheet = self.account.settled("sheet")
        return list(dict.fromkeys(replace(self.options, **sheet | choice) for choice in choices))

    def others(self) -> list[ReadOptions]:
        """What would mend a refusal, the rivals of what is in doubt, and then any others."""
        remedies = self.error.remedies if isinstance(self.error, Refusal) else ()
        guesses = self.account.guesses()
        rivals = [guess.rivals for guess in guesses if guess.text]
        offers = [
            [rival for guess in guesses if guess.role == role for rival in guess.rivals]
            for role in ("sheet", "count", "mode", "layout", "ends", "rows", "time")
        ]
        sides = members_first(self.account) if self.network and self.network.two_mode else ()
        projections = [self.account.settled() | {"project": side} for side in sides]
        # Each role has its first rival shown before any has its second.
        turns = zip_longest(*rivals), zip_longest(projections, *offers)
        return self.instead([*remedies, *filter(None, chain(*turns[0], *turns[1]))])


Read: TypeAlias = Callable[[ReadOptions], tuple[Network, Account]]


def attempt(read: Read, options: ReadOptions) -> Outcome:
    try:
        network, account = read(options)
    except ZicoreError as error:
        account = error.account if isinstance(error, Unread) else Account()
        return Outcome(options, account, error=error)
    return Outcome(options, account, network)


class Alternatives:
    """The readings of one file, each of which is read once at most."""

    def __init__(self, read: Read, options: ReadOptions) -> None:
        self._outcome = cache(partial(attempt, read))
        self.first = self._outcome(options)

    def with_direction(self, directed: bool) -> Network | None:
        first = self.first
        if first.network is not None and first.network.directed == directed:
            return first.network
        return self._outcome(replace(first.options, directed=directed)).network

    def best(self) -> list[Reading]:
        return self._distinct(self.first.others(), None)

    def questions(self) -> list[Question]:
        """One for each role that is in doubt."""
        first, questions = self.first, []
        for role in get_args(Role) if first.network else ():
            guesses = first.account.guesses(role)
            if doubts := doubts_in(guesses):
                rivals = first.instead(rival for guess in guesses for rival in guess.rivals)
                questions.append(Question(role, tuple(doubts), tuple(self._distinct(rivals, role))))
        return questions

    def _distinct(self, waiting: list[ReadOptions], role: Role | None) -> list[Reading]:
        readings = [self.first.reading(role)] if self.first.network else []
        for _ in range(_MOST_ATTEMPTS):
            if not waiting or len(readings) == MOST_READINGS:
                break
            other = self._outcome(waiting.pop(0))
            if other.network is None:
                waiting += other.others()[:1]
            elif all(_differ(other.network, reading.network) for reading in readings):
                readings.append(other.reading(role))
        return readings


def members_first(account: Account) -> tuple[str, ...]:
    """The titles of the sides, starting with the one whose projection is more likely wanted."""
    people = [vocabulary.meaning(title) == "people" for title in account.sides]
    groups_first = account.roles.get("source") == ROWS or people == [False, True]
    return account.sides[::-1] if groups_first else account.sides


def _differ(first: Network, second: Network) -> bool:
    facts = ("nodes", "links", "edges", "two_mode", "directed", "names", "time_span", "pairs")
    return any(getattr(first, fact) != getattr(second, fact) for fact in facts)


def describe(network: Network, account: Account, options: ReadOptions) -> str:
    """One sentence: how many interactions among how many nodes, from where, and an example."""
    roles = {role: quoted(columns) for role, columns in account.roles.items()}
    text = f"{counted(network.edges, 'interaction')} among {network.nodes:,} nodes"
    if options.project is not None:
        text += f", projected on {quoted(options.project)}"
    elif network.sides:
        text += " of two kinds, " + " and ".join(
            f"{quoted(s.title)} ({len(s):,})" for s in network.sides
        )
    if account.layout == "matrix":
        text += ", in a matrix"
    elif account.roles.get("source") == ROWS:
        text += f", with a group in each row and its members in {roles['target']}"
    elif "target" in roles:
        ends = "from {source} to {target}" if network.directed else "between {source} and {target}"
        text += ", " + ends.format(**roles)
    text += f", counted by {roles['count']}" if "count" in roles else ""
    text += (
        f", in the sheet {quoted(account.sheet)}" if account.sheet and not account.dataset else ""
    )
    if "time" in roles and network.time_span:
        start, end = (shown_time(network, moment) for moment in network.time_span)
        text += f", at the times in {roles['time']} ({start} to {end})"
    source, target, count = network.linked
    pair = (quoted(network.names[end[count.argmax()]]) for end in (source, target))
    return f"{text}; the busiest pair is {' and '.join(pair)}, with {int(count.max()):,}."
