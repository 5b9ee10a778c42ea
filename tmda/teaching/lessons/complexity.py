"""What a search costs, after section 2.5 of the paper, and which algorithm to use when."""

import math
from itertools import pairwise

from tmda.algorithms import ALGORITHMS, choose
from tmda.graph import Graph
from tmda.teaching.exercises.graphs import placed_graph
from tmda.teaching.lessons.lesson import Choice, Exploring, Frame, Lesson, Part, Plot, Point
from tmda.teaching.lessons.run import Run
from tmda.textbook.instance import Cost

_STAGES = range(1, 7)
# Without c, d, m and n, which this lesson needs as symbols.
_INNER_NODES = "abefgh"
# More than any path along the longest chain costs.
_DEAR = 99


def _stages(nodes: list[str]) -> list[tuple[str, str, Cost]]:
    """The arcs of the sample `exponential`, along these nodes."""
    arcs: list[tuple[str, str, Cost]] = []
    for stage, (tail, head) in enumerate(pairwise(nodes)):
        arcs += [(tail, head, (2**stage, 0)), (tail, head, (0, 2**stage))]
    return arcs


def _chain(stages: int) -> Graph:
    nodes = ["s", *_INNER_NODES[: stages - 1], "t"]
    return placed_graph({node: (i, i % 2) for i, node in enumerate(nodes)}, _stages(nodes))


def _useless_chain(stages: int) -> Graph:
    """The chain leads to t only by two dear arcs, and two arcs straight from s are no dearer."""
    nodes = ["s", *_INNER_NODES[:stages]]
    arcs = _stages(nodes)
    for tail in ("s", nodes[-1]):
        arcs += [(tail, "t", (_DEAR, 0)), (tail, "t", (0, _DEAR))]
    angles = {node: math.pi * i / stages for i, node in enumerate(nodes)}
    arch = {node: (-2 * math.cos(angle), math.sin(angle)) for node, angle in angles.items()}
    return placed_graph(arch | {"t": (0, -0.6)}, arcs)


def _extractions(run: Run) -> int:
    return run.trace[-1].iteration


def _doubling() -> Part:
    frames = []
    for stages in _STAGES:
        run = Run(_chain(stages), "t-mda")
        front = run.trace.front
        points = [
            Point(p.cost, "solution", run.cost(p.cost) if stages < 3 else "", p) for p in front
        ]
        frame = Frame(
            setting=str(stages),
            reading=f"{len(run.graph.nodes)} nodes and {run.graph.arc_count} arcs give a front of "
            f"**{len(front)} points**. T-MDA extracts {_extractions(run)} paths to find them.",
            graph=run.graph,
            plot=Plot(points=points),
        )
        frames.append(frame)
    return Part(
        title="A front that doubles",
        text="""
        Dijkstra's algorithm extracts each node once, so the size of the graph tells you its time.
        With two costs, that is no longer so.

        This graph is a chain of **stages**. Each offers two arcs: pay in c₁, or pay the same in
        c₂. The prices are 1, 2, 4, 8 and so on.

        Every path pays the same in all, but each splits it differently. So whatever one path
        saves in c₁, it pays in c₂, and none dominates another. **Every path is efficient**, and k
        stages give 2ᵏ of them.

        No algorithm can be quick here, because even writing the answer down takes exponential
        time. Road networks are far kinder, but their fronts still reach thousands of points.
        """,
        action="Add one stage at a time. Point at the front to see a point's path.",
        figure=Exploring(
            control="slider", name="Stages:", frames=frames, start=1, has_fixed_axes=False
        ),
        question=Choice(
            "Your computer can just manage 30 stages. How many could one manage that is a "
            "thousand times as fast and as large?",
            {
                "About 33": "Three more stages double the work three times.",
                "About 40": "Ten more stages multiply the front by 2¹⁰ = 1,024. Against "
                "exponential growth, a better machine buys very little.",
                "About 300": "How many doublings make a factor of a thousand?",
                "About 30,000": "That would be so if the work grew in step with the graph.",
            },
            answer="About 40",
        ),
    )


def _bounds() -> Part:
    frames = []
    for stages in _STAGES[1:-1]:
        run = Run(_useless_chain(stages), "t-mda")
        longest = max(map(len, run.state(-1).permanent.values()))
        frame = Frame(
            setting=str(stages),
            reading=f"The front is just the two arcs from s to t. But π is (0, 0) everywhere, so "
            f"nothing prunes the {2**stages} paths along the chain until they try to leave it.",
            graph=run.graph,
            lit_arcs=[arc for path in run.trace.front for arc in path.arcs],
            bars={
                "Points of the front": len(run.trace.front),
                "N_max, the most permanent paths at one node": longest,
                "N, the paths extracted": _extractions(run),
            },
        )
        frames.append(frame)
    return Part(
        title="The bounds on time and space",
        text="""
        The graph's size alone bounds nothing useful, so the paper also counts what a search
        finds. Take n nodes, m arcs and d
        objectives. **N** paths are extracted, and at most **N_max** of them at one node.

        Each extraction costs log n, in a heap of at most n paths. Each arc extends at most N_max
        paths. With two objectives a test is one comparison, so the time is

        > O(N log n + N_max m)

        With more, a test goes through up to N_max paths, of d costs each:

        > O(d N_max (n log n + N_max m))

        A path is stored as its last arc and a pointer to the rest, so the permanent paths take
        O(N) space. The NQP lists add O(m N_max). T-BDA's pointers need only O(m).

        With N_max = 1, this is Dijkstra's algorithm again.
        """,
        action="Add stages, and compare the size of the answer with the work.",
        figure=Exploring(control="slider", name="Stages:", frames=frames),
        question=Choice(
            "When do these bounds promise a quick search?",
            {
                "Whenever the graph is small": "Sixty stages make a small graph. What would N be?",
                "Whenever every node has few efficient paths": "Then N_max is small, and N is at "
                "most n N_max. A small front is not enough, since the nodes on the way may have "
                "far more paths than t.",
                "Whenever the front is small": "Watch the three bars as you add stages. Which of "
                "them is in the bounds?",
            },
            answer="Whenever every node has few efficient paths",
        ),
    )


