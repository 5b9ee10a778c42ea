"""Asking for a class list, and showing who was understood."""

import streamlit as st

from tmda.errors import InputError, for_app
from tmda.formats.common.errors import AmbiguityError
from tmda.formats.common.files import Upload, load
from tmda.teaching.exercises.sheets.class_list import (
    LARGEST_MB,
    ClassList,
    class_table,
    read_class_list,
)
from tmda.teaching.exercises.sheets.markup import macro_html
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.teach.uploads import ask_file
from tmda.wording import quoted

_CONTROLS = {"name_columns": "Names are in", "id_column": "Ids are in"}


def ask_class_list(label: str, key: str) -> ClassList:
    """The list is empty until a file has been understood."""
    if not (file := ask_file(label, key, LARGEST_MB, _first_row)):
        return ClassList([])
    upload = Upload(file.name, file.getvalue())
    first_row = _first_row(upload)

    # The controls stand below the message that their values lead to.
    keys = {option: f"{key}-{option}-{file.file_id}" for option in _CONTROLS}
    name_columns = st.session_state.get(keys["name_columns"], [])
    id_column = st.session_state.get(keys["id_column"]) or ""
    listed = ClassList([])
    with st.container(gap="xsmall"):
        try:
            listed = read_class_list(upload, name_columns, id_column)
        except AmbiguityError as error:
            st.warning(escape_markdown(f"{error.question} Choose them below."))
        except InputError as error:
            show_error(for_app(str(error), _CONTROLS))
        else:
            st.caption(escape_markdown(listed.understood))
            for doubt in listed.doubts:
                st.warning(escape_markdown(for_app(doubt, _CONTROLS)))
    is_open = bool(not listed.students or listed.doubts or name_columns or id_column)
    with st.expander("Check the class list", expanded=is_open):
        if len(first_row) > 1:
            _ask_columns(first_row, keys)
        if listed.students:
            st.html(macro_html("grades.html", "class_list", listed.students))
    return listed


def _first_row(upload: Upload) -> list[str]:
    return class_table(load(upload))[0]


def _ask_columns(first_row: list[str], keys: dict[str, str]) -> None:
    """To choose a title says that the first line is no student. A number leaves that open."""
    choices = {title: quoted(title) for title in first_row if title and not title.isdecimal()}
    choices |= {str(i): f"Column {i}" for i in range(1, len(first_row) + 1)}
    names, ids = st.columns(2)
    names.multiselect(
        _CONTROLS["name_columns"],
        choices,
        format_func=choices.__getitem__,
        placeholder="Found by their titles",
        key=keys["name_columns"],
        persist_state="session",
    )
    ids.selectbox(
        _CONTROLS["id_column"],
        choices,
        index=None,
        format_func=choices.__getitem__,
        placeholder="Found by its title",
        key=keys["id_column"],
        persist_state="session",
    )
