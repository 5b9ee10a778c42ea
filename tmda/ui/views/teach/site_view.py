"""The course site as a download, with the graphs that the teacher adds."""

import threading
from functools import partial

import streamlit as st

from tmda import limits
from tmda.algorithms import default_to_play
from tmda.errors import InputError
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets import picker
from tmda.ui.widgets.download import download_button
from tmda.web.site.course import site_files
from tmda.web.site.folder import zipped_folder
from tmda.web.site.page import Page
from tmda.web.site.runs import run_page

_FOLDER = "tmda-course"
# The standard pages are made once for all visitors, and a second visitor waits for the first.
_making = threading.Lock()


def show_site() -> None:
    st.markdown(
        "**The course as pages that need no server:** the lessons, practice sets with feedback, "
        "the samples and the comparisons. Unpack the zip and open `index.html`, or put its folder "
        "on any static host, such as GitHub Pages. The editor, Solve, “Build a graph” questions "
        "and the tables of whole runs need this app."
    )
    pages: list[Page] = st.session_state.setdefault("ex-site-graphs", [])
    with st.container(border=True, gap="xsmall"):
        _show_own_graphs(pages)
    site = partial(_zipped_site, tuple(pages))
    download_button("Download the site", site, f"{_FOLDER}.zip", type="primary")
    st.caption("The first download can take a minute to start, since every run is recorded.")


def _zipped_site(pages: tuple[Page, ...]) -> bytes:
    with _making:
        return zipped_folder(site_files(pages), _FOLDER)


def _show_own_graphs(pages: list[Page]) -> None:
    st.markdown(
        "**Your own graphs.** Draw one on Build, or open one on Step through, and then add it here."
    )
    hand = picker.in_hand("nqp-lists", from_address=False)
    if hand.chosen.origin is not picker.Origin.SAMPLE and len(pages) < limits.SITE_GRAPHS:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            title = st.text_input("Its title", hand.chosen.name, max_chars=100, width=320)
            wanted = st.button("Add this graph", icon=":material/add:")
        try:
            if wanted:
                pages.append(_page_of(hand, title.strip() or hand.chosen.name))
        except InputError as error:
            show_error(error)
    elif len(pages) >= limits.SITE_GRAPHS:
        st.caption(f"This page takes {limits.SITE_GRAPHS} graphs. `tmda site` takes any number.")
    for page in pages:
        st.button(
            f"Remove “{escape_markdown(page.title)}”",
            type="tertiary",
            icon=":material/close:",
            key=f"ex-site-remove-{id(page)}",
            on_click=_remove,
            args=(pages, page),
        )


def _remove(pages: list[Page], page: Page) -> None:
    pages[:] = [other for other in pages if other is not page]


def _page_of(hand: picker.GraphInHand, title: str) -> Page:
    graph = hand.graph_with_ends()
    if graph.source is None or graph.target is None:
        raise InputError("This graph needs a source and a target. Choose them on Step through.")
    if page := run_page(graph, title, default_to_play(len(graph.objectives))):
        return page
    raise InputError(
        "This graph is too large to step through. To add it as a replay, run "
        "tmda site FILE -o FOLDER in a terminal."
    )
