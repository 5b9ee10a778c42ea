"""What the reader made of a file: its assumptions in front, and its routine notes folded away."""

from collections.abc import Callable, Sequence

import streamlit as st

from tmda.errors import for_app
from tmda.formats.common.errors import Assumption, Offer, has_lost_arcs
from tmda.graph import Graph
from tmda.ui.text import escape_markdown
from tmda.wording import counted

_WARNING = "Warning: "
# The controls that stand for the options of `tmda.read` in the readers' messages.
CONTROLS = {
    **dict.fromkeys(("costs", "ends", "roles", "directions"), "Roles of the columns"),
    "add_costs": "Add a cost",
    "add_hops": "Add hops",
    "close": "Close ways",
    "undirected": "Undirected",
    "skip_bad_rows": "Skip the bad rows",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
}


def worded(message: object) -> str:
    """A reader's message as Markdown, with the app's controls in place of Python's arguments."""
    return escape_markdown(for_app(str(message), CONTROLS))


def show_understood(graph: Graph, take: Callable[[Offer], None], key: str) -> None:
    """`take` is called when the visitor picks another reading."""
    if graph.summary:
        st.caption(worded(graph.summary))
    for i, assumption in enumerate(graph.assumptions):
        assert isinstance(assumption, Assumption)
        with st.container(horizontal=True, gap="xxsmall", key=f"assumption-{key}-{i}"):
            st.markdown(f"**Assumed:** {worded(assumption.statement)}", width="content")
            show_offers(assumption.offers, take, f"{key}-{i}")
    notes = [note for note in graph.notes if note not in graph.assumptions]
    for warning in (note for note in notes if note.startswith(_WARNING)):
        st.warning(worded(warning.removeprefix(_WARNING)), icon=":material/warning:")
    if routine := [f"- {worded(note)}" for note in notes if not note.startswith(_WARNING)]:
        title = f"{counted(len(routine), 'note')} on the reading"
        with st.expander(title, expanded=has_lost_arcs(notes), type="compact"):
            st.caption("\n".join(routine))


def show_offers(offers: Sequence[Offer], take: Callable[[Offer], None], key: str) -> None:
    if not offers:
        return
    with st.container(horizontal=True, gap="xsmall", width="content"):
        for i, offer in enumerate(offers):
            label = escape_markdown(offer.label)
            st.button(label, key=f"{key}-offer-{i}", on_click=take, args=[offer], wrap=True)
