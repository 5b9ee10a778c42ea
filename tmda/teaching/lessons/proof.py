"""Why T-MDA is right, after section 2.4 of the paper, and how a π that is too large breaks it."""

from operator import sub

from tmda.teaching.exercises.graphs import placed_graph
from tmda.teaching.lessons.graphs import every_path
from tmda.teaching.lessons.lesson import Choice, Exploring, Frame, Lesson, Part, Plot, Point
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.instance import SearchPath, add

_SAMPLE = "both-ends"
_AXES = ("c̄₁", "c̄₂")


def _beginnings(run: Run, path: SearchPath) -> list[SearchPath]:
    """A path as it grows, from the empty path on."""
    instance, pi = run.trace.instance(), run.state(-1).pi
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
        reading = f"Along {run.path(path)}, c̄ is {told}."
        plot = Plot(points=[*points.values()], trail=[*points], names_paths=True)
        frames.append(run.frame(run.path(path), reading, path, plot, values=run.pi_texts()))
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
        The proof that T-MDA is correct needs three facts.

        The path s→a has c̄ = (3, 7). Extend it to s→a→d, and c̄ becomes (5, 7). Neither number
        fell. To see why, look at c₁ alone:

        - One way from node a to t starts with the arc a→d, which costs 3. From d, the best way
          costs 1, as π(d) says. So this way costs 3 + 1.
        - π(a) holds the lowest cost of any way from node a. So its first number is at most 3 + 1.

        The same holds for c₂. So in each of the two numbers:

        > π(a) ≤ (3, 2) + π(d)

        Now add the cost of s→a to both sides. The left side becomes the c̄ of s→a, and the right
        side the c̄ of s→a→d. This works on every arc.

        > **Fact 1.** π is monotone: extending a path never lowers either number of c̄.
        """,
        action="Pick each path, and follow its line from s. Does it ever move left, or down?",
        figure=_following_a_path(Run(_SAMPLE, "t-mda")),
        question=Choice(
            "In another graph, an arc from u to v costs (2, 3), and π(v) = (4, 1). Which of these "
            "cannot be π(u)?",
            {
                "(3, 4)": "Another way out of u may be cheaper in c₁.",
                "(5, 0)": "π(u) may be below π(v), since other ways out of u need not pass v.",
                "(6, 4)": "That is π(u) if every way from u starts with this arc.",
                "(7, 2)": "Going by v costs only 2 + 4 = 6 in c₁, so the least cannot be 7. With "
                "such a π, c̄₁ would fall along the arc.",
            },
            answer="(7, 2)",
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
        plot = Plot(points=points, ringed=ringed, trail=trail, names_paths=True)
        setting, pi = f"{number} of {len(extractions)}", run.pi_texts()
        frames.append(run.frame(setting, run.say(event), path, plot, lit_node=path.head, values=pi))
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
        T-MDA has just extracted {run.estimated(event.path)}. Could it later extract a path whose c̄
        comes before {run.cost(event.path.estimate)}? There are only three kinds of path left:

        - **Queued paths**, such as {run.path(rival)}. None comes before {extracted}, or it would
          have been extracted instead.
        - **Paths in an NQP list**, such as {run.path(waiting)}. Each comes after its node's queue
          path, here {run.path(rival)}. The next screen proves that.
        - **Paths that are not made yet.** Each will extend {extracted}, a queued path or a path in
          a list. By fact 1, extending never lowers c̄.

        So the answer is no, at this extraction and at every other:

        > **Fact 2.** Paths are extracted in lexicographic order of c̄.
        """,
        action="Drag the slider to the end. The line never goes back to the left.",
        figure=_sweeping(run, start),
        question=Choice(
            "In another run, T-MDA has just extracted a path with c̄ = (6, 7). Which c̄ could a "
            "later extraction have?",
            {
                "(5, 9)": "Could the line in the plot go back to the left?",
                "(6, 5)": "The first costs tie. What decides the order then?",
                "(7, 2)": "c̄₂ never falls along one path, but the next extraction may belong to a "
                "different path. Only the lexicographic order is certain.",
            },
            answer="(7, 2)",
            made_up=True,
        ),
    )


