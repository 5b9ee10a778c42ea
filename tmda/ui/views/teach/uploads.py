"""Uploads that last through a visit to another tab or page, where Streamlit would drop them.

They hold students' names and marks, so the browser does not store them for a reload.
"""

from dataclasses import dataclass, field

import streamlit as st

from tmda.ui.server.visitor import UploadedFile
from tmda.ui.text import escape_markdown
from tmda.wording import counted, listed

_MOST_NAMED = 3


@dataclass
class _Files:
    in_uploader: list[UploadedFile] = field(default_factory=list)
    earlier: list[UploadedFile] = field(default_factory=list)


def ask_files(label: str, key: str, megabytes: int, many: bool = False) -> list[UploadedFile]:
    """With `many`, new files join the earlier ones. Otherwise a new file takes their place."""
    files: _Files = st.session_state.setdefault(f"{key}-files", _Files())
    if key not in st.session_state:  # the uploader has been off the page, and comes back empty
        files.earlier, files.in_uploader = files.earlier + files.in_uploader, []
    with st.container(gap="xsmall"):
        if many:
            given = st.file_uploader(
                label, accept_multiple_files=True, max_upload_size=megabytes, key=key
            )
            again = {(file.name, file.getvalue()) for file in given}
            files.earlier = [f for f in files.earlier if (f.name, f.getvalue()) not in again]
        elif file := st.file_uploader(label, max_upload_size=megabytes, key=key):
            given, files.earlier = [file], []
        else:
            given = []
        files.in_uploader = given
        if files.earlier:
            _show_earlier(files, key)
        if files.earlier or given:
            st.caption("Kept until you reload or close this tab. After that, upload it again.")
    return files.earlier + given


def _show_earlier(files: _Files, key: str) -> None:
    def remove() -> None:
        files.earlier = []

    names = [file.name for file in files.earlier]
    what = listed(names) if len(names) <= _MOST_NAMED else counted(len(names), "file")
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown(f"Uploaded before: {escape_markdown(what)}", width="content")
        st.button(
            "Remove", key=f"{key}-remove", type="tertiary", icon=":material/close:", on_click=remove
        )
