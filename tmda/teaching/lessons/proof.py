"""Why T-MDA is right, after section 2.4 of the paper, and how a π that is too large breaks it."""

from tmda.teaching.lessons.dominance import dominating
from tmda.teaching.lessons.graphs import drawn, every_path
from tmda.teaching.lessons.lesson import (
    Choice,
    Exploring,
    Feedback,
    Frame,
    Lesson,
    Part,
    Plot,
    Point,
)
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.instance import Instance, SearchPath, add

_SAMPLE = "both-ends"
_AXES = ("c̄₁", "c̄₂")


def _beginnings(run: Run, path: SearchPath) -> list[SearchPath]:
    """An s-t path as it grows, from the empty path on."""
    instance, pi = Instance.of(run.graph, run.trace.source, run.trace.target), run.state(-1).pi
    grown = [instance.empty_path(pi)]
    for arc in path.arcs:
        grown.append(grown[-1].extended(instance.arcs[arc], pi))
    return grown


def _at_estimate(run: Run, path: SearchPath, kind: str) -> Point:
    return Point(path.estimate, kind, run.cost(path.estimate), path)


def _following_a_path(run: Run) -> Exploring:
    frames = []
    for path in [p for p in every_path(run.graph) if len(p.arcs) == 3]:
        beginnings = _beginnings(run, path)
        # Of the beginnings that share a c̄, the longest names the point.
        points = {p.estimate: _at_estimate(run, p, "path") for p in beginnings}
        told = ", ".join(f"{run.cost(p.estimate)} at {run.node(p.head)}" for p in beginnings)
        frame = Frame(
            setting=run.path(path),
            reading=f"Along {run.path(path)}, c̄ is {told}.",
            graph=run.graph,
            lit_arcs=path.arcs,
            values=run.pi_texts(),
            plot=Plot(points=[*points.values()], trail=[*points], names_paths=True),
        )
        frames.append(frame)
    return Exploring(
        control="buttons",
        name="Path",
        frames=frames,
        start=[frame.setting for frame in frames].index("s→a→d→t"),
        axes=_AXES,
        legend={"path": "c̄ of a path", "trail": "as the path grows"},
    )


def _never_falls() -> Part:
    return Part(
        title="c̄ never falls",
        text="""
        Why is T-MDA's answer right? The proof has four steps, one in each part.

        The path s→a has c̄ = (3, 7). Extend it to s→a→d, and c̄ becomes (5, 7). Neither number
        fell.

        That is no accident. The arc a→d costs (3, 2), and π(d) = (1, 1). So from a we can reach t
        with c₁ = 3 + 1. π(a) holds the lowest c₁ of any way from a, so its c₁ is at most 3 + 1. The
        same goes for c₂. In short, π is monotone:

        > π(a) ≤ c(a→d) + π(d), in both costs

        Add the cost of s→a to both sides. The left side becomes the c̄ of s→a. The right side
        becomes the c̄ of s→a→d. This works for every arc, so:

        > **Fact 1.** Extending a path never lowers either cost of c̄.
        """,
        action="Pick each path, and follow its line from s. Does it ever move left, or down?",
        figure=_following_a_path(Run(_SAMPLE, "t-mda")),
        question=Choice(
            "In another graph, an arc from u to v costs (2, 3), and π(v) = (4, 1). Which of these "
            "cannot be π(u)?",
            {
                "(3, 4)": Feedback(False, "Another way out of u may be cheaper in c₁."),
                "(5, 0)": Feedback(
                    False, "π(u) may be below π(v), since other ways out of u need not pass v."
                ),
                "(6, 4)": Feedback(False, "That is π(u) if every way from u starts with this arc."),
                "(7, 2)": Feedback(
                    True,
                    "Going by v costs only 2 + 4 = 6 in c₁, so the least cannot be 7. With such a "
                    "π, c̄₁ would fall along the arc.",
                ),
            },
            made_up=True,
        ),
    )


def _sweeping(run: Run, start: int) -> Exploring:
    extractions, frames = run.all(events.Extracted), []
    for number, (step, event) in enumerate(extractions, 1):
        path, state = event.path, run.state(step)
        done = [earlier.path for _, earlier in extractions[:number]]
        ringed = _at_estimate(run, path, "extracted")
        points = [
            ringed,
            *(Point(p.estimate, "extracted", path=p) for p in done if p.estimate != path.estimate),
            *(_at_estimate(run, p, "queue") for p in state.queue),
            *(_at_estimate(run, p, "nqp") for paths in state.nqp.values() for p in paths),
        ]
        trail = [p.estimate for p in done]
        frame = Frame(
            setting=f"{number} of {len(extractions)}",
            reading=run.say(event),
            graph=run.graph,
            lit_arcs=path.arcs,
            lit_node=path.head,
            values=run.pi_texts(),
            plot=Plot(points=points, ringed=ringed, trail=trail, names_paths=True),
        )
        frames.append(frame)
    return Exploring(
        control="slider",
        name="Extraction",
        frames=frames,
        start=start,
        axes=_AXES,
        legend={"trail": "order of extraction"},
    )


