"""Setting homework: which questions, on which graph, and for whom."""

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.exercises.attempt import NOT_FOR_EXAMS
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.own_graph import default_kinds, giveaway, graph_for_set, offer
from tmda.teaching.exercises.sets import DIFFICULTIES, LARGEST_SEED, ExerciseSet
from tmda.teaching.exercises.sheets.markup import scene_html
from tmda.teaching.figures import GraphFigure
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.exercises.choices import ask_count, ask_difficulty, ask_kinds, fresh_seed
from tmda.ui.views.exercises.handing_out import show_ways_to_hand_out
from tmda.ui.views.exercises.task_view import show_scene
from tmda.ui.widgets import picker
from tmda.wording import counted


def show_setting() -> None:
    try:
        graph = _ask_graph()
    except InputError as error:
        show_error(error)
        return
    # The kinds come first on the page, but which ones a graph has depends on the difficulty.
    kinds_place = st.container(gap="xsmall")
    with st.container(horizontal=True, gap="small"):
        difficulty, count = ask_difficulty("homework", "medium"), ask_count("homework")
        variants = _ask_which("Students get", "The same set", "A variant each", "ex-variants")
        seed = st.number_input(
            "Seed",
            0,
            LARGEST_SEED,
            st.session_state.setdefault("ex-first-seed", fresh_seed()),
            width=150,
            key="ex-seed",
            persist_state="session",
        )
    with kinds_place:
        kinds, most = _ask_own_kinds(graph, difficulty) if graph else (ask_kinds("homework"), count)
    exercises = ExerciseSet(kinds, difficulty, min(count, most), seed, variants, graph)
    _show_remarks(exercises, count)
    show_ways_to_hand_out(exercises)
    st.caption(f"Students hand in a file, which you grade here. {NOT_FOR_EXAMS}")


def _ask_which(label: str, usual: str, other: str, key: str) -> bool:
    """Whether the teacher chose `other`."""
    options = [usual, other]
    chosen = st.segmented_control(
        label, options, default=usual, required=True, key=key, persist_state="session"
    )
    return chosen == other


def _ask_graph() -> str:
    if not _ask_which("Questions on", "Generated graphs", "A graph I choose", "ex-own-graph"):
        return ""
    hand = picker.in_hand("nqp-lists", from_address=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        picker.show_picker(hand, key="ex", small=True)
    picker.show_ends(hand)
    graph = hand.graph_with_ends()
    text = graph_for_set(graph)
    if st.toggle("Show how the graph is drawn", key="ex-preview"):
        show_scene(st.container(border=True), scene_html(GraphFigure(graph)))
    return text


def _ask_own_kinds(graph: str, difficulty: str) -> tuple[tuple[str, ...], int]:
    """The chosen kinds, and how many questions of them the graph has."""
    offered = offer(graph, DIFFICULTIES[difficulty])
    kinds = ask_kinds("own", tuple(offered.questions), default_kinds(offered.questions))
    reasons = (
        f"- **{KINDS[k].title}:** {escape_markdown(why)}" for k, why in offered.missing.items()
    )
    st.caption("\n".join(["Not offered for this graph:", *reasons]))
    return kinds, sum(len(offered.questions[kind]) for kind in kinds)


def _show_remarks(exercises: ExerciseSet, wanted: int) -> None:
    remarks = []
    if exercises.count < wanted:
        remarks.append(
            f"This graph has only {counted(exercises.count, 'question')} of these kinds."
        )
    if left_out := [KINDS[kind].title for kind in exercises.kinds if kind not in exercises.order]:
        remarks.append(f"With so few questions, these are left out: {', '.join(left_out)}.")
    if exercises.graph:
        remarks.append(giveaway(exercises.order))
        if exercises.variants:
            remarks.append(
                "Variants share this graph, and differ only in the moments they ask about."
            )
    if any(remarks):
        st.info(escape_markdown(" ".join(remarks)), icon=":material/info:")
