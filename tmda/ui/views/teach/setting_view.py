"""Setting homework: which questions, on which graph, and for whom."""

from fractions import Fraction

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.exercises.attempt import NOT_FOR_EXAMS
from tmda.teaching.exercises.kinds import KINDS, USUAL_KINDS
from tmda.teaching.exercises.own_graph import default_kinds, giveaway, graph_for_set, offer
from tmda.teaching.exercises.points import MOST_POINTS, read_points, write_points
from tmda.teaching.exercises.sets import (
    DIFFICULTIES,
    LARGEST_SEED,
    LONGEST_TITLE,
    ExerciseSet,
    fresh_seed,
)
from tmda.teaching.exercises.sheets.markup import macro_html
from tmda.teaching.figures import GraphFigure
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.exercises.choices import (
    ask_count,
    ask_difficulty,
    ask_kinds,
    lasting,
)
from tmda.ui.views.teach.handing_out import show_ways_to_hand_out
from tmda.ui.widgets import picker
from tmda.wording import counted

_CHOSEN = "teach-set"
_DEFAULT_GRAPH = "nqp-lists"


def chosen_set() -> ExerciseSet | None:
    """The set that the settings gave when they were last shown."""
    return st.session_state.get(_CHOSEN)


def take_set(exercises: ExerciseSet) -> None:
    """Set every control so that it gives these `exercises`."""
    if exercises.graph:
        hand = picker.in_hand(_DEFAULT_GRAPH, from_address=False)
        if not _holds(hand, exercises.graph):
            hand.open({"graph": exercises.graph})
    is_the_mix = not exercises.graph and exercises.kinds == USUAL_KINDS
    points = read_points(exercises.points)
    st.session_state.update(
        {
            _CHOSEN: exercises,
            "teach-own-graph": bool(exercises.graph),
            "teach-own-kinds" if exercises.graph else "teach-kinds": (
                [] if is_the_mix else list(dict.fromkeys(exercises.kinds))
            ),
            "teach-difficulty": exercises.difficulty,
            "teach-count": exercises.count,
            "teach-variants": exercises.variants,
            "teach-seed": exercises.seed,
            "teach-title": exercises.title,
            **{f"teach-points-{kind}": float(points.get(kind, 1)) for kind in KINDS},
        }
    )


def _holds(hand: picker.GraphInHand, graph: str) -> bool:
    try:
        return graph_for_set(hand.graph_with_ends()) == graph
    except InputError:
        return False


def show_setting() -> None:
    try:
        graph = _ask_graph()
    except InputError as error:
        show_error(error)
        return
    # The kinds come first on the page, but which ones a graph has depends on the difficulty.
    kinds_place = st.container(gap="xsmall")
    with st.container(horizontal=True, gap="small"):
        difficulty, count = ask_difficulty("teach-difficulty", "medium"), ask_count("teach-count")
        variants = _ask_which("Students get", "The same set", "A variant each", "teach-variants")
        seed = st.number_input(
            "Seed", 0, LARGEST_SEED, width=150, **lasting("teach-seed", fresh_seed())
        )
    with kinds_place:
        kinds, most = (
            _ask_own_kinds(graph, difficulty) if graph else (ask_kinds("teach-kinds"), count)
        )
    if (before := chosen_set()) and set(before.kinds) == set(kinds):
        kinds = before.kinds  # an address may have given them in another order
    title, points = _ask_title_and_points(kinds)
    exercises = ExerciseSet(
        kinds, difficulty, min(count, most), seed, variants, graph, points, title
    )
    st.session_state[_CHOSEN] = exercises
    # Always there, so that the buttons below stay in their place when a remark comes or goes.
    with st.container():
        _show_remarks(exercises, count)
    show_ways_to_hand_out(exercises)
    st.caption(f"Students hand in a file, which you grade under Grade answers. {NOT_FOR_EXAMS}")


def _ask_which(label: str, usual: str, other: str, key: str) -> bool:
    """Whether the teacher chose `other`."""
    chosen = st.segmented_control(
        label,
        [False, True],
        format_func=lambda is_other: other if is_other else usual,
        required=True,
        **lasting(key, False),
    )
    return bool(chosen)


def _ask_title_and_points(kinds: tuple[str, ...]) -> tuple[str, str]:
    with st.expander("Title and points"):
        title = st.text_input(
            "Title",
            max_chars=LONGEST_TITLE,
            placeholder="Multiobjective shortest paths",
            **lasting("teach-title", ""),
        )
        st.caption("Points for each question of a kind. Grades use them too.")
        points = {}
        with st.container(horizontal=True, gap="small"):
            for kind in dict.fromkeys(kinds):
                number = st.number_input(
                    KINDS[kind].title,
                    0.01,
                    float(MOST_POINTS),
                    step=1.0,
                    format="%g",
                    width=165,
                    **lasting(f"teach-points-{kind}", 1.0),
                )
                points[kind] = Fraction(f"{number:.2f}")
    return title, write_points(points)


def _ask_graph() -> str:
    if not _ask_which("Questions on", "Generated graphs", "A graph I choose", "teach-own-graph"):
        return ""
    hand = picker.in_hand(_DEFAULT_GRAPH, from_address=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        picker.show_picker(hand, key="ex", small=True)
    picker.show_ends(hand)
    graph = hand.graph_with_ends()
    text = graph_for_set(graph)
    if st.toggle("Show how the graph is drawn on paper", key="ex-preview"):
        # st.html would strip the SVG. Markdown leaves one line of HTML alone, except that
        # Streamlit looks for ":material/" in it, which a teacher's names must not trigger.
        html = macro_html("parts.html", "scene", GraphFigure(graph), (), True)
        html = html.replace(":material/", "&#58;material/")
        st.container(border=True).markdown(html, unsafe_allow_html=True)
    return text


def _ask_own_kinds(graph: str, difficulty: str) -> tuple[tuple[str, ...], int]:
    """The chosen kinds, and how many questions of them the graph has."""
    offered = offer(graph, DIFFICULTIES[difficulty])
    kinds = ask_kinds("teach-own-kinds", tuple(offered.questions), default_kinds(offered.questions))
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
