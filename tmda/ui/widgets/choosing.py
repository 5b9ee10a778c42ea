"""Choosing a small graph and how to run it, in widgets that only rewrite the URL.

Each `query_for` takes a widget's new value, and gives the query to open.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from typing import Any

import streamlit as st

from tmda import samples
from tmda.algorithms import ALGORITHMS, Switches, playable
from tmda.errors import InputError
from tmda.formats.link import decode_graph, encode_graph
from tmda.graph import Graph
from tmda.tracing import Trace, TraceTooLongError, trace
from tmda.ui import shell
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets import workspace

QueryFor = Callable[[Any], dict[str, str]]

OWN, _LINKED = "your graph", "linked graph"
_SWITCHES = {
    "heuristic": ("Heuristic π", "Adds to each cost the least that is left to pay."),
    "prune_by_bound": ("Pruning by bound", "Drops paths that lie beyond β."),
    "prune_by_front": ("Pruning by front", "Drops paths that a known s-t path beats."),
    "shortcuts": ("Shortcuts", "Completes each extracted path at once. Needs the heuristic."),
    "replacement": ("Replacement rule", "Takes an overtaken shortcut off the front."),
}


@dataclass(frozen=True)
class Choice:
    """A graph in the list. `query` opens it, and is empty if it is too large for a link."""

    label: str
    graph: Graph
    query: dict[str, str]
    share_problem: str | None = None


def graph_choices() -> tuple[dict[str, Choice], str]:
    """The graphs on offer, and the one to show: the link's, else the visitor's, else the first."""
    choices = {
        name: Choice(samples.load(name).title, samples.load(name), {"sample": name})
        for name in samples.names()
    }
    if own := workspace.current_graph():
        choices = {OWN: _own_choice(own), **choices}
    try:
        if link := st.query_params.get("graph"):
            if own and choices[OWN].query == {"graph": link}:
                return choices, OWN
            return {_LINKED: _linked_choice(link), **choices}, _LINKED
        if sample := st.query_params.get("sample"):
            samples.load(sample)
            return choices, sample
    except InputError as error:
        show_error(error)
    return choices, next(iter(choices))


def _own_choice(graph: Graph) -> Choice:
    try:
        return Choice("Your graph", graph, {"graph": encode_graph(graph)})
    except InputError as error:
        return Choice("Your graph", graph, {}, share_problem=str(error))


@lru_cache(maxsize=16)
def _linked_choice(link: str) -> Choice:
    graph = decode_graph(link)
    return Choice(graph.title or "The graph in the link", graph, {"graph": link})


@lru_cache(maxsize=16)
def traced(graph: Graph, algorithm: str, switches: Switches) -> Trace:
    if graph.source is None or graph.target is None:
        raise InputError("This graph needs a source and a target. Choose them on the Build page.")
    ends = graph.nodes[graph.source], graph.nodes[graph.target]
    return trace(graph, *ends, algorithm=algorithm, **asdict(switches))


def explain(error: InputError, choice: Choice) -> None:
    """Says why `traced` failed."""
    st.info(escape_markdown(error), icon=":material/info:")
    if isinstance(error, TraceTooLongError) and st.button("Solve it instead", type="primary"):
        shell.go_to("solve", choice.query)


def bound_to_url(key: str, value: object, query_for: QueryFor) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, and on a change opens `query_for(new value)`."""
    st.session_state[key] = value
    return {
        "key": key,
        "on_change": lambda: st.query_params.from_dict(query_for(st.session_state[key])),
    }


def graph_list(key: str, choices: dict[str, Choice], name: str, query_for: QueryFor) -> None:
    st.selectbox(
        "Graph",
        list(choices),
        format_func=lambda option: choices[option].label,
        label_visibility="collapsed",
        width=250,
        **bound_to_url(key, name, lambda new: query_for(choices[new])),
    )


def algorithm_buttons(key: str, graph: Graph, algorithm: str, query_for: QueryFor) -> None:
    st.segmented_control(
        "Algorithm",
        playable(len(graph.objectives)),
        format_func=lambda name: escape_markdown(ALGORITHMS[name].title),
        required=True,
        label_visibility="collapsed",
        **bound_to_url(key, algorithm, query_for),
    )


def switch_toggles(key: str, algorithm: str, switches: Switches, query_for: QueryFor) -> None:
    def query_for_one(name: str) -> QueryFor:
        return lambda on: query_for(replace(switches, **{name: on}))

    in_effect = ALGORITHMS[algorithm].in_effect(switches)
    for name in ALGORITHMS[algorithm].switches:
        title, purpose = _SWITCHES[name]
        row = st.container(gap=None)
        row.toggle(
            title,
            disabled=name == "shortcuts" and not switches.heuristic,
            **bound_to_url(f"{key}-{name}", getattr(in_effect, name), query_for_one(name)),
        )
        row.caption(purpose)  # not in the label, whose markup a screen reader would read out
