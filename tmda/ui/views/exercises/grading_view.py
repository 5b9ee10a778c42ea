"""Grading a class's answer files on the page."""

import streamlit as st

from tmda.errors import InputError
from tmda.formats.common.errors import counted
from tmda.formats.common.files import Upload
from tmda.teaching.exercises.attempt import NOT_FOR_EXAMS
from tmda.teaching.exercises.grading.gradebook import Gradebook, as_csv, grade_files
from tmda.teaching.exercises.sheets.feedback import feedback_sheets
from tmda.teaching.exercises.sheets.markup import macro_html
from tmda.teaching.exercises.sheets.zipping import zipped
from tmda.ui.server.memory_share import MEMORY
from tmda.ui.text import escape_markdown

_MOST_PROBLEMS_IN_SIGHT = 8
_UNPACKED = 4  # about how many times its size a zip of answer files takes in memory


def show_grading() -> None:
    files = st.file_uploader(
        "Your students' answer files, or the zip from Moodle or Canvas. Each is graded again from "
        "its answers.",
        accept_multiple_files=True,
        max_upload_size=MEMORY.upload_megabytes,
        key="ex-answer-files",
    )
    if files:
        ids = [file.file_id for file in files]
        if st.session_state.get("ex-graded", (None,))[0] != ids:
            size = _UNPACKED * sum(file.size for file in files)
            try:
                with st.spinner("Grading…"), MEMORY.borrowed(size, "Grading these files"):
                    book = grade_files(Upload(file.name, file.getvalue()) for file in files)
            except InputError as error:
                book = Gradebook([], [str(error)])
            st.session_state["ex-graded"] = ids, book
        _show_book(st.session_state["ex-graded"][1])
    st.caption(NOT_FOR_EXAMS)


def _show_book(book: Gradebook) -> None:
    if book.problems:
        listed = "".join(f"\n- {escape_markdown(problem)}" for problem in book.problems)
        many = len(book.problems) > _MOST_PROBLEMS_IN_SIGHT
        with st.container(height=260 if many else "content", border=False):
            st.warning(f"{counted(len(book.problems), 'file')} could not be graded:\n{listed}")
    if not book.grades:
        return
    summary = book.summary()
    st.header(f"Graded {counted(len(book.grades), 'student')}", anchor=False)
    with st.container(horizontal=True):
        for label, file_name, make in (
            ("Download the grades", "grades.csv", book.csv),
            ("Feedback sheets", "feedback.zip", lambda: zipped(feedback_sheets(book))),
            ("Summary by question", "summary.csv", lambda: as_csv(summary)),
        ):
            st.download_button(
                label,
                make,
                file_name,
                "application/zip" if file_name.endswith(".zip") else "text/csv",
                type="primary" if file_name == "grades.csv" else "secondary",
                icon=":material/download:",
                on_click="ignore",
            )
    usual = [row for row in summary if row["set"] == summary[0]["set"]]
    st.html(macro_html("grades.html", "summary", usual))
    if len(usual) < len(summary):
        st.caption("This is the set that most files answer. The download has the other sets too.")
    st.html(macro_html("grades.html", "students", book.rows(), book.question_columns))
