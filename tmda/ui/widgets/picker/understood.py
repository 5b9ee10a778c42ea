"""What the reader made of a file: its decisions and notes, with a button for each other reading."""

from collections.abc import Callable, Iterable, Sequence

import streamlit as st

from tmda.errors import for_app
from tmda.graph import Graph
from tmda.notes import Kind, Note, Offer
from tmda.ui.text import escape_markdown
from tmda.wording import counted

Take = Callable[[Offer], None]

# The controls that stand for the options of `tmda.read` in the readers' messages.
CONTROLS = {
    **dict.fromkeys(("ends", "roles"), "Roles of the columns"),
    "directions": "Meanings",
    "costs": "Minimise",
    "add_costs": "Add a cost",
    "add_hops": "Add hops",
    "close": "Close ways",
    "undirected": "Undirected",
    "skip_bad_rows": "Skip the bad rows",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
    "sheet": "Sheet, layer or file",
}
_URGENT = (Kind.ASSUMPTION, Kind.WARNING)


def worded(message: object) -> str:
    """A reader's message as Markdown, with the app's controls in place of Python's arguments."""
    return escape_markdown(for_app(str(message), CONTROLS))


def show_understood(graph: Graph, take: Take, key: str) -> None:
    """For a narrow column: the warnings and each decision's main assumption, then all folded."""
    if graph.summary:
        st.caption(worded(graph.summary))
    shown = [note for note in graph.other_notes if note.kind in _URGENT]
    for decision in graph.decisions:
        shown += [note for note in decision.notes if note in graph.assumptions and note.offers][:1]
        shown += [note for note in decision.notes if note.kind is Kind.WARNING]
    show_notes(shown, take, key, most_offers=1)
    if not graph.decisions:
        return
    lines = [
        f"**{decision.title}:** {' '.join(worded(note.statement) for note in decision.notes)}"
        for decision in graph.decisions
    ]
    lines += [worded(note) for note in graph.other_notes if note not in shown]
    more = len(set(graph.assumptions) - set(shown))
    title = (
        f"How it was read, with {counted(more, 'more assumption')}" if more else "How it was read"
    )
    with st.expander(title, expanded=has_lost_arcs(graph), type="compact"):
        st.caption("\n\n".join(lines))


def has_lost_arcs(graph: Graph) -> bool:
    return any(note.kind is Kind.OMISSION for note in graph.notes)


def show_notes(notes: Iterable[Note], take: Take, key: str, most_offers: int = 4) -> None:
    """`take` is called when the visitor picks another reading."""
    notes = list(notes)
    if routine := [note for note in notes if note.kind not in _URGENT and not note.offers]:
        st.caption(" ".join(map(worded, routine)))
    for i, note in enumerate(notes):
        if note.kind is Kind.WARNING:
            st.warning(worded(note.statement), icon=":material/warning:")
        elif note not in routine:
            lead = "**Assumed:** " if note.kind is Kind.ASSUMPTION else ""
            with st.container(horizontal=True, gap="xxsmall", key=f"assumption-{key}-{i}"):
                st.markdown(lead + worded(note.statement), width="content")
                show_offers(note.offers[:most_offers], take, f"{key}-{i}")


def show_offers(offers: Sequence[Offer], take: Take, key: str) -> None:
    if not offers:
        return
    with st.container(horizontal=True, gap="xsmall", width="content"):
        for i, offer in enumerate(offers):
            label = escape_markdown(offer.label)
            st.button(label, key=f"{key}-offer-{i}", on_click=take, args=[offer], wrap=True)
