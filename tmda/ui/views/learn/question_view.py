"""A lesson's question. It is not marked, so it can be tried until it is right."""

import streamlit as st

from tmda.teaching.exercises.vectors import UnreadableError
from tmda.teaching.lessons.lesson import Choice, TypeCost
from tmda.ui.text import escape_markdown
from tmda.ui.views.learn.markup import markdown


def show_question(question: Choice | TypeCost, key: str) -> bool:
    """Returns whether it has the right answer."""
    with st.container(key="learn-question", gap="xsmall"):
        answer = _ask(question, f"{key}-answer")
        # Always there, so that what follows keeps its place and its focus.
        with st.container(key="learn-feedback"):
            return _show_feedback(question, answer) if answer else False


def _ask(question: Choice | TypeCost, key: str) -> str | None:
    prompt = markdown(question.prompt)  # learn.css makes it bold: a screen reader would read **
    if isinstance(question, Choice):
        return st.radio(
            prompt,
            list(question.options),
            index=None,
            format_func=markdown,
            horizontal=sum(map(len, question.options)) < 45,
            key=key,
            persist_state="session",
        )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        answer = st.text_input(
            prompt, placeholder="(c₁, c₂)", autocomplete="off", key=key, persist_state="session"
        )
        st.button("Check")  # a click takes the focus from the field, which sends it
    return answer


def _show_feedback(question: Choice | TypeCost, answer: str) -> bool:
    try:
        feedback = question.check(answer)
    except UnreadableError as error:
        st.info(escape_markdown(error), icon=":material/edit:")
        return False
    if feedback.right:
        st.success(f"**Right.** {markdown(feedback.reason)}", icon=":material/check_circle:")
    else:
        st.error(f"**Not quite.** {markdown(feedback.reason)}", icon=":material/cancel:")
    return feedback.right
