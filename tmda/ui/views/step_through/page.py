"""The Step through page. The URL says what is shown, and the widgets only rewrite it."""

import streamlit as st

from tmda import samples
from tmda.algorithms import ALGORITHMS, Switches, default_to_play, playable
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.teaching.player_link import run_query, step_in, switches_in
from tmda.ui import shell
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.web import WEB
from tmda.ui.widgets import choosing
from tmda.ui.widgets.player.component import show_player
from tmda.ui.widgets.player.export import export_html


def show_page() -> None:
    st.html(WEB / "pages" / "step_through.css")
    bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="player-bar")
    choices, name = choosing.graph_choices()
    choice = choices[name]
    algorithm, switches = _settings(name, choice.graph)
    query = choice.query | run_query(algorithm, switches)
    try:
        run = choosing.traced(choice.graph, algorithm, switches)
    except InputError as error:
        run = None
        choosing.explain(error, choice)

    with bar:
        choosing.graph_list("player-graph", choices, name, lambda new: new.query)
        choosing.algorithm_buttons(
            "player-algorithm",
            choice.graph,
            algorithm,
            lambda new: choice.query | run_query(new, switches),
        )
        _switch_menu(choice, algorithm, switches)
        st.caption(escape_markdown(" ".join(choice.graph.description[:200].split())))
        if st.button("Edit", icon=":material/edit:", help="Change this graph on the Build page"):
            shell.go_to("build", {} if name == choosing.OWN else choice.query)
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


def _settings(name: str, graph: Graph) -> tuple[str, Switches]:
    count = len(graph.objectives)
    usual = samples.algorithm_for(name) if name in samples.names() else default_to_play(count)
    algorithm = st.query_params.get("algorithm", usual).lower()
    if algorithm not in playable(count):
        show_error(f"{algorithm!r} cannot run on this graph, so this is {ALGORITHMS[usual].title}.")
        algorithm = usual
    try:
        return algorithm, switches_in(st.query_params)
    except InputError as error:
        show_error(error)
        return algorithm, Switches()


def _switch_menu(choice: choosing.Choice, algorithm: str, switches: Switches) -> None:
    offered, in_effect = ALGORITHMS[algorithm].switches, ALGORITHMS[algorithm].in_effect(switches)
    off = sum(not getattr(in_effect, name) for name in offered)
    label = f"Switches: {off} off" if off else "Switches"
    with st.popover(label, icon=":material/tune:", key="player-switches"):
        choosing.switch_toggles(
            "player", algorithm, switches, lambda new: choice.query | run_query(algorithm, new)
        )