def _growing_list(run: Run, queued: SearchPath, waiting: list[SearchPath]) -> Exploring:
    frames = []
    for count, newest in enumerate(waiting, 1):
        points = [_at_estimate(run, path, "nqp") for path in waiting[:count]]
        plot = Plot(
            points=[_at_estimate(run, queued, "queue"), *points],
            ringed=points[-1],
            trail=[point.estimate for point in waiting[:count]],
            names_paths=True,
        )
        setting = f"{count} of {len(waiting)}"
        reading = f"The list of u→v holds {', then '.join(map(run.estimated, waiting[:count]))}."
        frames.append(run.frame(setting, reading, newest, plot, values=run.pi_texts()))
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
        "a": (1, 2.9),
        "b": (1.7, 1.25),
        "u": (4, 1),
        "v": (2.6, -1.6),
        "t": (5.4, -1),
    }
    run = Run(placed_graph(places, arcs), "t-mda")
    appended = [e for _, e in run.all(events.Appended) if run.arc(e.path.arcs[-1]) == "u→v"]
    waiting, queued = [event.path for event in appended], appended[0].queue_path
    first, second, third = (run.path(path).removesuffix("→v") for path in waiting)
    before = [_beginnings(run, path)[-2].estimate for path in waiting]
    at_u, rise = ", ".join(map(run.cost, before)), tuple(map(sub, waiting[0].estimate, before[0]))
    return Part(
        title="The lists stay in order",
        text=f"""
        When T-MDA promotes, it looks only at the start of each list. That finds the right path only
        if each list is sorted by c̄. A path joins a list in one of two ways.

        **At the end.** {first}, {second} and {third} were extracted in order, with c̄ = {at_u}.
        Extending them along u→v adds {run.cost(rise)} to each c̄. So the three new paths are
        in order too, and each is appended as it is made.

        **At the start.** A queue path goes there when a better path takes its place. Its c̄ comes
        before the c̄ of every path that waits for its node, so the list stays sorted.

        > **Fact 3.** Each list is sorted, and no waiting path comes before its node's queue path.

        Facts 2 and 3 both hold when the search begins, with empty lists. If both have held so far,
        the next step keeps both true. So they always hold.
        """,
        action="Move the slider to the left and back, and watch the list of u→v.",
        figure=_growing_list(run, queued, waiting),
        question=Choice(
            "In another run, an arc's list holds paths with c̄ = (5, 9) and (7, 4). Which c̄ could "
            "be appended next?",
            {
                "(6, 6)": "Its path to the arc's tail would have been extracted out of order.",
                "(7, 3)": "Does that come after (7, 4) in lexicographic order?",
                "(8, 2)": "It comes after (7, 4), so the list stays in order.",
            },
            answer="(8, 2)",
            made_up=True,
        ),
    )


