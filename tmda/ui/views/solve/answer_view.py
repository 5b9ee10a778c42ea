"""Step 3: the search while it runs, then its outcome."""

from collections.abc import Callable

import streamlit as st

from tmda.algorithms import has_passes
from tmda.analysis.epsilon import percent
from tmda.errors import InputError, for_app
from tmda.result import Result
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.solve.front.downloads import show_command, show_downloads
from tmda.ui.views.solve.front.exploration import Exploration
from tmda.ui.views.solve.front.view import show_front
from tmda.ui.views.solve.search import Search, show_running
from tmda.wording import counted


def show_answer(search: Search, show_reach: Callable[[], None]) -> None:
    """`show_reach` stands in for the front if there is no path at all."""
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

    front = None
    if len(result.front):
        front = search.exploration or Exploration(search.query, result, search.earlier_pins)
        search.exploration = front
        front.set_budgets(search.budgets.scaled(front.graph))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(gap=None, key="solve-outcome"):
            st.markdown(_headline(result))
            st.caption(_effort(result))
        show_downloads(result, front)
        show_command(front.narrowed_query() if front else search.query)
    notes = " ".join(note for note in result.notes if note not in result.graph.notes)
    notes = escape_markdown(for_app(notes))
    if result.is_partial:
        st.warning(f"**Partial front.** {notes}{_quicker_way(result, search.query.epsilon)}")
    elif notes:
        (st.caption if front else st.info)(notes)
    if front:
        show_front(front, search.budgets)
    elif result.status == "complete" and result.scaled_ideal is None:
        show_reach()
    if result.graph.description:  # which has the credit for a map
        st.caption(escape_markdown(result.graph.description))


def _quicker_way(result: Result, epsilon: float) -> str:
    if (
        result.status == "cancelled"
        or epsilon >= 0.05
        or not has_passes(len(result.objectives), 0.05)
    ):
        return ""
    return " To cover the whole front more quickly, choose **Within 5%** and solve again."


def _headline(result: Result) -> str:
    paths = counted(len(result.front), "efficient path")
    if result.epsilon:
        paths = counted(len(result.front), "path")
        paths += f" within {percent(result.epsilon)} of the front"
    so_far = " so far" if result.is_partial else ""
    budgets = ", ".join(f"{name} at most {most}" for name, most in result.budgets.items())
    ends = f"from {result.source} to {result.target}{f', with {budgets}' if budgets else ''}"
    return f"**{paths}{so_far}** {escape_markdown(ends)}"


def _effort(result: Result) -> str:
    stats = result.stats
    seconds = stats["preprocess_seconds"] + stats["search_seconds"]
    return (
        f"{result.algorithm}, {result.queue} queue · {seconds:,.3f} s · "
        f"{counted(int(stats['extractions']), 'extraction')}"
    )
