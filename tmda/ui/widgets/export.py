"""The button that saves the page's run, or its two runs, as one HTML file."""

import uuid

import streamlit as st

from tmda.textbook.tracing import Trace
from tmda.ui.server.components import component, invisible
from tmda.web.player.export import export_html

_download = component("tmda_download", "player/download.js")


def export_button(*runs: Trace, file_stem: str) -> None:
    """The file opens at the step and with the panels that the page shows.

    Only the browser knows those, since a step does not rerun the page. So the file passes through
    a component that writes them in, which `st.download_button` would not allow.
    """
    purpose = "One HTML file that plays offline, and opens at this step"
    if st.button("Export", icon=":material/download:", help=purpose):
        file = {
            "id": uuid.uuid4().hex,
            "name": f"{file_stem}-{'-'.join(run.algorithm for run in runs)}.html",
            "html": export_html(*runs),
        }
        with invisible():
            _download(key="export-download", data=file)
