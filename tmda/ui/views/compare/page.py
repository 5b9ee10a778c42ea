"""The Compare page. The URL says what is shown, and the widgets only rewrite it."""

import streamlit as st

from tmda.solving.experiment import PAIRS
from tmda.ui.views.compare.experiment_view import show_experiment
from tmda.ui.views.compare.runs_view import show_runs
from tmda.ui.widgets.choosing import bound_to_url
from tmda.web import WEB

_RUNS, _EXPERIMENT = "Side by side", "Experiment"
_LAST_QUERY = "compare-last-query"


def show_page() -> None:
    st.html(WEB / "pages" / "compare.css")
    view = _EXPERIMENT if "experiment" in st.query_params else _RUNS
    # Each view comes back as it was left.
    last = st.session_state.setdefault(
        _LAST_QUERY, {_RUNS: {}, _EXPERIMENT: {"experiment": next(iter(PAIRS))}}
    )
    # Without the graph, since the one in hand may have changed by then.
    last[view] = {
        name: value
        for name, value in st.query_params.items()
        if view == _EXPERIMENT or name in ("a", "b", "a_off", "b_off")
    }

    bar = st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="compare-bar"
    )
    if view == _RUNS:
        show_runs(bar)
    else:
        bar.header("The paper's experiment", anchor=False, width="content")
    bar.segmented_control(
        "What to compare",
        [_RUNS, _EXPERIMENT],
        required=True,
        label_visibility="collapsed",
        **bound_to_url("compare-view", view, last.get),
    )
    if view == _EXPERIMENT:
        show_experiment()
