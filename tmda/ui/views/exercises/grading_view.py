"""Grading a class's answer files on the page."""

import streamlit as st

from tmda.formats.errors import counted
from tmda.formats.files import Upload
from tmda.teaching.exercises.attempt import NOT_FOR_EXAMS
from tmda.teaching.exercises.grading import Gradebook, grade_files
from tmda.teaching.exercises.markup import TEMPLATES
from tmda.ui.text import escape_markdown

_MOST_UPLOAD_MB = 1


def show_grading() -> None:
    files = st.file_uploader(
        "Your students' answer files. Each is graded again from its answers.",
        accept_multiple_files=True,
        max_upload_size=_MOST_UPLOAD_MB,
        key="ex-answer-files",
    )
    if files:
        uploads = [Upload(file.name, file.getvalue()) for file in files]
        if st.session_state.get("ex-graded", (None,))[0] != uploads:
            with st.spinner("Grading…"):
                st.session_state["ex-graded"] = uploads, grade_files(uploads)
        _show_book(st.session_state["ex-graded"][1])
    st.caption(NOT_FOR_EXAMS)


def _show_book(book: Gradebook) -> None:
    if book.problems:
        listed = "".join(f"\n- {escape_markdown(problem)}" for problem in book.problems)
        st.warning(f"{counted(len(book.problems), 'file')} could not be graded:\n{listed}")
    if not book.grades:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(f"Graded {counted(len(book.grades), 'student')}", anchor=False)
        st.download_button(
            "Download the grades",
            book.csv(),
            file_name="grades.csv",
            mime="text/csv",
            type="primary",
            icon=":material/download:",
            on_click="ignore",
        )
    st.html(
        TEMPLATES.get_template("grades.html").render(
            rows=book.rows(), questions=book.question_columns
        )
    )
