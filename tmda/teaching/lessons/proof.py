"""Why T-MDA is right, after section 2.4 of the paper, and how a π that is too large breaks it."""

from collections.abc import Iterator
from functools import partial

from tmda.algorithms import Switches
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
from tmda.textbook.instance import Cost, Instance, SearchPath, add
from tmda.textbook.tmda import TMDA

_SAMPLE = "both-ends"


def _estimates_along(run: Run, path: SearchPath) -> list[Cost]:
    """c̄ at each node of an s-t path."""
    pi = run.state(-1).pi
    paid: list[Cost] = [(0, 0)]
    for arc in path.arcs:
        paid.append(add(paid[-1], tuple(run.graph.costs[arc].tolist())))
    return [add(cost, pi[node]) for cost, node in zip(paid, path.nodes, strict=True)]


def _following_a_path(run: Run) -> Exploring:
    frames = []
    for path in every_path(run.graph)[::2]:
        estimates = _estimates_along(run, path)
        stops = list(zip(map(run.node, path.nodes), estimates, strict=True))
        points = [
            Point(estimate, "path", ", ".join(node for node, own in stops if own == estimate))
            for estimate in dict.fromkeys(estimates)
        ]
        told = ", ".join(f"{run.cost(estimate)} at {node}" for node, estimate in stops)
        frame = Frame(
            setting=run.path(path),
            reading=f"On the way, c̄ is {told}.",
            graph=run.graph,
            lit_arcs=path.arcs,
            values=run.pi_texts(),
            plot=Plot(points=points, trail=estimates),
        )
        frames.append(frame)
    legend = {"path": "c̄ at a node", "trail": "from s to t"}
    return Exploring(
        control="buttons", name="Path", frames=frames, start=2, axes=("c̄₁", "c̄₂"), legend=legend
    )


