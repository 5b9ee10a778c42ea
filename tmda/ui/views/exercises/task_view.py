"""One task: its figure and state, the form for the answer, and then the feedback."""

import re
from collections.abc import Callable
from itertools import zip_longest
from typing import Any, Literal
from urllib.parse import urlencode

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.forms import (
    Answer,
    DrawGraph,
    Form,
    PickMany,
    PickOne,
    TypePoints,
    TypeVectors,
)
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.markup import scene_html
from tmda.teaching.exercises.question import Task, Verdict
from tmda.teaching.exercises.vectors import UnreadableError
from tmda.ui.server.components import component, invisible
from tmda.ui.text import escape_markdown
from tmda.ui.views.exercises.progress import progress
from tmda.ui.widgets import focus
from tmda.ui.widgets.editor import edit_graph

_enter_checks = component("tmda_exercise_enter", "pages/enter.js")


def show_task(
    attempt: Attempt, index: int, step: int, onward: str, go_on: Callable[[], None]
) -> None:
    """`onward` labels the button that calls `go_on`."""
    tasks, exercises = attempt.question(index).tasks, attempt.exercises
    task, verdict = tasks[step], attempt.verdict(index, step)
    given = attempt.answers[index][step] if verdict else []
    key = f"ex-{progress().identity(attempt)}-{index}-{step}"
    place = f", step {step + 1} of {len(tasks)}" * (len(tasks) > 1)
    caption = f"Question {index + 1}: {KINDS[exercises.kind_at(index)].title}{place}"

    if isinstance(task.form, DrawGraph):
        # The editor needs the page's whole width.
        asking, side = st.container(key="ex-task").columns(
            [2, 3], gap="medium", vertical_alignment="center"
        )
        _show_prompt(asking, caption, task)
        answer = _show_editor(task.form, key, given)
    else:
        scene, side = st.container(key="ex-task").columns([3, 2], gap="medium")
        # st.html would strip the SVG. Nothing in it comes from a user.
        scene.container(border=True).markdown(scene_html(task), unsafe_allow_html=True)
        _show_prompt(side, caption, task)
        with side:
            answer = _show_fields(task.form, key, given)

    problem = ""
    # Not in a callback, which would miss a change that the editor sends along with the click.
    if st.session_state.get(f"{key}-check") and attempt.is_open(index, step):
        try:
            attempt.give(index, step, answer())
        except UnreadableError as error:
            problem = str(error)
        else:
            st.rerun()

    with side:
        with st.container(key="ex-feedback"):
            if problem:
                st.info(escape_markdown(f"{problem} This was not counted."), icon=":material/edit:")
            elif verdict:
                _show_verdict(task, verdict)
        with st.container(horizontal=True, key="ex-turn"):
            is_open = attempt.is_open(index, step)
            if is_open:
                st.button("Check", type="primary", key=f"{key}-check")
            if verdict:
                kind: Literal["primary", "secondary"] = "secondary" if is_open else "primary"
                st.button(onward, type=kind, on_click=go_on, key=f"{key}-onward")
            # In the middle of a run, the player would show the steps to come.
            if verdict and (not verdict.right or step + 1 == len(tasks)):
                _show_player_link(verdict)

    with invisible():
        _enter_checks(key="exercises-enter")
    focus.follow(f"{key}-{is_open}", ".st-key-ex-task h3" if is_open else ".st-key-ex-turn button")


def _show_prompt(where: DeltaGenerator, caption: str, task: Task) -> None:
    with where.container(gap="xsmall"):
        st.caption(caption)
        st.markdown(_markdown(task.setting))
        st.subheader(_markdown(task.prompt), anchor=False)


def _show_editor(form: DrawGraph, key: str, given: Answer) -> Callable[[], Answer]:
    # The editor takes a new starting graph as an order to replace the drawing.
    start = st.session_state.setdefault(f"{key}-opened", form.read(given) if given else form.start)
    graph = edit_graph(start, key=key, show_front=False)
    return lambda: form.write(graph)


def _show_fields(form: Form, key: str, given: Answer) -> Callable[[], Answer]:
    keys: list[str] = []

    def field(answered_with: object) -> dict[str, Any]:
        keys.append(f"{key}-{len(keys)}")
        if given:
            st.session_state[keys[-1]] = answered_with
        return {"key": keys[-1], "disabled": bool(given), "persist_state": "session"}

    match form:
        case PickOne(options):
            st.radio(
                "Your answer",
                list(options),
                index=None,
                format_func=lambda option: escape_markdown(options[option]),
                label_visibility="collapsed",
                **field(given[0] if given else None),
            )
            return lambda: [st.session_state.get(keys[0]) or ""]
        case PickMany(options):
            with st.container(horizontal=True, gap="xsmall"):
                for option, label in options.items():
                    # The label is ours, and a screen reader would read out its escapes.
                    st.checkbox(label, width=120, **field(option in given))
            return lambda: [
                o for o, k in zip(options, keys, strict=True) if st.session_state.get(k)
            ]
        case TypeVectors(labels):
            with st.container(horizontal=True, gap="xsmall"):
                for label, text in zip_longest(labels, given):
                    st.text_input(
                        label, placeholder="(c₁, c₂)", autocomplete="off", width=90, **field(text)
                    )
        case TypePoints(label):
            st.text_area(label, placeholder="(c₁, c₂) (c₁, c₂) …", **field("\n".join(given)))
    return lambda: [st.session_state.get(k) or "" for k in keys]


def _show_verdict(task: Task, verdict: Verdict) -> None:
    reason = _markdown(verdict.reason)
    if verdict.right:
        st.success(f"**Right.** {reason}", icon=":material/check_circle:")
        return
    parts = [f"**Not right.** {reason}", f"**Hint:** {_markdown(task.hint)}"]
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
    """A line never breaks inside a vector."""
    return escape_markdown(re.sub(r"(?<=\d,) (?=\d)", "\u00a0", text))
