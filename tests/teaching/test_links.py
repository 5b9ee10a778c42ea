"""The links of docs/teaching.md and of the lessons open what they say."""

import re
from dataclasses import asdict
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from tmda import samples, trace
from tmda.solving.experiment import PAIRS
from tmda.teaching.comparison import PRESETS, preset_in, sides_in
from tmda.teaching.exercises.kinds import KINDS, USUAL_KINDS
from tmda.teaching.exercises.sets import set_from_query
from tmda.teaching.lessons import LESSONS, place_in
from tmda.teaching.narration import narrate
from tmda.teaching.player_link import step_in, switches_in
from tmda.ui.views.compare.trial import Settings

TEXT = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text("utf-8")
LINKS = re.findall(r"\[([^]]+)\]\((http://localhost:8501/[^)]*)\)", TEXT)
# What the player must be saying, for each link to it.
NARRATION = {
    "A first trade-off, step 54": "Done. The front has 2 points",
    "T-MDA appends s→b→m, step 40": "s→b→m .* is appended",
    "The shortcut (3, 5) joins the front, step 38": r"shortcut .* \(3, 5\).* joins the front",
}


def opened(link):
    """A link's page, and what it shows there, read with that page's own functions."""
    parts = urlsplit(link)
    page, query = parts.path.strip("./"), dict(parse_qsl(parts.query))
    if page == "learn":
        name, part = place_in(query)
        lesson = f"Lesson {list(LESSONS).index(name) + 1}: {LESSONS[name].tab}"
        return page, LESSONS[name].parts[part - 1].title if "part" in query else lesson
    if page == "exercises":
        # The page itself draws a seed for "new".
        exercises = set_from_query({key: value for key, value in query.items() if value != "new"})
        kinds = ", ".join(KINDS[kind].title for kind in exercises.kinds)
        every = exercises.kinds == USUAL_KINDS
        return page, f"{'all kinds' if every else kinds}, {exercises.difficulty}"
    if page == "compare" and "experiment" in query:
        return page, " vs ".join(one.title for one in Settings.from_query(query).contenders)
    if page == "compare":
        graph = samples.load(query.get("sample", preset_in(query).sample))
        first, second = sides_in(query, len(graph.objectives))
        assert first != second
        return page, preset_in(query).title
    assert page == ""
    switches = asdict(switches_in(query))
    run = trace(samples.load(query["sample"]), "s", "t", algorithm=query["algorithm"], **switches)
    return "player", narrate(run)[step_in(query)]


@pytest.mark.parametrize(("label", "link"), LINKS, ids=[label for label, _ in LINKS])
def test_a_link_of_the_plan_opens_what_it_says(label, link):
    page, shown = opened(link)
    if page == "player":
        assert re.search(NARRATION[label], shown)
        assert f"step={label.split()[-1]}&" in link
    else:
        assert shown == label


def test_the_plan_fills_ninety_minutes_and_uses_every_lesson():
    slots = [tuple(map(int, slot)) for slot in re.findall(r"^\| (\d+)–(\d+) ", TEXT, re.MULTILINE)]
    assert [start for start, _ in slots] + [90] == [0] + [end for _, end in slots]
    assert all(f"learn?lesson={name})" in TEXT for name in LESSONS)


def test_the_table_of_links_lists_every_name():
    assert all(f"`{name}`" in TEXT for name in [*LESSONS, *PRESETS, *PAIRS])


@pytest.mark.parametrize(
    ("difficulty", "algorithm"), [("easy", "T-MDA"), ("medium", "T-MDA"), ("hard", "T-BDA")]
)
def test_be_the_algorithm_runs_what_the_links_promise(difficulty, algorithm):
    question = set_from_query({"kinds": "run", "difficulty": difficulty}).question(0)
    assert algorithm in question.tasks[0].setting


@pytest.mark.parametrize("name", LESSONS)
def test_a_lessons_onward_links_open(name):
    for label, link in LESSONS[name].onward.items():
        page, _ = opened(link)
        verbs = {"exercises": "Practise Run", "compare": "Compare Race", "player": "See"}
        assert label.split()[0] in verbs[page].split()