def _never_falls() -> Part:
    return Part(
        title="c̄ never falls",
        text="""
        You can run T-MDA. But why is its answer right? The whole proof grows from one fact.

        Take an arc u→v. One way from u to t is to take this arc and go on from v as cheaply as
        possible. π(u) is the least that any way costs, so in each objective:

        > π(u) ≤ c(u→v) + π(v)

        A heuristic with this property is called **monotone**. Now add the cost of a path to u on
        both sides. The left becomes that path's c̄, and the right the c̄ of its extension. So:

        > **Extending a path never lowers either cost of c̄.**

        At t, π is zero and c̄ is the true cost.
        """,
        action="Pick a few paths, and follow c̄ from s to t in the plot. Can you find a move to "
        "the left, or down?",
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


def _sweeping(run: Run) -> Exploring:
    extractions, frames = run.all(events.Extracted), []
    for number, (step, event) in enumerate(extractions, 1):
        path, state = event.path, run.state(step)
        done = [earlier.path for _, earlier in extractions[:number]]
        waiting = [other for paths in state.nqp.values() for other in paths]
        ringed = Point(path.estimate, "solution", run.cost(path.estimate), path)
        points = [
            *(Point(p.estimate, "solution", path=p, opens=i) for i, p in enumerate(done[:-1])),
            ringed,
            *(Point(p.estimate, "queue", run.cost(p.estimate), p) for p in state.queue),
            *(Point(p.estimate, "nqp", run.cost(p.estimate), p) for p in waiting),
        ]
        frame = Frame(
            setting=f"{number} of {len(extractions)}",
            reading=run.say(event),
            graph=run.graph,
            lit_arcs=path.arcs,
            lit_node=path.head,
            values=run.pi_texts(),
            plot=Plot(points=points, ringed=ringed, trail=[p.estimate for p in done]),
        )
        frames.append(frame)
    legend = {"solution": "extracted", "trail": "their order"}
    return Exploring(
        control="slider", name="Extraction", frames=frames, axes=("c̄₁", "c̄₂"), legend=legend
    )


def _in_order() -> Part:
    return Part(
        title="Paths leave the queue in order",
        text="""
        T-MDA extracts the path p that comes first in the queue. Could a path that comes before p
        turn up later? Only two kinds of path ever enter the queue:

        - **An extension** of p. Its c̄ is no lower in either cost, so it does not come before p.
        - **A waiting path** from an NQP list. It did not come before its node's queue path, and
          that did not come before p. The next part shows that the lists keep this promise.

        The same holds in every iteration. So:

        > **Paths are extracted in lexicographic order of c̄.**

        The search sweeps cost space from left to right, and never has to go back.
        """,
        action="Drag the slider to the end. Watch where the new paths appear, and which way the "
        "line can go.",
        figure=_sweeping(Run(_SAMPLE, "t-mda")),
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
    appended = [n for n, e in run.all(events.Appended) if run.arc(e.path.arcs[-1]) == "u→v"]
    return Part(
        title="One path per node is enough",
        text="""
        The queue sees only one path for each node. That is enough if this path comes first among
        all that wait for the node, because the first of these firsts is then the first of all.

        A new path is compared with the queue path, so the better one has the place. And
        nextQueuePath finds the best waiting path by looking at the start of each list. That works
        because **the lists stay sorted**, though nothing ever sorts them:

        - The paths in the list of u→v are extracted paths to u, plus the same arc. They are made
          in the order of extraction, so each new one belongs at the **end**.
        - A displaced queue path came before all that wait, so it belongs at the **start**.

        Sorted lists keep the extractions in order, and that order keeps the lists sorted. Both
        hold at first, so by induction both always hold.
        """,
        action=f"Watch the list of u→v grow, at {', '.join(f'step {n}' for n in appended[:-1])} "
        f"and step {appended[-1]}.",
        figure=run.playing(appended[0] - 1, "graph", "queue", "lists"),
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


def _fate(run: Run, path: SearchPath) -> tuple[SearchPath, str]:
    """How much of an s-t path the search built, and what became of that."""
    for step in run.trace:
        event, when = step.event, f"In iteration {step.iteration}"
        if not isinstance(event, events.SolutionFound | events.Pruned):
            continue
        if event.path.arcs == path.arcs[: len(event.path.arcs)]:
            return event.path, f"{when}, {run.say(event)}"
    raise AssertionError("Every path is found, or has a beginning that is pruned.")


def _fates(run: Run) -> Exploring:
    paths = every_path(run.graph)
    points = [
        Point(p.cost, "beaten" if dominating(p, paths) else "solution", run.cost(p.cost), p, i)
        for i, p in enumerate(paths)
    ]
    frames = []
    for path, point in zip(paths, points, strict=True):
        built, reading = _fate(run, path)
        frame = Frame(
            setting=f"{run.path(path)}, with cost {run.cost(path.cost)}",
            reading=reading,
            graph=run.graph,
            lit_arcs=built.arcs,
            values=run.pi_texts(),
            plot=Plot(points=points, ringed=point, shading=[p.cost for p in run.trace.front]),
        )
        frames.append(frame)
    return Exploring(control="slider", name="Path", frames=frames)


def _efficient() -> Part:
    return Part(
        title="Nothing wrong, and nothing lost",
        text="""
        Suppose a path q dominates a path p to the same node. Both add the same π, so q comes
        before p. So does every beginning of q, since c̄ never falls. By the time that it is p's
        turn, one of two things has happened:

        - q, or a path as good, was **extracted**. It has then pruned p at their node.
        - The **front or β** pruned q on its way. It then covers p's c̄ too, so nothing that grows
          from p survives. If p ends at t, p itself is pruned.

        > **An extracted path is efficient, or else leads nowhere. At t it is always efficient.**

        And no point is lost, since a path is pruned only if some other path does at least as well,
        however it goes on. So the result is exactly the front, with one path for each point.
        """,
        action="Go through all the paths from s to t. The graph lights as much of each as the "
        "search ever built.",
        figure=_fates(Run(_SAMPLE, "t-mda")),
        question=Choice(
            "A path to v is tested when it enters the queue, but not when it is extracted. Why "
            "can no permanent path at v have come to cover it in between?",
            {
                "Its c̄ comes first in the whole queue": Feedback(
                    False,
                    "That holds only at the end. While it waited, other paths were extracted. At "
                    "which nodes?",
                ),
                "No other path to v is extracted while it is in the queue": Feedback(
                    True,
                    "It is v's only queue path, so v's permanent paths stay as they were. A "
                    "better path would first displace it, and it would be tested again on its "
                    "return.",
                ),
                "Each node gets just one permanent path": Feedback(
                    False, "That is so in Dijkstra's algorithm. Here t alone gets five."
                ),
            },
        ),
    )


def _with_pi_raised(
    node: int, extra: int, instance: Instance, switches: Switches
) -> Iterator[events.Event]:
    """T-MDA, with `extra` added to both costs of one node's π before the search starts."""
    search = TMDA(instance, switches)
    for event in search.run():
        if isinstance(event, events.Inserted) and not event.path.arcs:
            search.guidance.pi[node] = add(search.guidance.pi[node], (extra, extra))
        yield event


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
    frames = []
    for extra in range(8):
        run = Run(graph, "t-mda", partial(_with_pi_raised, node, extra))
        pi, found = add(true.state(-1).pi[node], (extra, extra)), run.trace.front
        _, via = run.first(events.Extended, lambda event: event.path.head == node)
        wrong = [path for path in found if path.cost not in true.trace.costs]
        is_lost = best.cost not in run.trace.costs
        estimate = Point(via.path.estimate, "queue", path=via.path)
        points = [
            *(
                Point(p.cost, "wrong" if p in wrong else "solution", run.cost(p.cost), p)
                for p in found
            ),
            *([Point(best.cost, "extreme", run.cost(best.cost), best)] if is_lost else []),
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
    legend = {"queue": "c̄ of s→b", "extreme": "lost", "solution": "found"}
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
        Every step of the proof leaned on π being monotone. A larger π is tempting, since it would
        prune more. So let us cheat, and raise π at the node b.

        The arc b→t costs (2, 2). If π(b) is any more than that, c̄ **falls** along this arc, and
        two things can go wrong:

        - A good path looks bad, and is extracted **too late**. A path that it dominates has
          joined the front by then, and T-MDA never takes a point back.
        - A good path looks hopeless, and is **pruned**. Its point is lost.

        T-MDA notices neither. It ends as usual, with a wrong answer.
        """,
        action="Raise π(b) until a wrong point appears. Then go on until a right one is lost.",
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
