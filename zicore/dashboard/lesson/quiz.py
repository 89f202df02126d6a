"""The question under each step. Its answer is in the address, and so outlasts a reload."""

import streamlit as st

from zicore.analyses.lesson.questions import QUESTIONS
from zicore.dashboard.settings import Setting, one_of, tie

_LETTERS = ("a", "b", "c")
ANSWERS = {step: Setting(f"quiz_{step}", "", one_of(_LETTERS), "learn") for step in QUESTIONS}


def question(step: str) -> None:
    asked, setting = QUESTIONS[step], ANSWERS[step]
    options = dict(zip(_LETTERS, asked.options, strict=True))
    with st.container(border=True):
        st.markdown(f"**{asked.text}**")
        answer = st.radio(
            asked.text,
            _LETTERS,
            index=None,
            format_func=options.__getitem__,
            horizontal=True,
            label_visibility="collapsed",
            **tie(setting.name, setting.get() or None, setting.take),
        )
        if answer == _LETTERS[asked.right]:
            st.success(f"**Right.** {asked.why}")
        elif answer is not None:
            st.warning(
                f"**Not quite.** The right answer is “{asked.options[asked.right]}”. {asked.why}"
            )
