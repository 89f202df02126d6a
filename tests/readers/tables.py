"""Random tables of every shape, with the network that each one holds.

The titles are familiar ones, or made-up words that no vocabulary has. The columns that matter are
shuffled among others that look like them, and the rows are shuffled too.
"""

import json
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Case:
    data: bytes
    pairs: Counter
    """The count of each pair, without direction."""
    two_mode: bool = False
    rows_are_groups: bool = False
    """Then the groups' names are not known, and `pairs` has their numbers."""


class Maker:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self.familiar = seed % 2 == 0
        self.rows = int(self.random.integers(40, 300))

    def word(self):
        syllables = self.random.integers(3, 5)
        letters = (self.random.choice(list(set_)) for set_ in ["bdgklmprstv", "aeiou"] * syllables)
        return "".join(letters)

    def title(self, *familiar):
        return str(self.random.choice(familiar)) if self.familiar else self.word()

    def names(self, low, high, styles=("word", "full", "code", "number")):
        size, style = self.random.integers(low, high), self.random.choice(styles)
        start, letter = self.random.integers(1000, 90000), self.word()[:2].upper()
        make = {
            "word": lambda node: self.word().title(),
            "full": lambda node: f"{self.word().title()} {self.word().title()}",
            "inverted": lambda node: f"{self.word().title()}, {self.word().title()}",
            "code": lambda node: f"{letter}{node:02}",
            "number": lambda node: str(3000 + start + 37 * node),
        }[style]
        return np.array(list(dict.fromkeys(map(make, range(size)))), object)

    def drawn(self, names, size=None, **how):
        activity = np.random.default_rng(len(names)).gamma(2, size=len(names))
        return self.random.choice(names, size or self.rows, p=activity / activity.sum(), **how)

    def ends(self, names):
        return np.array([self.drawn(names, 2, replace=False) for _ in range(self.rows)]).T

    def distractions(self, owner=None):
        """Some columns that are neither ends nor counts. One may describe the `owner`."""
        random, rows = self.random, self.rows
        days = pd.Timestamp("2024-01-01") + pd.to_timedelta(random.integers(10**7, size=rows), "s")
        columns = {
            self.title("date", "Datum", "when"): days.astype(str),
            self.title("id", "record_no"): random.permutation(rows) + 1,
            self.title("price", "distance", "lat"): random.gamma(2, 9, rows).round(2),
            self.title("year", "Jahr"): random.integers(2015, 2020, rows),
            self.title("type", "treatment"): random.choice([self.word() for _ in range(3)], rows),
            self.title("comment", "notes"): [
                " ".join(self.word() for _ in range(12)) * (random.random() < 0.1)
                for _ in range(rows)
            ],
        }
        if owner is not None:
            teams = [self.word() for _ in range(4)]
            team_of = {name: random.choice(teams) for name in sorted(set(owner))}
            columns[self.title("team", "family")] = [team_of[name] for name in owner]
        return {title: cells for title, cells in columns.items() if random.random() < 0.5}

    def written(self, columns, shuffle_columns=True):
        frame = pd.DataFrame(columns).sample(frac=1, random_state=self.random)
        if shuffle_columns:
            frame = frame.sample(frac=1, axis=1, random_state=self.random)
        return frame.to_csv(index=False, sep=str(self.random.choice(list(",;\t")))).encode()

    def end_titles(self):
        known = [("from", "to"), ("Actor", "Receiver"), ("origen", "destino"), ("id1", "id2")]
        return known[self.random.integers(4)] if self.familiar else (self.word(), self.word())

    def groups(self, styles):
        names = self.names(15, 80, styles)
        sizes = self.random.integers(1, 7, self.rows)
        groups = [list(self.drawn(names, size, replace=False)) for size in sizes]
        return groups, tally((row, name) for row, group in enumerate(groups) for name in group)


def tally(pairs, counts=None):
    totals = Counter()
    for place, pair in enumerate(pairs):
        totals[frozenset(pair)] += 1 if counts is None else int(counts[place])
    return +totals


def log(make):
    source, target = make.ends(make.names(10, 40))
    columns = dict(zip(make.end_titles(), (source, target), strict=True))
    data = make.written(columns | make.distractions(source))
    return Case(data, tally(zip(source, target, strict=True)))


def counted_pairs(make):
    pairs = sorted({tuple(sorted(pair)) for pair in make.ends(make.names(15, 40)).T})
    make.rows = len(pairs)
    counts = make.random.geometric(0.15, make.rows)
    columns = dict(zip(make.end_titles(), zip(*pairs, strict=True), strict=True))
    columns[make.title("weight", "Anzahl", "n_calls")] = counts
    return Case(make.written(columns | make.distractions()), tally(pairs, counts))


