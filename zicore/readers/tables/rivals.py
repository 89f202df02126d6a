"""Settles the ends of a list, and doubts them unless they are stated and have no rival."""

from collections import Counter, defaultdict

from zicore.errors import ReadError
from zicore.readers.options import COLUMNS, ReadOptions
from zicore.readers.remarks import Doubt
from zicore.readers.tables.ends import End, end_named
from zicore.readers.tables.guess_ends import GUESSED, STATED, Proposal
from zicore.readers.tables.profile import FEW_VALUES, Profile, Sample, cover
from zicore.readers.vocabulary import says
from zicore.readers.wording import listed, quoted


def guessed_ends(sample: Sample, options: ReadOptions, found: list[Proposal]) -> Doubt:
    """The values for `source` and `target`, of which the user may have given one."""
    table = sample.table

    def choice(source: End, target: End) -> dict[str, str]:
        return {"source": source.option(table), "target": target.option(table)}

    if given := options.source or options.target:
        end = end_named(given, table)
        others = [(a if b == end else b, trust) for a, b, trust in found if end in (a, b)]
        others += [(End((c.place,)), GUESSED) for c in sample.columns(end.columns)]
        found = [Proposal(end, o, t) if options.source else Proposal(o, end, t) for o, t in others]
    if not found:
        text = f"No two of the columns {listed(table.labels)} look like the ends of edges."
        if len(table.columns) < 2:
            text = "The file has only one column, and an edge needs two ends."
        raise ReadError(f"{text} Set source and target, or check the separator.")
    best = found[0]
    chosen, *rivals = (choice(source, target) for source, target, _ in found[:4])
    text = f"The ends are guessed to be {listed(dict.fromkeys(chosen.values()))}."
    if not best.source.columns:
        text = f"Each row is guessed to be a group, with members in {quoted(chosen['target'])}."
        rivals.append({"source": COLUMNS})
    text = "" if best.trust == STATED else text
    if best.source.is_plain and best.target.is_plain and not table.exact:
        ends = [sample[best.source.columns[0]], sample[best.target.columns[0]]]
        if further := _further_names(sample, ends):
            rivals.insert(0, choice(best.source, End(tuple(c.place for c in [ends[1], *further]))))
            text += f" The names in {listed(c.label for c in further)} are those of nodes too."
        if not given and (group := _numbered_within(sample, ends)):
            within = choice(*(End((group.place, end.place), joined=True) for end in ends))
            anew = says(group.title, "within") and _restarts(group, ends)
            chosen, rivals = (within, [chosen, *rivals]) if anew else (chosen, [within, *rivals])
            text += (
                f" The same names recur in each {quoted(group.label)}, and are read as "
                f"{'different nodes in each' if anew else 'the same nodes'}."
            )
    return Doubt("ends", text.strip(), tuple(rivals), chosen)


def _further_names(sample: Sample, ends: list[Profile]) -> list[Profile]:
    """Other columns that hold the names of the nodes, as Cc does, and that repeat neither end."""
    nodes = ends[0].names | ends[1].names
    return [
        column
        for column in sample.columns()
        if column.kind == ends[0].kind == "text" and len(column.names & nodes) > 1
        if cover(column.names, nodes) >= 0.5 and sum(map(column.same_share, ends)) < 0.75
    ]


def _numbered_within(sample: Sample, ends: list[Profile]) -> Profile | None:
    """A column of groups in each of which the same names come back, perhaps for other nodes."""
    for column in sample.columns() if ends[0].names & ends[1].names else ():
        titled = says(column.title, "within") and column.meaning not in ("count", "measure")
        may_group = column.title and column.meaning in ("design", "places", "unknown", "names")
        varied = 1 < len(column.tally) <= max(FEW_VALUES, len(column.cells) / 20)
        if not (varied and column.repeats and (titled or may_group)) or column.names == {"0", "1"}:
            continue
        pairs = {pair for end in ends for pair in zip(end.cells, column.cells, strict=True)}
        groups = Counter(name for name, _ in filter(all, pairs))
        reused = sum(count > 1 for count in groups.values()) > len(groups) / 3
        short = all(len(name) < 4 for name in groups)  # Whole names are not given out anew.
        own = column in ends or any(map(column.describes, ends))
        if reused and not own and ((titled and short) or _restarts(column, ends)):
            return column
    return None


def _restarts(group: Profile, ends: list[Profile]) -> bool:
    """Whether most groups number their nodes from 0 or 1, and hardly skip a number."""
    numbers = defaultdict(set)
    for end in ends:
        for name, value in zip(end.cells, group.cells, strict=True):
            if name.isdecimal() and len(name) < 9:
                numbers[value].add(int(name))
    anew = [min(own) <= 1 and max(own) <= 2 * len(own) for own in numbers.values()]
    return sum(anew) > len(anew) / 2
