"""Everything that leans on the inside of Streamlit, for want of a supported way.

A patch that no longer applies says so in the server's log, and the pages run without it.
"""

import json
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit

TESTED = "1.69."
"""The versions of Streamlit whose pages the style and the scripts are known to fit."""

_log = logging.getLogger("zicore")
_FINISHING = "lets a click's callback finish"

# Streamlit's margins would leave no room for a result on a projector's first screen. Its
# colours for code are too faint, and on a touch screen a table's toolbar covers what is above it.
STYLE = """<style>
.stMainBlockContainer { padding: 3.6rem min(3rem, 4vw) 3rem; max-width: 1400px }
.stMainBlockContainer h1 { padding: 0 0 .6rem }
.stMainBlockContainer h2 { padding-top: 1.4rem }
.stHorizontalBlock > .stElementContainer h2 { padding: .3rem 0 }
[class*=st-key-lead-] p { font-size: 1.15rem; font-weight: 560; line-height: 1.35 }
[data-testid=stCaptionContainer] { opacity: .75 }
[data-testid=stBaseButton-primary]:not(:disabled, :hover),
[data-testid=stMultiSelect] [data-tag] { background: #0b7a75; border-color: #0b7a75 }
.stCode span.token { color: inherit !important }
.stCode span.token:is(.string, .number) { color: light-dark(#09706b, #5fd0c8) !important }
.stCode span.token.keyword { font-weight: 700 }
@media (hover: none) { .stDataFrame { margin-top: 1.6rem } }
.st-key-pointing, div:has(> .st-key-unseen), div:has(> .st-key-scripts) { display: none }
</style>"""

# Streamlit adds an entry to the history for every change of the address, and one for clearing it.
_HISTORY = """<script>{
const steps = %s, first = %s
if (!history.pushState.patched) {
  const push = history.pushState.bind(history)
  history.pushState = (state, title, address) => {
    const old = new URL(location), next = new URL(address, location)
    const differs = name => old.searchParams.get(name) !== next.searchParams.get(name)
    const stepped = old.search && !differs('dataset') && steps.some(differs)
    if (old.pathname !== next.pathname || (next.search && stepped)) push(state, title, address)
    else if (next.search) history.replaceState(state, title, address)
  }
  history.pushState.patched = true
  if (first) history.replaceState({}, '', '?' + new URLSearchParams(first))
}}</script>"""

# Streamlit leaves the focus on the button that was pressed. Someone who is choosing in the row of
# steps keeps it there.
_NEW_STEP = """<script>{
const title = document.querySelector('h1'), step = %s
if (window.lessonStep && window.lessonStep !== step) {
  document.querySelector('.st-key-steps').scrollIntoView({ block: 'end' })
  if (!document.activeElement.closest('.st-key-steps')) {
    Object.assign(title, { tabIndex: -1 }).focus()
  }
}
window.lessonStep = step
}</script>"""


def step_script(step: str) -> str:
    """Puts the focus at the top of the lesson whenever `step` differs from the last."""
    return _NEW_STEP % json.dumps(step)


def history_script(steps: tuple[str, ...], first: dict[str, str] | None) -> str:
    """Only another page, or a change to one of `steps`, is a new entry. `first` is the address."""
    return _HISTORY % (json.dumps(steps), json.dumps(first).replace("<", "\\u003c"))


def scroll_script(mark: str) -> str:
    """Scrolls the page to its top. The browser runs it anew whenever `mark` differs."""
    return f"<script>document.querySelector('.stMain').scrollTo(0, 0) // {hash(mark)}</script>"


def apply() -> None:
    """Once, as the server starts."""
    if not streamlit.__version__.startswith(TESTED):
        _log.warning("zicore's style and scripts were tested only with Streamlit %sx.", TESTED)
    with _or_logged("stops Streamlit from asking an outside service for this machine's address"):
        from streamlit import net_util

        net_util.get_external_ip.cache_clear()  # fails if it has gone
        net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    with _or_logged(_FINISHING):
        _let_callbacks_finish()


def _let_callbacks_finish() -> None:
    """A newer run ends an older one even within a widget's callback, and nobody calls that again.

    So a choice or an upload would be lost whenever another event came right after it, whatever
    `runner.fastReruns` is. With this, a run's callbacks go on to their end, and the next run waits.
    """
    from streamlit.runtime.state.safe_session_state import SafeSessionState

    call_back, one_at_a_time = SafeSessionState.on_script_will_rerun, threading.Lock()

    def to_the_end(state: Any, *arguments: Any, **named: Any) -> None:
        own, before = vars(state), {}
        with one_at_a_time:
            with _or_logged(_FINISHING):
                before = {"_yield_callback": own["_yield_callback"]}
                own["_yield_callback"]()
                own["_yield_callback"] = lambda: None
            try:
                call_back(state, *arguments, **named)
            finally:
                own.update(before)

    SafeSessionState.on_script_will_rerun = to_the_end  # type: ignore[assignment]


def release_upload(file: Any) -> None:
    with _or_logged("drops Streamlit's own copy of an uploaded file"):
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        context: Any = get_script_run_ctx()
        context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


def end_run_if_outdated() -> None:
    """Streamlit ends a run for a newer one only when it draws, or looks at the visit's state."""
    streamlit.session_state.get("any key")


@contextmanager
def _or_logged(purpose: str) -> Iterator[None]:
    try:
        yield
    except (ImportError, AttributeError, KeyError, TypeError) as error:
        _log.warning("The patch that %s no longer applies: %r", purpose, error)
