"""At every step the marks agree with the state of the search, and the queue is in sight."""

import json

import pytest
from playwright.sync_api import expect

import tmda
from tests.browser.cities import seven_cities
from tests.browser.playing import open_modules, play
from tests.browser.test_step_through import saved_picture
from tmda import samples
from tmda.algorithms import playable
from tmda.graph import graph_from_arcs
from tmda.teaching.marks import MARKS
from tmda.teaching.pairing import line_up
from tmda.textbook import events

# Plotly is slow, so the plot's marks are read from what it would be given.
READ_MARKS = """() => {
  const [stage] = player.stages;
  const [graph, costs] = ["graph", "costs"].map((name) => stage.named.get(name));
  const frame = { tape: stage.tape, theme: player.theme, picked: null };
  const coloured = (selector, colour) =>
    [...graph.body.querySelectorAll(selector)].filter((part) => colour(getComputedStyle(part)));
  const owner = (name) => (part) => Number(part.parentNode.dataset[name]);
  const isBlue = ({ fill }) => {
    const [red, , blue] = fill.match(/[\\d.]+/g).map(Number);
    return blue > 1.1 * red;
  };
  const isAmber = ({ stroke }) => stroke.replaceAll(" ", "") === frame.theme.current;
  return JSON.stringify(stage.tape.run.steps.map((_, step) => {
    stage.tape.seek(step);
    graph.draw(frame);
    const { marks, rings } = costs.sceneOf(frame);
    const points = (...kinds) => kinds.flatMap((kind) => marks[kind].map((mark) => mark.point));
    return {
      blue: coloured(".gr-disc", isBlue).map(owner("node")),
      amber: coloured(".gr-line", isAmber).map(owner("arc")),
      crossed: Boolean(graph.drawing.crossed.getAttribute("d")),
      rings: rings.map((ring) => [ring.colour, ring.point]),
      queued: points("queue"),
      waiting: points("nqp"),
      front: points("solution", "backward", "wrong"),
    };
  }));
}"""
# For each step and run, the paths whose rows are wholly in sight, and what the panel says is not.
READ_QUEUES = """() => JSON.stringify(player.frames.map((_, position) => {
  player.jump(position);
  return player.stages.map((stage) => {
    const queue = stage.named.get("queue");
    for (const view of ["narration", "lists", "queue"].map((n) => stage.named.get(n) ?? stage[n]))
      if (!view.element.hidden) view.draw({ tape: stage.tape, theme: player.theme, picked: null });
    queue.measure();
    queue.draw(queue.frame);
    const { top, bottom } = queue.body.getBoundingClientRect();
    const rows = [...queue.buttons.querySelectorAll("[aria-pressed]")].filter((row) => {
      const box = row.getBoundingClientRect();
      return box.top > top - 3 && box.bottom < Math.min(bottom, innerHeight) + 3;
    });
    return { rows: rows.map((row) => row.ariaLabel), hidden: queue.leftOut.textContent };
  });
}))"""
SCREENS = [
    (1024, 768, "projector=1"),
    (1280, 720, "projector=1"),
    (1920, 1080, "projector=1"),
    (1024, 768, ""),
    (1366, 768, ""),
    (1440, 900, ""),
    (390, 844, "enlarge=queue"),
]
REJECTIONS = events.Pruned | events.ShortcutRejected | events.MergedAway | events.Stopped


def run_of(graph, algorithm):
    ends = graph.nodes[graph.source], graph.nodes[graph.target]
    return tmda.trace(graph, *ends, algorithm=algorithm)


def plotted(run, paths):
    estimates = (p.estimate[::-1] if p.backward else p.estimate for p in paths)
    return sorted(list(run.graph.in_user_units(estimate)) for estimate in estimates)


