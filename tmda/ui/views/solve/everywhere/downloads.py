"""The fronts to everywhere as files, in the form that `tmda solve --all --costs-only` writes."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import streamlit as st

from tmda.analysis import pareto
from tmda.formats.results import batch_chunks, batch_footer, batch_header, file_start
from tmda.result import Front, Result
from tmda.ui.views.solve.everywhere.best_paths import BestPaths
from tmda.ui.views.solve.front.downloads import show_formats

# A download is made in memory. The command streams its file, and so has no such limit.
_MOST_PATHS = 500_000


def show_downloads(best: BestPaths) -> None:
    with st.popover("Download all", icon=":material/download:", key="solve-download-all"):
        parts = {
            "best-paths": f"Each node's best path ({len(best.nodes):,})",
            "fronts": "Each node's front within the budgets",
        }
        is_too_large = best.path_count > _MOST_PATHS
        part = st.radio("Which costs", parts, format_func=parts.get, disabled=is_too_large)
        make: Callable[[str], bytes] = partial(file_bytes, best, part == "fronts")
        stem = f"partial-{part}" if best.fronts.is_partial else part
        show_formats(best.query.graph, ["csv", "geojson"], make, stem, key="all")
        if is_too_large:
            st.caption(
                f"The fronts have {best.path_count:,} paths, which is too many to download. "
                "Use **Command**, or solve again with tighter budgets.",
                width=320,
            )


def file_bytes(best: BestPaths, whole_fronts: bool, kind: str) -> bytes:
    pieces: list[str] = []
    for node, result in _results(best, whole_fronts):
        is_first = not pieces
        if is_first:
            pieces += [file_start(result.graph, kind), batch_header(result, kind)]
        pieces.append("".join(batch_chunks(result, kind, is_first=is_first, node=node)))
    return "".join([*pieces, batch_footer(kind)]).encode()


def _results(best: BestPaths, whole_fronts: bool) -> Iterator[tuple[int, Result]]:
    most = best.most(best.budgets)
    for node, result in best.fronts.with_a_path(costs_only=True):
        costs = result.front.costs
        costs = costs[pareto.within_budgets(costs, most)][: None if whole_fronts else 1]
        if len(costs):
            yield node, replace(result, front=Front(costs))
