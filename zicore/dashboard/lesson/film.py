"""A button and a slider that play a figure's frames in the browser, without asking the server.

Plotly's own are drawn as shapes, which neither the keyboard nor a screen reader can reach.
"""

import streamlit as st

from zicore.dashboard import widgets
from zicore.output.theme import Chart

_HTML = """
<div class="row">
  <button type="button">Play</button>
  <input type="range" min="1" aria-label="Share of the time that has passed">
  <span></span>
</div>
<p aria-live="polite"></p>
"""

_CSS = """
.row { display: flex; align-items: center; gap: 1rem }
button {
  font: inherit; width: 5rem; height: 2.5rem; border: 0; border-radius: .5rem; cursor: pointer;
  color: white; background: #0b7a75;
}
input { flex: 1; min-width: 0; height: 2.5rem; accent-color: var(--st-primary-color) }
span { width: 7.5rem; white-space: nowrap }
p { margin: .5rem 0 0; font-weight: 600; min-height: 1.6em }
"""

_PLAYER = """
export default function ({ parentElement, data }) {
  const [button, slider, share, outcome] =
    parentElement.querySelectorAll('button, input, span, p')
  const figure = () => document.querySelector(`.st-key-${data.name} .js-plotly-plot`)
  const at_end = () => slider.valueAsNumber === data.frames
  const now = { mode: 'immediate', transition: { duration: 0 }, frame: { duration: 0 } }
  let timer
  const pause = () => {
    timer = clearInterval(timer)
    button.textContent = 'Play'
  }
  const show = () => {
    share.textContent = `${Math.round((100 * slider.value) / data.frames)}% of the time`
    slider.setAttribute('aria-valuetext', share.textContent)
    if (at_end()) outcome.textContent = data.outcome
    // A frame that a later one interrupts is rejected.
    if (figure()) window.Plotly.animate(figure(), [slider.value], now).catch(() => {})
  }
  const advance = () => {
    if (!figure()) return
    slider.stepUp()
    show()
    if (at_end()) pause()
  }
  button.onclick = () => {
    if (timer) return pause()
    if (at_end()) slider.value = 0
    timer = setInterval(advance, 120)
    button.textContent = 'Pause'
  }
  slider.oninput = () => {
    pause()
    show()
  }
  if (!slider.max) {
    slider.max = data.frames
    slider.value = data.first
    show()
  }
  return pause
}
"""


def film(chart: Chart, name: str, first: int, outcome: str) -> None:
    """The frames are named 1, 2, …, and the figure shows `first`. `outcome` waits for the last."""
    player = st.components.v2.component("film", html=_HTML, css=_CSS, js=_PLAYER)
    data = {"name": name, "frames": len(chart.figure.frames), "first": first, "outcome": outcome}
    with st.container(key=name, gap="xsmall"):
        # Once played, a figure keeps its layout, so a phone's taller one needs a key of its own.
        widgets.figure(chart, name, (outcome, chart.figure.layout.height))
        player(key=f"player {name} {outcome}", data=data)
        widgets.footer(chart.how_to_read, name, lambda: chart.numbers)
