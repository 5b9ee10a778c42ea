"""The replay as a Streamlit component, with its progress, its errors and its Export button."""

import json
import weakref
import zlib
from collections.abc import Sequence
from concurrent.futures import CancelledError, wait
from functools import partial
from typing import Any

import streamlit as st

from tmda.errors import InputError, for_app
from tmda.graph import Graph
from tmda.ui.server.components import component
from tmda.ui.text import show_error
from tmda.ui.widgets.download import download_button
from tmda.ui.widgets.polling import show_until_done
from tmda.ui.widgets.replay.job import Recording, Request, kept
from tmda.web.replay.export import STYLES, export_html
from tmda.web.replay.packing import Packed
from tmda.wording import file_stem

_REFRESH_SECONDS = 0.5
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
            _play(packed, file_stem(graph.title), key, height)
            return
        recording = st.session_state[state_key] = Recording(graph, request)
        # Most searches end within this wait, so their progress bar never flashes up.
        wait([recording.job.future], timeout=_REFRESH_SECONDS)

    if not recording.job.future.done():
        show_until_done(recording.job, partial(_show_progress, recording, key), _REFRESH_SECONDS)
        return
    if recording.job.cancel.is_set():
        st.button(
            "Record again",
            key=f"{key}-again",
            icon=":material/replay:",
            on_click=lambda: st.session_state.pop(state_key, None),
        )
    try:
        _play(recording.job.future.result(), file_stem(graph.title), key, height)
    except CancelledError:
        st.info("The recording was stopped before it began.")
    except InputError as error:
        show_error(for_app(str(error)))
    except MemoryError:
        show_error("There was too little memory to draw this replay. Try nearer ends.")


def _show_progress(recording: Recording, key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        st.markdown(recording.status, width="stretch")
        st.button(
            "Stop and watch",
            key=f"{key}-stop",
            icon=":material/stop_circle:",
            on_click=recording.job.stop,
            help="Stop the search now, and play what it has done so far.",
        )


def _play(replay: Packed, name: str, key: str, height: int | None) -> None:
    # The browser starts anew only when this first line changes.
    head = json.dumps({"checksum": zlib.crc32(replay.data), "height": height})
    with st.container(key=f"replay-frame-{key}"):
        _mount(key=key, data=f"{head}\n".encode() + replay.data)
        download_button(
            "Export",
            lambda: export_html(replay),
            f"{name}-replay.html",
            key=f"replay-export-{key}",
            help="This replay as one HTML file that plays offline",
        )
