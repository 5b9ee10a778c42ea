"""The Solve page: the steps on one side, and the graph or its front on the other."""

from pathlib import Path

import streamlit as st

from tmda.ui.solve.answer_view import show_answer
from tmda.ui.solve.graph_step import choose_instance
from tmda.ui.solve.preview import show_preview
from tmda.ui.solve.query import Instance, Query
from tmda.ui.solve.query_step import choose_query, ends_of
from tmda.ui.solve.search import Search

_GRAPH, _FRONT = "Graph", "Front"
_TAB = "solve-tab"
_SEARCH = "solve-search"


def show_page() -> None:
    st.html(Path(__file__).with_suffix(".css"))
    with st.container(horizontal=True, gap="medium", key="solve-page"):
        steps, views = st.container(key="solve-steps"), st.container(key="solve-views")
    with steps:
        st.header("1 · Choose a graph", anchor=False)
        # In a container, so that what follows keeps its place and its focus when this step grows.
        with st.container(gap="xsmall"):
            instance = choose_instance()
        if instance is None:
            return
        _turn_to_new_graph(instance)
        ends = ends_of(instance)
        st.header("2 · Ask for paths", anchor=False)
        with st.container(gap="xsmall"):
            query = choose_query(instance, ends)
        if st.button("Solve", type="primary", icon=":material/play_arrow:", width="stretch"):
            _start(query)

    with views:
        graph_tab, front_tab = st.tabs([_GRAPH, _FRONT], key=_TAB, on_change="rerun")
        if graph_tab.open:
            with graph_tab:
                show_preview(instance, ends)
        else:
            with front_tab:
                _show_search(query)


def _turn_to_new_graph(instance: Instance) -> None:
    """A new graph opens on its preview. Coming back to the page opens on its search, if any."""
    state = st.session_state
    if state.get("solve-previewed") != instance.id:
        state["solve-previewed"], state[_TAB] = instance.id, _GRAPH
    elif _TAB not in state and _SEARCH in state:
        state[_TAB] = _FRONT


def _start(query: Query | str) -> None:
    if isinstance(query, str):
        st.warning(query)
        return
    if earlier := st.session_state.get(_SEARCH):
        earlier.job.stop()
    st.session_state.pop("solve-exploration", None)
    st.session_state[_TAB] = _FRONT
    st.session_state[_SEARCH] = search = Search(query)
    search.wait_briefly()


def _show_search(query: Query | str) -> None:
    search: Search | None = st.session_state.get(_SEARCH)
    if search is None:
        st.info("Press **Solve** to find the efficient paths: those that no other path beats.")
        return
    with st.container(key="solve-answer"):
        show_answer(search)
    if search.query != query:
        st.caption("The settings have changed since this search. Press **Solve** to use them.")
