"""What Step through and Compare share: the graph in hand, its ends, and its recorded runs."""

import weakref
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tmda.algorithms import ALGORITHMS, playable
from tmda.teaching import what_if
from tmda.teaching.player_link import Side
from tmda.textbook.tracing import Trace
from tmda.ui import shell
from tmda.ui.server.caches import SharedByOwners
from tmda.ui.text import escape_markdown
from tmda.ui.widgets import picker
from tmda.ui.widgets.picker.ends import ROLES
from tmda.ui.widgets.replay.component import show_replay
from tmda.web.editor.draft import fits_editor
from tmda.web.player.playing import Played, play, trace_or_none

_LONGEST_END = 10
# An address with no step keeps the visitor's place in the run, and this one does not.
FROM_THE_START = {"step": "0"}
# A class that opens one sample or link shares its run.
_TRACES = SharedByOwners[Trace | None](16)


def show_graph_controls(
    hand: picker.GraphInHand, key: str, kept: Callable[[], Mapping[str, str]]
) -> None:
    """The picker and the ends. A new graph rewrites the address, which keeps the fields `kept`."""

    def start_over() -> None:
        shell.write_address(hand.address(to_share=True) | dict(kept()) | FROM_THE_START)

    row = st.container(horizontal=True, wrap=False, width="content", gap="xsmall", key="graph-row")
    with row:
        picker.show_picker(hand, key=key, folded=True, on_pick=start_over)
    if hand.awaited or None in hand.ends.nodes():
        return  # `is_ready` asks for what is missing
    label = " → ".join(_shortened(text.value) for text in hand.ends.texts.values())
    with row.popover(escape_markdown(label), help="The source and the target", key=f"{key}-ends"):
        _show_ends(hand)


def _shortened(name: str) -> str:
    """It loses its middle, since names such as "Frankfurt am Main" often share their start."""
    return name if len(name) <= _LONGEST_END else f"{name[:5]}…{name[-4:]}"


def is_ready(hand: picker.GraphInHand) -> bool:
    """Whether there are a graph and ends to run on. If not, it asks for them."""
    if hand.awaited:
        picker.show_missing_upload(hand)
    elif None in hand.ends.nodes():
        with st.container(width=520):
            st.info("This graph needs a source and a target.", icon=":material/info:")
            _show_ends(hand)
            label = "Or choose them on the Solve page, which shows the graph"
            st.page_link(shell.page("solve"), label=label, icon=":material/map:")
    else:
        return True
    return False


def _show_ends(hand: picker.GraphInHand) -> None:
    def start_run_over() -> None:
        how = {name: text for name, text in st.query_params.items() if name not in ROLES}
        shell.write_address(how | hand.address(to_share=True) | FROM_THE_START)

    picker.show_ends(hand, start_run_over)


def is_small(chosen: picker.ChosenGraph) -> bool:
    """Whether the graph is small enough to try stepping through a run on it."""
    # A link can hold a graph that is somewhat too large for the editor, and such links must play.
    return fits_editor(chosen.graph) or chosen.origin is picker.Origin.LINK


def played(
    hand: picker.GraphInHand, sides: Sequence[Side], query: Mapping[str, str]
) -> Played | None:
    """The runs with the changes in `query`. None if one is too large to step through."""
    asked = what_if.changes_in(query)
    found = play(partial(_traced, hand), sides, asked) if is_small(hand.chosen) else None
    if asked and not found:
        st.info("A replay cannot change costs, so this is the graph without your changes.")
    return found


def address(hand: picker.GraphInHand, played: Played | None) -> dict[str, str]:
    """The fields of a link that say which graph is played."""
    return hand.address(to_share=True) | what_if.changes_query(played.changes if played else ())


def _traced(hand: picker.GraphInHand, side: Side, changes: tuple[str, ...]) -> Trace | None:
    """`trace_or_none`, shared by all visitors who ask for the same run."""
    graph, run = hand.chosen.graph, (*_ends(hand), side, changes)
    key = weakref.ref(graph), *run
    return _TRACES.get(hand.chosen, key, partial(trace_or_none, graph, *run))


def _ends(hand: picker.GraphInHand) -> tuple[int, int]:
    """Once `is_ready` holds."""
    source, target = cast(list[int], hand.ends.nodes())
    return source, target


def costs_in_play(chosen: picker.ChosenGraph) -> int:
    """The number of costs that an algorithm must support to be offered for this graph.

    A large graph is replayed, and an algorithm for two costs then gets only the first two.
    """
    count = len(chosen.graph.objectives)
    return count if is_small(chosen) else min(count, 2)


def playable_on(chosen: picker.ChosenGraph) -> list[str]:
    return playable(costs_in_play(chosen))


def show_as_replay(
    hand: picker.GraphInHand,
    sides: Sequence[Side],
    how: dict[str, str],
    bar: DeltaGenerator,
    key: str,
) -> None:
    """For runs that are too long to step through. `how` names the sides in a link."""
    shell.write_address(st.query_params.to_dict() | hand.address(to_share=True) | how)
    algorithms = [side.algorithm for side in sides]
    if without := [ALGORITHMS[name].title for name in algorithms if not ALGORITHMS[name].replays]:
        message = f"This search is too long to step through, and {without[0]} has no replay."
        st.info(escape_markdown(f"{message} Choose another algorithm, or a smaller graph."))
        return
    graph = hand.chosen.graph
    remarks = ["This search takes many steps, too many to step through, so here is its replay."]
    titles = [ALGORITHMS[name].title for name in algorithms if ALGORITHMS[name].biobjective]
    if titles and len(graph.objectives) > 2:
        graph = hand.chosen.with_costs(graph.objectives[:2])
        remarks.append(f"{titles[0]} takes two costs: {' and '.join(graph.objectives)}.")
    if bar.button("Solve it instead", icon=":material/arrow_forward:"):
        shell.go_to("solve", hand.address())
    with st.container(key="replay-remark"):  # the description has the credit for a map
        st.caption(escape_markdown(" ".join([*remarks, *graph.description[:300].split()])))
    show_replay(graph, _ends(hand), algorithms, key)
