"""Step 2: the ends, the costs, the algorithm and the limits."""

import streamlit as st

from tmda.algorithms import QUEUES, algorithms_for
from tmda.errors import InputError
from tmda.ui.server import jobs
from tmda.ui.text import show_error
from tmda.ui.views.solve.query import LoadedGraph, Query
from tmda.ui.views.solve.steered import Steered

ROLES = ("Source", "Target")


class Ends:
    """The source and the target of one instance, as typed or clicked."""

    def __init__(self, instance: LoadedGraph) -> None:
        self.instance = instance
        self.texts = {role: Steered("") for role in ROLES}
        self.next_click = Steered(ROLES[0])
        # Finding the nearest names can take a second, so each text is looked up once.
        self._found: dict[str, int | InputError] = {}

    def set(self, role: str, node: int) -> None:
        name = self.instance.graph.name(node)
        self.texts[role].set(name)
        self._found[name] = node

    def click(self, node: int) -> None:
        role = self.next_click.value
        self.set(role, node)
        self.next_click.set(ROLES[role == ROLES[0]])

    def find(self, role: str) -> int | InputError | None:
        text = self.texts[role].value
        if text and text not in self._found:
            try:
                self._found[text] = self.instance.graph.nodes.find(text)
            except InputError as error:
                self._found[text] = error.with_traceback(None)
        return self._found.get(text)

    def nodes(self) -> list[int | None]:
        return [node if isinstance(node := self.find(role), int) else None for role in ROLES]


def ends_of(instance: LoadedGraph) -> Ends:
    """A new graph starts with its saved query. A file that is read anew keeps what was typed."""
    before: Ends | None = st.session_state.get("solve-ends")
    if before and before.instance is instance:
        return before
    ends = st.session_state["solve-ends"] = Ends(instance)
    if before and instance.uploaded and set(before.instance.files) & set(instance.files):
        ends.texts = before.texts
    for role, node in zip(ROLES, (instance.graph.source, instance.graph.target), strict=True):
        if node is not None and not ends.texts[role].value:
            ends.set(role, node)
    return ends


def choose_query(instance: LoadedGraph, ends: Ends) -> Query | str:
    """The query, or else what it still lacks."""
    _ask_for_ends(ends)
    objectives = instance.graph.objectives
    # The costs of an upload are chosen with its file, since they decide which rows are faulty.
    if not instance.uploaded and len(objectives) > 1:
        key = f"solve-costs-{instance.id}"
        objectives = tuple(
            st.multiselect("Costs", objectives, objectives, key=key, persist_state="session")
        )

    algorithm_column, limits_column = st.columns([3, 2], vertical_alignment="bottom")
    algorithm = algorithm_column.selectbox(
        "Algorithm",
        ["auto", *algorithms_for(len(objectives))],
        help="auto takes the fastest for the graph. The bda and boa families need two costs.",
        key="solve-algorithm",
        persist_state="session",
    )
    with limits_column.popover("Limits", width="stretch"):
        seconds = st.number_input(
            "Time limit in seconds",
            0.1,
            float(jobs.LIMITS.seconds),
            None,
            step=10.0,
            format="%g",
            placeholder=f"{jobs.LIMITS.seconds:,}",
            key="solve-seconds",
            persist_state="session",
        )
        megabytes = st.number_input(
            "Memory limit in MB",
            1,
            jobs.LIMITS.megabytes,
            None,
            step=100,
            placeholder=f"{jobs.LIMITS.megabytes:,}",
            key="solve-megabytes",
            persist_state="session",
        )
        st.caption("The host sets the most, with TMDA_TIME_LIMIT and TMDA_MEMORY_LIMIT.")
        queue = st.radio(
            "Queue", QUEUES, horizontal=True, key="solve-queue", persist_state="session"
        )

    source, target = ends.nodes()
    if source is None or target is None:
        return f"Give a {'source' if source is None else 'target'} that is in the graph."
    if not objectives:
        return "Choose at least one cost."
    return Query(instance, source, target, objectives, algorithm, queue, seconds, megabytes)


def _ask_for_ends(ends: Ends) -> None:
    graph = ends.instance.graph
    examples = (0, len(graph.nodes) - 1)
    for role, column, example in zip(ROLES, st.columns(2), examples, strict=True):
        text = ends.texts[role]
        column.text_input(
            role,
            text.value,
            placeholder=f"such as {graph.name(example)}" if graph.nodes else None,
            autocomplete="off",
            key=text.key,
            on_change=text.take,
        )
    for role in ROLES:
        if isinstance(error := ends.find(role), InputError):
            show_error(f"{role}: {error}")
