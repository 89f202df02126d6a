"""Points for and against a reading of a list, from its titles and from its values.

Points add up, like the logarithms of odds. A lead of `MARGIN` is a clear one, and a reading with
fewer than `SOUND` points is poor whatever its rivals are.
"""

import math

import numpy as np

from zicore.readers import vocabulary
from zicore.readers.guessing.profile import Pairing, Profile, Sample
from zicore.readers.vocabulary import Meaning

MARGIN = 1.5
SOUND = 3.0
PAIRED = 3.0
"""With so many points, two titles say that their columns are the two ends of one kind of node."""

_BY_TRUST = (8.0, 7.0, 6.0, 5.0, 4.0, 4.0, PAIRED)
# The points of a title above words, and above numbers.
_BY_MEANING = {
    Meaning.PEOPLE: (2.0, 1.5),
    Meaning.THINGS: (1.5, 1.2),
    Meaning.NAMES: (0.5, 0.0),
    Meaning.UNKNOWN: (0.0, -2.5),
    Meaning.PLACES: (-0.8, -1.0),
    Meaning.TOPICS: (-1.0, -2.0),
    Meaning.CATEGORY: (-3.0, -4.0),
    Meaning.DESIGN: (-3.0, -4.0),
    Meaning.MEASURE: (-3.0, -7.0),
    Meaning.COUNT: (-3.0, -7.0),
    Meaning.TIME: (-5.0, -7.0),
}
_MAY_ACT = (Meaning.PEOPLE, Meaning.NAMES, Meaning.THINGS, Meaning.UNKNOWN)
# For a column with one, two, three ... different values, which are more likely categories.
_FEW = (-7.0, -4.5, -3.0, -2.0, -1.3, -0.8, -0.4)


def telling(rows: int) -> float:
    """How far the patterns in so many rows can be trusted, up to 1."""
    return min(rows / 20, 1.0)


def by_title(end: Profile) -> float:
    return _BY_MEANING[end.meaning][end.is_numeric]


def as_nodes(end: Profile, sample: Sample) -> float:
    """How much the values of one end look like the names of nodes."""
    if not end.cells:
        return -20.0
    weight = telling(len(end.cells))
    points = by_title(end) if sample.titled else -1.0 * end.is_numeric
    if end.distinct <= len(_FEW):
        points += _FEW[end.distinct - 1] * min((len(end.cells) / end.distinct - 1) / 5, 1)
    else:
        points += min(math.log2(end.distinct / 8), 4) * (0.2 if end.is_numeric else 0.4)
    points += max(math.log(end.filled), -3) * 0.8 - 5 * end.is_prose - 4 * end.is_dates
    if end.is_numeric:
        points -= 8 * (not end.is_whole) + 4 * bool((end.values < 0).any())
        points -= weight * (2 * end.is_like_counts + 3 * end.is_row_number)
        points -= 5 * (
            sample.titled
            and end.tally["0"] > len(end.cells) / 4
            and not vocabulary.names_id(end.title)
        )
        points -= 2 * (end.is_calendar and not vocabulary.names_id(end.title))
    return points


def title_points(sample: Sample) -> dict[tuple[int, int], float]:
    """For each source and target whose titles belong together, how surely they do."""
    titles = sample.titles[: len(sample.columns)]
    points: dict[tuple[int, int], float] = {}
    for trust, pairs in zip(_BY_TRUST, vocabulary.end_pairs(titles), strict=True):
        for pair in pairs:
            points.setdefault(pair, trust + 0.5 * (len(vocabulary.words(titles[pair[0]])) == 1))
    named = [
        place
        for place, title in enumerate(titles)
        if title and vocabulary.meaning(title) in _MAY_ACT
    ]
    for first in named:
        for second in named:
            one, other = titles[first], titles[second]
            if first == second or (first, second) in points or (second, first) in points:
                continue
            is_person = vocabulary.meaning(one) is Meaning.PEOPLE or vocabulary.is_doer(one)
            if vocabulary.are_doer_and_done(one, other):
                points[first, second] = 5.0
            elif vocabulary.acts(one) and vocabulary.is_acted_on(other):
                points[first, second] = PAIRED
            elif vocabulary.is_acted_on(other) > vocabulary.is_acted_on(one) and is_person:
                points[first, second] = PAIRED - 1
    return points


def despite_titles(pairing: Pairing, paired: bool) -> float:
    """Titles that are a pair, or names that both ends have, outweigh what a title means alone."""
    ends = pairing.first, pairing.second
    chance = ends[0].is_dense and (pairing.may_meet_by_chance or not ends[1].is_dense)
    if not paired and (pairing.cover <= 0.5 or pairing.loops >= 0.1 or chance):
        return 0.0
    plain = (Meaning.UNKNOWN, Meaning.CATEGORY)
    excused = [e for e in ends if paired or e.meaning in (plain[:1] if e.is_numeric else plain)]
    return sum(min(max(-by_title(end), 0), 2.5) for end in excused)


