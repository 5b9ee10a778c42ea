"""Step 3: the search while it runs, then its outcome."""

import streamlit as st

from tmda.errors import InputError
from tmda.formats.errors import counted
from tmda.result import Result
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.solve.downloads import show_downloads
from tmda.ui.views.solve.exploration import Exploration
from tmda.ui.views.solve.front_view import show_front
from tmda.ui.views.solve.search import Search, show_running


def show_answer(search: Search) -> None:
    future = search.job.future
    if not future.done():
        show_running(search)
        return
    if future.cancelled():
        st.info("The search was cancelled before it started.")
        return
    try:
        result = future.result()
    except InputError as error:
        show_error(error)
        return

    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None, key="solve-outcome"):
            st.markdown(_headline(result))
            st.caption(_effort(result))
        show_downloads(search.query, result)
    notes = escape_markdown(" ".join(n for n in result.notes if n not in result.graph.notes))
    if result.status != "complete":
        st.warning(f"**Partial front.** {notes}")
    elif notes:
        (st.caption if len(result.front) else st.info)(notes)
    if len(result.front):
        search.exploration = search.exploration or Exploration(search.query, result)
        show_front(search.exploration)
    if result.graph.description:  # which has the credit for a map
        st.caption(escape_markdown(result.graph.description))


def _headline(result: Result) -> str:
    paths = counted(len(result.front), "efficient path")
    so_far = "" if result.status == "complete" else " so far"
    source, target = escape_markdown(result.source), escape_markdown(result.target)
    return f"**{paths}{so_far}** from {source} to {target}"


def _effort(result: Result) -> str:
    stats = result.stats
    seconds = stats["preprocess_seconds"] + stats["search_seconds"]
    return (
        f"{result.algorithm}, {result.queue} queue · {seconds:,.3f} s · "
        f"{counted(int(stats['extractions']), 'extraction')}"
    )
