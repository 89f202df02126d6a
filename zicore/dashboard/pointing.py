"""Pointing at a figure: a click on a block pair or on a node opens it on the Explore page.

Streamlit reports no click on a heatmap, so a small script listens to Plotly itself. A trace that
answers clicks has a `meta`: a heatmap's gives the block of each row and column, and any other
trace has as `customdata` its nodes' positions or, in a sweep, each point's resolution and seed.
"""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from zicore.dashboard import navigation, settings, studies, widgets
from zicore.dashboard.settings import Setting, one_of
from zicore.dashboard.view import View
from zicore.models.family import name_to_type

COMPARISONS = {"one": "This network", "sweep": "Blocks, or zeros?", "many": "Many networks"}
COMPARING = Setting("view", "one", one_of(COMPARISONS), "compare")
VIEWS = {"blocks": "Block pairs", "node": "One node", "backbone": "Backbone"}
SHOW = Setting("show", "blocks", one_of(VIEWS), "explore")
LEFT = Setting("left", settings.MODELS.default[0], name_to_type, "explore")
RIGHT = Setting("right", settings.MODELS.default[1], name_to_type, "explore")
FROM, TO, NODE = (
    Setting(name, "", str, "explore", per_network=True) for name in ("from", "to", "node")
)

_LISTENER = """
export default function ({ data, setTriggerValue }) {
  const target = ({ data: { meta }, pointNumber, customdata }) => {
    if (!meta || !window.pointing.clicks) return null
    if (meta.partitions) return { partition: customdata }
    if (!meta.rows) return { model: meta.model, node: customdata }
    const [row, column] = pointNumber
    return { model: meta.model, row: meta.rows[row], column: meta.columns[column] }
  }
  const clicked = ({ points }) => {
    const found = target(points[0])
    if (found) window.pointing.send('click', found)
  }
  const hovered = ({ points, event }) => {
    if (event?.target.style && target(points[0])) event.target.style.cursor = 'pointer'
  }
  const left = ({ event }) => event?.target?.style?.removeProperty('cursor')
  const look = () => {
    // Plotly forgets its listeners whenever it draws a figure anew.
    for (const plot of document.querySelectorAll('.js-plotly-plot')) {
      for (const [name, listener] of window.pointing.listeners) {
        plot.removeListener?.(name, listener)
        plot.on?.(name, listener)
      }
    }
    const narrow = matchMedia('(width < 640px)').matches
    if (narrow !== window.pointing.narrow) {
      window.pointing.narrow = narrow
      window.pointing.send('width', { narrow })
    }
  }
  window.pointing ??= {
    listeners: [['plotly_click', clicked], ['plotly_hover', hovered], ['plotly_unhover', left]],
  }
  const page = document.querySelector('[data-testid=stMain]')
  if (data.turn > window.pointing.turn) page?.scrollTo(0, 0)
  Object.assign(window.pointing, { send: setTriggerValue, ...data })
  clearInterval(window.pointing.timer)
  const timer = (window.pointing.timer = setInterval(look, 150))
  return () => clearInterval(timer)
}
"""


def narrow() -> bool:
    """Whether the visitor's window is as narrow as a phone's, as far as is known."""
    return bool(st.session_state.get("narrow"))


def listen(view: View, models: Sequence[str] = (), clicks: bool = True) -> None:
    """Let this page's figures answer clicks. `models` are those that it shows.

    Without `clicks`, only the window's width is heard.
    """
    listener = st.components.v2.component("pointing", js=_LISTENER)
    heard = listener(
        key="pointing",
        data={"narrow": narrow(), "clicks": clicks, "turn": st.session_state.get("turn", 0)},
        height=0,
        on_click_change=lambda: None,
        on_width_change=lambda: None,
    )
    if isinstance(width := heard.get("width"), dict):
        st.session_state["narrow"] = bool(width.get("narrow"))
    if isinstance(click := heard.get("click"), dict):
        if "partition" in click:
            resolution, seed = click["partition"]
            studies.ask("blocks", blocks="leiden", resolution=resolution, seed=int(seed))
            COMPARING.set(COMPARING.default)
            st.rerun()
        if click.get("model") in models[2:]:  # the clicked panel's model must be one of the two
            models = models[0], click["model"]
        if "node" in click:
            explore(models, node=_item(view.network.names, click["node"]))
        row, column = (_item(view.blocks.labels, click.get(key)) for key in ("row", "column"))
        explore(models, blocks=(row, column))


def node_table(frame: pd.DataFrame, alt: str, key: str, ends: int = 1, rows: int = 8) -> None:
    """A table whose first `ends` columns hold names, each of which opens its node on a click."""
    # Buttons, since a table would select its first cell as soon as it got the keyboard's focus.
    buttons = {
        title: st.column_config.ButtonColumn(
            type="tertiary", alignment="left", key=f"{key} {title}"
        )
        for title in frame.columns[:ends]
    }
    widgets.table(frame, alt, rows, column_config=buttons)
    for title in buttons:
        if (click := st.session_state.get(f"{key} {title}")) and click["row"] < len(frame):
            explore(node=str(frame[title].iloc[click["row"]]))


def explore(models: Sequence[str] = (), node: str = "", blocks: Sequence[str] = ()) -> None:
    """Go to the Explore page, at a node's name or two blocks' labels, with the first two models."""
    if len(models) == 1:
        models = [LEFT.default if models[0] != LEFT.default else RIGHT.default, *models]
    for setting, value in (
        *zip((LEFT, RIGHT), models, strict=False),
        *zip((FROM, TO), blocks, strict=False),
    ):
        setting.take(value)
    SHOW.set("blocks" if blocks else "node")
    if not blocks:
        NODE.set(node)
    if not blocks or not navigation.is_shown("explore"):
        st.session_state["turn"] = st.session_state.get("turn", 0) + 1  # the page goes to its top
    navigation.go_to("explore")


def _item(items: Sequence[object], place: object) -> str:
    """A click may come from a figure of the network that was shown before."""
    return str(items[place]) if type(place) is int and 0 <= place < len(items) else ""
