"""A result as sentences, tables and figures, before it is drawn as a page, as HTML or as text."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import pandas as pd

from zicore._words import cell

if TYPE_CHECKING:
    from zicore.output.theme import Chart

MOST_ROWS_PRINTED = 30


class Words(NamedTuple):
    kind: str
    """The method of `Outline` that wrote it, in the singular."""
    text: str
    title: str = ""
    anchor: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    title: str
    frame: pd.DataFrame
    missing: str
    folded: bool

    def printed(self) -> tuple[pd.DataFrame, str]:
        """The first rows in words, and a note if there are more."""
        first = self.frame.head(MOST_ROWS_PRINTED)
        cut = f"The first {len(first):,} of {len(self.frame):,} rows."
        cells = first.astype(object).map(cell).where(first.notna(), self.missing)
        return cells, cut if len(first) < len(self.frame) else ""


@dataclass(frozen=True, eq=False)
class Figure:
    name: str
    make: Callable[[], Chart | Mapping[str, Chart]]
    wide: bool

    @cached_property
    def charts(self) -> Mapping[str, Chart]:
        """By name. They are made only when they are shown, which a terminal never does."""
        made = self.make()
        if isinstance(made, Mapping):
            return {f"{self.name}-{title}": chart for title, chart in made.items()}
        return {self.name: made}


Part: TypeAlias = Words | Table | Figure


@dataclass(eq=False)
class Outline:
    """What `present` writes to, from top to bottom. All text is plain, and empty text is dropped.

    A doubt, a note or a legend stands only where it is first written.
    """

    parts: list[Part] = field(default_factory=list)

    @classmethod
    def of(cls, present: Callable[..., None], result: Any, *arguments: Any) -> Outline:
        present(result, out := cls(), *arguments)
        return out

    def section(self, words: str, anchor: str = "") -> None:
        """A report's heading, under which the others stand."""
        self.parts.append(Words("section", words, anchor=anchor))

    def heading(self, words: str) -> None:
        self.parts.append(Words("heading", words))

    def lead(self, *paragraphs: str) -> None:
        """The answer. The first one also stands in the summary of the full report."""
        self._write("lead", paragraphs)

    def text(self, *paragraphs: str) -> None:
        self._write("text", paragraphs)

    def answer(self, question: str, words: str, anchor: str = "") -> None:
        """A question in bold, which may lead to the section `anchor`, and its answer."""
        self.parts.append(Words("answer", words, question, anchor))

    def doubts(self, *paragraphs: str) -> None:
        """Warnings that must not be missed."""
        self._write("doubt", paragraphs, once=True)

    def notes(self, *paragraphs: str) -> None:
        """What qualifies this result. A command prints these on stderr."""
        self._write("note", paragraphs, once=True)

    def legend(self, *paragraphs: str) -> None:
        """What the terms mean, whatever the result. A terminal leaves these out."""
        self._write("legend", paragraphs, once=True)

    def code(self, lines: str) -> None:
        self.parts.append(Words("code", lines))

    def table(
        self,
        name: str,
        title: str,
        frame: pd.DataFrame,
        missing: str = "undefined",
        folded: bool = False,
    ) -> None:
        """The columns of `frame`, without its index. `name` is that of its CSV.

        A page shows a `folded` table only when it is opened, and a terminal leaves it out.
        """
        self.parts.append(Table(name, title, frame, missing, folded))

    def figure(
        self, name: str, make: Callable[[], Chart | Mapping[str, Chart]], wide: bool = False
    ) -> None:
        """One chart, or panels of one kind by title. A `wide` one scrolls on a narrow screen."""
        self.parts.append(Figure(name, make, wide))

    def said(self, kind: str) -> list[str]:
        return [part.text for part in self.parts if isinstance(part, Words) and part.kind == kind]

    def _write(self, kind: str, paragraphs: tuple[str, ...], once: bool = False) -> None:
        for words in filter(None, paragraphs):
            if not once or all(words not in self.said(one) for one in ("doubt", "note", "legend")):
                self.parts.append(Words(kind, words))
