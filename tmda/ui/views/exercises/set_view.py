"""Working through a set: the row of questions, one task at a time, and the summary."""

from functools import partial

import streamlit as st

from tmda.teaching.exercises.answer_file import LONGEST_NAME, write_answers
from tmda.teaching.exercises.attempt import SCORING, Attempt, Mark, score
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.points import points_text
from tmda.teaching.exercises.sheets.zipping import file_stem
from tmda.teaching.exercises.whole_run import whole_run
from tmda.ui.text import escape_markdown
from tmda.ui.views.exercises.ending_view import show_ending
from tmda.ui.views.exercises.progress import progress
from tmda.ui.views.exercises.start_view import describe, open_set
from tmda.ui.views.exercises.task_view import question_title, show_task
from tmda.ui.widgets import focus
from tmda.ui.widgets.download import download_button
from tmda.wording import counted


def show_set(attempt: Attempt) -> None:
    exercises = attempt.exercises
    if exercises.variants and not attempt.student:
        _ask_name(attempt)
        focus.follow("name", ".st-key-ex-narrow h1")
        return
    marks = attempt.marks()
    if exercises not in progress().places:
        _go_to(attempt, _next_unanswered(marks, -1))
    index, step = progress().places[exercises]
    _show_bar(attempt, marks, index)
    if index == exercises.count:
        with st.container(key="ex-narrow"):
            _show_summary(attempt, marks)
        focus.follow("summary", ".st-key-ex-narrow h1")
    else:
        _show_question(attempt, index, step, _next_unanswered(marks, index))


def _show_question(attempt: Attempt, index: int, step: int, following: int) -> None:
    """A whole run has one more screen than it has tasks, for its ending."""
    question = attempt.question(index)
    onward = "Next question" if following < attempt.exercises.count else "See your score"
    leave = partial(_go_to, attempt, following)
    if not question.run:
        show_task(attempt, index, step, onward, leave)
    elif step < len(question.tasks):
        label = "Next step" if step + 1 < len(question.tasks) else "See how the run ends"
        show_task(attempt, index, step, label, partial(_go_to, attempt, index, step + 1))
    elif run := whole_run(question):
        title = f"{question_title(attempt, index)}, {_outcome(attempt, index)[1]}"
        show_ending(run, title, onward, leave, partial(_go_to, attempt, index, 0))


def _next_unanswered(marks: list[Mark], index: int) -> int:
    return next((i for i in range(index + 1, len(marks)) if not marks[i].answered), len(marks))


def _go_to(attempt: Attempt, index: int, step: int | None = None) -> None:
    """Without a step: the first that is unanswered, or else a run's ending."""
    if step is None:
        step = 0
        if index < attempt.exercises.count and (question := attempt.question(index)).run:
            steps = range(len(question.tasks))
            step = next((i for i in steps if not attempt.verdict(index, i)), len(steps))
    progress().places[attempt.exercises] = index, step


def _show_bar(attempt: Attempt, marks: list[Mark], index: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="ex-bar"):
        st.button("Sets", icon=":material/arrow_back:", on_click=open_set, args=(None,))
        with st.container(
            horizontal=True, horizontal_alignment="center", gap="xxsmall", key="ex-numbers"
        ):
            for i in range(len(marks)):
                st.button(
                    f"{i + 1} {_outcome(attempt, i)[0]}".strip(),
                    key=f"ex-go-{i}",
                    type="primary" if i == index else "secondary",
                    on_click=_go_to,
                    args=(attempt, i),
                )
        st.button(
            f"Score: {points_text(score(marks))} of {points_text(attempt.exercises.total)}",
            key="ex-go-summary",
            type="primary" if index == len(marks) else "secondary",
            icon=":material/flag:",
            on_click=_go_to,
            args=(attempt, len(marks)),
        )


def _outcome(attempt: Attempt, index: int) -> tuple[str, str]:
    """A sign and words."""
    mark = attempt.mark(index)
    if any(index == drafted for drafted, _ in attempt.drafts):
        return "✎", "entered, but not checked"
    if not mark.right + mark.wrong:
        return "", "not answered"
    if mark.tasks == 1:
        return ("✓", "right") if mark.right else ("✗", "wrong")
    words = f"{mark.right} of {mark.right + mark.wrong} steps right"
    if not mark.answered:
        return "…", f"{words} so far, unfinished"
    return "✓" if not mark.wrong else "◐" if mark.right else "✗", words


def _ask_name(attempt: Attempt) -> None:
    def begin() -> None:
        attempt.student = " ".join(st.session_state["ex-variant-name"].split())

    with st.container(key="ex-narrow"), st.form("ex-name", border=False):
        st.title(describe(attempt.exercises), anchor=False)
        st.markdown("Each student gets questions of their own, which are made from their name.")
        st.text_input("Your name", max_chars=LONGEST_NAME, key="ex-variant-name", width=360)
        with st.container(horizontal=True):
            st.form_submit_button("Begin", type="primary", on_click=begin)
            st.form_submit_button("Other sets", on_click=open_set, args=(None,))
        st.caption(SCORING)


def _show_summary(attempt: Attempt, marks: list[Mark]) -> None:
    exercises = attempt.exercises
    st.title(
        f"You scored {points_text(score(marks))} of {points_text(attempt.exercises.total)}",
        anchor=False,
    )
    st.caption(f"{describe(exercises)}. {SCORING}")
    results, hand_in = st.columns([1, 1], gap="medium")
    lines = []
    for i in range(len(marks)):
        sign, words = _outcome(attempt, i)
        lines.append(f"{i + 1}. {KINDS[exercises.kind_at(i)].title}: **{words}** {sign}")
    results.markdown("\n".join(lines))
    with hand_in:
        with st.container(border=True):
            _show_hand_in(attempt, sum(not mark.answered for mark in attempt.with_drafts().marks()))
        with st.popover("Start over", icon=":material/restart_alt:", type="tertiary"):
            st.markdown("This erases your name and your answers to this set.")
            st.button("Erase and start over", on_click=progress().start_over, args=(exercises,))


def _show_hand_in(attempt: Attempt, unanswered: int) -> None:
    key = f"ex-{progress().identity(attempt)}-student"

    def rename() -> None:
        attempt.student = " ".join(st.session_state[key].split())

    st.header("Hand in", anchor=False)
    if attempt.exercises.variants:
        st.markdown(f"This variant belongs to {escape_markdown(attempt.student)}.")
    else:
        st.session_state.setdefault(key, attempt.student)
        st.text_input("Your name", max_chars=LONGEST_NAME, key=key, on_change=rename, live=True)
    _show_unchecked(attempt)
    download_button(
        "Download your answers",
        lambda: write_answers(attempt),
        f"answers-{file_stem(attempt.student)}-{attempt.exercises.seed}.json",
        type="primary",
        disabled=not attempt.student,
    )
    still_open = f"You have {counted(unanswered, 'question')} left. " if unanswered else ""
    st.caption(f"{still_open}Nothing is sent to your teacher until you hand in this file.")


def _show_unchecked(attempt: Attempt) -> None:
    if not attempt.drafts:
        return
    st.warning(
        "You entered an answer that you have not checked, so your score leaves it out. It goes "
        "into your file as it stands, and is graded there.",
        icon=":material/edit:",
    )
    with st.container(horizontal=True, gap="xsmall"):
        for index, step in sorted(attempt.drafts):
            label, key = f"Go to question {index + 1}", f"ex-unchecked-{index}-{step}"
            st.button(label, key=key, on_click=_go_to, args=(attempt, index, step))
