"""What Step through and Compare share: the graph in hand, its ends, and its recorded runs."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import lru_cache

import streamlit as st

from tmda.algorithms import Switches
from tmda.graph import Graph
from tmda.tracing import Trace, TraceTooLongError, trace
from tmda.ui import shell
from tmda.ui.text import escape_markdown
from tmda.ui.widgets import picker
from tmda.ui.widgets.editor.draft import fits_editor

_LONGEST_END = 8


def show_graph_controls(hand: picker.Hand, key: str, kept: Callable[[], Mapping[str, str]]) -> None:
    """The picker and the ends. A change of either rewrites the address, with the fields `kept`."""

    def start_over() -> None:
        shell.write_address(hand.address(to_share=True) | dict(kept()))

    picker.show_picker(hand, key=key, folded=True, on_pick=start_over)
    if hand.awaited:
        return
    names = (text.value or "?" for text in hand.ends.texts.values())
    label = " → ".join(n if len(n) <= _LONGEST_END else f"{n[: _LONGEST_END - 1]}…" for n in names)
    with st.popover(escape_markdown(label), help="The source and the target", key=f"{key}-ends"):
        picker.show_ends(hand, start_over)


def is_ready(hand: picker.Hand) -> bool:
    """Whether there are a graph and ends to run on. If not, it says what is missing."""
    if hand.awaited:
        picker.show_missing_upload(hand)
    elif None in hand.ends.nodes():
        st.info(
            "This graph needs a source and a target. Give them under the button with the arrow, "
            "above. On the Solve page you can also click them on a map.",
            icon=":material/info:",
        )
        st.page_link(shell.page("solve"), label="Choose them on Solve", icon=":material/map:")
    else:
        return True
    return False


def traced(hand: picker.Hand, algorithm: str, switches: Switches) -> Trace | None:
    """None if the graph or the run is too large to step through."""
    graph, (source, target) = hand.chosen.graph, hand.ends.nodes()
    # A link holds only so much, and one that plays today must go on playing.
    if fits_editor(graph) or hand.chosen.origin is picker.Origin.LINK:
        return _traced(graph, source, target, algorithm, switches)
    return None


@lru_cache(maxsize=16)
def _traced(
    graph: Graph, source: int, target: int, algorithm: str, switches: Switches
) -> Trace | None:
    ends = graph.nodes[source], graph.nodes[target]
    try:
        return trace(graph, *ends, algorithm=algorithm, **asdict(switches))
    except TraceTooLongError:
        return None


def show_too_long(hand: picker.Hand) -> None:
    st.info("This run has too many steps: too many to step through.", icon=":material/info:")
    if st.button("Solve it instead", type="primary"):
        shell.go_to("solve", hand.address())
