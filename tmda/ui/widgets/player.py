"""The player as a Streamlit component."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from tmda.textbook.tracing import Trace
from tmda.ui.server.caches import while_arguments_live
from tmda.ui.server.components import component
from tmda.web.player.assets import STYLES, VIEWS
from tmda.web.player.export import pair_options
from tmda.web.player.recording import record

_mount = component("tmda_player", "player/component.js", styles=STYLES)
_pair_options = while_arguments_live(pair_options)


def show_player(
    *runs: Trace,
    key: str,
    step: int | None = None,
    views: Sequence[str] = (),
    height: int | None = None,
    query: Mapping[str, str] | None = None,
    share_problem: str | None = None,
    on_changes: Callable[[list[str]], None] | None = None,
    what_if: Mapping[str, Any] | None = None,
    refusal: str = "",
) -> None:
    """Play one run, or two side by side. For two, `step` is a position in `pairing.line_up`.

    With a `height` in pixels the player is compact, and a page can hold several; each takes keys
    while it has the focus. Without one it is the page's own: it fills the window, takes keys from
    anywhere, keeps `query` and its step in the URL, and offers that link unless there is a
    `share_problem` to show instead. With no `step`, it keeps the place of the player before it.

    `views` are some of "code", "line", "graph", "costs", "queue", "lists", "permanent", "table" and
    "counters". A compact player has only these. The page's own starts with them, and offers all.

    With `on_changes` the visitor can change costs. The page then answers with new runs and their
    `what_if`, both from teaching/what_if.py, or with a `refusal`.
    """

    def take_changes() -> None:
        if on_changes and (asked := st.session_state[key].get("changes")):
            on_changes(asked["changes"])

    options = _pair_options(*runs) if len(runs) == 2 else {"views": VIEWS}
    views = views or options["views"]
    recordings = [_recorded(run) for run in runs]
    head = options | {
        "identity": json.dumps([[digest for _, digest in recordings], views, what_if]),
        "step": step,
        "views": views,
        "height": height,
        "query": query,
        "shareProblem": share_problem,
        "canChange": on_changes is not None,
        "whatIf": what_if,
        "refusal": refusal,
    }
    # Lines of JSON. As bytes, megabytes of it pass through Streamlit without being parsed.
    data = b"\n".join([json.dumps(head).encode(), *(line for line, _ in recordings)])
    _mount(key=key, data=data, on_changes_change=take_changes)


@while_arguments_live
def _recorded(trace: Trace) -> tuple[bytes, str]:
    """The recording as JSON, which the browser parses only when the digest has changed."""
    text = json.dumps(record(trace), ensure_ascii=False, separators=(",", ":"))
    line = text.encode(errors="replace")
    return line, hashlib.sha256(line).hexdigest()
