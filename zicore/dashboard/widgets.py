"""The pieces that every page shows in the same way."""

import re
import threading
from collections.abc import Callable, Hashable, Mapping
from secrets import token_hex
from typing import Any, TypeVar, cast

import pandas as pd
import streamlit as st

from zicore.dashboard import settings
from zicore.dashboard.text import plain
from zicore.output.tables import csv_bytes
from zicore.output.theme import Chart, toolbar

Made = TypeVar("Made")

_MOST_KEPT, _MOST_ROWS = 150, 5_000
_ROW = 33  # pixels, as high as a table's header

_making = threading.Lock()


class _Made(dict[Hashable, tuple[threading.Lock, list[Any]]]):
    """What was made from one result. It stays behind when the result goes to a worker."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _Made, ()


def once(result: object, name: Hashable, make: Callable[[], Made]) -> Made:
    """What is made from a job's result, kept for as long as that result and no longer."""
    with _making:
        kept: _Made = vars(result).setdefault("_made", _Made())
        lock, made = kept[name] = kept.pop(name) if name in kept else (threading.Lock(), [])
        if len(kept) > _MOST_KEPT:
            del kept[next(iter(kept))]
    with lock:  # a class asks all at once
        if not made:
            made.append(make())
    return cast(Made, made[0])


def lead(words: str) -> None:
    """The sentence that opens a result."""
    st.container(key=f"lead-{token_hex(4)}").markdown(plain(words))  # the key gives its style


def name_downloads(stem: str) -> None:
    """What the names of this run's downloads start with, so that two networks' do not collide."""
    st.session_state["download stem"] = stem


def file_name(name: str) -> str:
    stem = st.session_state.get("download stem", "")
    return re.sub(r"[^\w.-]+", "-", f"{stem}-{name}" if stem else name)


def figure(chart: Chart, name: str, key: Hashable = "") -> None:
    config = toolbar(file_name(name), settings.IMAGE.get())
    height = chart.figure.layout.height
    st.plotly_chart(
        chart.finished, height=height, config=config, alt=chart.alt, key=f"figure {name} {key}"
    )


def chart(shown: Chart, name: str, more: str = "") -> None:
    """A figure, how to read it (with `more` words, if any), and its numbers to take away."""
    with st.container(key=name, gap="xsmall"):
        figure(shown, name)
        footer(f"{shown.how_to_read} {more}", name, lambda: shown.numbers)


def draw(
    name: str, make: Callable[..., Chart], result: object, *choices: Hashable, hint: str = ""
) -> None:
    """The `chart` that `make(result, *choices)` gives, which is made only once."""
    chart(once(result, (name, *choices), lambda: make(result, *choices)), name, hint)


def panels(charts: Mapping[str, Chart], name: str) -> None:
    """Figures of one kind side by side, under one line on how to read them."""
    across = 2 if len(charts) in (2, 4) else 3
    for place, (title, one) in enumerate(charts.items()):
        if place % across == 0:
            columns = st.columns(across)
        with columns[place % across]:
            figure(one, f"{name}-{title.removeprefix(f'{name}-').replace(':', '-')}")

    def numbers() -> pd.DataFrame:
        tables = {title: one.numbers for title, one in charts.items()}
        return pd.concat(tables, names=["panel"]).reset_index(level=0)

    footer(one.how_to_read, name, numbers)


def table(
    frame: pd.DataFrame, alt: str, rows: int = 12, missing: str = "undefined", **more: Any
) -> None:
    """Numbers as readers expect them, still sorting as numbers; text as text."""
    shown = frame if len(frame) <= _MOST_ROWS else frame.head(_MOST_ROWS)
    columns = once(shown, "formats", lambda: _number_columns(shown))
    st.dataframe(
        shown,
        column_config=columns | more.pop("column_config", {}),
        hide_index=True,
        height="content" if len(frame) <= rows else _ROW * (rows + 1) + 2,
        row_height=_ROW,
        placeholder=missing,
        alt=alt,
        **more,
    )
    if len(shown) < len(frame):
        st.caption(f"The first {len(shown):,} of {len(frame):,} rows.")


def _number_columns(frame: pd.DataFrame) -> dict[str, Any]:
    """The browser does the formatting, which would cost the server more than all the rest."""
    columns = {}
    for name, values in frame.items():
        if values.dtype.kind in "iuf":
            large = (abs(values.to_numpy(float, na_value=0)) >= 1_000).any()
            form = "%,d" if values.dtype.kind != "f" else "%,.1f" if large else "%.3g"
            columns[str(name)] = st.column_config.NumberColumn(format=form)
    return columns


def download(label: str, name: str, make: Callable[[], bytes | str], **look: Any) -> None:
    """The file is made when it is asked for, and the page does not run again."""
    look = {"icon": ":material/download:", "key": f"download {name}"} | look
    st.download_button(label, make, file_name(name), on_click="ignore", **look)


def download_csv(label: str, name: str, make: Callable[[], pd.DataFrame], **look: Any) -> None:
    download(label, f"{name}.csv", lambda: csv_bytes(make()), mime="text/csv", **look)


def footer(how_to_read: str, name: str, numbers: Callable[[], pd.DataFrame]) -> None:
    """The line under a figure or table, and its numbers to take away."""
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        st.caption(plain(how_to_read))
        download_csv("CSV", name, numbers, type="tertiary", help="These numbers, as a file")