def _efficient() -> Part:
    run = Run("nqp-lists", "t-mda")
    (displaced_at, event), (pruned_at, _) = run.all(events.Prepended)[-1], run.first(events.Pruned)
    worse, better = event.path, event.displaced_by
    start, _ = run.first(events.Inserted, lambda inserted: inserted.path == worse)
    bad, good, best = run.path(worse), run.path(better), run.cost(better.cost)
    return Part(
        title="Nothing wrong, and nothing lost",
        text=f"""
        **Nothing wrong.** {run.priced(worse)} is in the queue, although {run.priced(better)}
        dominates it. Can {bad} join the front?

        1. {good} grows from s→a and s→a→m. By fact 1, the c̄ of each comes before
           {run.cost(worse.cost)}.
        2. By fact 2, both are extracted before {bad}. Extending s→a→m then gives {good}. It becomes
           the queue path of t, and {bad} goes into a list (step {displaced_at}).
        3. {bad} is tested again before it may leave the list. By then {best} is on the front, and
           prunes it (step {pruned_at}).

        Every dominated path to t is overtaken in this way.

        **Nothing lost.** A path is pruned only if another path does at least as well. That other
        path is permanent at the same node, or on the front, or one of the two that gave β. So every
        point of the front keeps a path that leads to it.

        > **T-MDA finds exactly the front.**
        """,
        action=f"Step forward to step {pruned_at}, and follow {bad}.",
        figure=run.playing(start, "graph", "queue", "lists"),
        question=Choice(
            "A path to t has passed the tests and entered the queue. Why does it need no new test "
            "when it is extracted?",
            {
                "It was first in the queue all along": "That holds only at the end. While it "
                "waited, other paths were extracted. At which nodes?",
                "No other path to t is extracted meanwhile": "The queue holds only one path to t, "
                "so the front stays as it was. A better path would first push it into a list, and "
                "there it would be tested again.",
                "Each node gets just one permanent path": "That is so in Dijkstra's algorithm. "
                "Here t alone gets three.",
            },
            answer="No other path to t is extracted meanwhile",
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
    graph = placed_graph({"s": (0, 0), **middle, "t": (4, 0)}, arcs)
    true, node = Run(graph, "t-mda"), graph.nodes.find("b")
    best = next(path for path in true.trace.front if node in path.nodes)
    [rival] = (path for path in every_path(graph) if true.path(path) == "s→d→t")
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
            *(run.point(p, "wrong" if p in wrong else "solution") for p in found),
            *([run.point(best, "missed")] if is_lost else []),
            *([] if wrong else [run.point(rival, "beaten")]),
            estimate,
        ]
        frame = Frame(
            setting=run.cost(pi) + ("" if extra else ", its true value"),
            reading=_verdict(run, via.path, best, wrong, is_lost),
            graph=graph,
            lit_arcs=wrong[0].arcs if wrong else best.arcs,
            lit_node=node,
            values={node: f"π = {run.cost(pi)}"},
            plot=Plot(points=points, ringed=estimate, bound=run.state(-1).bound, names_paths=True),
        )
        frames.append(frame)
    legend = {"queue": "c̄ of s→b", "missed": "lost"}
    return Exploring(control="slider", name="π(b) =", frames=frames, legend=legend)


def _verdict(
    run: Run, via: SearchPath, best: SearchPath, wrong: list[SearchPath], is_lost: bool
) -> str:
    start = f"{run.path(via)} has c̄ = {run.cost(via.estimate)}"
    if not wrong:
        return f"**The front is correct.** {start}, and is extracted early enough."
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
        c̄ = (4, 4) too. With a larger π(b), the c̄ of s→b rises, but the c̄ of s→b→t is still (4,
        4). So c̄ falls along b→t, and fact 1 fails. Two things can go wrong:

        - s→b is extracted **too late**. By then the dominated s→d→t has joined the front, and T-MDA
          never takes a point back.
        - s→b looks hopeless, and is **pruned**. Then s→b→t is never found.

        T-MDA notices neither fault, and ends with a wrong answer. A π is safe if it is monotone:
        zero at t, and on no arc falling by more than the arc costs.
        """,
        action="Raise π(b) until a wrong point appears. Then go on until a point is lost.",
        figure=_overestimating(),
        question=Choice(
            "Which change to π still gives the right front on every graph?",
            {
                "Halve it at every node": "Half of π(u) is at most half of c(u→v) + π(v), so it is "
                "still monotone. A π that is too small in this way only costs time. With π = 0 the "
                "search is still right.",
                "Double it at every node": "Try the arc b→t: does c̄ still not fall along it?",
                "Add (1, 1) at every node but t": "This graph forgives that, but others do not. "
                "What happens to c̄ along an arc into t?",
            },
            answer="Halve it at every node",
            made_up=True,
        ),
    )


LESSON = Lesson(
    tab="The proof",
    title="Why T-MDA is right",
    summary="Prove that T-MDA finds the front, and say what a π that is too large breaks",
    writers=(_never_falls, _in_order, _sorted_lists, _efficient, _too_large),
    onward={"Run T-MDA yourself": "exercises?kinds=run&difficulty=medium&count=1"},
)