def _in_order() -> Part:
    run, start = Run("nqp-lists", "t-mda"), 2
    step, event = run.all(events.Extracted)[start]
    state, extracted = run.state(step), run.path(event.path)
    [waiting] = (path for paths in state.nqp.values() for path in paths)
    [rival] = (path for path in state.queue if path.head == waiting.head)
    return Part(
        title="Paths leave the queue in order",
        text=f"""
        T-MDA has just extracted {run.estimated(event.path)}. Could a path that comes before
        {extracted} be extracted later? There are three kinds of path to check.

        - **Queued paths**, such as {run.estimated(rival)}. They do not come before {extracted},
          because {extracted} was first in the queue.
        - **Waiting paths**, such as {run.estimated(waiting)}. It waits behind its node's queue
          path, {run.path(rival)}. So it does not come before {extracted} either.
        - **Paths that are made later.** Each grows from {extracted}, or from a queued or waiting
          path. By fact 1, growing never lowers c̄.

        The same holds at every extraction, so:

        > **Fact 2.** Paths are extracted in lexicographic order of c̄.
        """,
        action="Drag the slider to the end. The line never goes back to the left.",
        figure=_sweeping(run, start),
        question=Choice(
            "In another run, T-MDA has just extracted a path with c̄ = (6, 7). Which c̄ could a "
            "later extraction have?",
            {
                "(5, 9)": Feedback(False, "Could the line in the plot go back to the left?"),
                "(6, 5)": Feedback(False, "The first costs tie. What decides the order then?"),
                "(7, 2)": Feedback(
                    True,
                    "c̄₂ never falls along one path, but the next extraction may belong to a "
                    "different path. Only the lexicographic order is certain.",
                ),
            },
            made_up=True,
        ),
    )


def _growing_list(run: Run, queued: SearchPath, waiting: list[SearchPath]) -> Exploring:
    frames = []
    for count, newest in enumerate(waiting, 1):
        points = [_at_estimate(run, path, "nqp") for path in waiting[:count]]
        frame = Frame(
            setting=f"{count} of {len(waiting)}",
            reading=f"The list of u→v holds {', then '.join(map(run.estimated, waiting[:count]))}.",
            graph=run.graph,
            lit_arcs=newest.arcs,
            values=run.pi_texts(),
            plot=Plot(
                points=[_at_estimate(run, queued, "queue"), *points],
                ringed=points[-1],
                trail=[point.estimate for point in waiting[:count]],
                names_paths=True,
            ),
        )
        frames.append(frame)
    return Exploring(
        control="slider",
        name="Paths appended:",
        frames=frames,
        start=len(frames) - 1,
        axes=_AXES,
        legend={"queue": "queue path of v", "trail": "order of the list"},
    )


