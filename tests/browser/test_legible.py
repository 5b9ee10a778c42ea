"""Generated graphs with long names stay legible on a phone, a laptop and a projector."""

import json
import math
import random
import re
from dataclasses import replace
from itertools import combinations, pairwise, product

import pytest
from playwright.sync_api import expect

import tmda
from tests.browser.playing import go_to, open_modules, play
from tmda import generate, samples
from tmda.graph import graph_from_arcs
from tmda.nodes import Nodes
from tmda.teaching.narration import narrate
from tmda.textbook import events
from tmda.web.player.assets import PAIR_VIEWS, VIEWS

# No name is part of another, so a sentence names a node exactly if it contains the name.
PLACES = [
    "Museum",
    "Stadium",
    "University Hospital",
    "Old Town Hall",
    "Hauptbahnhof",
    "Zoo",
    "Pier",
]
NAMES = [f"{place} {side}" for side, place in product("NESWXY", PLACES)]
SCREENS = {
    "phone": (390, 844, ""),
    "laptop": (1366, 768, ""),
    "projector": (1920, 1080, "projector"),
}
# In pixels. A node's corners are less round than this test takes them to be.
ROUNDING = 3

READ_TOP_OF_LIST = """(body) => {
  const edge = body.getBoundingClientRect().top;
  const isCut = ({ top, bottom }) => top < edge - 1 && bottom > edge + 1;
  const cut = [...body.querySelectorAll("text")].filter((t) => isCut(t.getBoundingClientRect()));
  return { cut: cut.map((text) => text.textContent), scrolled: body.scrollTop };
}"""
LAST_TWO_CHARACTERS_SHARE_A_LINE = """(paragraph) => {
  const walker = document.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT);
  const characters = [];
  while (walker.nextNode())
    for (let i = 0; i < walker.currentNode.length; i++) {
      characters.push(new Range());
      characters.at(-1).setStart(walker.currentNode, i);
      characters.at(-1).setEnd(walker.currentNode, i + 1);
    }
  for (let width = 150; width < 600; width += 2) {
    paragraph.style.maxWidth = `${width}px`;
    const [a, b] = characters.slice(-2).map((range) => range.getBoundingClientRect().top);
    if (Math.abs(a - b) > 2) return false;
  }
  return true;
}"""
READ_SCREEN = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const box = (element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    return [left, top, right, bottom];
  };
  // A text's own box includes the spacing of its line, which is no ink.
  const ink = (text) => {
    const spacing = 0.2 * parseFloat(getComputedStyle(text).fontSize);
    return box(text).map((side, i) => side + [0, spacing, 0, -spacing][i]);
  };
  const read = (group) => ({
    ...group.dataset,
    text: group.textContent,
    box: box(group.querySelector(".gr-disc") ?? group.firstChild),
    ink: group.textContent ? ink(group.querySelector("text")) : null,
  });
  const [drawing] = all(".gr-drawing");
  const [sentence] = all('[data-testid="narration"]');
  const range = new Range();
  range.selectNodeContents(sentence);
  return JSON.stringify({
    sentence: { text: sentence.textContent, box: box(range), frame: box(sentence.parentElement) },
    forward: box(all('[aria-label="Next line"]')[0]),
    frame: box(drawing),
    nodes: all(".gr-node").map(read),
    labels: all(".gr-label").map(read),
    arcs: all(".gr-line").map((line) => line.getAttribute("d")),
    costLabels: all('[data-view="costs"]:not([hidden]) .textpoint text').map(ink),
    hidesLabels: all('[data-view="graph"] .tp-left-out span')[0].getClientRects().length > 0,
    costMarks: all('[data-view="costs"]:not([hidden]) .tp-live .point').map(box),
  });
}"""


def generated_runs():
    graphs = [
        (generate.small(nodes=5, objectives=4, seed=1), "t-mda"),
        (generate.small(nodes=12, objectives=2, seed=2), "bt-bda"),
        (generate.netmaker(nodes=16, degree=3, objectives=4, seed=3), "t-mda"),
        (generate.grid(width=5, height=4, objectives=3, seed=4), "mda"),
        (generate.road(nodes=40, objectives=2, seed=5), "t-bda"),
    ]
    for graph, algorithm in graphs:
        names = NAMES[: len(graph.nodes)]
        ends = names[graph.source], names[graph.target]
        yield tmda.trace(replace(graph, nodes=Nodes(names)), *ends, algorithm=algorithm)


def steps_to_check(run, sentences, seed):
    """The longest sentence, the one with most names, and some at random, half of them on arcs."""
    numbers = range(len(run))
    on_arcs = [step.number for step in run if arc_of(step.event) is not None]
    rng = random.Random(seed)
    return {
        max(numbers, key=lambda n: len(sentences[n])),
        max(numbers, key=lambda n: sum(name in sentences[n] for name in NAMES)),
        *rng.sample(numbers, 3),
        *rng.sample(on_arcs, 3),
    }


def arc_of(event):
    if isinstance(event, events.DijkstraImproved):
        return event.arc.index
    return event.path.arcs[-1] if isinstance(event, events.Extended) else None


def inside(box, frame):
    return all(box[i] >= frame[i] - 1 and box[i + 2] <= frame[i + 2] + 1 for i in (0, 1))


def apart(a, b):
    return any(min(a[i + 2], b[i + 2]) - max(a[i], b[i]) < 1 for i in (0, 1))


def centre(box):
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def distance_to_node(point, box):
    """The corners are taken to be as round as they can be."""
    radius = min(box[2] - box[0], box[3] - box[1]) / 2
    core = [min(max(point[i], box[i] + radius), box[i + 2] - radius) for i in (0, 1)]
    return math.dist(point, core) - radius


def distance_to_arc(point, path, origin):
    corners = [complex(*map(float, xy.split(","))) + complex(*origin) for xy in path[1:].split("L")]
    here = complex(*point)
    gaps = []
    for start, end in pairwise(corners):
        share = ((here - start) / (end - start)).real if end != start else 0
        gaps.append(abs(start + min(max(share, 0), 1) * (end - start) - here))
    return min(gaps)


def check_sentence(screen, sentence, window):
    assert screen["sentence"]["text"] == sentence
    assert inside(screen["sentence"]["box"], screen["sentence"]["frame"])
    for box in (screen["sentence"]["frame"], screen["forward"], screen["frame"]):
        assert inside(box, window)


def check_what_is_named(screen, run, step, sentence):
    written = [item for item in screen["nodes"] + screen["labels"] if item["ink"]]
    legible = [item for item in written if inside(item["ink"], screen["frame"])]
    for node, name in enumerate(run.graph.nodes):
        if name in sentence:
            assert any(item["text"] == name and item["node"] == str(node) for item in legible), name
    if (arc := arc_of(run[step].event)) is not None:
        (label,) = (item["text"] for item in legible if item.get("arc") == str(arc))
        cost = ",".join(map(str, run.graph.costs[arc]))
        assert label.replace(" ", "").endswith(f"({cost})")


def check_nothing_overlaps(screen):
    nodes = [node for node in screen["nodes"] if not apart(node["box"], screen["frame"])]
    for a, b in combinations([item for item in nodes + screen["labels"] if item["ink"]], 2):
        assert apart(a["ink"], b["ink"]), (a["text"], b["text"])
    for a, b in combinations(screen["costLabels"], 2):
        assert apart(a, b)
    for label, mark in product(screen["costLabels"], screen["costMarks"]):
        assert apart(label, mark)


def check_hidden_labels_are_announced(screen, run):
    costs_shown = sum("arc" in label for label in screen["labels"])
    assert screen["hidesLabels"] or costs_shown == run.graph.arc_count


def check_each_label_is_nearest_its_owner(screen):
    """One on a leader line is tied to its owner instead."""
    for label in (label for label in screen["labels"] if "leader" not in label):
        point = centre(label["box"])
        if "arc" in label:
            gaps = [distance_to_arc(point, path, screen["frame"][:2]) for path in screen["arcs"]]
        else:
            gaps = [distance_to_node(point, node["box"]) for node in screen["nodes"]]
        own = gaps[int(label.get("arc") or label["node"])]
        assert own <= min(gaps) + ROUNDING, label


@pytest.mark.parametrize("name", SCREENS)
def test_the_sentence_and_what_it_names_can_be_read(new_page, tmp_path, name):
    width, height, query = SCREENS[name]
    page = open_modules(new_page(viewport={"width": width, "height": height}), tmp_path)
    for seed, run in enumerate(generated_runs()):
        sentences = list(narrate(run))
        play(page, run, query=query)
        for turn, step in enumerate(sorted(steps_to_check(run, sentences, f"{name}{seed}"))):
            page.evaluate("(following) => player.change({ following })", turn % 3 == 2)
            go_to(page, step)
            screen = json.loads(page.evaluate(READ_SCREEN))
            print(f"graph {seed}, step {step}")  # shown if a check fails
            check_sentence(screen, sentences[step], (0, 0, width, height))
            check_what_is_named(screen, run, step, sentences[step])
            check_nothing_overlaps(screen)
            check_each_label_is_nearest_its_owner(screen)
            if turn % 3 != 2:  # Follow leaves most of the graph out of sight
                check_hidden_labels_are_announced(screen, run)


def test_a_projector_shows_the_queue_or_counts_what_it_hides(new_page, tmp_path):
    page = open_modules(new_page(viewport={"width": 1920, "height": 1080}), tmp_path)
    fan = [("s", name, (i + 1, 9 - i)) for i, name in enumerate(NAMES[:7])]
    graph = graph_from_arcs(fan + [(name, "t", (1, 1)) for name in NAMES[:7]])
    run = tmda.trace(graph, "s", "t", algorithm="mda")
    step = run.find(events.Inserted)[7].number  # s is extracted, and its seven arcs are queued
    play(page, run, step=step, query="projector=1")
    queue = page.locator('[data-view="queue"]')
    rows, counted = queue.locator("button[aria-pressed]"), queue.locator(".tp-left-out")
    expect(rows).to_have_count(8)
    expect(rows.last).to_be_in_viewport(ratio=0.9)
    expect(counted).to_have_text("")
    expect(queue.locator("text", has_text="extracted")).to_be_in_viewport()

    page.set_viewport_size({"width": 1024, "height": 768})
    page.wait_for_function("document.querySelector('[data-view=queue] .tp-left-out').textContent")
    page.evaluate("drawn()")
    body = queue.locator(".tp-body").bounding_box()
    middles = [
        box["y"] + box["height"] / 2 - body["y"] for box in (r.bounding_box() for r in rows.all())
    ]
    in_sight = sum(8 < middle < body["height"] - 8 for middle in middles)
    assert in_sight + sum(map(int, re.findall(r"\d+", counted.inner_text()))) == 8

    size = "text => parseFloat(getComputedStyle(text).fontSize)"
    cost = page.locator('[data-kind="cost"] text').first.evaluate(size)
    assert cost > 0.65 * page.get_by_test_id("narration").evaluate(size)


def test_no_step_cuts_the_top_row_of_a_list_or_starts_a_line_with_punctuation(new_page, tmp_path):
    page = open_modules(new_page(viewport={"width": 1024, "height": 600}), tmp_path)
    fan = [("s", name, (i + 1, 20 - i)) for i, name in enumerate(NAMES[:12])]
    run = tmda.trace(graph_from_arcs(fan + [(name, "t", (1, 1)) for name in NAMES[:12]]), "s", "t")
    play(page, run)
    scrolled = []
    for step in run.find(events.Inserted)[4:13]:
        go_to(page, step.number)
        top = page.locator('[data-view="queue"] .tp-body').evaluate(READ_TOP_OF_LIST)
        assert top["cut"] == []
        scrolled.append(top["scrolled"])
    assert max(scrolled) > 0

    assert narrate(run)[step.number].endswith(").")
    assert page.get_by_test_id("narration").evaluate(LAST_TWO_CHARACTERS_SHARE_A_LINE)


def test_the_label_of_the_bound_is_nearer_to_it_than_to_any_other_point(page, tmp_path):
    open_modules(page, tmp_path)
    run = tmda.trace(samples.load("shortcut"), "s", "t")
    for runs, views in (([run], VIEWS), ([run, run], PAIR_VIEWS)):
        frames = [[step] * len(runs) for step in range(len(run))]
        play(page, *runs, step=49, views=views, frames=frames)
        plot = page.locator('[data-view="costs"]').first

        def middles(locator):
            boxes = [element.bounding_box() for element in locator.all()]
            return [(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes]

        [label] = middles(plot.locator(".textpoint text", has_text="β"))
        points = middles(plot.locator(".point"))
        bound = max(points)  # β = (5, 4) is the rightmost point
        assert min(points, key=lambda point: math.dist(point, label)) == bound
