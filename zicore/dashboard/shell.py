"""What surrounds every page: its address, the sidebar, and the handling of refusals."""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from zicore.dashboard import navigation, reading_choice, settings, sidebar, uploads
from zicore.dashboard.text import plain
from zicore.dashboard.view import View, open_view
from zicore.dashboard.work import Work
from zicore.datasets import CATALOGUE, at_hand
from zicore.errors import ZicoreError

# Streamlit would ask an outside service for this machine's address on meeting a foreign origin.
# It has no setting for that. If a later version moves the function, the pages still run.
with suppress(ImportError):
    from streamlit import net_util

    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def run_page(
    name: str, body: Callable[[View], None], controls: Callable[[], bool] = lambda: True
) -> None:
    """`controls` says whether the page follows the sidebar's settings, and so has a sidebar."""
    navigation.ensure_navigation()
    st.set_page_config(f"{name.title()} · zicore")
    nonsense = settings.read_address(name)
    settings.write_address(name)
    is_new_visit, follows = "shown" not in st.session_state, controls()
    work = Work()
    try:
        notices, content = st.container(), st.container()
        if follows:
            with st.sidebar:
                st.markdown("**zicore**  \nWhy real networks are sparse")
                network, blocks = st.container(), st.container()
                sidebar.other_controls()
        try:
            with notices:
                if nonsense:
                    st.info(
                        f"The link's value for {', '.join(nonsense)} is not valid, and was ignored."
                    )
                # A link to an upload gets its own message.
                is_new_visit &= settings.DATASET.get() != settings.UPLOAD
                view = open_view(work)
                settings.write_address(name)
                reading_choice.remind_of_lost_upload(is_new_visit)
        finally:
            if follows:
                with network:
                    sidebar.network_controls()
        if follows:
            with blocks:
                sidebar.block_controls(view)
            with notices:
                _notices(view, name)
        # No verdict is shown while it is unclear which network it would be about.
        if not (follows and (waiting := uploads.attempt()) and waiting.in_doubt) or name == "data":
            with content:
                body(view)
                navigation.next_steps(name)
                work.finish()
    except ZicoreError as error:
        st.error(plain(error))
    finally:
        work.close()


def _notices(view: View, page: str) -> None:
    """What was asked for and could not be had, and what was read."""
    still = f"Still showing {plain(view.title)}."
    waiting, upload = uploads.attempt(), uploads.in_use()
    if waiting is not None and not waiting.unread:
        reading_choice.ask(waiting, page, still)
    if upload is not None and view.source.file and not (waiting and waiting.in_doubt):
        reading_choice.what_was_read(upload, page)
    if (code := settings.DATASET.get()) in CATALOGUE and not at_hand(code):
        entry = CATALOGUE[code]
        st.info(f"{code} ({entry.title}; {entry.licence}) is not on this computer yet. {still}")
        sidebar.download_button(view.work, [code], f"Download {code} from sociopatterns.org")
