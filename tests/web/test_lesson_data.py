"""What the words of a lesson light in its figure, and the links that its host supplies."""

import html
import json
import re

import pytest

from tmda.teaching.lessons import LESSONS
from tmda.web.lesson.data import lesson_data


def lit_words(text):
    found = re.findall(r'data-lit="([^"]*)">([^<]*)<', text)
    return [(word, json.loads(html.unescape(lit))) for lit, word in found]


def arc_names(graph, lit):
    return [graph["arcs"][arc]["name"] for arc in lit["arcs"]]


@pytest.mark.parametrize("name", [name for name in LESSONS if name != "city"])
def test_a_path_in_the_text_lights_its_own_arcs_and_a_step_exists(name):
    data = lesson_data(name, str)
    for part in data["parts"]:
        figure = part["figure"]
        if figure["kind"] == "player":
            graph = data["runs"][figure["run"]]
            assert all(step < len(graph["steps"]) for step in figure["stops"])
        else:
            graph = data["graphs"][figure["frames"][figure["start"]]["graph"]]
        text = part["text"] + part["action"]
        for word, lit in lit_words(text):
            if "→" in word:
                assert arc_names(graph, lit) == re.findall(r"(?=(\w→\w))", word)
        # A path from s that lights nothing is one that the graph lacks.
        assert not re.search(r'ls-unbroken">s→', text)


def test_each_term_of_a_sum_lights_what_it_is_the_cost_of():
    data = lesson_data("heuristic", str)
    part = data["parts"][2]
    graph = data["runs"][part["figure"]["run"]]
    # "Here s→a has c̄ = (3, 5) + (3, 4) = (6, 9)."
    lit = dict(lit_words(part["text"]))
    assert arc_names(graph, lit["(3, 5)"]) == arc_names(graph, lit["(6, 9)"]) == ["s→a"]
    assert graph["nodes"][lit["(3, 4)"]["node"]]["name"] == "a"


def test_a_made_up_cost_lights_nothing_though_the_figure_has_it_too():
    part = lesson_data("both-ends", str)["parts"][1]
    assert "(3, 12)" in part["question"]["prompt"]
    assert not lit_words(part["question"]["prompt"])


def test_every_link_comes_from_the_host():
    def address(link):
        return f"pages/{link[13:]}" if link.startswith("learn?lesson=") else None

    data = lesson_data("martins", address)
    assert data["course"][0]["hrefs"][:2] == ["pages/dominance", "pages/dominance&part=2"]
    assert '<a href="pages/t-mda"' in data["parts"][3]["text"]
    assert [link["href"] for link in data["onward"]] == [None]
    assert "compare?" not in lesson_data("t-mda", address)["parts"][0]["action"]
    assert (
        'href="app/compare?preset=queues"'
        in (lesson_data("t-mda", "app/{}".format)["parts"][0]["action"])
    )