def as_one_mode(pairing: Pairing) -> float:
    """How much two ends look like the same kind of node."""
    first, second = pairing.first, pairing.second
    if pairing.may_meet_by_chance:
        # Small numbers overlap anyway. But only two ends avoid being equal in a row.
        expected = pairing.chance_loops * pairing.rows
        points = 2 * pairing.overlap + min(expected, 4) * (
            pairing.loops <= pairing.chance_loops / 5
        )
    else:
        points = 6 * min(pairing.cover / 0.5, 1) * min(len(pairing.shared) / 3, 1) ** 0.5
    points += vocabulary.are_alike(first.title, second.title)
    points -= 16 * max(pairing.loops - 0.25, 0) * min(pairing.rows / 4, 1)
    # A list of names that leaves out the row's own is of its partners, and no group.
    points += (
        3 * (first.has_lists != second.has_lists) * (pairing.cover > 0.5 and pairing.loops < 0.1)
    )
    # One row for each name is a table of records, and its links are seldom interactions.
    if pairing.cover > 0.3 and not (first.has_lists or second.has_lists):
        points -= 2 * telling(pairing.rows) * (first.is_unique or second.is_unique)
    nodes = first.distinct + second.distinct - len(pairing.shared)
    return points - 3 * (nodes < 3 < pairing.rows) + _dependence(pairing) / 2


def as_pair_in_a_cell(column: Profile, halves: Pairing, sample: Sample) -> float:
    """How much the two halves of a column's cells look like the ends of edges."""
    points = as_nodes(halves.first, sample) + as_nodes(halves.second, sample)
    points += as_one_mode(halves) + despite_titles(halves, paired=True) * sample.titled
    # A bird's rings, such as red-blue, are one name, and a score or an age is none.
    named = column.meaning in (Meaning.PEOPLE, Meaning.THINGS)
    measured = column.meaning in (Meaning.MEASURE, Meaning.COUNT, Meaning.TIME)
    return points + 2 - 5 * named - 8 * measured


def as_two_mode(pairing: Pairing) -> float:
    """How much two ends look like two kinds of node."""
    first, second = pairing.first, pairing.second
    kinds = (Meaning.PEOPLE, Meaning.THINGS)
    known = first.meaning in kinds and second.meaning in kinds
    points = 2.0 + known + _dependence(pairing)
    if pairing.may_meet_by_chance:
        by_chance = pairing.loops >= pairing.chance_loops / 3 and pairing.loops > 0
        points += 1.5 * by_chance + 2 * (
            known and Meaning.THINGS in (first.meaning, second.meaning)
        )
    else:
        points -= 8 * min(pairing.cover / 0.3, 1)
    points += min(first.distinct, second.distinct) > len(_FEW) and min(pairing.partners) >= 2
    # The id and the name of one kind of thing are not two kinds.
    points -= 4 * (_is_of_its_kind(first, second) or _is_of_its_kind(second, first))
    # Beside a name that has one row, a small number is a count or a score.
    points -= 6 * any(
        a.is_unique and not a.is_numeric and b.is_dense
        for a, b in ((first, second), (second, first))
    )
    # Every plot in every round, equally often, is the design of a study and not its result.
    for end in (first, second):
        times = np.array(list(end.tally.values()))
        if len(times) > 1 and times.mean() >= 3 and times.std() < 0.05 * times.mean():
            points -= telling(pairing.rows)
    # Where a row lists names, they most likely belong together and not to another column.
    return points - 2 * (first.has_lists + second.has_lists) ** 2


def _is_of_its_kind(end: Profile, other: Profile) -> bool:
    """As "bee id" is of "bee name", and of "bee" with any unknown words."""
    kind, others = _kind(end), _kind(other)
    unknown = vocabulary.meaning(" ".join(sorted(others - kind))) is Meaning.UNKNOWN
    within = kind < others and unknown and vocabulary.names_id(end.title)
    return bool(kind) and (kind == others or within)


def _kind(end: Profile) -> set[str]:
    return {word for word in vocabulary.stem(end.title) if not vocabulary.names_node(word)}


def _dependence(pairing: Pairing) -> float:
    """Where each name at one end has a single partner, the other end only describes it."""
    if not pairing.rows:
        return -20.0
    points = 0.0
    for end, partners in zip((pairing.first, pairing.second), pairing.partners, strict=True):
        # Names that seldom come back have had little chance to meet a second partner.
        chances = len(end.cells) / end.distinct - 1
        if partners < 1.005:
            points -= 5
        elif partners - 1 < min(0.15, chances / 4):
            points -= 3.5 if partners < 1.05 else 1.5
    return points * max(telling(pairing.rows), 0.4 * (pairing.rows > 3))


def leads_the_ends(first: Profile, second: Profile, third: Profile) -> bool | None:
    """Whether three bare columns of numbers are `t i j`, and not `i j w`; None if unclear."""
    if not all(len(column.values) for column in (first, second, third)):
        return False
    front, back = Pairing(first, second), Pairing(second, third)
    if first.is_calendar and not front.overlap and not (second.is_calendar or third.is_calendar):
        return True
    # Two ends are seldom equal, but a count is often equal to an end.
    if back.loops > max(front.loops, 0.02):
        return False
    beyond = first.values.max() > 2 * max(second.values.max(), third.values.max())
    apart = front.overlap < 0.1 and back.overlap > 0.3
    if first.is_rising and beyond and back.overlap > front.overlap:
        return True
    if apart and back.repeats > front.repeats and (first.is_rising or beyond):
        return True
    steps = first.is_rising and front.loops > 0 and not back.loops and front.repeats > 0
    if back.overlap > 0.5 and (front.overlap < back.overlap / 2 or steps) and front.rows >= 8:
        return None
    return False
