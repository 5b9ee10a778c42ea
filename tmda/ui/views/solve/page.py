"""The Solve page: the steps on one side, and the graph or its front on the other."""

from dataclasses import dataclass, field

import streamlit as st

from tmda import samples
from tmda.ui import shell
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.solve.answer_view import show_answer
from tmda.ui.views.solve.budgets import Budgets
from tmda.ui.views.solve.form import Form
from tmda.ui.views.solve.preview import show_preview, show_reach
from tmda.ui.views.solve.query import Query
from tmda.ui.views.solve.search import Search
from tmda.ui.widgets import picker
from tmda.ui.widgets.picker.rereading import show_reading_in_hand
from tmda.ui.widgets.replay.component import show_replay
from tmda.ui.widgets.settable_value import SettableValue
from tmda.web import WEB

_GRAPH, _FRONT, _REPLAY = "Graph", "Front", "Replay"
_REPLAY_HEIGHT = 620
_RUN = {"run": "1"}  # in an address, it asks for the search to start


@dataclass
class _Desk:
    """What the page keeps between runs, and while the visitor is on other pages."""

    form: Form | None = None
    search: Search | None = None
    replayed: Query | None = None
    tab: SettableValue[str] = field(default_factory=lambda: SettableValue(_GRAPH))
    # The tab that a button has asked for. Unlike the button's value, it outlasts a run that is
    # interrupted.
    requested: str | None = None
    # Whether the address asks for a search, which may be the one that is here already.
    is_resumed: bool = False
    arrival: int = -1
    # The address that waits for its upload to be chosen again.
    awaited: dict[str, str] = field(default_factory=dict)
    # The fields of the address that was just pasted into Link.
    linked: dict[str, str] = field(default_factory=dict)

    def form_for(self, hand: picker.GraphInHand) -> Form:
        """The address's settings on arrival. A new graph keeps the algorithm and the limits."""
        if self.arrival != shell.arrival():
            address = st.query_params.to_dict()
        else:
            is_upload = hand.chosen.origin is picker.Origin.UPLOAD
            address = self.linked or (self.awaited if is_upload else {})
        self.arrival, self.awaited, self.linked = shell.arrival(), {}, {}
        before, showed_front = self.form, self.tab.value == _FRONT
        if before is None or before.chosen is not hand.chosen:
            self.tab.set(_GRAPH)
            self.replayed = None
        if address:
            self.form = Form(hand.chosen, address)
            is_whole = not (hand.address_problem or self.form.faults)
            self.is_resumed = is_whole and _RUN.items() <= address.items()
        elif before is None or before.chosen is not hand.chosen:
            is_reread = before is not None and hand.chosen.shares_files_with(before.chosen)
            kept = before.address(not is_reread) if before else {}
            if before and is_reread:
                kept |= before.more_ends.address(lasting=True)
            self.form = Form(hand.chosen, kept)
            self.form.faults.clear()
            if before and is_reread:
                self.form.add_new_costs(before)
                self.is_resumed |= showed_front  # to show the front of the other reading
        assert self.form is not None
        if self.search and self.search.query.chosen is hand.chosen:
            self.search.budgets = self.form.budgets
        return self.form

    def take_link(self, fields: dict[str, str]) -> None:
        self.linked = fields

    def has_answered(self, query: Query | str) -> bool:
        return bool(self.search and isinstance(query, Query) and self.search.query.answers(query))

    def request(self, hand: picker.GraphInHand, tab: str) -> None:
        self.requested, hand.is_default = tab, False
        if self.form:
            self.form.faults.clear()

    def start(self, query: Query, budgets: Budgets) -> None:
        if self.search:
            self.search.job.stop()
        self.search = Search(query, budgets, self.search)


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
                picker.show_picker(hand, key="solve", small=False, on_link=desk.take_link)
            if hand.awaited:
                desk.arrival, desk.awaited = shell.arrival(), hand.awaited
                with views:
                    picker.show_missing_upload(hand)
                return
            if hand.chosen.origin in (picker.Origin.UPLOAD, picker.Origin.GENERATED):
                show_reading_in_hand(hand)

        st.subheader("2 · Ask for paths", anchor=False)
        form = desk.form_for(hand)
        with st.container(gap="xsmall", key="solve-query"):
            query = form.show(hand)
            for fault in form.faults:
                show_error(fault)
        with st.container(gap="xsmall", key="solve-start"):
            _show_start(desk, hand, form, query)

    is_solved = desk.has_answered(query)
    if form.address() or not hand.is_default:
        shell.write_address(hand.address() | form.address() | (_RUN if is_solved else {}))
    with views:
        names = [_GRAPH, _FRONT, _REPLAY] if desk.replayed else [_GRAPH, _FRONT]
        tabs = st.tabs(names, default=desk.tab.value, **desk.tab.bound())
        with tabs[names.index(desk.tab.value)]:
            if desk.tab.value == _GRAPH:
                show_preview(hand, form)
            elif desk.tab.value == _FRONT:
                _show_search(desk, hand, form, is_solved)
            elif desk.replayed:
                _show_replay(desk.replayed, desk.replayed == query)
    if (search := desk.search) and search.query.chosen is hand.chosen:
        _show_sliders(search)


