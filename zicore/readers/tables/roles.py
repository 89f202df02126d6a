"""The role of each column of a list: as the options give it, or else as it is guessed."""

from dataclasses import dataclass, replace

from zicore.errors import ReadError
from zicore.readers.account import Account
from zicore.readers.options import NONE, ROWS, ReadOptions
from zicore.readers.remarks import Remarks
from zicore.readers.table import Table
from zicore.readers.tables.ends import End, end_named
from zicore.readers.tables.guess_ends import Proposal
from zicore.readers.tables.guess_values import (
    Others,
    guessed_blank,
    guessed_count,
    guessed_split,
    guessed_time,
)
from zicore.readers.tables.profile import Sample
from zicore.readers.tables.rivals import guessed_ends
from zicore.readers.text.several import joint_in
from zicore.readers.times import time_columns
from zicore.readers.wording import quoted

_TWO_ROLES = (
    "One column cannot have two roles. Set source, target, count and time to different ones."
)


@dataclass(frozen=True)
class Roles:
    source: End
    target: End
    count: tuple[int, ...] = ()
    """The columns that add up to the count."""
    count_back: tuple[int, ...] = ()
    """Likewise from the target to the source, where a row holds both directions."""
    time: tuple[int, ...] = ()
    blank: str | None = None
    """What stands in place of a name that is missing."""
    remarks: Remarks = ()

    @property
    def ends(self) -> list[int]:
        return [*self.source.columns, *self.target.columns]

    @property
    def within(self) -> set[int]:
        """The columns of groups that are part of both ends' names."""
        return set(self.source.columns) & set(self.target.columns) if self.source.joined else set()

    @property
    def columns(self) -> set[int]:
        return {*self.ends, *self.count, *self.count_back, *self.time}

    def account(self, table: Table) -> Account:
        values = {"count": End(self.count), "count_back": End(self.count_back)}
        values["time"] = End(self.time, joined=True)
        roles = {"target": self.target, "source": self.source}
        roles |= {role: end for role, end in values.items() if end.columns}
        columns = {table.labels[c]: role for role, end in roles.items() for c in end.columns}
        columns |= {table.labels[c]: "within" for c in self.within}
        spelt = {role: end.option(table) for role, end in roles.items()}
        counted = f"the count is {quoted(spelt['count'])}" if self.count else "each row counts 1"
        ends = f"The ends are {quoted(spelt['source'])} and {quoted(spelt['target'])}"
        if not self.source.columns:
            ends = f"Each row is a group, with its members in {quoted(spelt['target'])}"
        split = f", split at {self.target.split!r}" if self.target.split else ""
        time = f" The time is {quoted(spelt['time'])}." if self.time else ""
        account = Account.of(table, "list").noted(f"{ends}{split}, and {counted}.{time}")
        return replace(account.noted(*self.remarks), roles=spelt, columns=columns)


def table_roles(sample: Sample, options: ReadOptions, found: list[Proposal]) -> Roles:
    """`found` holds the ends that are proposed for the table."""
    table, guesses = sample.table, []
    if not (options.source and options.target):
        guesses.append(guessed_ends(sample, options, found))
        options = replace(options, **guesses[-1].settled)
    source, target = (end_named(str(end), table) for end in (options.source, options.target))
    if not target.columns:
        raise ReadError(f"Only the source can be {ROWS!r}. Set target to the column of members.")
    ends = [sample[place] for place in dict.fromkeys([*source.columns, *target.columns])][:20]
    split, blank = options.split, options.blank
    if blank is None and not table.exact:
        guesses.append(guessed_blank(sample, ends))
        blank = guesses[-1].settled.get("blank")
    if source == target and source.is_plain:
        if (split := split or joint_in(list(ends[0].tally) or [""])) in (None, NONE):
            raise ReadError(f"{_TWO_ROLES} If each cell holds a pair, set split to its mark.")
        source, target = (replace(source, split=split, half=half) for half in (0, 1))
    elif set(source.columns) & set(target.columns) and not (source.joined and target.joined):
        raise ReadError(_TWO_ROLES)
    elif not source.joined:
        if split is None and not table.exact:
            guesses.append(guessed_split(ends))
            split = guesses[-1].settled.get("split")
        if split not in (None, NONE):
            target = replace(target, split=split)
            source = replace(source, split=split) if source.columns else source
    roles = Roles(source, target, blank=None if blank == NONE else blank, remarks=tuple(guesses))
    return with_values(sample, roles, options)


def with_values(
    sample: Sample, roles: Roles, options: ReadOptions, by_title: bool = False
) -> Roles:
    """With the time and the count. With `by_title`, only a title makes a column the count."""
    table = sample.table

    def named(text: str | None) -> tuple[int, ...]:
        return () if text in (None, NONE, ROWS) else end_named(str(text), table).columns

    time, count, back = map(named, (options.time, options.count, options.count_back))
    given = [*set(roles.ends), *time, *count, *back]
    if len(set(given)) < len(given):
        raise ReadError(_TWO_ROLES)
    others = Others(sample, roles.ends, given)
    guesses = []
    if options.time is None:
        guesses.append(guessed_time(others))
        time = named(guesses[-1].settled.get("time"))
    elif len(time) == 1:
        # A date that is named takes its time of day along.
        whole = time_columns(table, time[0], [column.place for column in others.free])
        time = whole if whole[0] == time[0] else time
    if options.count is None and roles.source.columns:
        others.free = [c for c in others.free if c.place != table.dividing(options.by)]
        guesses.append(guessed_count(others, time, by_title))
        count = named(guesses[-1].settled.get("count"))
        back = named(options.count_back or guesses[-1].settled.get("count_back"))
    return replace(
        roles, count=count, count_back=back, time=time, remarks=(*roles.remarks, *guesses)
    )
