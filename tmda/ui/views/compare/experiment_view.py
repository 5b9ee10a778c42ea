"""The paper's experiment: choosing it, and watching it run."""

from dataclasses import replace
from typing import Any

import streamlit as st

from tmda.errors import InputError
from tmda.generate import GENERATORS
from tmda.solving.experiment import PAIRS
from tmda.ui.server import jobs
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.compare.experiment_results import show_results
from tmda.ui.views.compare.trial import ALLOWED, Settings, Trial
from tmda.ui.widgets.choosing import bound_to_url
from tmda.ui.widgets.polling import result_of, wait_for

_TRIAL = "compare-trial"
_REFRESH_SECONDS = 1


def show_experiment() -> None:
    try:
        settings = Settings.from_query(st.query_params)
    except InputError as error:
        show_error(error)
        settings = Settings.usual(next(iter(PAIRS)))
    _show_settings(settings)

    trial: Trial | None = st.session_state.get(_TRIAL)
    if trial is None:
        st.info(
            f"Two compiled solvers answer the same {settings.queries} queries on a generated graph "
            f"with {settings.objectives} objectives. Press **Run** to plot their search times and "
            "insertions against each other, one point for each query, and to see the "
            "paper's figures beside them."
        )
    elif wait_for(trial.job, lambda: _show_running(trial), _REFRESH_SECONDS):
        if result_of(trial.job, "Choose fewer nodes.") is not None:
            _show_ending(trial)
        show_results(trial, finished=True)
    if trial and trial.settings != settings:
        st.caption("The settings have changed since this run. Press **Run** to use them.")


def _show_settings(settings: Settings) -> None:
    def bound(name: str) -> dict[str, Any]:
        def query_for(new: Any) -> dict[str, str]:
            return replace(settings, **{name: new}).query()

        return bound_to_url(f"compare-{name}", getattr(settings, name), query_for)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="small"):
        st.selectbox(
            "Algorithms",
            ALLOWED["experiment"],
            format_func=lambda name: " vs ".join(contender.title for contender in PAIRS[name]),
            width=330,
            **bound("experiment"),
        )
        st.selectbox(
            "Graph",
            ALLOWED["kind"],
            format_func=lambda kind: GENERATORS[kind].title,
            width=170,
            **bound("kind"),
        )
        st.selectbox(
            "Nodes", ALLOWED["nodes"], format_func="{:,}".format, width=130, **bound("nodes")
        )
        is_unused = settings.kind != "netmaker"
        st.selectbox(
            "Arcs per node", ALLOWED["degree"], disabled=is_unused, width=110, **bound("degree")
        )
        for name in ("queries", "seed"):
            least, most = ALLOWED[name][0], ALLOWED[name][-1]
            st.number_input(name.capitalize(), least, most, width=120, **bound(name))
        st.button("Run", type="primary", icon=":material/play_arrow:", on_click=_start)


def _start() -> None:
    if earlier := st.session_state.get(_TRIAL):
        earlier.job.stop()
    # From the widgets, since a number that was typed just now arrives with this click.
    settings = Settings(**{name: st.session_state[f"compare-{name}"] for name in ALLOWED})
    st.query_params.from_dict(settings.query())
    st.session_state[_TRIAL] = Trial(settings)


def _show_running(trial: Trial) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(len(trial.rows) / (2 * trial.settings.queries), _status(trial))
        st.button("Cancel", icon=":material/stop_circle:", on_click=trial.job.stop)
    show_results(trial, finished=False)


def _status(trial: Trial) -> str:
    if hold_up := jobs.hold_up(trial.job):
        return hold_up
    if not trial.summary:
        return "Generating the graph…"
    if trial.compiling:
        return "Compiling the solver, which is needed only once…"
    queries = trial.settings.queries
    return f"Query {min(len(trial.rows) // 2 + 1, queries)} of {queries}…"


def _show_ending(trial: Trial) -> None:
    """Why there are fewer results than were asked for, if there are."""
    statuses = [row.status for row in trial.rows]
    if statuses.count("complete") == 2 * trial.settings.queries:
        return
    if trial.job.cancel.is_set():
        cause = "The experiment was cancelled."
    elif "memory_limit" in statuses:
        cause = f"A search may use {jobs.LIMITS.megabytes:,} MB here, and some needed more."
    else:
        cause = f"An experiment may take {jobs.LIMITS.seconds:,} s here, and this needed more."
    st.warning(escape_markdown(f"{cause} Only queries that both finished are compared."))
