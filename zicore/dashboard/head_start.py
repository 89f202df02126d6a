"""What a new server does while the first browser is still loading Streamlit."""

import gc
import subprocess
import sys
import threading
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module

import streamlit as st

from zicore import _patches
from zicore.dashboard.jobs.pool import shared_pool
from zicore.dashboard.server import opening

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

importing = threading.Lock()
"""Held while the engine loads."""
_first_figure = threading.Lock()


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Start a worker, load the engine and, for `--prepare`, work out what a class will open."""
    shared_pool()
    importing.acquire()
    threading.Thread(target=_load, daemon=True).start()
    preparing = sys.executable, "-m", "zicore.dashboard.preparing"
    child = subprocess.Popen(preparing) if "prepare" in opening() else None
    yield
    if child:
        child.kill()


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


def _load() -> None:
    try:
        gc.disable()  # a fifth of the time would go on looking for garbage, of which there is none
        for module in ("dashboard.shell", "dashboard.page", "analyses.compare.answer"):
            import_module(f"zicore.{module}")
        gc.freeze()
    finally:
        gc.enable()
        importing.release()
