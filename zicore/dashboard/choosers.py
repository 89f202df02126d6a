"""Choosing a model, a block pair or a node by hand, and finding those that an address names."""

import streamlit as st

from zicore.analyses.compare.verdicts import end_titles
from zicore.dashboard import settings
from zicore.dashboard.pointing import FROM, NODE, TO, narrow
from zicore.dashboard.settings import Setting
from zicore.dashboard.text import plain
from zicore.dashboard.view import View

_MOST_OPTIONS = 2_000


def model(label: str, setting: Setting[str]) -> None:
    st.selectbox(
        label,
        settings.MODEL_CHOICES,
        format_func=settings.MODEL_TITLES.__getitem__,
        width=135 if narrow() else 170,
        label_visibility="collapsed",
        **setting.bind(),
    )


def asked_blocks(view: View) -> list[int | None]:
    """The places of the two blocks in the address, where this network has them."""
    places = {str(label): place for place, label in enumerate(view.blocks.labels)}
    if {FROM.get(), TO.get()} - {"", *places}:
        st.caption("A block chosen before is not here, so one that is far off is shown.")
    return [places.get(FROM.get()), places.get(TO.get())]


def block_pair(view: View, row: int, column: int) -> None:
    labels, network = list(map(str, view.blocks.labels)), view.network
    offered = sorted({*range(min(len(labels), _MOST_OPTIONS)), row, column})
    titles = {labels[block]: view.block_titles[block] for block in offered}
    for end, setting, block in zip(
        end_titles(network).values(), (FROM, TO), (row, column), strict=True
    ):
        words = f"{end} block" if network.directed else f"{end}'s block"
        st.selectbox(
            plain(words), titles, format_func=titles.__getitem__, **setting.bind(labels[block])
        )


def node(view: View) -> int:
    """The node that is asked for by its name or a part of it; otherwise the most active one."""
    names, active, asked = view.network.names, view.most_active.tolist(), NODE.get()
    found = _matches(names, active, asked) if asked else []
    chosen = found[0] if found else active[0]
    offered = dict.fromkeys([*found, *active[:_MOST_OPTIONS]])
    st.selectbox(
        "Find a node",
        [names[place] for place in offered],
        accept_new_options=len(names) > _MOST_OPTIONS,
        width=240,
        **NODE.bind(names[chosen]),
    )
    if asked and not found:
        st.badge(plain(f"No node is named {asked[:30]}"), color="orange")
    elif len(found) > 1:
        st.badge("Several names match; they head the list", color="gray")
    return chosen


def _matches(names: tuple[str, ...], active: list[int], asked: str) -> list[int]:
    if asked in names:
        return [names.index(asked)]
    part = asked.strip().casefold()
    found = [place for place in active if part in names[place].casefold()]
    return sorted(found, key=lambda place: len(names[place]))[:_MOST_OPTIONS]
