"""Uploads that last through a visit to another tab or page, where Streamlit would drop them.

They hold students' names and marks, so the browser does not store them for a reload.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError
from tmda.formats.common.files import Upload
from tmda.ui.server.visitor import UploadedFile, release_upload
from tmda.ui.text import escape_markdown, show_error
from tmda.wording import counted, listed

_MOST_NAMED = 3


@dataclass
class _Files:
    in_uploader: list[UploadedFile] = field(default_factory=list)
    kept: list[UploadedFile] = field(default_factory=list)
    # How many single files were given. Each leaves a new, empty uploader behind.
    turn: int = 0
    problem: str = ""


def ask_files(label: str, key: str, megabytes: int) -> list[UploadedFile]:
    """New files join the earlier ones."""
    files: _Files = st.session_state.setdefault(f"{key}-files", _Files())
    if key not in st.session_state:  # the uploader has been off the page, and comes back empty
        files.kept += files.in_uploader
    with st.container(gap="xsmall"):
        files.in_uploader = st.file_uploader(
            label, accept_multiple_files=True, max_upload_size=megabytes, key=key
        )
        again = {(file.name, file.getvalue()) for file in files.in_uploader}
        files.kept = [file for file in files.kept if (file.name, file.getvalue()) not in again]
        _show_kept(files, key, "Uploaded before")
    return files.kept + files.in_uploader


def ask_file(
    label: str, key: str, megabytes: int, read: Callable[[Upload], object]
) -> UploadedFile | None:
    """A new file takes the place of the one before only if `read` accepts it.

    The file is taken out of the uploader, which would drop it before the next one has arrived.
    """
    files: _Files = st.session_state.setdefault(f"{key}-files", _Files())
    uploader = f"{key}-{files.turn}"

    def take() -> None:
        if file := st.session_state[uploader]:
            files.turn += 1
            release_upload(file.file_id)
            try:
                with suppress(AmbiguityError):  # the caller asks about that
                    read(Upload(file.name, file.getvalue()))
                files.kept, files.problem = [file], ""
            except InputError as error:
                files.problem = str(error)

    with st.container(gap="xsmall"):
        st.file_uploader(label, max_upload_size=megabytes, key=uploader, on_change=take)
        if files.problem:
            show_error(files.problem)
        _show_kept(files, key, "In use")
    return next(iter(files.kept), None)


def _show_kept(files: _Files, key: str, heading: str) -> None:
    def remove() -> None:
        files.kept, files.problem = [], ""

    if names := [file.name for file in files.kept]:
        what = listed(names) if len(names) <= _MOST_NAMED else counted(len(names), "file")
        row = st.container(horizontal=True, vertical_alignment="center", gap="small")
        row.markdown(f"{heading}: {escape_markdown(what)}", width="content")
        row.button(
            "Remove", key=f"{key}-remove", type="tertiary", icon=":material/close:", on_click=remove
        )
    if files.kept or files.in_uploader:
        st.caption("Kept until you reload or close this tab. After that, upload it again.")