def _queues() -> Part:
    frames = []
    for stages in _STAGES:
        graph = _chain(stages)
        ours, lazy = Run(graph, "t-mda"), Run(graph, "boa")
        frame = Frame(
            setting=str(stages),
            reading=f"With {len(graph.nodes)} nodes, T-MDA's queue can never hold more than "
            f"{len(graph.nodes)} paths. That of BOA* has no such limit.",
            graph=graph,
            bars={
                "The largest queue of T-MDA": max(ours.queue_sizes()),
                "The largest queue of BOA*": max(lazy.queue_sizes()),
            },
        )
        frames.append(frame)
    return Part(
        title="A short queue, or a lazy one",
        text="""
        T-MDA's best-known rival for two objectives is **BOA***. It is like NAMOA*, but its queue
        is **lazy**. Every new path that survives the tests goes straight in,
        however many its node has there. A path that is dominated by the time of its extraction is
        dropped then.

        That is simpler: there are no lists, no decreaseKey and no nextQueuePath. But the queue
        can grow with the number of paths, while T-MDA's never outgrows the number of nodes.

        An operation on a heap takes time in the logarithm of its size, and a small heap also
        stays in the processor's cache. T-MDA pays for that with a look at every arc into a node,
        after each extraction there.
        """,
        action="Add stages, and watch the two queues part.",
        figure=Exploring(control="slider", name="Stages:", frames=frames, start=2),
        question=Choice(
            "On this chain, what does T-MDA gain over BOA*?",
            {
                "Each operation on its heap is cheaper": "Both extract the same paths, and the "
                "same number wait. But most of T-MDA's wait in lists, which cost nothing to keep "
                "sorted. Only T-BDA saves the memory too, by rebuilding them.",
                "It extracts fewer paths": "Every path here is efficient. Can either search skip "
                "one?",
                "It has fewer paths waiting in memory": "Where does T-MDA keep the paths that are "
                "not in its queue?",
            },
            answer="Each operation on its heap is cheaper",
        ),
    )


def _counting_extractions() -> Exploring:
    graphs: dict[str, tuple[Graph | str, str]] = {
        "A decoy": (
            "decoy",
            "Cheap arcs lead away from the best paths. Only MDA, which does not aim, follows them.",
        ),
        "Many trade-offs": (
            "both-ends",
            "Shortcuts find the front's points early, and spare T-BDA the last arcs of each path.",
        ),
        "The chain": (
            _chain(4),
            "Nothing can be pruned, so aiming gains nothing. Only shortcuts save some work.",
        ),
    }
    frames = []
    for setting, (graph, reading) in graphs.items():
        runs = [Run(graph, name) for name in ("mda", "t-mda", "boa", "t-bda", "bt-bda")]
        bars = {f"Extractions of {run.trace.title}": _extractions(run) for run in runs}
        frames.append(Frame(setting=setting, reading=reading, graph=runs[0].graph, bars=bars))
    return Exploring(control="buttons", name="Graph", frames=frames)


def _choosing() -> Part:
    two, more = (ALGORITHMS[choose("auto", "auto", d, False)[0]].title for d in (2, 3))
    return Part(
        title="Which algorithm, when",
        text=f"""
        All of them find the same front, so the choice is one of time and memory.

        | You have | Take |
        |---|---|
        | Three or more objectives | T-MDA |
        | Two objectives | T-BDA |
        | Two, a long search and two cores | BT-BDA |
        | Two, and an hour to write the code | BOA* |

        One path per node pays off when the queue is a heap. A queue can also be a row of
        **buckets**, one for each value of c̄₁. That is as quick at any size, and then the lazy
        searches tend to win.

        So tmda's own solver, on the Solve page, starts with buckets and a lazy search. For two
        objectives that is **{two}**, which is BOA* with β and shortcuts. For more it is
        **{more}**, which is BOA* with lists in place of γ*. If that proves long, it changes to a
        search that also prunes with the weighted sums of lesson 1.
        """,
        action="Compare the searches on each graph. Fewer extractions are only half the story, "
        "since their price differs too.",
        figure=_counting_extractions(),
        question=Choice(
            "Why not use T-BDA's test, c₂ ≥ γ*(v), with three objectives? The one path extracted "
            "at v costs (3, 2, 6). Which later path to v would the test prune wrongly?",
            {
                "(4, 3, 7)": "The test prunes it. But is that a mistake?",
                "(5, 4, 1)": "Its c₂ is not below 2, yet it is better in c₃, so nothing dominates "
                "it. The order takes care of c₁ alone, and one number cannot stand for two more "
                "costs.",
                "(6, 1, 8)": "Its c₂ is below γ*(v) = 2, so the test keeps it.",
            },
            answer="(5, 4, 1)",
            made_up=True,
        ),
    )


LESSON = Lesson(
    tab="The price",
    title="What a search costs, and which to use",
    summary="Give the bounds on time and space, and choose an algorithm",
    writers=(_doubling, _bounds, _queues, _choosing),
    onward={
        "Compare the queues step by step": "compare?preset=boa",
        "Race a heap against buckets": "compare?experiment=bucket-heap",
    },
)
