"""The player as a Streamlit component."""

import hashlib
import json
from collections.abc import Mapping, Sequence

import streamlit as st

from tmda.teaching.player_link import step_in
from tmda.teaching.what_if import changes_query
from tmda.textbook.tracing import Trace
from tmda.ui import shell
from tmda.ui.server.caches import while_arguments_live
from tmda.ui.server.components import component
from tmda.ui.widgets.picker import GraphInHand
from tmda.web.player.assets import STYLES, VIEWS
from tmda.web.player.export import pair_options
from tmda.web.player.playing import Played
from tmda.web.player.recording import record

_mount = component("tmda_player", "player/component.js", styles=STYLES)
_pair_options = while_arguments_live(pair_options)


def show_player(
    hand: GraphInHand, played: Played, how: Mapping[str, str], key: str, views: Sequence[str] = ()
) -> None:
    """One run, or two side by side. The player fills the window, and keeps its step in the URL.

    `how` are the fields of a link that name the algorithms, and `views` the panels to start with.
    """
    runs, unchanged = played.runs, hand.address(to_share=True) | dict(how)

    def take_changes() -> None:
        if asked := st.session_state[key].get("changes"):
            shell.write_address(unchanged | changes_query(asked["changes"]))

    options = _pair_options(*runs) if len(runs) == 2 else {"views": VIEWS}
    views = views or options["views"]
    recordings = [_recorded(run) for run in runs]
    head = options | {
        "identity": json.dumps([[digest for _, digest in recordings], views, played.what_if]),
        "step": step_in(st.query_params) if "step" in st.query_params else None,
        "views": views,
        "query": unchanged | changes_query(played.changes),
        "shareProblem": hand.chosen.share_problem,
        "whatIf": played.what_if,
        "refusal": played.refusal,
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
