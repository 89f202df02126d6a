"""What `contrast` returns, and what it says."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from zicore._words import counted, listing, number, records
from zicore.analyses.contrast.differences import LEVEL, differences_of, interval
from zicore.analyses.contrast.measures import TITLES, Estimate
from zicore.analyses.task import Result
from zicore.network import Network

_CLEARLY_MORE = 1.1  # times the links, from which a gap as observed is worth a sentence
_SHARES = ("empty_share", "coverage")


@dataclass(frozen=True, eq=False, repr=False)
class Contrast(Result):
    """What `zicore.contrast` returns."""

    edges: int
    """The number of edges at which every part was measured."""
    measures: tuple[str, ...]
    notes: tuple[str, ...]
    networks: dict[str, Network]
    """Internal: the parts that were compared, without their times."""
    estimates: dict[str, Estimate]
    """Internal: each part's measures at `edges`."""
    curves: pd.DataFrame
    """The `links` that each `part` shows, on average, in a stretch of so many `edges`."""
    seed: int

    def to_pandas(self) -> pd.DataFrame:
        """One row a part, with `all_nodes`, `all_links` and `all_edges` as it was observed.

        Each measure follows at equal effort, with its 95% interval: `links`, `links_low`,
        `links_high`, and likewise `clustering`, `empty_share`, `q` and `coverage`.
        """
        rows = {}
        for title, (value, error) in self.estimates.items():
            part = self.networks[title]
            row = {"all_nodes": part.nodes, "all_links": part.links, "all_edges": part.edges}
            for measure, *found in zip(self.measures, value, *interval(value, error), strict=True):
                found = np.clip(found, 0, self.edges if measure == "links" else 1).tolist()
                row |= dict(zip((measure, f"{measure}_low", f"{measure}_high"), found, strict=True))
            rows[title] = row
        return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="part"))

    def differences(self) -> pd.DataFrame:
        """One row for each two parts and each `measure`: `first` less `second` at equal effort.

        `low`, `high` (95%) and `p_value` are for that row alone. `adjusted_p` allows for all the
        rows, by Holm's method, and `real` says whether it is 0.05 or less.
        """
        return self._differences.copy()

    @cached_property
    def _differences(self) -> pd.DataFrame:
        return differences_of(self.estimates, self.measures)

    @property
    def verdict(self) -> str:
        """Which differences are real, and which effort alone can explain."""
        return " ".join(self.findings)

    @cached_property
    def findings(self) -> list[str]:
        """Internal: the verdict's sentences, with the answer first."""
        table, tests = self.to_pandas(), self._differences
        real = tests[tests["real"]]
        differing = [measure for measure in self.measures if (real["measure"] == measure).any()]
        others = [TITLES[measure] for measure in self.measures if measure not in differing]
        who = listing([*map(repr, table.index)]) if len(table) == 2 else f"the {len(table)} parts"
        at = f"At {counted(self.edges, 'edge')} each, {who}"
        allowing = f"allowing for {counted(len(tests), 'comparison')}"
        if not differing:
            said = [
                f"{at} show no difference beyond chance, {allowing}.",
                self._on_what_is_missed(),
            ]
        else:
            named = listing([TITLES[measure] for measure in differing])
            said = [f"{at} really differ in {named}, {allowing}."]
            said += [self._on_largest(table, real[real["measure"] == one]) for one in differing]
            if others:
                said.append(f"Differences in {listing(others)} are within chance.")
        return [*said, *self._on_effort(table)]

    def _on_largest(self, table: pd.DataFrame, real: pd.DataFrame) -> str:
        row = real.iloc[int(real["difference"].abs().argmax())]
        measure, values = row["measure"], table[row["measure"]]
        more, less = sorted(row[["first", "second"]], key=lambda part: -values[part])
        both = (
            f"{shown(measure, values[more])} in {more!r} against "
            f"{shown(measure, values[less])} in {less!r}"
        )
        title = TITLES[measure] if measure == "q" else TITLES[measure].capitalize()
        if len(table) == 2:
            return f"{title}: {both}."
        pairs = len(self._differences) // len(self.measures)
        return f"{title}: {len(real)} of {pairs} pairs of parts, at most {both}."

    def _on_what_is_missed(self) -> str:
        links = self._differences.query("measure == 'links'")
        most = max(links["high"].max(), -links["low"].min())
        said = f"A difference of up to {shown('links', most)} links cannot be ruled out."
        if alone := int((self._differences["p_value"] <= LEVEL).sum()):
            said += f" Taken one at a time, {counted(alone, 'comparison')} would pass at 5%."
        return said

    def _on_effort(self, table: pd.DataFrame) -> list[str]:
        """The widest gap in links as observed that equal effort closes, or turns around."""
        gaps = []
        for row in self._differences.query("measure == 'links'").to_dict("records"):
            more, less = sorted(
                (row["first"], row["second"]), key=lambda p: -self.networks[p].links
            )
            larger, smaller = self.networks[more], self.networks[less]
            ahead = table["links"][more] - table["links"][less]
            # A gap that is mostly still there, or would pass the test alone, was not closed.
            small = row["p_value"] > LEVEL and 2 * ahead < larger.links - smaller.links
            # Links grow no faster than edges, so effort explains no gap that is wider than its own.
            ratio = larger.links / smaller.links
            if (ahead < 0 or small) and larger.edges / smaller.edges >= ratio:
                gaps.append((ratio, more, less, row["real"]))
        if not gaps or max(gaps)[0] < _CLEARLY_MORE:
            return []
        _, more, less, turned = max(gaps)
        larger, smaller = self.networks[more], self.networks[less]
        outcome = "it has fewer" if turned else "the two are within chance of each other"
        return [
            f"As observed, {more!r} has {larger.links:,} links against {smaller.links:,} in "
            f"{less!r}, but also {larger.edges / smaller.edges:,.1f} times the edges. Effort alone "
            f"can explain that gap: at equal effort {outcome}."
        ]

    def in_words(self) -> pd.DataFrame:
        """Internal: the table for reading, with each interval beside its value."""
        table = self.to_pandas()
        columns = {"All edges": table["all_edges"], "All links": table["all_links"]}
        for measure in self.measures:
            title = {"q": "q", "empty_share": "Empty pairs"}.get(measure, measure.capitalize())
            value, low, high = (
                table[measure + end].map(lambda x, measure=measure: shown(measure, x))
                for end in ("", "_low", "_high")
            )
            columns[title] = value + " (" + low + " to " + high + ")"
        return pd.DataFrame(columns)

    def to_dict(self) -> dict[str, Any]:
        """The verdict, the parts and their differences, ready for JSON."""
        return {
            "edges": self.edges,
            "verdict": self.verdict,
            "parts": records(self.to_pandas().reset_index()),
            "differences": records(self._differences),
            "notes": list(self.notes),
        }


def shown(measure: str, value: float) -> str:
    """A measure's value for a sentence or a table."""
    if measure == "links":
        return f"{value:,.0f}" if value >= 10 else f"{value:.1f}"
    if measure in _SHARES:
        return f"{value:.{3 if 0.999 < value < 1 else 1}%}"
    return number(value) if value else "0"
