"""The pages of the manual that a teacher needs, shown inside the lesson."""

import re

import streamlit as st

from zicore._files import APP_FOLDER
from zicore.dashboard import widgets
from zicore.dashboard.lesson.state import TEACHING
from zicore.dashboard.settings import Setting, one_of
from zicore.dashboard.view import View

_SHEETS = {
    "teaching": "Lesson plan",
    "homework": "Homework",
    "serving": "Serving",
    "answers": "Answers",
}
SHEET = Setting("sheet", "teaching", one_of(_SHEETS), "learn")


def instructors(view: View) -> None:
    with st.container(horizontal=True):
        sheet = st.segmented_control(
            "Sheet",
            list(_SHEETS),
            format_func=_SHEETS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **SHEET.bind(),
        )
        text = (APP_FOLDER / "docs" / f"{sheet}.md").read_text(encoding="utf-8")
        if sheet == "homework":
            widgets.download("This sheet", "zicore-homework.md", lambda: text, mime="text/markdown")
    # Code in Markdown would not wrap on a phone.
    for place, part in enumerate(re.split(r"\n?```\w*\n", for_the_page(text))):
        if place % 2:
            st.code(part, None, wrap_lines=True)
        else:
            st.markdown(part, anchors=False)


def for_the_page(text: str) -> str:
    """A page of the manual without its title, and with links that lead somewhere in the app."""

    def link(found: re.Match[str]) -> str:
        words, file = found.groups()
        if (sheet := file.removesuffix(".md")) in _SHEETS:
            return f"[{words}](./learn?step={TEACHING}&sheet={sheet})"
        return f"{words} (`{file.lstrip('./')}` in zicore's manual)" if file else words

    body = re.sub(r"\[([^]]+)\]\((?!http)([^)#]*)[^)]*\)", link, text.partition("\n")[2])
    return body.replace("](http://localhost:8501/", "](./")
