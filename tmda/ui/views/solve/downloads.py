"""The result as files, and the command that gives the same."""

from functools import partial

import streamlit as st

from tmda.formats import write_graph
from tmda.formats.results import result_chunks
from tmda.result import Result
from tmda.ui.views.solve.query import Query
from tmda.ui.widgets.picker import Origin

_FORMATS = {
    "csv": ("CSV", "text/csv"),
    "json": ("JSON", "application/json"),
    "geojson": ("GeoJSON", "application/geo+json"),
}


def show_downloads(query: Query, result: Result) -> None:
    stem = "front" if result.status == "complete" else "partial-front"
    with st.popover("Download", icon=":material/download:", key="solve-downloads"):
        for kind, (label, mime) in _FORMATS.items():
            unplaced = kind == "geojson" and result.graph.coordinates is None
            st.download_button(
                label,
                partial(_result_bytes, result, kind),  # made only when asked for
                file_name=f"{stem}.{kind}",
                mime=mime,
                on_click="ignore",
                disabled=unplaced,
                help="This graph has no coordinates." if unplaced else None,
                width="stretch",
            )
    with st.popover("Command", icon=":material/terminal:"):
        st.caption("The same search from a terminal:")
        st.code(query.command(), language=None, wrap_lines=True)
        if query.chosen.origin not in (Origin.UPLOAD, Origin.GENERATED):
            st.download_button(
                "Save the graph for this command",
                partial(write_graph, query.chosen.graph, "json"),
                file_name=query.chosen.files[0],
                mime="application/json",
                on_click="ignore",
            )


def _result_bytes(result: Result, kind: str) -> bytes:
    return b"".join(chunk.encode() for chunk in result_chunks(result, kind))
