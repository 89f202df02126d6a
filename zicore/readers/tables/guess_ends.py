"""Proposes the columns that hold the two ends of a list.

The ways to find them are tried in order of trust. The first proposal is taken, and the next ones
are offered. It is doubted unless the file states it and leaves no rival.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.tables.ends import End
from zicore.readers.tables.profile import (
    ENOUGH_ROWS,
    SHARED,
    Profile,
    Sample,
    cover,
    likeness,
    shares_names,
)
from zicore.readers.text.several import joint_in
from zicore.readers.vocabulary import NODES, says
from zicore.readers.wording import quoted

GUESSED, EVIDENT, STATED = range(3)
"""How much speaks for some ends. Evident ones show that the table is a list, and no matrix.
Stated ones leave no other way to read it."""


class Proposal(NamedTuple):
    source: End
    target: End
    trust: int


def _end(*columns: Profile, joined: bool = False) -> End:
    return End(tuple(column.place for column in columns), joined)


def _pair(source: Profile, target: Profile, trust: int) -> Proposal:
    return Proposal(_end(source), _end(target), trust)


def proposals(sample: Sample) -> list[Proposal]:
    """The likeliest ends, best first."""
    columns = sample.columns()
    names = [column for column in columns if column.may_name_nodes]
    if names and names[0].is_index and not names[0].title and (sample.titles or names[3:]):
        names.pop(0)
    titled = list(_titled(sample, names))
    found = [
        *(proposal for proposal in titled if proposal.trust == STATED),
        *_across_columns(sample, names),
        *titled,
        *(_sharing(columns, names) if sample.titles else _by_position(names)),
        *_within_cells(columns),
        *_two_kinds(sample, names),
    ]
    distinct: dict[frozenset[End], Proposal] = {}
    for proposal in sorted(found, key=lambda proposal: proposal.trust == GUESSED):
        distinct.setdefault(frozenset([proposal.source, proposal.target]), proposal)
    return list(distinct.values())


def _titled(sample: Sample, names: list[Profile]) -> Iterator[Proposal]:
    """Columns that are titled as ends, such as sender and recipient, or id1 and id2."""
    ranked = []
    for pair in vocabulary.end_pairs(sample.titles):
        source, target = ends = sample[pair.source], sample[pair.target]
        rest, kinds = vocabulary.meaning(pair.rest), {source.kind, target.kind}
        if "empty" in kinds and pair.kind == "plain" and not pair.rest:
            empty = quoted((target if source.tally else source).label)
            raise ReadError(f"The column {empty} is empty. Fill it, or set source and target.")
        bare = pair.kind != "weak" and not pair.rest and not source.is_years
        if rest in ("measure", "count", "time", "design") or kinds & {"empty", "time"}:
            continue
        if not bare and ("fraction" in kinds or min(source.filled, target.filled) < 0.5):
            continue
        # The rest of the titles may name the nodes themselves, or something that they have.
        of_nodes = not pair.rest or rest in (*NODES, "places", "names")
        alone = all(column in ends for column in names)
        evident = (
            bare
            or alone
            or pair.kind != "weak"
            or (shares_names(*ends) and (of_nodes or "text" in kinds))
        )
        fit = bare and pair.kind != "mixed", evident, not pair.rest or rest == "people"
        # Of an id and a name that say the same, the name is taken.
        size = (
            pair.kind == "plain",
            len(source.names | target.names) * (1.1 if kinds == {"text"} else 1),
        )
        trust = evident + (evident and (of_nodes or alone))
        ranked.append(((*fit, shares_names(*ends)), size, ends, trust))
    ranked.sort(key=lambda entry: entry[:2], reverse=True)
    for level, _, ends, trust in ranked:
        # Other titled pairs are no rivals if they only describe these ends, or repeat them.
        rivals = [
            others
            for own, _, others, _ in ranked
            if own > level or (own == level and not _follow(others, ends))
        ]
        in_a_series = len(_series(names)[vocabulary.stem(ends[0].title)]) > 2 and not level[0]
        yield _pair(*ends, min(trust, EVIDENT) if rivals or in_a_series else trust)


def _follow(others: tuple[Profile, Profile], ends: tuple[Profile, Profile]) -> bool:
    """Whether the ends nearly determine the others. A few names may be typed in two ways."""
    both = zip(ends[0].cells + ends[1].cells, others[0].cells + others[1].cells, strict=True)
    pairs = set(filter(all, both))
    return len(pairs) <= 1.1 * len(dict(pairs))


def _series(names: list[Profile]) -> dict[tuple[str, ...], list[Profile]]:
    """The columns whose titles differ only by a number. An untitled one continues the last."""
    series, title = defaultdict(list), ""
    for column in names:
        title = column.title or title
        series[vocabulary.stem(title)].append(column)
    return series


def _across_columns(sample: Sample, names: list[Profile]) -> Iterator[Proposal]:
    """Rows that list members or neighbours side by side, as under Bird1, Bird2 and Bird3."""
    words, untitled = [c for c in names if c.kind == "text"], not sample.titles
    if untitled and len(words) == 4 and not shares_names(*words[:2]):
        # A space may stand between the parts of each name, as well as between the names.
        first, second = _end(*words[:2], joined=True), _end(*words[2:], joined=True)
        if set(sample.rows(first.columns)) & set(sample.rows(second.columns)):
            yield Proposal(first, second, EVIDENT)
    series = sorted(_series(names).values(), key=len, reverse=True)
    for columns in [*series[:2], unknown := [c for c in words if c.meaning == "unknown"]]:
        before = [c for c in names if columns and c.place < columns[0].place and c.is_unique]
        uses = Counter(name for column in [*before, *columns] for name in column.names)
        members = [c for c in columns if sum(uses[n] > 1 for n in c.names) >= SHARED * len(c.names)]
        if len(members) < 2:
            continue
        # A last column may hold one name that no other has.
        members += [c for c in columns if c.place > members[-1].place and c.filled < 0.5]
        rows = [list(filter(None, row)) for row in sample.rows(_end(*members).columns)]
        sizes = set(map(len, rows))
        # Answers and counts repeat within a row, and members do not.
        repeating = sum(len(set(row)) < len(row) for row in rows) > len(rows) / 10
        # Numbers are members under a series of titles, or in rows of many lengths. None is 0.
        numbers = [column for column in members if column.kind == "whole"]
        counts = len(sizes) < 3 if untitled else any(0 in column.values for column in numbers)
        if repeating or (numbers and counts):
            continue
        known = set().union(*(column.names for column in members))
        owners = [column for column in before if cover(column.names, known) >= SHARED]
        titled = all(column.title for column in members) and columns is not unknown
        relation = untitled and (members[0].place, members[1].place) == (0, 2)  # Cytoscape's SIF
        if not titled and (relation or members[0].is_unique) and members[2:]:
            owners = [members.pop(0)]
        if owners:
            yield Proposal(
                _end(owners[0]), _end(*members), EVIDENT + (relation or (titled and not numbers))
            )
        if members[2:]:
            yield Proposal(
                End(()), _end(*members), EVIDENT + (titled and not owners and len(sizes) > 1)
            )


def _sharing(columns: list[Profile], names: list[Profile]) -> Iterator[Proposal]:
    """Two columns that hold the same names. The more of them, the likelier they are the nodes."""

    def rank(pair: tuple[Profile, Profile]) -> tuple[bool, bool, int]:
        first, second = pair
        people = "people" in (first.meaning, second.meaning)
        return first.kind == "text", people, len(first.names & second.names)

    # A partner may stand under a title such as "Behaviour modifier".
    able = [c for c in columns if c in names or (c.kind, c.meaning) == ("text", "category")]
    pairs = [
        p
        for p in combinations(able[:40], 2)
        if {*p} & {*names} and shares_names(*p) and min(len(c.tally) for c in p) > 1
    ]
    for pair in sorted(pairs, key=rank, reverse=True):
        (first, second), (worded, people, shared) = pair, rank(pair)
        numbered = shared >= ENOUGH_ROWS and not (first.looks_counted and second.looks_counted)
        # A family describes a species, and stands in for one that is not known.
        akin = (
            first.same_share(second) > SHARED or first.describes(second) or second.describes(first)
        )
        evident = (
            (worded or numbered) and not akin and (people or min(first.filled, second.filled) > 0.5)
        )
        only = sum(rank(other)[0] for other in pairs) == 1 and not (first.mark and second.mark)
        plain = people or sum(column.kind == "text" for column in names) == 2
        stated = (
            evident
            and worded
            and only
            and plain
            and likeness(first.names, second.names) > SHARED / 2
        )
        swap = says(first.title, "acted_on") or says(second.title, "acting")
        yield _pair(
            *(pair[::-1] if swap else pair), STATED if {*pair} == {*names} else evident + stated
        )


def _by_position(names: list[Profile]) -> Iterator[Proposal]:
    """Without titles the ends come first, unless a time or a count stands before them."""
    words = [column for column in names if column.kind == "text"]
    if len(names) > 2 and names[0].kind == "whole":
        lead, first, second = names[:3]
        if first.kind == second.kind == "text" or _is_time(lead, first, second):
            yield _pair(first, second, EVIDENT + (cover(lead.names, first.names) < SHARED))
    for first, second in [*pairwise(names[:2]), *combinations(words, 2)]:
        if shares_names(first, second) and words:
            yield _pair(first, second, EVIDENT + (first is names[0] and len(words) < 4))
    for first, second in pairwise(names):
        plain = len(names) == 2 or likeness(first.names, second.names) >= SHARED or first.short
        yield _pair(first, second, STATED if first is names[0] and plain else GUESSED)


def _is_time(lead: Profile, first: Profile, second: Profile) -> bool:
    """Whether three columns of numbers are `t i j`, and not a sorted `i j w`."""
    if lead.values.min() > 10**8 > first.values.max(initial=0):
        return True
    rows = list(zip(lead.cells, first.cells, strict=True))
    no_pairs = lead.same_share(first) or len(set(rows)) < len(rows) or not lead.names & first.names
    alike = likeness(first.names, second.names) >= likeness(lead.names, first.names) / 2
    return bool(lead.is_rising and no_pairs and alike and not first.same_share(second))


def _within_cells(columns: list[Profile]) -> Iterator[Proposal]:
    """A pair in each cell, such as "ash-elm"; or the members of a group, such as its authors."""
    words = [column for column in columns if column.kind == "text"]
    for column in words:
        if column.meaning != "time" and joint_in(list(column.tally)[:500]):
            # Beside a column of groups, "Ash-Elm" may be one member's double name.
            alone = not any(other.meaning in NODES for other in words)
            yield _pair(column, column, STATED if alone else GUESSED)
    lists = [
        column
        for column in words
        if column.may_name_nodes and column.mark
        if sum(n for cell, n in column.tally.items() if cell not in column.names)
        > len(column.cells) / 10
    ]
    people = [column for column in lists if column.meaning == "people"]
    for column in sorted(lists, key=lambda c: -c.filled):
        trust = (column in people) + (people == [column] and column.filled > 0.5)
        yield Proposal(End(()), _end(column), trust)


def _two_kinds(sample: Sample, names: list[Profile]) -> Iterator[Proposal]:
    """Two columns that name different things, as plants and their visitors are."""

    def rank(column: Profile) -> float:
        """Titles count most. Then a column should be full and varied, yet repeat its names."""
        title = (
            1 + (column.kind == "text" or says(column.title, "id"))
            if column.meaning in NODES
            else column.meaning == "names"
        )
        # A specimen's number occurs once, even where most rows say "not caught" in its place.
        once = np.mean([times == 1 for times in column.tally.values()]) * (not column.short)
        sound = (column.kind == "text") - 3 * once**2
        return float(title + sound + 2 * column.filled + np.log10(len(column.tally)))

    def nouns(column: Profile) -> set[str]:
        """Without "species", which both kinds may be."""
        words = vocabulary.words(column.title)
        return {word[:5] for word in words if says(word, *NODES) and not word.startswith("sp")}

    best = sorted((c for c in names if c.meaning != "topics"), key=rank, reverse=True)[:8]
    pairs = [
        (first, second)
        for first, second in combinations(sorted(best, key=lambda column: column.place), 2)
        if len(best) == 2 or not (first.describes(second) or second.describes(first))
        if not nouns(first) & nouns(second)
    ]
    for first, second in sorted(pairs, key=lambda pair: sum(map(rank, pair)), reverse=True):
        rivals = [
            column
            for column in best
            if column.meaning in NODES or (column.kind == "text" and column.meaning != "places")
            if not any(column is end or column.describes(end) for end in (first, second))
        ]
        # A table of nodes has each of them once, and so has a matrix of one column.
        once = first.is_unique and not first.short
        # Numbers beside names may be counts or ratings.
        valued = second.kind == "whole" and (first.kind == "text" or first.is_unique)
        known = first.meaning in NODES and second.meaning in NODES and not (once or valued)
        source, target = (whole_name(sample, column) for column in (first, second))
        yield Proposal(source, target, known + (known and not rivals))


def whole_name(sample: Sample, column: Profile) -> End:
    """A species together with the genus before it, unless it already has that."""
    before = sample[max(column.place - 1, 0)]
    if vocabulary.are_parts_of_a_name(before.title, column.title) and " " not in min(column.tally):
        return _end(before, column, joined=True)
    return _end(column)
