"""Says why the best reading of a list may be the wrong one, and which others to offer."""

from dataclasses import replace

from zicore.readers import vocabulary
from zicore.readers.findings import Choice, Findings
from zicore.readers.guessing.candidates import Candidate
from zicore.readers.guessing.evidence import MARGIN, SOUND
from zicore.readers.guessing.profile import Pairing, Profile, Sample
from zicore.readers.options import ROWS
from zicore.readers.shapes.edge_list import TELLING_ROWS
from zicore.readers.shapes.ends import End
from zicore.readers.vocabulary import Meaning
from zicore.readers.wording import listed, quoted

_OFFERS = 3
_NOT_ENDS = {"kind", "type", "category", "block", "role", "status", "gender", "sex"}


def distinct_readings(ranked: list[Candidate], sample: Sample) -> list[Candidate]:
    """The best few, without those that only rename or merge the nodes of a better one."""
    kept: list[Candidate] = []
    for candidate in ranked[:25]:
        twin = next((other for other in kept if _restates(other, candidate)), None)
        if twin is None:
            kept.append(candidate)
        elif twin is kept[0] and _tells_more_apart(candidate, twin, sample):
            kept[0] = replace(candidate, score=twin.score)
        if len(kept) > _OFFERS:
            break
    return kept


def _restates(better: Candidate, other: Candidate) -> bool:
    ends = better.pairing.first, better.pairing.second
    theirs = other.pairing.first, other.pairing.second
    return any(all(map(_settles, ends, order)) for order in (theirs, theirs[::-1]))


def _settles(end: Profile, other: Profile) -> bool:
    """Whether `other` holds another name for each node of `end`, or its class."""
    if end.end == other.end:
        return True
    if end.end.is_several or other.end.is_several:
        same = sum(len(a) == len(b) for a, b in zip(end.rows, other.rows, strict=True))
        return end.end.is_several and other.end.is_several and same > 0.9 * len(end.rows)
    if end.is_unique:
        return other.is_unique
    return Pairing(end, other).explained > 0.85


def _tells_more_apart(candidate: Candidate, better: Candidate, sample: Sample) -> bool:
    """Ids beat names where two nodes have the same name."""
    if candidate.two_mode != better.two_mode or candidate.score < better.score - 5:
        return False
    ids = [candidate.pairing.first, candidate.pairing.second]
    names = [better.pairing.first, better.pairing.second]
    names = names if all(map(_settles, ids, names)) else names[::-1]
    differing = [(a, b) for a, b in zip(ids, names, strict=True) if a is not b]
    if not all(vocabulary.names_id(a.title) and Pairing(a, b).follows for a, b in differing):
        return False
    ratios = [sample.distinct_in_all(a) / max(sample.distinct_in_all(b), 1) for a, b in differing]
    return min(ratios, default=0) >= 1 and 1 < max(ratios) < 1.1


def refuse_stand_ins(best: Candidate, sample: Sample, found: Findings) -> None:
    """Where an end is empty or missing, another column must not slip into its place."""
    if best.pairing.shared or best.target.is_several:
        return
    titles = sample.titles[: len(sample.columns)]
    for level in list(vocabulary.end_pairs(titles))[: vocabulary.TRUSTED_ALONE]:
        if (*best.source.columns, *best.target.columns) in level:
            return
        for place in (place for pair in level for place in pair):
            if not any(sample.cells(place)):
                raise found.refusal(
                    f"The column {quoted(titles[place])} should hold one end of each edge, "
                    "and is empty. Fill it in, or set source and target.",
                    best.choice(sample),
                )
    for end in (best.pairing.first, best.pairing.second):
        if end.title.strip().casefold() in _NOT_ENDS:
            raise found.refusal(
                f"The column {quoted(end.title)} seems to hold categories, and no other "
                "can be an edge's second end. Add one, or set source and target.",
                best.choice(sample),
            )


