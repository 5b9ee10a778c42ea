"""The pinned paths side by side: their routes for the map, and a table of their differences."""

import html

import streamlit as st

from tmda.teaching.marks import MARKS
from tmda.ui.views.solve.front.exploration import Exploration
from tmda.web.chart.network import Stretch
from tmda.wording import counted

# Each pin is drawn narrower than the one before, so that all show where some run together.
_NARROWEST, _WIDTH_STEP = 3, 2.5
# Among pins the picked path is a pale band beneath them, and leaves their colours as they are.
_HALO = f"{MARKS['picked'].colour}40"


def stretches(front: Exploration) -> list[Stretch]:
    """What all pinned paths share, what each has of its own, and the picked path."""
    shared, drawn = front.shared_arcs(), []
    if front.picked is not None and not front.pinned:
        drawn.append(Stretch(front.arcs_of(front.picked), MARKS["picked"].colour, 4))
    elif front.picked is not None and front.picked not in front.pinned:
        drawn.append(Stretch(front.arcs_of(front.picked), _HALO, 16, "Picked"))
    for later, (path, colour) in zip(
        reversed(range(len(front.pinned))), front.pinned.items(), strict=True
    ):
        own = [arc for arc in front.arcs_of(path) if arc not in shared]
        drawn.append(Stretch(own, colour, _NARROWEST + _WIDTH_STEP * later, f"Path {path + 1:,}"))
    if shared:
        arcs = [arc for arc in front.arcs_of(next(iter(front.pinned))) if arc in shared]
        drawn.append(Stretch(arcs, MARKS["front"].colour, 6, "Shared by all"))
    return drawn


def show_pins(front: Exploration) -> None:
    first, shared = next(iter(front.pinned)), front.shared_arcs()
    titles = ["Pinned", *front.query.titles]
    if len(front.pinned) > 1:
        titles.append("Shared by all")
    rows = []
    for path, colour in front.pinned.items():
        cells = [_cost_cell(front, path, first, i) for i in front.objectives]
        if len(front.pinned) > 1:
            cells.append(f"{len(shared):,} of {counted(len(front.arcs_of(path)), 'arc')}")
        name = f'<th scope="row"><i style="background: {colour}"></i>Path {path + 1:,}</th>'
        rows.append(f"<tr>{name}{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>")
    head = "".join(f'<th scope="col">{html.escape(title)}</th>' for title in titles)
    with st.container(horizontal=True, vertical_alignment="bottom", key="solve-pins"):
        st.html(
            '<div class="tmda-pins" role="region" aria-label="The pinned paths" tabindex="0">'
            f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table></div>"
        )
        st.menu_button(
            "Unpin",
            list(front.pinned),
            format_func=lambda path: f"Path {path + 1:,}",
            key="solve-unpin",
            on_click=lambda: front.toggle_pin(st.session_state["solve-unpin"]),
        )


def _cost_cell(front: Exploration, path: int, first: int, objective: int) -> str:
    """The cost, and how it differs from that of the path that was pinned first."""
    cost, base = (int(front.rounded[row, objective]) for row in (path, first))
    text = front.graph.cost_text(cost, objective)
    if path == first:
        return text
    if cost == base:
        return f"{text} <small>same</small>"
    sign = "+" if cost > base else "−"
    return f"{text} <small>{sign}{front.graph.cost_text(abs(cost - base), objective)}</small>"
