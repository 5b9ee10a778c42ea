"""Dijkstra's algorithm with many paths for each node, which is Martins' algorithm."""

from tmda.teaching.lessons.dominance import dominating
from tmda.teaching.lessons.graphs import every_path
from tmda.teaching.lessons.lesson import Choice, Exploring, Lesson, Part, Plot
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.instance import SearchPath


def _going_on(run: Run, beginnings: list[SearchPath]) -> Exploring:
    """A frame for each of the paths to one node, with the s-t paths that it grows into."""
    paths, frames = every_path(run.graph), []
    points = [run.point(p, "beaten" if dominating(p, paths) else "solution") for p in paths]
    for path in beginnings:
        grown = [p for p in paths if p.arcs[: len(path.arcs)] == path.arcs]
        best = grown[-1]
        verdict = "a dominated path" if dominating(best, paths) else "a point of the front"
        reading = (
            f"{run.path(path)} costs {run.cost(path.cost)}. Going straight on to t gives "
            f"{run.path(best)} with {run.cost(best.cost)}, which is {verdict}."
        )
        plot = Plot(points=points, ringed=points[paths.index(best)])
        frames.append(run.frame(run.path(path), reading, best, plot, lit_node=path.head))
    return Exploring(control="buttons", name="Path", frames=frames, axes=("c₁ at t", "c₂ at t"))


def _several_paths() -> Part:
    run = Run("nqp-lists", "martins")
    ways = every_path(run.graph, "m")
    fast, middle, cheap = map(run.priced, ways)
    return Part(
        title="One path for each node is not enough",
        text=f"""
        Dijkstra's algorithm keeps one path for each node: the best that it has found. With two
        costs, there may be no single best path to a node.

        Three paths lead from s to the node m:

        - {fast} is best in c₁.
        - {cheap} is best in c₂.
        - {middle} lies between them.

        None of the three dominates another. So a search must keep **several paths for each node**.

        The plot shows all four paths from s to t. Three of them pass m, and s→b→t does not.

        In other books, a path that a search stores is called a **label**.
        """,
        action="Pick each of the three paths to m, and see what it becomes at t.",
        figure=_going_on(run, ways),
        question=Choice(
            f"Suppose a search kept only {run.path(ways[0])} at m, and dropped the other two "
            "paths to m. How many points of the front would it find?",
            {
                "One": "Each point of the front needs its own path to m. Two points would be lost.",
                "Two": "The path s→b→t avoids m. But is its cost a point of the front?",
                "All three": "Pick the other two paths to m. Which points do they lead to?",
            },
            answer="One",
        ),
    )


def _covering() -> Part:
    run = Run("both-ends", "martins")
    ways = every_path(run.graph, "d")
    better, worse = map(run.path, ways[:2])
    return Part(
        title="Which paths to keep",
        text=f"""
        Keeping every path would take far too long. Which can go?

        Here {better} costs {run.cost(ways[0].cost)}, and {worse} costs {run.cost(ways[1].cost)}.
        Both paths end at d, so both can go on to t in the same ways. Whichever way we take,
        {worse} will never beat {better}, in c₁ or in c₂.

        We say that one cost **covers** another if it dominates that cost, or equals it.

        > Take two paths to the same node. If the cost of one covers the cost of the other, we
        > **prune** the covered path. That means we drop it for good.

        Of two paths with equal costs, we keep the one that was found first.
        """,
        action=f"Pick {better} and then {worse}. Compare where they end up in the plot.",
        figure=_going_on(run, ways),
        question=Choice(
            "In another graph, a node has three paths, with costs (3, 7), (5, 4) and (8, 2). A new "
            "path to that node costs (4, 4). Which path is pruned?",
            {
                "(3, 7)": "It has the lowest c₁ of all, so nothing covers it.",
                "(4, 4)": "Is one of the old paths no worse in both costs?",
                "(5, 4)": "(4, 4) is lower in c₁ and equal in c₂. A new path can prune an old one.",
                "(8, 2)": "It has the lowest c₂ of all, so nothing covers it.",
            },
            answer="(5, 4)",
            made_up=True,
        ),
    )


def _loop() -> Part:
    run = Run("nqp-lists", "martins")
    start, _ = run.first(events.Inserted)
    step, second = run.all(events.Extracted)[1]
    queued = sorted(run.state(step - 1).queue, key=lambda path: path.head)
    nudge = "Look for the lowest c₁. If two paths tie in c₁, the lower c₂ wins."
    answer = run.priced(second.path)
    options = dict.fromkeys(map(run.priced, queued), nudge) | {answer: run.say(second)}
    return Part(
        title="Martins' algorithm",
        text="""
        Martins' algorithm is Dijkstra's algorithm with several paths for each node.

        Paths wait in a **queue**, in **lexicographic order**: the lower c₁ goes first, and c₂ only
        breaks ties. At first the queue holds the **empty path**, which stands at s and has no arcs
        yet.

        Each **iteration** has three jobs:

        1. **Extract** the first path: take it out of the queue.
        2. Make it **permanent**: keep it for good at its last node. The permanent paths at t give
           the front.
        3. Unless it ends at t, **extend** it: make a new path for each arc out of its last node.

        A new path is compared with the other paths to its node, both queued and permanent. If one
        of those covers it, prune it. Otherwise insert it into the queue, and prune any queued path
        to that node that it covers.

        The search ends when the queue is empty.
        """,
        action=f"Press the **>** button, or the right arrow key, until you reach "
        f"step {step - 1}. That is the first iteration.",
        figure=run.playing(start, "graph", "queue", "permanent"),
        question=Choice("Which path does the second iteration extract?", options, answer),
    )


def _swelling() -> Part:
    run = Run("crowded-queue", "martins")
    sizes, node_count = run.queue_sizes(), len(run.graph.nodes)
    step = sizes.index(max(sizes))
    queue = run.state(step).queue
    at_m = [run.cost(path.cost) for path in queue if run.node(path.head) == "m"]
    return Part(
        title="The queue swells",
        text=f"""
        Martins' algorithm finds the whole front, but its queue can grow very long.

        Dijkstra's queue holds at most one path for each node. This graph has {node_count} nodes,
        and the queue already holds **{len(queue)} paths**. (The grey row has been extracted, and
        does not count.) In a large graph, thousands of paths can be queued for one node.

        A long queue is slow in two ways. Finding the first path takes longer. And each new path
        must be compared with all the queued paths to its node.

        Two ideas will help. Lesson 3 aims the search at t, so that it makes fewer paths. Lesson 4
        keeps the queue as short as Dijkstra's.
        """,
        action="Go back to step 1, and press the play button. Watch the paths to m and to e pile "
        "up in the queue.",
        figure=run.playing(step, "graph", "queue"),
        question=Choice(
            f"The queued paths to m cost {', '.join(at_m[:-1])} and {at_m[-1]}. Why is none of "
            "them pruned?",
            {
                "Their last arcs differ": "The last arc plays no part. Only the last node and the "
                "costs count.",
                "None covers another": "As c₁ rises, c₂ falls. So each may still lead to a point "
                "of the front.",
                "None is permanent yet": "A queued path can prune too. Compare their costs, two at "
                "a time.",
            },
            answer="None covers another",
        ),
    )


LESSON = Lesson(
    tab="Many paths",
    title="Dijkstra, with many paths for each node",
    summary="Run Martins' algorithm by hand, and say why its queue grows long",
    writers=(_several_paths, _covering, _loop, _swelling),
    onward={"See the pseudocode": "./?sample=crowded-queue&algorithm=martins"},
)
