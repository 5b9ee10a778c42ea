"""What the server shares between visitors, and lets go of when they leave."""

import gc
import weakref
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from tmda import samples
from tmda.teaching.player_link import Side
from tmda.ui.widgets import stepping, workspace
from tmda.ui.widgets.picker import ChosenGraph, GraphInHand, Origin, chosen


def show_runs(page):
    import streamlit as st

    from tmda.ui.views.compare.runs_view import show_runs
    from tmda.ui.views.step_through.page import show_page

    if page == "Compare":
        show_runs(st.container())
    else:
        show_page()


@pytest.mark.parametrize("page", ["Step through", "Compare"])
def test_an_upload_is_freed_with_its_visitors_session(page, monkeypatch):
    monkeypatch.setattr(workspace, "current_graph", lambda: None)  # which waits for a browser
    hand = GraphInHand(chosen.sample("decoy"))
    hand.take(ChosenGraph(replace(samples.load("shortcut")), Origin.UPLOAD, "private.json"))
    upload = weakref.ref(hand.chosen.graph)
    app = AppTest.from_function(show_runs, default_timeout=90, args=(page,))
    app.session_state["picker-hand"] = hand
    assert not app.run().exception
    assert hand.chosen.graph is upload()
    assert "tmda_player" in [part.proto.component_name for part in app.get("bidi_component")]
    del app.session_state["picker-hand"], app, hand
    gc.collect()
    gc.collect()  # the first freed the visitor, and so made the caches let go
    assert upload() is None


def test_visitors_with_the_same_sample_share_its_run():
    def run(hand, algorithm):
        return stepping.played(hand, [Side(algorithm)], {}).runs[0]

    hands = [GraphInHand(chosen.sample("decoy")) for _ in range(2)]
    first, second = (run(hand, "t-mda") for hand in hands)
    assert first is second
    assert run(hands[0], "t-bda") is not first