def doubt_ends(readings: list[Candidate], sample: Sample, found: Findings) -> None:
    best, *others = readings
    ours = in_words(best, sample)
    rivals = [other for other in others if other.score > best.score - _lead(best, other)]
    if rivals:
        found.doubt(
            f"The file is read with {ours}, but could as well be read with "
            f"{in_words(rivals[0], sample)}. Set source and target to decide.",
            *(rival.choice(sample) for rival in rivals),
        )
    elif (
        best.score < SOUND
        and not best.titled
        and (sample.rows >= TELLING_ROWS or (others and sample.titled))
    ):
        found.doubt(
            f"The file is read with {ours}, but these do not look much like the ends of edges. "
            "Check them, or set source and target."
        )
    elif unused := _same_names(best, sample):
        found.doubt(
            f"The names in {listed(sample.table.labels[place] for place in unused)} are those of "
            "the nodes, but are not used. To use them, set target to several, as in 'To,Cc'.",
            *_with_more_targets(best, unused, sample),
        )
    found.offers += [
        other.choice(sample) for other in others if other.score > min(0, best.score - SOUND)
    ]


def _lead(best: Candidate, other: Candidate) -> float:
    """A wide table may hold two sound networks, and points cannot tell which one is wanted."""
    columns = [{*c.source.columns, *c.target.columns} for c in (best, other)]
    unrelated = columns[0].isdisjoint(columns[1]) and other.score > 3 * SOUND and not other.two_mode
    return 2 * MARGIN if unrelated else MARGIN


def doubt_modes(best: Candidate, sample: Sample, found: Findings) -> None:
    flipped = best.choice(sample) | {"two_mode": not best.two_mode}
    if not best.unsure_of_modes:
        return
    source, target = (quoted(end.option(sample.table)) for end in (best.source, best.target))
    ends = f"halves of {source}" if source == target else f"{source} and {target}"
    if best.two_mode:
        text = f"{ends} are read as two kinds of node, although they share some names."
    elif best.pairing.shared:
        text = f"{ends} are read as one kind of node, but may be two kinds that share some names."
    else:
        text = f"No name stands in both {ends}, so they may be two kinds of node."
    found.doubt(f"{text} Turn two-mode on or off to decide.", flipped)


def in_words(candidate: Candidate, sample: Sample) -> str:
    source, target = (end.option(sample.table) for end in (candidate.source, candidate.target))
    if source == ROWS:
        return f"each row as a group of the names in {quoted(target)}"
    if source == target:
        return f"a pair in each cell of {quoted(source)}"
    return f"the ends {quoted(source)} and {quoted(target)}"


def _same_names(best: Candidate, sample: Sample) -> list[int]:
    """The unused columns that name further nodes of a row, as Cc does."""
    ends = best.pairing.first, best.pairing.second
    used = {column for end in ends for column in end.end.columns}
    unused = []
    for place, plain in enumerate(sample.columns):
        if (
            place in used
            or _is_a_number(plain)
            or plain.is_dates
            or plain.filled < (0.3 if best.two_mode else 0.02)
        ):
            continue
        column = sample.of(End((place,), split=best.target.split))
        pairings = [Pairing(column, end) for end in ends]
        known = pairings[1].shared | (set() if best.two_mode else pairings[0].shared)
        if len(known) > max(column.distinct / 2, 2) and max(p.loops for p in pairings) < 0.2:
            unused.append(place)
    return unused


def _is_a_number(column: Profile) -> bool:
    """Small numbers, counts and years equal some ids by chance."""
    measured = column.meaning in (Meaning.TIME, Meaning.MEASURE, Meaning.COUNT)
    unlike_ids = column.is_numeric and (measured or not column.is_whole)
    return column.is_dense or column.is_like_counts or unlike_ids


def _with_more_targets(best: Candidate, unused: list[int], sample: Sample) -> list[Choice]:
    table, choice = sample.table, best.choice(sample)
    targets = End((*best.target.columns, *unused))
    members = End(tuple(sorted({*best.source.columns, *targets.columns})))
    grouped = {"source": ROWS, "target": members.option(table), "two_mode": True}
    return [
        choice | {"target": targets.option(table)},
        *([] if best.two_mode else [choice | grouped]),
    ]
