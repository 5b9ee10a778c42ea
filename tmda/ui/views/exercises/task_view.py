"""One task: its figure and state, the form for the answer, and then the feedback."""

from collections.abc import Callable
from functools import partial
from typing import Literal
from urllib.parse import urlencode

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.forms import Answer, DrawGraph, PickMany, PickOne
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.question import Task, Verdict
from tmda.teaching.exercises.sheets.markup import scene_html, unbroken
from tmda.teaching.exercises.vectors import UnreadableError
from tmda.ui.server.components import component, invisible
from tmda.ui.text import escape_markdown
from tmda.ui.views.exercises.fields import Slot, show_editor, show_fields
from tmda.ui.views.exercises.progress import progress
from tmda.ui.widgets import focus

_enter_checks = component("tmda_exercise_enter", "pages/enter.js")


def question_title(attempt: Attempt, index: int) -> str:
    return f"Question {index + 1}: {KINDS[attempt.exercises.kind_at(index)].title}"


def show_task(
    attempt: Attempt, index: int, step: int, onward: str, go_on: Callable[[], None]
) -> None:
    """`onward` labels the button that calls `go_on`."""
    question = attempt.question(index)
    task, verdict = question.tasks[step], attempt.verdict(index, step)
    key = f"ex-{progress().identity(attempt)}-{index}-{step}"
    slot, form = Slot(attempt, index, step, key), task.form
    title = question_title(attempt, index)
    if question.run:
        title += f", step {step + 1}"
        if question.shows_length:
            title += f" of {len(question.tasks)}"

    # exercises.css lays out the three parts. In the editor, Enter must not check the answer.
    with st.container(key="ex-building" if isinstance(form, DrawGraph) else "ex-task"):
        with st.container(gap="xsmall"):
            st.caption(title)
            st.markdown(_markdown(task.setting))
            st.header(_markdown(task.prompt), anchor=False)
        if isinstance(form, DrawGraph):
            with st.container():
                entered: Callable[[], Answer] = partial(form.write, show_editor(form, slot))
            side = st.container()
        else:
            show_scene(st.container(border=True), scene_html(task.figure, task.tables))
            with (side := st.container()):
                entered = show_fields(form, slot)

    def check() -> None:
        if attempt.is_open(index, step):
            try:
                attempt.give(index, step, entered())
            except UnreadableError as error:
                st.session_state[f"{key}-problem"] = str(error)

    # A callback saves a second run of the page, but would miss a change that the editor sends
    # along with the click.
    in_callback = not isinstance(form, DrawGraph)
    if not in_callback and st.session_state.get(f"{key}-check") and attempt.is_open(index, step):
        check()
        if f"{key}-problem" not in st.session_state:
            st.rerun()
    problem = st.session_state.pop(f"{key}-problem", "")

    with side:
        with st.container(key="ex-feedback"):
            if problem:
                st.info(escape_markdown(f"{problem} This was not counted."), icon=":material/edit:")
            elif verdict:
                _show_verdict(task, verdict)
        with st.container(horizontal=True, key="ex-turn"):
            is_open = attempt.is_open(index, step)
            if is_open:
                st.button(
                    "Check",
                    type="primary",
                    key=f"{key}-check",
                    on_click=check if in_callback else None,
                )
            if verdict:
                kind: Literal["primary", "secondary"] = "secondary" if is_open else "primary"
                st.button(onward, type=kind, on_click=go_on, key=f"{key}-onward")
            # In the middle of a run, the player would show the steps to come.
            if verdict and (not verdict.right or step + 1 == len(question.tasks)):
                _show_player_link(verdict)

    with invisible():
        _enter_checks(key="exercises-enter")
    focus.follow(f"{key}-{is_open}", ".st-key-ex-page h2" if is_open else ".st-key-ex-turn button")


def show_scene(where: DeltaGenerator, html: str) -> None:
    # st.html would strip the SVG. Markdown leaves one line of HTML alone, except that Streamlit
    # looks for ":material/" in it, which a teacher's names must not trigger.
    where.markdown(html.replace(":material/", "&#58;material/"), unsafe_allow_html=True)


def _show_verdict(task: Task, verdict: Verdict) -> None:
    reason = _markdown(verdict.reason)
    if verdict.right:
        st.success(f"**Right.** {reason}", icon=":material/check_circle:")
        return
    parts = [f"**Not right.** {reason}", f"**Hint:** {_markdown(verdict.hint or task.hint)}"]
    if isinstance(task.form, PickOne | PickMany):
        parts.insert(1, f"**Answer:** {_markdown(task.solution_text)}")
    st.error("\n\n".join(parts), icon=":material/cancel:")


def _show_player_link(verdict: Verdict) -> None:
    # It opens in a new tab, and this one stays as it is.
    st.link_button(
        "See this step in the player",
        f"./?{urlencode(verdict.player_query)}",
        type="tertiary",
        icon=":material/open_in_new:",
    )


def _markdown(text: str) -> str:
    return escape_markdown(unbroken(text))
