"""What a new server does while the first browser is still loading Streamlit."""

import gc
import sys
import threading
import time
from contextlib import suppress
from functools import partial
from importlib import import_module

import streamlit as st

from zicore import _patches
from zicore.errors import ZicoreError

_MOST_DRAWING_SECONDS = 10
_TELL_WHEN_DRAWN = """
export default function ({ setTriggerValue }) {
  const timer = setInterval(() => {
    if (!document.querySelector('.js-plotly-plot .bars .point')) return
    clearInterval(timer)
    setTriggerValue('drawn', true)
  }, 100)
  return () => clearInterval(timer)
}
"""

_importing, _first_figure = threading.Lock(), threading.Lock()


def begin(dataset: str | None) -> None:
    """Load the engine, and fit the opening comparison if that is on a `dataset`."""
    _importing.acquire()
    threading.Thread(target=_run, args=[dataset], daemon=True).start()


def is_loading() -> bool:
    return _importing.locked() or "zicore.dashboard.shell" not in sys.modules


def let_the_browser_draw() -> None:
    """Hold back the rest of a server's first page, until the browser has drawn its first figure.

    The browser often shares the server's cores, and is still loading Plotly. Figures that reach it
    meanwhile are all drawn together, seconds later. Its answer runs the page again, whole.
    """
    if st.context.url and _first_figure.acquire(blocking=False):
        st.components.v2.component("drawn", js=_TELL_WHEN_DRAWN)(on_drawn_change=lambda: None)
        for _ in range(10 * _MOST_DRAWING_SECONDS):
            time.sleep(0.1)
            _patches.end_run_if_outdated()


def wait() -> None:
    """Two threads that import one library can each meet it half made, so a page waits here."""
    with _importing:
        pass


def _run(dataset: str | None) -> None:
    try:
        _patches.own_socket_address()  # listening comes first, so that the browser can start
        gc.disable()  # a fifth of the time would go on looking for garbage, of which there is none
        for module in ("dashboard.shell", "study.report", "analyses.compare.count_figures"):
            import_module(f"zicore.{module}")
        gc.freeze()
    finally:
        gc.enable()
        _importing.release()
    if dataset is not None:
        with suppress(ZicoreError):  # the page will say what is wrong
            _compare(dataset)


def _compare(dataset: str) -> None:
    from zicore._choices import DEFAULT_MODELS
    from zicore.dashboard.jobs import tasks
    from zicore.dashboard.work import result_of
    from zicore.study import Settings, Study, steps

    run = partial(result_of, "", False)
    study = Study.made(Settings(dataset), steps.Known(Settings()), run)
    run(tasks.fitted, study.network.untimed, DEFAULT_MODELS, study.find_blocks(run), **study.shared)
