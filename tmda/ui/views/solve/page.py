"""The Solve page: the steps on one side, and the graph or its front on the other."""

import streamlit as st

from tmda.ui.views.solve.answer_view import show_answer
from tmda.ui.views.solve.graph_step import GraphStep
from tmda.ui.views.solve.preview import show_preview
from tmda.ui.views.solve.query import Query
from tmda.ui.views.solve.query_step import choose_query, ends_of
from tmda.ui.views.solve.search import Search
from tmda.ui.views.solve.steered import Steered
from tmda.ui.web import WEB

_GRAPH, _FRONT = "Graph", "Front"
_SEARCH = "solve-search"
_REQUESTED = "solve-requested"


def show_page() -> None:
    state = st.session_state
    tab: Steered[str] = state.setdefault("solve-tab", Steered(_GRAPH))
    graph_step: GraphStep = state.setdefault("solve-graph", GraphStep())
    st.html(WEB / "pages" / "solve.css")
    with st.container(horizontal=True, gap="medium", key="solve-page"):
        steps, views = st.container(key="solve-steps"), st.container(key="solve-views")

    with steps:
        st.subheader("1 · Choose a graph", anchor=False)
        # In a container, so that what follows keeps its place and its focus when this step grows.
        with st.container(gap="xsmall"):
            instance = graph_step.show()
        if state.get("solve-previewed") != instance.id:
            state["solve-previewed"] = instance.id
            tab.set(_GRAPH)

        st.subheader("2 · Ask for paths", anchor=False)
        ends = ends_of(instance)
        with st.container(gap="xsmall", key="solve-query"):
            query = choose_query(instance, ends)
        with st.container(gap="xsmall", key="solve-start"):
            st.button(
                "Solve",
                type="primary",
                icon=":material/play_arrow:",
                width="stretch",
                # Unlike the button's own value, this outlasts a run that is interrupted.
                on_click=lambda: state.update({_REQUESTED: True}),
            )
            if state.pop(_REQUESTED, False):
                _start(query, tab)

    with views:
        graph_tab, front_tab = st.tabs(
            [_GRAPH, _FRONT], default=tab.value, key=tab.key, on_change=tab.take
        )
        if graph_tab.open:
            with graph_tab:
                show_preview(instance, ends)
        else:
            with front_tab:
                _show_search(query)


def _start(query: Query | str, tab: Steered[str]) -> None:
    if isinstance(query, str):
        st.warning(query)
        return
    if earlier := st.session_state.get(_SEARCH):
        earlier.job.stop()
    st.session_state.pop("solve-exploration", None)
    st.session_state[_SEARCH] = search = Search(query)
    tab.set(_FRONT)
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