def _sorted_lists() -> Part:
    arcs = [
        ("s", "a", (1, 4)),
        ("s", "b", (2, 2)),
        ("s", "u", (4, 1)),
        ("a", "u", (1, 3)),
        ("b", "u", (1, 2)),
        ("u", "v", (1, 1)),
        ("s", "v", (2, 9)),
        ("v", "t", (9, 1)),
        ("u", "t", (1, 12)),
    ]
    places = {
        "s": (0, 0),
        "a": (1, 2.2),
        "b": (1.7, 1.05),
        "u": (3.6, 1.2),
        "v": (2.6, -1.6),
        "t": (5, -1),
    }
    run = Run(drawn(arcs, places), "t-mda")
    appended = [e for _, e in run.all(events.Appended) if run.arc(e.path.arcs[-1]) == "u→v"]
    waiting, queued = [event.path for event in appended], appended[0].queue_path
    first, second, third = (run.path(path).removesuffix("→v") for path in waiting)
    return Part(
        title="The lists stay in order",
        text=f"""
        Fact 2 relied on one thing: no waiting path comes before its node's queue path. Here the
        queue path of v is {run.path(queued)}, and three paths wait behind it.

        When {run.path(queued)} is extracted, T-MDA looks only at the start of each list for the
        next queue path. So the lists must be in order of c̄. Why are they?

        {first}, {second} and {third} were extracted in that order. Extending them along u→v changes
        each c̄ by the same amount, so their order stays. Each new path belongs at the **end** of
        the list.

        A queue path that loses its place comes before all waiting paths to its node. So it belongs
        at the **start** of its list.

        > **Fact 3.** Each list is in order, and no waiting path comes before its node's queue path.

        Facts 2 and 3 hold at the start, and each step of the search keeps both true.
        """,
        action="Move the slider back, and watch the list of u→v grow.",
        figure=_growing_list(run, queued, waiting),
        question=Choice(
            "In another run, an arc's list holds paths with c̄ = (5, 9) and (7, 4). Which c̄ could "
            "be appended next?",
            {
                "(6, 6)": Feedback(
                    False, "Its path to the arc's tail would have been extracted out of order."
                ),
                "(7, 3)": Feedback(False, "Does that come after (7, 4) in lexicographic order?"),
                "(8, 2)": Feedback(
                    True,
                    "It comes last in the order, and neither of the others covers it. Along a "
                    "list, the first cost rises and the second falls.",
                ),
                "(8, 6)": Feedback(
                    False,
                    "The order is right. But take away the arc that they share: would this path "
                    "have survived at the arc's tail?",
                ),
            },
            made_up=True,
        ),
    )


def _overtaking(run: Run) -> Exploring:
    """Each dominated s-t path, beside an efficient path that dominates it."""
    frames, paths = [], every_path(run.graph)
    for path in reversed([p for p in paths if dominating(p, paths)]):
        better = dominating(path, [*run.trace.front])[-1]
        [pruned] = (e for _, e in run.all(events.Pruned) if e.path in _beginnings(run, path))
        way = {p.estimate: _at_estimate(run, p, "path") for p in _beginnings(run, better)[1:]}
        way[better.cost] = _at_estimate(run, better, "solution")
        beaten = _at_estimate(run, path, "beaten")
        frame = Frame(
            setting=run.path(path),
            reading=f"{run.priced(better)} dominates {run.priced(path)}, which is never finished: "
            f"T-MDA prunes it when it has grown to {run.path(pruned.path)}.",
            graph=run.graph,
            lit_arcs=path.arcs,
            values=run.pi_texts(),
            plot=Plot(
                points=[*way.values(), beaten], ringed=beaten, trail=[*way], names_paths=True
            ),
        )
        frames.append(frame)
    legend = {"path": "c̄ on the way", "trail": "the better path"}
    return Exploring(
        control="buttons",
        name="Path",
        frames=frames,
        axes=_AXES,
        has_fixed_axes=False,
        legend=legend,
    )


def _efficient() -> Part:
    return Part(
        title="Nothing wrong, and nothing lost",
        text="""
        **Nothing is lost.** T-MDA prunes s→a→b→d, but only because s→a→d does at least as well on
        every way to t. All three tests are like that. So each point of the front keeps a path that
        leads to it.

        **Nothing is wrong.** Could the dominated path s→a→b→d→t with (9, 7) join the front?

        The better path s→a→d→t costs (7, 7), which comes before (9, 7). It grows from s→a and
        s→a→d. By fact 1, their estimates are no higher than (7, 7), so they come before (9, 7) too.

        By fact 2, all three are extracted before a path with (9, 7) can be. Then (7, 7) is on the
        front, and prunes any such path before it can enter the queue.

        > **T-MDA finds exactly the front**, with one path for each point.
        """,
        action="Pick each dominated path, and follow the better path's line in the plot.",
        figure=_overtaking(Run(_SAMPLE, "t-mda")),
        question=Choice(
            "A path to t passes the tests and enters the queue. It is not tested again when it is "
            "extracted. Why can the front not have come to cover it in the meantime?",
            {
                "Its c̄ comes first in the whole queue": Feedback(
                    False,
                    "That holds only at the end. While it waited, other paths were extracted. At "
                    "which nodes?",
                ),
                "No other path to t is extracted meanwhile": Feedback(
                    True,
                    "The queue holds only one path to t, so the front stays as it was. A better "
                    "path would first push it into a list, and there it would be tested again.",
                ),
                "Each node gets just one permanent path": Feedback(
                    False, "That is so in Dijkstra's algorithm. Here t alone gets five."
                ),
            },
        ),
    )


