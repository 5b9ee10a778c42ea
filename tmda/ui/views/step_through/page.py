"""The Step through page. The URL says how the graph is run, and the widgets only rewrite it."""

import textwrap
import weakref
from collections.abc import Mapping

import streamlit as st

from tmda import samples
from tmda.algorithms import Switches
from tmda.teaching.player_link import Side
from tmda.teaching.what_if import changes_query
from tmda.ui import shell
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.build.opening import edit_on_build
from tmda.ui.widgets import choosing, picker, stepping
from tmda.ui.widgets.export import export_button
from tmda.ui.widgets.picker import chosen as choices
from tmda.ui.widgets.player import show_player
from tmda.web import WEB
from tmda.web.editor.draft import fits_editor
from tmda.web.player import playing
from tmda.web.player.assets import VIEWS
from tmda.web.player.playing import Played

_LAST_RUN = "player-last-run"


def show_page() -> None:
    st.html(WEB / "pages" / "step_through.css")
    bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="player-bar")
    # The player keeps its place in the page whatever else is shown, or Streamlit would rebuild it.
    notices, stage = st.container(key="player-notices"), st.container(key="player-stage")
    with notices:
        hand = picker.in_hand(playing.default_sample(st.query_params.to_dict()))
    is_story = hand.chosen.is_named_by({"sample": samples.STORY})
    with bar:
        stepping.show_graph_controls(hand, "player", kept=dict)
    with notices:
        is_ready = stepping.is_ready(hand)
    description = ""
    if is_ready:
        with notices:
            query = st.query_params.to_dict() or _last_query(hand.chosen)
            side = _settings(hand.chosen, query)
            played = stepping.played(hand, [side], query)
            _remember(hand.chosen, side, played)
        row = bar.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", key="run-row"
        )
        with row:
            _show_run_controls(hand, side, played)
        with stage:
            if played:
                views = playing.NEWCOMERS_VIEWS if is_story else VIEWS
                show_player(hand, played, side.query, "player", views)
            else:
                stepping.show_as_replay(hand, [side], side.query, row, key="player-replay")
        if played and not played.changes:  # what it says may not hold with other costs
            description = hand.chosen.graph.description
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="welcome"):
        _show_welcome(hand, is_story, description)


def _show_run_controls(hand: picker.GraphInHand, side: Side, played: Played | None) -> None:
    address = stepping.address(hand, played)

    def query_for(new: Side) -> dict[str, str]:
        return address | new.query

    choosing.algorithm_row("player-algorithm", stepping.playable_on(hand.chosen), side, query_for)
    if played or side.switches != Switches():  # a switch that is off can make a run too long
        with st.popover(side.switches_label, key="player-switches"):
            choosing.switch_toggles("player", side, query_for)
    st.space("stretch")
    purpose = "Change this graph on the Build page"
    if fits_editor(hand.chosen.graph) and st.button(
        "Edit", icon=":material/edit:", help=purpose, key="player-edit"
    ):
        edit_on_build(hand, played.changes if played else ())
    if played:
        export_button(played, hand.chosen.name)


def _show_welcome(hand: picker.GraphInHand, is_story: bool, description: str) -> None:
    def open_counterexample() -> None:
        hand.take(choices.sample(samples.COUNTEREXAMPLE))
        shell.write_address(hand.address(to_share=True) | stepping.FROM_THE_START)

    st.caption(escape_markdown(textwrap.shorten(description, 200, placeholder=" …")))
    with st.container(horizontal=True, vertical_alignment="center", width="content", key="next"):
        st.page_link(
            shell.page("learn"),
            label="New here? Start with lesson 1",
            icon=":material/school:",
            query_params={"lesson": "dominance"},
        )
        if is_story:
            st.button("The shortcut counterexample", type="tertiary", on_click=open_counterexample)
    st.html(WEB / "pages" / "welcome.html")


def _remember(chosen: picker.ChosenGraph, side: Side, played: Played | None) -> None:
    changes = changes_query(played.changes if played else ())
    st.session_state[_LAST_RUN] = weakref.ref(chosen.graph), chosen.graph.title, side.query, changes


def _last_query(chosen: picker.ChosenGraph) -> dict[str, str]:
    """How the graph was last run, for a visitor who comes back from another page."""
    if _LAST_RUN not in st.session_state:
        return {}
    graph, title, how, changes = st.session_state[_LAST_RUN]
    if graph() is chosen.graph:
        return how | changes
    # A graph keeps its title through an edit, and one with none may get one on Build.
    is_edited = chosen.origin is picker.Origin.OWN and title in ("", chosen.graph.title)
    return how if is_edited and how["algorithm"] in stepping.playable_on(chosen) else {}


def _settings(chosen: picker.ChosenGraph, query: Mapping[str, str]) -> Side:
    sample = chosen.named_by.get("sample", "")
    side, problems = playing.side_in(query, chosen.graph, sample, stepping.playable_on(chosen))
    for problem in problems:
        show_error(problem)
    return side
