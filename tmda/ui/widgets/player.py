"""The player as a Streamlit component."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any

from tmda.teaching.pairing import first_difference, line_up
from tmda.textbook.tracing import Trace
from tmda.ui.server.caches import while_arguments_live
from tmda.ui.server.components import component
from tmda.web.player.assets import STYLES, VIEWS
from tmda.web.player.recording import record

_mount = component("tmda_player", "player/component.js", styles=STYLES)


def show_player(
    trace: Trace,
    *,
    key: str,
    step: int = 0,
    views: Sequence[str] = VIEWS,
    height: int | None = None,
    query: Mapping[str, str] | None = None,
    share_problem: str | None = None,
) -> None:
    """Play one run, from `step`. The narration and the controls are always shown.

    With a `height` in pixels the player is compact, and a page can hold several; each takes keys
    while it has the focus. Without one it is the page's own: it fills the window, takes keys from
    anywhere, keeps `query` and its step in the URL, and offers that link unless there is a
    `share_problem` to show instead.

    `views` are some of "code", "line", "graph", "costs", "queue", "lists", "permanent", "table" and
    "counters". A compact player has only these. The page's own starts with them, and offers all.
    """
    _show(
        [trace], key, step=step, views=views, height=height, query=query, shareProblem=share_problem
    )


def show_pair(
    first: Trace,
    second: Trace,
    *,
    key: str,
    titles: tuple[str, str] | None = None,
    step: int = 0,
    views: Sequence[str] = ("graph", "costs", "queue", "counters"),
    height: int | None = None,
    query: Mapping[str, str] | None = None,
    share_problem: str | None = None,
) -> None:
    """Play two runs side by side under one set of controls, with a jump to where they part.

    `step` is a position in `teaching.pairing.line_up`. The rest is as in `show_player`.
    """
    _show(
        [first, second],
        key,
        step=step,
        views=views,
        height=height,
        query=query,
        shareProblem=share_problem,
        titles=titles or (first.title, second.title),
        frames=line_up(first, second),
        difference=first_difference(first, second),
    )


def _show(traces: list[Trace], key: str, **options: Any) -> None:
    recordings = [_recorded(trace) for trace in traces]
    identity = [digest for _, digest in recordings], options["views"], options.get("titles")
    head = json.dumps({"identity": json.dumps(identity), **options}).encode()
    # Lines of JSON. As bytes, megabytes of it pass through Streamlit without being parsed.
    _mount(key=key, data=b"\n".join([head, *(line for line, _ in recordings)]))


@while_arguments_live
def _recorded(trace: Trace) -> tuple[bytes, str]:
    """The recording as JSON, which the browser parses only when the digest has changed."""
    text = json.dumps(record(trace), ensure_ascii=False, separators=(",", ":"))
    line = text.encode(errors="replace")
    return line, hashlib.sha256(line).hexdigest()
