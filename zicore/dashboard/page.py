"""An outline on a page, and the report and the code of what the page shows."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from zicore.dashboard import widgets
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.errors import ZicoreError
from zicore.output.outline import Figure, Outline, Table, Words
from zicore.study.asking import Answered, script
from zicore.study.report import report_of


def show(
    present: Callable[..., None],
    result: object,
    *arguments: Hashable,
    hint: str = "",
    whole: bool = True,
) -> None:
    """Draw what `present(result, out, *arguments)` writes. It runs once for each result.

    `hint` follows each figure's line, as "Click a node" does. A result that is not yet `whole` can
    be drawn again within the same run, and so comes without downloads.
    """
    make = partial(Outline.of, present, result, *arguments)
    key = "" if whole else id(result)
    for part in widgets.once(result, (present, *arguments), make).parts:
        match part:
            case Table():
                _table(part, whole)
            case Figure():
                _figure(part, hint, key)
            case Words():
                _words(part)


def take_away(view: View, stem: str, answered: Mapping[str, Answered]) -> None:
    """The report and the code of these results. The full report then takes their options too."""
    view.choices.update({name: dict(one.options) for name, one in answered.items()})
    report = partial(view.work.result_later(report_of), view.study, answered)
    widgets.download("Report of this page", f"{stem}.html", report, mime="text/html")
    with st.expander("Show the code"):
        st.code(script(view.study, answered), wrap_lines=True)


def _words(words: Words) -> None:
    text = plain(words.text)
    match words.kind:
        case "section" | "heading":
            st.header(text, anchor=False)
        case "lead":
            widgets.lead(words.text)
        case "answer":
            st.markdown(f"**{plain(words.title)}** {text}")
        case "doubt":
            st.warning(text)
        case "note" | "legend":
            st.caption(text)
        case "code":
            st.code(words.text, wrap_lines=True)
        case _:
            st.markdown(text)


def _table(table: Table, whole: bool) -> None:
    place: Any = st.expander(plain(table.title)) if table.folded else st.container(gap="xsmall")
    with place:
        widgets.table(table.frame, table.title, missing=table.missing)
        if whole:
            widgets.footer("" if table.folded else table.title, table.name, lambda: table.frame)


def _figure(figure: Figure, hint: str, key: Hashable) -> None:
    try:
        charts = figure.charts
    except ZicoreError as error:
        st.info(plain(error))
        return
    if key:
        for name, chart in charts.items():
            widgets.figure(chart, name, key)
    elif figure.name in charts:
        widgets.chart(charts[figure.name], figure.name, hint)
    else:
        widgets.panels(charts, figure.name)
