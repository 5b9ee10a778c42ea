"""The result as files, and the command that gives the same."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from tmda.formats import write_graph
from tmda.formats.results import file_start, format_warning, result_chunks
from tmda.graph import Graph
from tmda.result import Result
from tmda.ui.views.solve.command import commands
from tmda.ui.views.solve.front.exploration import Exploration
from tmda.ui.views.solve.query import Query
from tmda.ui.widgets.download import download_button
from tmda.ui.widgets.picker import Origin

_FORMATS = {"csv": "CSV", "json": "JSON", "geojson": "GeoJSON"}


def show_downloads(result: Result, front: Exploration | None) -> None:
    with st.popover("Download", icon=":material/download:", key="solve-downloads"):
        part, only = _choose_paths(front) if front else ("", None)
        extent = "partial" if result.is_partial else "approximate" if result.epsilon else ""
        stem = "-".join(filter(None, [extent, "front", part]))
        show_formats(result.graph, list(_FORMATS), partial(_result_bytes, result, only), stem)


def show_formats(
    graph: Graph, kinds: Sequence[str], make: Callable[[str], bytes], stem: str, key: str = "front"
) -> None:
    """A button for each kind of file. `make` gets the kind."""
    with st.container(horizontal=True, gap="xsmall", width=320):
        for kind in kinds:
            unplaced = kind == "geojson" and graph.coordinates is None
            download_button(
                _FORMATS[kind],
                partial(make, kind),
                f"{stem}.{kind}",
                key=f"download-{key}-{kind}",
                icon=None,
                disabled=unplaced,
                help="This graph has no coordinates." if unplaced else None,
                width="stretch",
            )
    if warning := format_warning(graph, "geojson"):
        st.caption(warning, width=320)


def show_command(query: Query) -> None:
    with st.popover("Command", icon=":material/terminal:"):
        st.caption("The same search from a terminal, on Windows, macOS or Linux:")
        texts = commands(query)
        if len(set(texts.values())) == 1:
            st.code(next(iter(texts.values())), language=None, wrap_lines=True)
        else:
            for tab, text in zip(st.tabs(list(texts)), texts.values(), strict=True):
                tab.code(text, language=None, wrap_lines=True)
        if query.open_end:
            st.caption("Leave out `--costs-only` to get every route too.")
        if query.chosen.origin not in (Origin.UPLOAD, Origin.GENERATED):
            download_button(
                "Save the graph for this command",
                partial(write_graph, query.chosen.graph, "json"),
                query.chosen.files[0],
            )


def _choose_paths(front: Exploration) -> tuple[str, Sequence[int] | None]:
    """A word for the file's name, and the paths, or None for the whole front."""
    parts: dict[str, tuple[str, Sequence[int] | None]] = {"": ("All paths", None)}
    if 0 < len(front.affordable) < len(front.costs):
        parts["within-budgets"] = "Within the budgets", front.affordable.tolist()
    if 0 < len(front.shown) < len(front.affordable):
        parts["representatives"] = "Representatives", front.shown.tolist()
    shown = len(parts) - 1
    if front.pinned:
        parts["pinned"] = "Pinned", list(front.pinned)
    if len(parts) == 1:
        return "", None
    labels = {p: f"{title} ({len(only or front.costs):,})" for p, (title, only) in parts.items()}
    part = st.radio("Which paths", list(parts), shown, format_func=labels.__getitem__)
    return part, parts[part][1]


def _result_bytes(result: Result, only: Sequence[int] | None, kind: str) -> bytes:
    chunks = (chunk.encode() for chunk in result_chunks(result, kind, only))
    return b"".join([file_start(result.graph, kind).encode(), *chunks])
