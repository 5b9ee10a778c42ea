"""The course site as a download, with the graphs that the teacher adds."""

import json
import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from tmda import limits
from tmda.errors import InputError
from tmda.formats.document import from_document, to_document
from tmda.graph import Graph
from tmda.ui.server.components import component, invisible
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets import picker
from tmda.ui.widgets.download import download_button
from tmda.web.editor.draft import check_fits_editor
from tmda.web.site import runtime
from tmda.web.site.contents import Course
from tmda.web.site.course import site_files
from tmda.web.site.folder import zipped_folder
from tmda.web.site.runs import run_page

_FOLDER = "tmda-course"
_GRAPHS, _STORAGE, _IS_RESTORED = "site-graphs", "site-storage", "site-is-restored"
_storage = component("tmda_site_graphs", "pages/site_graphs.js")
# The standard pages are made once for all visitors, and a second visitor waits for the first.
_making = threading.Lock()


@dataclass(frozen=True, eq=False)
class _Added:
    title: str
    graph: Graph


def show_site() -> None:
    course = Course(has_editor=runtime.is_fetched())
    editor = (
        "From a web server, students can also draw graphs, change costs and get fresh questions."
        if course.has_editor
        else "To add the editor, run `tmda site --editor -o course` once where this app runs."
    )
    st.markdown(
        "**The course as pages that need no server:** the lessons, practice sets with feedback, "
        "the samples and the comparisons. Unpack the zip and open `index.html`, or put its folder "
        f"on any static host, such as GitHub Pages. {editor}"
    )
    added: list[_Added] = st.session_state.setdefault(_GRAPHS, [])
    with st.container(border=True, gap="xsmall"):
        _show_own_graphs(added)
    site = partial(_zipped_site, course, tuple(added))
    download_button("Download the site", site, f"{_FOLDER}.zip", type="primary")
    st.caption("The first download can take a minute to start, since every run is recorded.")
    _keep_in_browser(added)


def _zipped_site(course: Course, added: tuple[_Added, ...]) -> bytes:
    with _making:
        pages = [page for own in added if (page := run_page(own.graph, own.title))]
        return zipped_folder(site_files(course, pages), _FOLDER)


def _show_own_graphs(added: list[_Added]) -> None:
    st.markdown(
        "**Your own graphs.** Draw one on Build, or open one on Step through, and then add it here."
    )
    hand = picker.in_hand("nqp-lists", from_address=False)
    if hand.chosen.origin is not picker.Origin.SAMPLE and len(added) < limits.SITE_GRAPHS:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            title = st.text_input("Its title", hand.chosen.name, max_chars=100, width=320)
            wanted = st.button("Add this graph", icon=":material/add:")
        try:
            if wanted:
                _add(added, _checked(hand, title.strip() or hand.chosen.name))
        except InputError as error:
            show_error(error)
    elif len(added) >= limits.SITE_GRAPHS:
        st.caption(f"This page takes {limits.SITE_GRAPHS} graphs. `tmda site` takes any number.")
    for own in added:
        st.button(
            f"Remove “{escape_markdown(own.title)}”",
            type="tertiary",
            icon=":material/close:",
            key=f"ex-site-remove-{id(own)}",
            on_click=partial(_remove, added, own),
        )


def _checked(hand: picker.GraphInHand, title: str) -> _Added:
    graph = hand.graph_with_ends()
    if graph.source is None or graph.target is None:
        raise InputError("This graph needs a source and a target. Choose them on Step through.")
    if not run_page(graph, title):
        raise InputError(
            "This graph is too large to step through. To add it as a replay, run "
            "tmda site FILE -o FOLDER in a terminal."
        )
    return _Added(title, graph)


def _add(added: list[_Added], new: _Added) -> None:
    for own in added:
        if to_document(replace(own.graph, title=new.graph.title)) == to_document(new.graph):
            raise InputError(f"The site has this graph already, as “{own.title}”.")
    added.append(new)


def _remove(added: list[_Added], own: _Added) -> None:
    added[:] = [other for other in added if other is not own]


def _keep_in_browser(added: list[_Added]) -> None:
    """A new session first takes what the browser has stored, and only then stores its own list."""

    def restore() -> None:
        if st.session_state.get(_IS_RESTORED):
            return
        st.session_state[_IS_RESTORED] = True
        # A visitor can put anything in their storage.
        with suppress(InputError, ValueError, TypeError):
            stored = json.loads(st.session_state[_STORAGE].get("stored"))
            for title, document in stored[: limits.SITE_GRAPHS]:
                check_fits_editor(graph := from_document(document))
                if graph.source is not None and graph.target is not None:
                    _add(added, _Added(str(title), graph))

    graphs = None
    if st.session_state.get(_IS_RESTORED):
        graphs = json.dumps([[own.title, to_document(own.graph)] for own in added])
    with invisible():
        _storage(key=_STORAGE, data={"graphs": graphs}, on_stored_change=restore)