def _overestimating() -> Exploring:
    arcs = [
        ("s", "a", (1, 3)),
        ("a", "t", (1, 6)),
        ("s", "b", (2, 2)),
        ("b", "t", (2, 2)),
        ("s", "d", (2, 3)),
        ("d", "t", (4, 2)),
        ("s", "e", (5, 1)),
        ("e", "t", (4, 1)),
    ]
    middle = {name: (2.0, 1.5 - row) for row, name in enumerate("abde")}
    graph = drawn(arcs, {"s": (0, 0), **middle, "t": (4, 0)})
    true, node = Run(graph, "t-mda"), graph.nodes.find("b")
    best = next(path for path in true.trace.front if node in path.nodes)
    ideal = {graph.name(v): pi for v, pi in true.state(-1).pi.items()}
    frames = []
    for extra in range(8):
        pi = add(ideal["b"], (extra, extra))
        run = Run(graph, "t-mda", heuristic=ideal | {"b": pi})
        found = run.trace.front
        _, via = run.first(events.Extended, lambda event: event.path.head == node)
        wrong = [path for path in found if path.cost not in true.trace.costs]
        is_lost = best.cost not in run.trace.costs
        estimate = Point(via.path.estimate, "queue", path=via.path)
        points = [
            *(
                Point(p.cost, "wrong" if p in wrong else "solution", run.cost(p.cost), p)
                for p in found
            ),
            *([Point(best.cost, "missed", run.cost(best.cost), best)] if is_lost else []),
            estimate,
        ]
        frame = Frame(
            setting=run.cost(pi) + ("" if extra else ", its true value"),
            reading=_verdict(run, via.path, best, wrong, is_lost),
            graph=graph,
            lit_arcs=wrong[0].arcs if wrong else best.arcs,
            lit_node=node,
            values={node: f"π {run.cost(pi)}"},
            plot=Plot(points=points, ringed=estimate, bound=run.state(-1).bound),
        )
        frames.append(frame)
    legend = {"queue": "c̄ of s→b", "missed": "lost", "solution": "found"}
    return Exploring(control="slider", name="π(b) =", frames=frames, legend=legend)


def _verdict(
    run: Run, via: SearchPath, best: SearchPath, wrong: list[SearchPath], is_lost: bool
) -> str:
    start = f"{run.path(via)} has c̄ = {run.cost(via.estimate)}"
    if not wrong:
        return f"**The front is right.** {start}, and is extracted in time."
    bad = f"{run.path(wrong[0])} with {run.cost(wrong[0].cost)}"
    if is_lost:
        return (
            f"**A point is lost.** {start}, so β prunes it. {run.cost(best.cost)} is never found, "
            f"and {bad} stays in its place."
        )
    return (
        f"**The front is wrong.** {start}, so {bad} joins the front first. "
        f"{run.cost(best.cost)} dominates it, but arrives too late."
    )


def _too_large() -> Part:
    return Part(
        title="Break it: a π that is too large",
        text="""
        The whole proof rests on fact 1. A larger π is tempting, since it would prune more paths. So
        let us cheat, and raise π(b).

        The path s→b→t costs (4, 4), and is efficient. With the true π(b) = (2, 2), the path s→b has
        c̄ = (4, 4) too. With a larger π(b), the c̄ of s→b is higher than the cost of s→b→t. So fact
        1 fails, and two things can go wrong:

        - s→b is extracted **too late**. By then the dominated s→d→t has joined the front, and T-MDA
          never takes a point back.
        - s→b looks hopeless, and is **pruned**. Then s→b→t is never found.

        T-MDA notices neither fault. It ends as usual, with a wrong answer.
        """,
        action="Raise π(b) until a wrong point appears. Then go on until a right point is lost.",
        figure=_overestimating(),
        question=Choice(
            "Which change to π still gives the right front on every graph?",
            {
                "Halve it at every node": Feedback(
                    True,
                    "Half of π(u) is at most half of c(u→v) + π(v), so it is still monotone. A π "
                    "that is too small in this way only costs time. With π = 0 the search is "
                    "still right.",
                ),
                "Double it at every node": Feedback(
                    False, "Try the arc b→t: does c̄ still not fall along it?"
                ),
                "Add (1, 1) at every node but t": Feedback(
                    False,
                    "This graph forgives that, but others do not. What happens to c̄ along an arc "
                    "into t?",
                ),
            },
            made_up=True,
        ),
    )


LESSON = Lesson(
    tab="The proof",
    title="Why T-MDA is right",
    summary="Prove that T-MDA finds the front, and say what a π that is too large breaks",
    writers=(_never_falls, _in_order, _sorted_lists, _efficient, _too_large),
    onward={"Practise promoting": "exercises?kinds=next-path&difficulty=medium&count=3"},
)
