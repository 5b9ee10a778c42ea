"""The Step through page. The URL says how the graph is run, and the widgets only rewrite it."""

import textwrap

import streamlit as st

from tmda import samples
from tmda.algorithms import ALGORITHMS, Switches, default_to_play
from tmda.errors import InputError
from tmda.teaching.player_link import run_query, step_in, switches_in
from tmda.ui import shell
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets import choosing, picker, stepping
from tmda.ui.widgets.export import export_button
from tmda.ui.widgets.picker import chosen as choices
from tmda.ui.widgets.player import show_player
from tmda.web import WEB
from tmda.web.editor.draft import fits_editor
from tmda.web.player.assets import VIEWS

# The player's Panels menu offers the pseudocode, the queue and the lists.
_NEWCOMERS_VIEWS = ("graph", "costs")


def show_page() -> None:
    st.html(WEB / "pages" / "step_through.css")
    welcome = st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="welcome"
    )
    bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="player-bar")
    hand = picker.in_hand(_default_sample())
    is_story = hand.chosen.is_named_by({"sample": samples.STORY})
    with welcome:
        _show_welcome(hand, is_story)
    with bar:
        stepping.show_graph_controls(hand, "player", kept=dict)
    if not stepping.is_ready(hand):
        return

    graph, address = hand.chosen.graph, hand.address(to_share=True)
    algorithm, switches = _settings(hand.chosen)
    query = address | run_query(algorithm, switches)
    run = stepping.traced(hand, algorithm, switches)
    bar = bar.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="run-row")
    with bar:
        choosing.algorithm_buttons(
            "player-algorithm",
            stepping.playable_on(hand.chosen),
            algorithm,
            lambda new: address | run_query(new, switches),
        )
        if run or switches != Switches():  # a switch that is off can be what makes a run too long
            _switch_menu(address, algorithm, switches)
        if run:
            st.caption(escape_markdown(textwrap.shorten(graph.description, 200, placeholder=" …")))
        purpose = "Change this graph on the Build page"
        if fits_editor(graph) and st.button("Edit", icon=":material/edit:", help=purpose):
            shell.go_to("build", hand.address())
        if run:
            export_button(run, file_stem=hand.chosen.file_stem)
    if run:
        step, problem = step_in(st.query_params), hand.chosen.share_problem
        views = _NEWCOMERS_VIEWS if is_story else VIEWS
        show_player(run, key="player", step=step, views=views, query=query, share_problem=problem)
    else:
        shell.write_address(st.query_params.to_dict() | query)
        stepping.show_as_replay(hand, [algorithm], bar, key="player-replay")


def _default_sample() -> str:
    """The story, except that a link which says how to run but names no graph, as in `/?step=12`,
    is about the counterexample."""
    is_story = not st.query_params or st.query_params.get("sample") == samples.STORY
    return samples.STORY if is_story else samples.COUNTEREXAMPLE


def _show_welcome(hand: picker.GraphInHand, is_story: bool) -> None:
    def open_counterexample() -> None:
        hand.take(choices.sample(samples.COUNTEREXAMPLE))
        shell.write_address(hand.address(to_share=True))

    st.html(WEB / "pages" / "welcome.html", width="content")
    with st.container(horizontal=True, vertical_alignment="center", width="content", key="next"):
        st.page_link(
            shell.page("learn"),
            label="New here? Start with lesson 1",
            icon=":material/school:",
            query_params={"lesson": "dominance"},
        )
        if is_story:
            st.button("The shortcut counterexample", type="tertiary", on_click=open_counterexample)


def _settings(chosen: picker.ChosenGraph) -> tuple[str, Switches]:
    count, sample = len(chosen.graph.objectives), chosen.named_by.get("sample", "")
    usual = samples.algorithm_for(sample) if sample in samples.names() else default_to_play(count)
    algorithm = st.query_params.get("algorithm", usual).lower()
    if algorithm not in stepping.playable_on(chosen):
        show_error(f"{algorithm!r} cannot run on this graph, so this is {ALGORITHMS[usual].title}.")
        algorithm = usual
    try:
        return algorithm, switches_in(st.query_params)
    except InputError as error:
        show_error(error)
        return algorithm, Switches()


def _switch_menu(address: dict[str, str], algorithm: str, switches: Switches) -> None:
    offered, in_effect = ALGORITHMS[algorithm].switches, ALGORITHMS[algorithm].in_effect(switches)
    off = sum(not getattr(in_effect, name) for name in offered)
    label = f"Switches: {off} off" if off else "Switches"
    with st.popover(label, icon=":material/tune:", key="player-switches"):
        choosing.switch_toggles(
            "player", algorithm, switches, lambda new: address | run_query(algorithm, new)
        )
