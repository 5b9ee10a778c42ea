"""Grading a class's answer files on the page."""

from functools import partial

import streamlit as st

from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError
from tmda.formats.common.files import Upload
from tmda.teaching.exercises.attempt import NOT_FOR_EXAMS
from tmda.teaching.exercises.grading.course_sheet import LARGEST_MB, CourseSheet, read_course_sheet
from tmda.teaching.exercises.grading.gradebook import Gradebook, as_csv, grade_files
from tmda.teaching.exercises.sheets.feedback import feedback_advice, feedback_sheets
from tmda.teaching.exercises.sheets.markup import macro_html
from tmda.teaching.exercises.sheets.zipping import zipped
from tmda.ui.server.memory_share import MEMORY
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.teach.class_list_view import ask_class_list
from tmda.ui.views.teach.uploads import ask_file, ask_files
from tmda.ui.widgets.download import download_button
from tmda.wording import counted

PARTIAL_CREDIT = "teach-partial-credit"
_MOST_PROBLEMS_IN_SIGHT = 8
_UNPACKED = 4  # about how many times its size a zip of answer files takes in memory


def show_grading() -> None:
    files = ask_files(
        "Your students' answer files, or the zip from Moodle, Canvas, Blackboard or Brightspace. "
        "Each is graded again from its answers.",
        "ex-answer-files",
        MEMORY.upload_megabytes,
    )
    # The other uploads stay in sight while the teacher swaps the answer files.
    if files or "ex-graded" in st.session_state:
        # In one place, or its messages would move the next uploader, which would drop its file.
        with st.container():
            class_list = ask_class_list(
                "Optional: your class list, to see who handed in nothing", "ex-grading-class-list"
            )
        sheet = _ask_sheet()
        partial_credit = st.toggle(
            "Partial credit",
            help="A share for each right vector of π, point of a front, and non-dominated point. "
            "Wrong points cost a share, so marking everything earns nothing.",
            key=PARTIAL_CREDIT,
            persist_state="session",
        )
        settings = (
            [file.file_id for file in files],
            repr(class_list),
            sheet and (sheet.text, sheet.column),
            partial_credit,
        )
        if st.session_state.get("ex-graded", (None,))[0] != settings:
            size = _UNPACKED * sum(file.size for file in files)
            try:
                with st.spinner("Grading…"), MEMORY.borrowed(size, "Grading these files"):
                    uploads = (Upload(file.name, file.getvalue()) for file in files)
                    book = grade_files(uploads, class_list.students, sheet, partial_credit)
            except InputError as error:
                book = Gradebook([], [str(error)])
            st.session_state["ex-graded"] = settings, book
        _show_book(st.session_state["ex-graded"][1])
    st.caption(NOT_FOR_EXAMS)


def _ask_sheet() -> CourseSheet | None:
    file = ask_file(
        "Optional: Moodle's grading worksheet or Canvas's gradebook export, to have it filled in",
        "ex-course-sheet",
        LARGEST_MB,
        read_course_sheet,
    )
    if file is None:
        return None
    read = partial(read_course_sheet, Upload(file.name, file.getvalue()))
    try:
        try:
            return read()
        except AmbiguityError as error:
            assignment = st.selectbox(
                "Which assignment are the marks for?",
                error.choices,
                index=None,
                key=f"ex-assignment-{file.file_id}",
                persist_state="session",
            )
            return read(assignment) if assignment else None
    except InputError as error:
        show_error(error)
        return None


def _show_book(book: Gradebook) -> None:
    _show_files(book.problems, "could not be graded")
    if not book.grades:
        return
    summary = book.summary()
    st.header(f"Graded {counted(len(book.grades), 'student')}", anchor=False)
    if book.filled:
        st.markdown(escape_markdown(book.filled.report))
        _show_files(book.filled.left_out, "gave no mark in the sheet")
        for advice in book.filled.advice:
            st.info(escape_markdown(advice), icon=":material/upload:")
    else:
        _show_files(book.unmatched, "could not be matched to the class list")
    with st.container(horizontal=True):
        if book.filled:
            label = f"Download the sheet for {book.filled.sheet.platform}"
            download_button(label, book.filled.csv, "filled-gradebook.csv", type="primary")
        look = "secondary" if book.filled else "primary"
        download_button("Download the grades", book.csv, "grades.csv", type=look)
        download_button("Feedback sheets", lambda: zipped(feedback_sheets(book)), "feedback.zip")
        download_button("Summary by question", lambda: as_csv(summary), "summary.csv")
    if advice := feedback_advice(book):
        st.caption(escape_markdown(advice))
    usual = [row for row in summary if row["set"] == summary[0]["set"]]
    st.html(macro_html("grades.html", "summary", usual))
    if len(usual) < len(summary):
        st.caption("This is the set that most files answer. The download has the other sets too.")
    st.html(macro_html("grades.html", "students", book.rows(), book.question_columns))


def _show_files(messages: list[str], what_happened: str) -> None:
    if messages:
        listed = "".join(f"\n- {escape_markdown(message)}" for message in messages)
        many = len(messages) > _MOST_PROBLEMS_IN_SIGHT
        with st.container(height=260 if many else "content", border=False):
            st.warning(f"{counted(len(messages), 'file')} {what_happened}:\n{listed}")
