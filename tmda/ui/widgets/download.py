"""The one way to download a file from the app. The file has what the screen shows.

Streamlit's own button gives the file of the run before the click, which lacks a value that was
typed just before. Here the click starts a run, and that run makes the file.
"""

import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from tmda.errors import InputError
from tmda.ui.server import media
from tmda.ui.server.components import component, invisible
from tmda.ui.text import show_error

_save = component("tmda_save_file", "pages/download.js")


@dataclass
class _Request:
    """It lasts until the browser has the file, since another click may cut a run short."""

    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    name: str = ""
    data: bytes | None = None


def download_button(
    label: str,
    make: Callable[[], str | bytes],
    file_name: str,
    *,
    key: str = "",
    icon: str | None = ":material/download:",
    saver: Callable[..., Any] = _save,
    **options: Any,
) -> None:
    """`make` is called only after a click, and may raise InputError. `options` go to `st.button`.

    Buttons with the same label need a `key`. A `saver` is a component that changes the file in the
    browser, through `saveFile` in pages/download.js.
    """
    key = key or f"download-{label}"
    requests: dict[str, _Request] = st.session_state.setdefault("download-requests", {})
    if key not in st.session_state:  # the button has been off the page, so its click is stale
        requests.pop(key, None)

    def ask() -> None:
        requests[key] = _Request()

    st.button(label, key=key, icon="spinner" if key in requests else icon, on_click=ask, **options)
    if (request := requests.get(key)) is None:
        return
    if request.data is None:
        try:
            made = make()
        except InputError as error:
            del requests[key]
            show_error(error)
            return
        request.name = file_name
        request.data = made.encode(errors="replace") if isinstance(made, str) else made

    def forget() -> None:
        if requests.get(key) is request:
            del requests[key]

    file = {"id": request.id, "name": request.name, "path": media.serve(request.data, key)}
    with invisible():
        saver(key=f"download-{request.id}", data=file, on_saved_change=forget)
