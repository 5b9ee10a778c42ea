"""The Step through page. The URL says what is shown, and the widgets only rewrite it."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import lru_cache

import streamlit as st

from tmda import samples
from tmda.errors import InputError
from tmda.formats.link import decode_graph, encode_graph
from tmda.graph import Graph
from tmda.teaching.player_link import run_query, step_in, switches_in
from tmda.textbook.algorithms import ALGORITHMS, algorithms_for, default_algorithm
from tmda.textbook.instance import Switches
from tmda.tracing import Trace, TraceTooLongError, trace
from tmda.ui import shell, workspace
from tmda.ui.player.assets import STATIC
from tmda.ui.player.component import show_player
from tmda.ui.player.export import export_html
from tmda.ui.plotly_bundle import component
from tmda.ui.text import escape_markdown, show_error

_preload_plotly = component("tmda_plotly_preload", [STATIC / "preload.js"])
_OWN, _LINKED = "your graph", "linked graph"
_SWITCHES = {
    "heuristic": ("Heuristic π", "Adds to each cost the least that is left to pay."),
    "prune_by_bound": ("Pruning by bound", "Drops paths that lie beyond β."),
    "prune_by_front": ("Pruning by front", "Drops paths that a known s-t path beats."),
    "shortcuts": ("Shortcuts", "Completes each extracted path at once. Needs the heuristic."),
    "replacement": ("Replacement rule", "Takes an overtaken shortcut off the front."),
}


@dataclass(frozen=True)
class _Choice:
    """A graph in the list. `query` opens it, and is empty if it is too large for a link."""

    label: str
    graph: Graph
    query: dict[str, str]
    share_problem: str | None = None


def show_page() -> None:
    st.html(STATIC / "page.css")
    _preload_plotly(key="player-preload")
    bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="player-bar")
    choices, name = _choices()
    choice = choices[name]
    algorithm, switches = _settings(name, choice.graph)
    query = choice.query | run_query(algorithm, switches)
    try:
        run = _traced(choice.graph, algorithm, switches)
    except InputError as error:
        run = None
        _explain(error, choice)

    with bar:
        _graph_list(choices, name)
        _algorithm_buttons(choice, algorithm, switches)
        _switch_menu(choice, algorithm, switches)
        st.caption(escape_markdown(" ".join(choice.graph.description[:200].split())))
        if st.button("Edit", icon=":material/edit:", help="Change this graph on the Build page"):
            shell.go_to("build", {} if name == _OWN else choice.query)
        if run:
            st.download_button(
                "Export",
                lambda: export_html(run),
                file_name=f"{name.replace(' ', '-')}-{algorithm}.html",
                mime="text/html",
                on_click="ignore",
                icon=":material/download:",
                help="This run as one HTML file that plays offline",
            )
    if run:
        step = step_in(st.query_params)
        show_player(run, key="player", step=step, query=query, share_problem=choice.share_problem)


def _choices() -> tuple[dict[str, _Choice], str]:
    """The graphs on offer, and the one to show: the link's, else the visitor's, else the first."""
    choices = {
        name: _Choice(samples.load(name).title, samples.load(name), {"sample": name})
        for name in samples.names()
    }
    if own := workspace.current_graph():
        choices = {_OWN: _own_choice(own), **choices}
    try:
        if link := st.query_params.get("graph"):
            if own and choices[_OWN].query == {"graph": link}:
                return choices, _OWN
            return {_LINKED: _linked_choice(link), **choices}, _LINKED
        if sample := st.query_params.get("sample"):
            samples.load(sample)
            return choices, sample
    except InputError as error:
        show_error(error)
    return choices, next(iter(choices))


def _own_choice(graph: Graph) -> _Choice:
    try:
        return _Choice("Your graph", graph, {"graph": encode_graph(graph)})
    except InputError as error:
        return _Choice("Your graph", graph, {}, share_problem=str(error))


@lru_cache(maxsize=16)
def _linked_choice(link: str) -> _Choice:
    graph = decode_graph(link)
    return _Choice(graph.title or "The graph in the link", graph, {"graph": link})


def _settings(name: str, graph: Graph) -> tuple[str, Switches]:
    count = len(graph.objectives)
    usual = samples.algorithm_for(name) if name in samples.names() else default_algorithm(count)
    algorithm = st.query_params.get("algorithm", usual).lower()
    if algorithm not in algorithms_for(count):
        show_error(f"{algorithm!r} cannot run on this graph, so this is {ALGORITHMS[usual].title}.")
        algorithm = usual
    try:
        return algorithm, switches_in(st.query_params)
    except InputError as error:
        show_error(error)
        return algorithm, Switches()


@lru_cache(maxsize=16)
def _traced(graph: Graph, algorithm: str, switches: Switches) -> Trace:
    if graph.source is None or graph.target is None:
        raise InputError("This graph needs a source and a target. Press Edit to choose them.")
    ends = graph.nodes[graph.source], graph.nodes[graph.target]
    return trace(graph, *ends, algorithm=algorithm, **asdict(switches))


def _explain(error: InputError, choice: _Choice) -> None:
    st.info(escape_markdown(error), icon=":material/info:")
    if isinstance(error, TraceTooLongError) and st.button("Solve it instead", type="primary"):
        shell.go_to("solve", choice.query)


def _bound_to_url(key: str, value: object, query_for: Callable[..., dict[str, str]]) -> dict:
    """Arguments for a widget that shows `value`, and on a change opens `query_for(new value)`."""
    st.session_state[key] = value
    return {
        "key": key,
        "on_change": lambda: st.query_params.from_dict(query_for(st.session_state[key])),
    }


def _graph_list(choices: dict[str, _Choice], name: str) -> None:
    st.selectbox(
        "Graph",
        list(choices),
        format_func=lambda option: choices[option].label,
        label_visibility="collapsed",
        width=250,
        **_bound_to_url("player-graph", name, lambda new: choices[new].query),
    )


def _algorithm_buttons(choice: _Choice, algorithm: str, switches: Switches) -> None:
    st.segmented_control(
        "Algorithm",
        algorithms_for(len(choice.graph.objectives)),
        format_func=lambda name: escape_markdown(ALGORITHMS[name].title),
        required=True,
        label_visibility="collapsed",
        **_bound_to_url(
            "player-algorithm", algorithm, lambda new: choice.query | run_query(new, switches)
        ),
    )


def _switch_menu(choice: _Choice, algorithm: str, switches: Switches) -> None:
    offered, in_effect = ALGORITHMS[algorithm].switches, ALGORITHMS[algorithm].in_effect(switches)

    def query_for(name: str) -> Callable[[bool], dict[str, str]]:
        return lambda on: choice.query | run_query(algorithm, replace(switches, **{name: on}))

    off = sum(not getattr(in_effect, name) for name in offered)
    label = f"Switches: {off} off" if off else "Switches"
    with st.popover(label, icon=":material/tune:", key="player-switches"):
        for name in offered:
            title, purpose = _SWITCHES[name]
            st.toggle(
                f"{title}  \n:small[:gray[{purpose}]]",
                disabled=name == "shortcuts" and not switches.heuristic,
                **_bound_to_url(f"player-{name}", getattr(in_effect, name), query_for(name)),
            )
