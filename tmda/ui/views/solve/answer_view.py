"""Step 3: the search while it runs, then its outcome."""

from collections.abc import Callable, Sequence

import streamlit as st

from tmda.algorithms import ALGORITHMS, has_passes
from tmda.analysis.epsilon import percent
from tmda.errors import for_app
from tmda.result import Result
from tmda.ui.text import escape_markdown
from tmda.ui.views.solve.everywhere import downloads as everywhere_downloads
from tmda.ui.views.solve.everywhere.best_paths import BestPaths
from tmda.ui.views.solve.everywhere.view import show_best_paths
from tmda.ui.views.solve.front.downloads import show_command, show_downloads
from tmda.ui.views.solve.front.exploration import Exploration
from tmda.ui.views.solve.front.view import show_front
from tmda.ui.views.solve.query import Query
from tmda.ui.views.solve.search import Search, show_running
from tmda.ui.widgets.picker.ends import Ends
from tmda.ui.widgets.polling import result_of, wait_for
from tmda.wording import counted


def show_answer(search: Search, ends: Ends | None, show_reach: Callable[[], None]) -> None:
    """`ends` are those in hand, or None once the visitor has chosen another graph.

    `show_reach` stands in for the front if there is no path at all.
    """
    if not wait_for(search.job, lambda: show_running(search)):
        return
    if (answer := result_of(search.job, "Set a budget, or choose nearer ends.")) is None:
        return
    if isinstance(answer, BestPaths):
        _show_everywhere(search, answer, ends)
    else:
        _show_result(search, answer, show_reach)
    if description := search.query.graph.description:  # which has the credit for a map
        st.caption(escape_markdown(description))


def _show_result(search: Search, result: Result, show_reach: Callable[[], None]) -> None:
    query, front = search.query, None
    budgets = search.budgets.scaled(query.graph)
    if len(result.front):
        front = search.exploration or Exploration(query, result, search.earlier_pins)
        search.exploration = front
        front.set_budgets(budgets)
    paths = counted(len(result.front), "efficient path")
    if result.epsilon:
        paths = (
            f"{counted(len(result.front), 'path')} within {percent(result.epsilon)} of the front"
        )
    so_far = " so far" if result.is_partial else ""
    method = f"{ALGORITHMS[result.algorithm].title}, {result.queue} queue"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _show_outcome(paths + so_far, query, query.budgets, method, result.stats)
        show_downloads(result, front)
        show_command(query.narrowed(budgets) if front else query)
    notes = escape_markdown(for_app(" ".join(result.own_notes)))
    if result.is_partial:
        st.warning(f"**Partial front.** {notes}{_quicker_way(result, query.epsilon)}")
    elif notes:
        (st.caption if front else st.info)(notes)
    if front:
        show_front(front)
    elif result.status == "complete" and result.scaled_ideal is None:
        show_reach()


def _show_everywhere(search: Search, best: BestPaths, ends: Ends | None) -> None:
    search.best_paths, fronts = best, best.fronts
    best.set_budgets(search.budgets.scaled(fronts.graph))
    narrowed = search.query.narrowed(best.budgets)
    so_far = " so far" if fronts.is_partial else ""
    verb = "with a path" if fronts.backward else "reached"
    reached = f"{len(best.nodes):,} of {counted(len(fronts), 'node')} {verb}{so_far}"
    method = f"One search {best.preposition} everywhere"
    method += f" · {counted(best.path_count, 'efficient path')}"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _show_outcome(reached, search.query, narrowed.budgets, method, fronts.stats)
        if len(best.nodes):
            everywhere_downloads.show_downloads(best)
        show_command(narrowed)
    with st.container(key="solve-partial"):
        if fronts.is_partial:
            notes = escape_markdown(" ".join(fronts.own_notes))
            st.warning(f"**Partial fronts.** {notes} A budget makes the search smaller.")
    show_best_paths(best, ends)


def _show_outcome(
    found: str,
    query: Query,
    budgets: Sequence[tuple[str, str]],
    method: str,
    stats: dict[str, int | float],
) -> None:
    units = dict(zip(query.objectives, query.units, strict=True))
    within = ", ".join(f"{name} at most {most} {units[name]}".rstrip() for name, most in budgets)
    asked = query.in_words + (f", with {within}" if within else "")
    seconds = stats["preprocess_seconds"] + stats["search_seconds"]
    effort = f"{seconds:,.3f} s · {counted(int(stats['extractions']), 'extraction')}"
    with st.container(gap=None, key="solve-outcome"):
        st.markdown(f"**{found}** {escape_markdown(asked)}")
        st.caption(escape_markdown(f"{method} · {effort}"))


def _quicker_way(result: Result, epsilon: float) -> str:
    if (
        result.status == "cancelled"
        or epsilon >= 0.05
        or not has_passes(len(result.objectives), 0.05)
    ):
        return ""
    return " To cover the whole front more quickly, choose **Within 5%** and solve again."
