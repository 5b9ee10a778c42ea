"""How a whole run closes: its last steps, its table of iterations, and the front."""

from collections.abc import Callable

import streamlit as st

from tmda.teaching.exercises.sheets.markup import macro_html, scene_html
from tmda.teaching.exercises.whole_run import WholeRun
from tmda.ui.text import escape_markdown
from tmda.ui.views.exercises.task_view import show_scene
from tmda.ui.widgets import focus


def show_ending(
    run: WholeRun, caption: str, onward: str, go_on: Callable[[], None], go_back: Callable[[], None]
) -> None:
    with st.container(key="ex-ending"):
        words, front = st.columns([2, 1], gap="medium")
        with words:
            st.caption(caption)
            st.header("The rest of the run", anchor=False)
            st.markdown("  \n".join(map(escape_markdown, run.rest)))
            st.header("Every iteration", anchor=False)
            st.html(macro_html("parts.html", "iterations", run.iterations))
        with front:
            show_scene(st.container(border=True), scene_html(run.plot, [run.front]))
            with st.container(horizontal=True):
                st.button(onward, type="primary", on_click=go_on)
                st.button("Look back over your steps", type="tertiary", on_click=go_back)
    focus.follow(caption, ".st-key-ex-ending h2")
