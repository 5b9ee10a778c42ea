"""The three ways to give a set to a class: as a file, as a link, and on paper."""

from functools import partial
from urllib.parse import urljoin

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.worksheet import worksheet_html
from tmda.teaching.exercises.sheets.zipping import file_each
from tmda.ui.text import escape_markdown
from tmda.ui.views.exercises.page import try_set
from tmda.ui.views.teach.class_list_view import ask_class_list
from tmda.ui.views.teach.link_reach import Reach, reach_of
from tmda.ui.widgets.download import download_button
from tmda.web.exercises.export import for_homework_file, homework_html

_CLASS_LIST = "Your class list, for files and paper: a name on each line, or a CSV or Excel table"


def show_ways_to_hand_out(exercises: ExerciseSet) -> None:
    ids = ask_class_list(_CLASS_LIST, "ex-class-list").ids if exercises.variants else {}
    with st.container(border=True, gap="xsmall"):
        _show_file(exercises, ids)
    with st.container(border=True, gap="xsmall"):
        _show_link(exercises)
    with st.container(border=True, gap="xsmall"):
        _show_paper(exercises, list(ids))


def _show_file(exercises: ExerciseSet, ids: dict[str, str]) -> None:
    students = list(ids)
    st.markdown(
        "**As a file for your course site.** It needs no server, and works on a phone. Students "
        "get their feedback when you have graded it."
    )
    try:
        _, left_out = for_homework_file(exercises)
    except InputError as error:
        st.caption(escape_markdown(error))
        return
    if exercises.variants and not students:
        st.caption("Add your class list above, and each name gets its variant.")
        return
    sheet, name = partial(homework_html, exercises, ids=ids), f"homework-{exercises.seed}"
    with st.container(horizontal=True):
        download_button("Homework file", partial(sheet, students), f"{name}.html")
        if students:
            each = partial(file_each, students, partial(sheet, is_one_of_many=True))
            download_button("A file for each student", each, f"{name}.zip")
    if students:
        st.caption(
            "In the one file, students pick their name from the class list, so it holds every name "
            "and id. For a large class, the download takes a moment to start."
        )
    if left_out:
        st.caption(escape_markdown(left_out))


def _show_link(exercises: ExerciseSet) -> None:
    st.markdown("**As a link.** Students get feedback on each answer at once.")
    address = urljoin(st.context.url or "", "exercises")
    reach = reach_of(address)
    if reach is Reach.THIS_COMPUTER:
        st.warning(
            "**Only this computer can open this link.** Hand out the homework file or a worksheet "
            "instead. Or run tmda on a server that your students can reach, and make the link "
            "there. The project's docs on hosting say how.",
            icon=":material/link_off:",
        )
    elif reach is Reach.THIS_NETWORK:
        st.caption("This link works only on your own network, and only while tmda runs.")
    st.code(f"{address}?{exercises.query_text()}", language=None, wrap_lines=True)
    if st.button("Try it", icon=":material/play_arrow:"):
        try_set(exercises)


def _show_paper(exercises: ExerciseSet, students: list[str]) -> None:
    st.markdown("**On paper.** Open the file in a browser, and print it.")
    with st.container(horizontal=True):
        for label, key in (("Worksheet", False), ("Answer key", True)):
            name = f"{label.lower().replace(' ', '-')}-{exercises.seed}.html"
            sheet = partial(worksheet_html, exercises, students, key)
            download_button(label, sheet, name, icon=":material/print:")
    if exercises.variants and not students:
        st.caption("Without a class list, the worksheet is the same for all.")