def both_ways(make):
    pairs = sorted({tuple(sorted(pair)) for pair in make.ends(make.names(15, 40)).T})
    make.rows, thing = len(pairs), make.title("gifts", "calls")
    there, back = make.random.poisson(2, (2, make.rows))
    columns = dict(zip(make.end_titles(), zip(*pairs, strict=True), strict=True))
    columns |= {f"{thing}_AB": there, f"{thing}_BA": back}
    return Case(make.written(columns | make.distractions()), tally(pairs, there + back))


def several_targets(make):
    names = make.names(12, 40, ("word", "full", "inverted", "code"))
    rows = [
        list(make.drawn(names, make.random.integers(2, 6), replace=False)) for _ in range(make.rows)
    ]
    marks = ["; ", "|"] if "," in names[0] else ["; ", ", ", "|"]
    write = make.random.choice([str, json.dumps, *(mark.join for mark in marks)])
    ends = [row[0] for row in rows], [write(row[1:]) for row in rows]
    columns = dict(zip(make.end_titles(), ends, strict=True)) | make.distractions()
    return Case(make.written(columns), tally((row[0], name) for row in rows for name in row[1:]))


def groups_in_cells(make):
    groups, pairs = make.groups(("word", "full", "inverted"))
    columns = {make.title("Authors", "cast", "Teilnehmer"): ["; ".join(g) for g in groups]}
    columns[make.title("Title", "key")] = [f"{make.word()} {row}" for row in range(make.rows)]
    return Case(make.written(columns | make.distractions()), pairs, True, True)


def groups_across(make):
    groups, pairs = make.groups(("word", "full", "code", "number"))
    stem = make.title("Bird", "member_", "ID")
    members = {f"{stem}{n + 1}": [[*g, *[""] * 6][n] for g in groups] for n in range(6)}
    return Case(make.written(make.distractions() | members, False), pairs, True, True)


def two_mode_list(make):
    first, second = (make.drawn(make.names(10, 30, ("word", "full"))) for _ in range(2))
    columns = {make.title("plant", "Pflanze", "user"): first, make.title("bee", "item"): second}
    data = make.written(columns | make.distractions(first))
    return Case(data, tally(zip(first, second, strict=True)), True)


def _matrix(make, down, across):
    shape = len(down), len(across)
    return make.random.poisson(4, shape) * (make.random.random(shape) < 0.4)


def _cells(down, across, counts):
    return tally([(a, b) for a in down for b in across], counts.ravel())


def two_mode_matrix(make):
    down, across = make.names(5, 40), make.names(5, 30, ("word", "full"))
    counts = _matrix(make, down, across)
    frame = pd.DataFrame(counts, pd.Index(down, name=make.title("", "plant")), across)
    if make.random.random() < 0.5:
        frame["Total"] = frame.sum(axis=1)
    return Case(frame.to_csv().encode(), _cells(down, across, counts), True)


def office_table(make):
    names = make.names(5, 25, ("word", "full"))
    counts = _matrix(make, names, names) * (1 - np.eye(len(names), dtype=int)) * 13
    estimate, error = make.title("Estimate", "Number"), make.title("MOE", "Margin of error")
    rows = [[f"{make.word()} {make.word()}"], [make.word(), "Total", ""], ["", estimate, error]]
    for name, row in zip(names, counts, strict=True):
        rows[1] += [name, ""]
        rows[2] += [estimate, error]
        cells = [cell for count in row for cell in (count or make.random.choice(["0", "x"]), 7)]
        rows.append([name + make.random.choice(["", "", " (1)", "*"]), row.sum(), 9, *cells])
    rows.append([f"(1) {make.word()}"])
    rows = [row + [""] * (len(rows[1]) - len(row)) for row in rows]
    data = pd.DataFrame(rows, dtype=object).to_csv(index=False, header=False).encode()
    return Case(data, _cells(names, names, counts))


def adjacency(make):
    names = make.names(25, 60, ("word", "code", "number"))
    lists = {
        name: list(make.random.choice(names[place + 1 :], min(size, len(names) - place - 1), False))
        for place, (name, size) in enumerate(
            zip(names, make.random.integers(1, 7, 60), strict=False)
        )
    }
    lines = [" ".join([name, *others]) for name, others in lists.items()]
    data = "\n".join(make.random.permutation(lines)).encode()
    return Case(data, tally((name, other) for name, others in lists.items() for other in others))


SHAPES = [
    log,
    counted_pairs,
    both_ways,
    several_targets,
    groups_in_cells,
    groups_across,
    two_mode_list,
    two_mode_matrix,
    office_table,
    adjacency,
]


def is_right(network, case):
    pairs = tally(network.to_pandas()[["source", "target"]].to_numpy(), network.linked.count)
    if network.two_mode != case.two_mode:
        return False
    if not case.rows_are_groups:
        return pairs == case.pairs
    return _memberships(pairs, set(network.sides[0])) == _memberships(case.pairs, set(range(999)))


def _memberships(pairs, groups):
    members = {}
    for pair in pairs.elements():
        members.setdefault(min(pair & groups), set()).update(pair - groups)
    return Counter(map(frozenset, members.values()))
