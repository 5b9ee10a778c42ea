"""Adding a teacher's graphs to the course site in the app."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from tmda.graph import graph_from_arcs
from tmda.ui.widgets import workspace
from tmda.ui.widgets.picker import ChosenGraph, GraphInHand, Origin, chosen


def site_tab():
    from tmda.ui.views.teach.site_view import show_site

    show_site()


@pytest.mark.parametrize(("length", "titles"), [(3, ["Week 1"]), (300, [])])
def test_a_small_graph_is_added_and_a_large_one_points_to_the_command(length, titles, monkeypatch):
    monkeypatch.setattr(workspace, "current_graph", lambda: None)  # which would wait for a browser
    line = graph_from_arcs([(str(i), str(i + 1), [1, 2]) for i in range(length)])
    hand = GraphInHand(chosen.sample("decoy"))
    hand.take(ChosenGraph(replace(line, source=0, target=length), Origin.GENERATED, "A line"))
    app = AppTest.from_function(site_tab, default_timeout=90)
    app.session_state["picker-hand"] = hand
    app.run().text_input[0].set_value("Week 1")
    app.button[0].click().run()
    assert [page.title for page in app.session_state["site-graphs"]] == titles
    if titles:
        app.button[0].click().run()
        assert "has this graph already" in app.error[0].value
        app.button[1].click().run()
        assert app.session_state["site-graphs"] == []
    else:
        assert "run tmda site" in app.error[0].value