def check_marks(run, shown):
    open_nodes = set()
    for step, state, marks in zip(run, run.states(), shown, strict=True):
        event, searches = step.event, (state.forward, state.backward)
        print(run.graph.title, run.algorithm, step.number)  # shown if a check fails
        match event:
            case events.DijkstraStarted():
                open_nodes = {run.source if event.backward else run.target}
            case events.DijkstraImproved():
                open_nodes.add(event.node)
            case events.DijkstraSettled():
                open_nodes.remove(event.node)
        queue = searches[events.is_backward(event)].queue
        assert set(marks["blue"]) == open_nodes | {path.head for path in queue}
        assert sorted(marks["queued"]) == plotted(run, [p for s in searches for p in s.queue])
        waiting = [path for paths in state.forward.nqp.values() for path in paths]
        assert sorted(marks["waiting"]) == plotted(run, waiting)
        assert sorted(marks["front"]) == plotted(run, [p for s in searches for p in s.front])
        if isinstance(event, events.PathEvent):
            assert set(marks["amber"]) == set(event.path.arcs)
            assert marks["crossed"] == (isinstance(event, REJECTIONS) and bool(event.path.arcs))
            if event.path.head in searches[event.path.backward].pi:
                assert marks["rings"] == [["current", *plotted(run, [event.path])]]


def test_the_marks_agree_with_the_state_at_every_step_of_every_sample(page, tmp_path):
    open_modules(page, tmp_path)
    for name in samples.names():
        graph = samples.load(name)
        every = playable(len(graph.objectives)) if name in ("commute", "both-ends") else []
        for algorithm in {samples.algorithm_for(name), *every}:
            run = run_of(graph, algorithm)
            play(page, run, views=["graph"])
            check_marks(run, json.loads(page.evaluate(READ_MARKS)))
    colours = page.evaluate("(names) => names.map((name) => player.theme[name])", list(MARKS))
    assert all(colour.startswith("rgb(") for colour in colours)


@pytest.mark.parametrize("algorithms", [["t-mda"], ["t-mda", "mda"]], ids=["one", "two"])
def test_a_queue_of_five_is_whole_at_every_step_and_size(page, tmp_path, algorithms):
    open_modules(page, tmp_path)
    runs = [run_of(seven_cities(), algorithm) for algorithm in algorithms]
    frames = line_up(*runs) if len(runs) == 2 else [[n] for n in range(len(runs[0]))]
    lengths = [[len(state.forward.queue) for state in run.states()] for run in runs]
    views = ["code", "graph", "queue", "lists", "permanent", "counters"]
    for width, height, query in SCREENS:
        page.set_viewport_size({"width": width, "height": height})
        play(page, *runs, query=query, frames=frames, views=views[1:3] if runs[1:] else views)
        for frame, queues in zip(frames, json.loads(page.evaluate(READ_QUEUES)), strict=True):
            for step, length, queue in zip(frame, lengths, queues, strict=True):
                assert not queue["hidden"], (width, height, query, step)
                assert len(queue["rows"]) >= length[step], (width, height, query, step)


def test_a_saved_step_has_the_whole_queue_even_where_the_screen_has_not(page, tmp_path):
    open_modules(page, tmp_path)
    page.set_viewport_size({"width": 1024, "height": 500})
    play(page, run_of(seven_cities(), "t-mda"), step=71, query="projector=1")
    expect(page.locator('[data-view="queue"] .tp-left-out')).to_contain_text("more")
    picture = saved_picture(page, "SVG", "The whole step").decode()
    queue = picture.partition("Queue, by")[2]
    assert all(cost in queue for cost in ("(9, 17)", "(10, 9)", "(12, 7)", "(12, 20)", "(13, 13)"))
    assert "more)" not in picture


def test_a_long_queue_keeps_its_head_and_the_row_of_the_step(page, tmp_path):
    open_modules(page, tmp_path)
    names = [f"n{i:02}" for i in range(12)]
    arcs = [("s", name, (i + 1, 30 - i)) for i, name in enumerate(names)]
    arcs += [(name, "t", (40, 1)) for name in names] + [("n00", "n11", (1, 0))]
    run = tmda.trace(graph_from_arcs(arcs), "s", "t", algorithm="mda")
    for width, height, query in SCREENS[:2]:
        page.set_viewport_size({"width": width, "height": height})
        play(page, run, query=query)
        shown = json.loads(page.evaluate(READ_QUEUES))
        assert any(queue["hidden"] for [queue] in shown)
        for step, state, [queue] in zip(run, run.states(), shown, strict=True):
            own = [path for path in state.forward.queue if path == getattr(step.event, "path", 0)]
            for path in state.forward.queue[:1] + own:
                name = "→".join(map(run.graph.name, path.nodes))
                assert any(row.startswith(f"{name}:") for row in queue["rows"]), step.number
