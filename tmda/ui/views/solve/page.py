"""The Solve page: the steps on one side, and the graph or its front on the other."""

from dataclasses import dataclass, field

import streamlit as st

from tmda import samples
from tmda.ui import shell
from tmda.ui.text import show_error
from tmda.ui.views.solve.answer_view import show_answer
from tmda.ui.views.solve.form import Form
from tmda.ui.views.solve.preview import show_preview
from tmda.ui.views.solve.query import Query
from tmda.ui.views.solve.search import Search
from tmda.ui.web import WEB
from tmda.ui.widgets import picker
from tmda.ui.widgets.picker.upload import show_understood
from tmda.ui.widgets.steered import Steered

_GRAPH, _FRONT = "Graph", "Front"
_RUN = {"run": "1"}  # in an address, it asks for the search to start


@dataclass
class _Desk:
    """What the page keeps between runs, and while the visitor is on other pages."""

    form: Form | None = None
    search: Search | None = None
    tab: Steered[str] = field(default_factory=lambda: Steered(_GRAPH))
    # Unlike the button's own value, this outlasts a run that is interrupted.
    is_requested: bool = False
    # Whether the address asks for a search, which may be the one that is here already.
    is_resumed: bool = False
    arrival: int = -1
    # The address that waits for its upload to be chosen again.
    awaited: dict[str, str] = field(default_factory=dict)

    def form_for(self, hand: picker.Hand) -> Form:
        """The address's settings on arrival. A new graph keeps the algorithm and the limits."""
        address = st.query_params.to_dict() if self.arrival != shell.arrival() else {}
        if self.awaited:
            address = self.awaited if hand.chosen.origin is picker.Origin.UPLOAD else {}
        self.arrival, self.awaited = shell.arrival(), {}
        is_new = self.form is None or self.form.chosen is not hand.chosen
        if is_new:
            self.tab.set(_GRAPH)
        if address:
            self.form = Form(hand.chosen, address)
            is_whole = not (hand.address_problem or self.form.faults)
            self.is_resumed = is_whole and _RUN.items() <= address.items()
        elif is_new or self.form is None:
            self.form = Form(hand.chosen, self.form.address(True) if self.form else {})
            self.form.faults.clear()
        return self.form

    def request(self, hand: picker.Hand) -> None:
        self.is_requested, hand.is_default = True, False
        if self.form:
            self.form.faults.clear()

    def start(self, query: Query) -> None:
        if self.search:
            self.search.job.stop()
        self.search = Search(query)
        self.tab.set(_FRONT)
        self.search.wait_briefly()


def show_page() -> None:
    desk: _Desk = st.session_state.setdefault("solve-desk", _Desk())
    st.html(WEB / "pages" / "solve.css")
    with st.container(horizontal=True, gap="medium", key="solve-page"):
        steps, views = st.container(key="solve-steps"), st.container(key="solve-views")

    with steps:
        st.subheader("1 · Choose a graph", anchor=False)
        # In a container, so that what follows keeps its place and its focus when this step grows.
        with st.container(gap="xsmall"):
            hand = picker.in_hand(samples.HELSINKI)
            with st.container(horizontal=True, gap="xsmall", key="solve-picker"):
                picker.show_picker(hand, key="solve", small=False)
            if hand.awaited:
                desk.awaited = hand.awaited
                with views:
                    picker.show_missing_upload(hand)
                return
            show_understood(hand.chosen.graph)

        st.subheader("2 · Ask for paths", anchor=False)
        form = desk.form_for(hand)
        with st.container(gap="xsmall", key="solve-query"):
            query = form.show(hand)
            for fault in form.faults:
                show_error(fault)
        with st.container(gap="xsmall", key="solve-start"):
            _show_start(desk, hand, query)

    is_solved = desk.search is not None and desk.search.query == query
    if form.address() or not hand.is_default:
        shell.write_address(hand.address() | form.address() | (_RUN if is_solved else {}))
    with views:
        graph_tab, front_tab = st.tabs([_GRAPH, _FRONT], default=desk.tab.value, **desk.tab.bound())
        if graph_tab.open:
            with graph_tab:
                show_preview(hand)
        else:
            with front_tab:
                _show_search(desk.search, is_solved)


def _show_start(desk: _Desk, hand: picker.Hand, query: Query | str) -> None:
    st.button(
        "Solve",
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        on_click=desk.request,
        args=[hand],
    )
    is_here = desk.search is not None and desk.search.query == query
    is_wanted = desk.is_requested or (desk.is_resumed and not is_here)
    desk.is_requested = desk.is_resumed = False
    if not is_wanted:
        return
    if isinstance(query, str):
        st.warning(query)
    else:
        desk.start(query)


def _show_search(search: Search | None, is_current: bool) -> None:
    if search is None:
        st.info("Press **Solve** to find the efficient paths: those that no other path beats.")
        return
    with st.container(key="solve-answer"):
        show_answer(search)
    if not is_current:
        st.caption("The settings have changed since this search. Press **Solve** to use them.")
