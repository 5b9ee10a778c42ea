"""The replay as a Streamlit component, with its progress, its errors and its Export button."""

import json
import weakref
import zlib
from collections.abc import Sequence
from typing import Any

import streamlit as st

from tmda.graph import Graph
from tmda.ui.server.components import component
from tmda.ui.widgets.download import download_button
from tmda.ui.widgets.polling import result_of, show_status, wait_for
from tmda.ui.widgets.replay.job import Recording, Request, kept
from tmda.web.replay.export import STYLES, export_html
from tmda.web.replay.packing import Packed
from tmda.wording import file_stem

_STOP = "Stop and watch", "Stop the search now, and play what it has done so far."
_mount = component("tmda_replay", "replay/component.js", styles=STYLES)


def show_replay(
    graph: Graph,
    ends: tuple[int, int],
    algorithms: Sequence[str],
    key: str,
    height: int | None = None,
    **options: Any,
) -> None:
    """Record the search of one algorithm, or of two on one clock, and play it.

    Call it on every run. It records again only when an argument changes, so pass the same `graph`
    object each time. `options` are the further fields of `Request`.

    With a `height` in pixels the replay is compact, and takes keys while it has the focus. Without
    one it fills the window, and takes keys from anywhere.
    """
    request = Request(weakref.ref(graph), ends, tuple(algorithms), **options)
    state_key = f"{key}-recording"
    recording: Recording | None = st.session_state.get(state_key)
    if recording and recording.request != request:
        st.session_state.pop(state_key).job.stop()
        recording = None
    if recording is None:
        if packed := kept(graph, request):
            _play(packed, graph, key, height)
            return
        recording = st.session_state[state_key] = Recording(graph, request)
    if not wait_for(recording.job, lambda: show_status(recording.job, recording.status, *_STOP)):
        return
    if recording.job.cancel.is_set():
        st.button(
            "Record again",
            key=f"{key}-again",
            icon=":material/replay:",
            on_click=lambda: st.session_state.pop(state_key, None),
        )
    if packed := result_of(recording.job, "Try nearer ends."):
        _play(packed, graph, key, height)


def _play(replay: Packed, graph: Graph, key: str, height: int | None) -> None:
    # The browser starts anew only when this first line changes.
    head = json.dumps({"checksum": zlib.crc32(replay.data), "height": height})
    with st.container(key=f"replay-frame-{key}"):
        _mount(key=key, data=f"{head}\n".encode() + replay.data)
        download_button(
            "Export",
            lambda: export_html(replay),
            f"{file_stem(graph.title)}-replay.html",
            key=f"replay-export-{key}",
            help="This replay as one HTML file that plays offline",
        )