def _show_start(desk: _Desk, hand: picker.GraphInHand, form: Form, query: Query | str) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Solve",
            type="primary",
            icon=":material/play_arrow:",
            width="stretch",
            on_click=desk.request,
            args=(hand, _FRONT),
        )
        st.button(
            "Replay",
            icon=":material/movie:",
            help="Watch the search spread over the graph",
            on_click=desk.request,
            args=(hand, _REPLAY),
        )
    tab = desk.requested or (_FRONT if desk.is_resumed and not desk.has_answered(query) else None)
    desk.requested, desk.is_resumed = None, False
    if tab is None:
        return
    if isinstance(query, str):
        st.warning(query)
        return
    if tab == _REPLAY and not query.itinerary.is_plain:
        st.warning(
            "Replay shows only a search from one source to one target, with no stops. "
            "**Solve** answers this query."
        )
        return
    desk.tab.set(tab)
    if tab == _REPLAY:
        desk.replayed = query
    else:
        desk.start(query, form.budgets)


def _show_search(desk: _Desk, hand: picker.GraphInHand, form: Form, is_current: bool) -> None:
    search = desk.search
    if search is None:
        st.info("Press **Solve** to find the efficient paths: those that no other path beats.")
        return
    searched = search.query.chosen
    is_in_hand = searched is hand.chosen
    with st.container(key="solve-stale"):
        if not is_in_hand:
            which = "an earlier version of " if searched.name == hand.chosen.name else ""
            st.info(
                f"This answer is for {which}**{escape_markdown(searched.name)}**. "
                "Press **Solve** to search the graph that you have chosen since."
            )
        elif not is_current:
            st.caption("The settings have changed since this search. Press **Solve** to use them.")
    with st.container(key="solve-answer"):
        if is_in_hand:
            show_answer(search, hand.ends, lambda: show_reach(hand, form))
        else:
            show_answer(search, None, lambda: None)


def _show_sliders(search: Search) -> None:
    if shown := search.exploration or search.best_paths:
        search.budgets.show_sliders(search.query, shown.budget_stops, f"solve-budget-{shown.id}")


def _show_replay(query: Query, is_current: bool) -> None:
    assert query.source is not None
    assert query.target is not None
    show_replay(
        query.graph,
        (query.source, query.target),
        [query.algorithm],
        key="solve-replay",
        queue=query.queue,
        budgets=query.budgets,
        time_limit=query.seconds,
        memory_limit=query.megabytes,
        height=_REPLAY_HEIGHT,
    )
    if query.epsilon:
        st.caption("A replay always shows the search for the exact front.")
    if not is_current:
        st.caption("The settings have changed since this replay. Press **Replay** to use them.")
    if query.graph.description:  # which has the credit for a map
        st.caption(escape_markdown(query.graph.description))
