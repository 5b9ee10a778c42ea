"""Ideal points, the heuristic and the bound."""

from tmda.teaching.exercises.graphs import placed_graph
from tmda.teaching.lessons.graphs import every_path
from tmda.teaching.lessons.lesson import (
    Choice,
    Exploring,
    Frame,
    Lesson,
    Part,
    Plot,
    Point,
    TypeCost,
)
from tmda.teaching.lessons.run import Run
from tmda.teaching.notation import vector_text
from tmda.textbook import events
from tmda.textbook.instance import Cost

_SAMPLE = "nqp-lists"


def _labels(run: Run, node: int) -> list[Cost]:
    """What each Dijkstra run finds for a node."""
    return [event.cost for _, event in run.all(events.DijkstraSettled) if event.node == node]


def _lexicographic_order() -> Part:
    run = Run(_SAMPLE, "t-mda")
    (start, _), (end, _) = run.first(events.DijkstraStarted), run.first(events.HeuristicSet)
    _, gain = run.first(events.DijkstraImproved, lambda e: e.before and e.node == run.trace.source)
    assert gain.before
    best, other = _labels(run, run.trace.source)
    # The two best ways, and the one that s holds first.
    options = {
        run.cost(cost): f"Its c₂ is {cost[1]}, and there is a way from s with a lower one. The "
        "second run looks for the lowest c₂."
        for cost in sorted({best, gain.before, other})
    }
    answer = run.cost(other)
    options[answer] = (
        f"The second run looks for the lowest c₂, and no way from s is below {other[1]}."
    )
    return Part(
        title="Dijkstra's algorithm, backwards",
        text="""
        Martins' algorithm spreads out in all directions, since it does not know where t is. It
        would help to know how much each node still has to pay to reach t.

        We find that out before the real search, in a **preprocessing** stage. It runs the ordinary
        Dijkstra's algorithm twice. Both runs start at t and follow the arcs backwards.

        - The first run finds each node's path to t with the lowest c₁.
        - The second run finds each node's path to t with the lowest c₂.

        In each run, the other cost only breaks ties.

        A run stores just one path to t for each node: the best so far. The cost of that path is the
        node's **label**, which the graph shows beside the node.
        """,
        action=f"Press **>** to step through both runs, up to step {end - 1}.",
        figure=run.playing(start, "graph", "queue"),
        question=Choice("What is the label of s when the second run ends?", options, answer),
    )


def _ideal_point() -> Part:
    run = Run(_SAMPLE, "t-mda")
    step, found = run.first(events.HeuristicSet)
    source = run.trace.source
    node = next(v for v in found.pi if v != source and found.pi[v] != found.nadirs[v])
    name, (first, second), pi = run.node(node), _labels(run, node), found.pi[node]
    from_s, at_s = " and ".join(map(run.cost, _labels(run, source))), found.pi[source]
    one_way = "That is the cost of one way to t. π takes its c₁ and its c₂ from different ways."
    return Part(
        title="The ideal point π",
        text=f"""
        The two runs gave s the labels {from_s}, as the table's first row shows. So every path from
        s to t costs at least {at_s[0]} in c₁, and at least {at_s[1]} in c₂.

        Together, these two numbers are the **ideal point** of s. We write π(s) = {run.cost(at_s)},
        and say "pi of s". No real path costs {run.cost(at_s)}, since the two numbers come from
        different paths.

        Every node has an ideal point, made of the lowest c₁ and the lowest c₂ in the node's two
        labels.

        > From a node v, every path to t costs at least π(v), in both objectives.

        So π is a guess at the remaining cost that is never too high. Such a guess is called a
        **heuristic**.
        """,
        action=f"Find the two labels of {name} in the table, and answer. Then step forward once, "
        "to see π at every node.",
        figure=run.playing(step - 1, "graph", "lists"),
        question=TypeCost(
            f"What is π({name})?",
            pi,
            f"The ways from {name} cost {run.cost(first)} and {run.cost(second)}. The lowest c₁ is "
            f"{pi[0]}, and the lowest c₂ is {pi[1]}.",
            f"The ways from {name} cost {run.cost(first)} and {run.cost(second)}. Take the lower "
            "c₁ and the lower c₂.",
            {first: one_way, second: one_way, found.nadirs[node]: "Take the lower of each cost."},
        ),
    )


def _estimate() -> Part:
    run = Run("heuristic", "namoa")
    extensions = run.all(events.Extended)
    shown = extensions[0][1].path
    step, event = min(extensions, key=lambda found: found[1].path.cost)
    lure, pi = event.path, run.state(step).pi
    head, rest = run.node(lure.head), pi[lure.head]
    return Part(
        title="The estimate c̄",
        text=f"""
        The path {run.path(shown)} has cost {run.cost(shown.cost)} so far. To reach t, it must pay
        at least π({run.node(shown.head)}) = {run.cost(pi[shown.head])} more. So in the end it will
        cost at least {run.cost(shown.estimate)}.

        This sum is the path's **estimate** c̄, read "c bar". For a path that ends at a node v,
        c̄ = c + π(v).

        A path that leads away from t gets a high estimate. That suggests two changes to Martins'
        algorithm, and the result is called **NAMOA***:

        - Sort the queue by c̄, so that such a path has to wait.
        - Prune a path if the cost of a finished path to t covers its c̄.

        > If you know the A* search: our c is its "g", π is its "h", and c̄ is its "f". Our π is
        > **monotone**, meaning that c̄ never falls along a path. A* calls that "consistent".
        """,
        action=f"The arc {run.path(lure)} looks cheap. Read its cost and π({head}) off the graph, "
        "and answer. Then step forward to check.",
        figure=run.playing(step - 1, "graph", "queue"),
        question=TypeCost(
            f"What is c̄ of {run.path(lure)}?",
            lure.estimate,
            f"{run.cost(lure.cost)} + {run.cost(rest)} = {run.cost(lure.estimate)}. The arc is "
            "cheap, but it leads away from t, and π shows that at once.",
            f"Add the arc's cost {run.cost(lure.cost)} and π({head}), one objective at a time.",
            {
                lure.cost: f"That is c alone. Add π({head}).",
                rest: f"That is π({head}) alone. Add what the path has paid so far.",
            },
        ),
    )


def _bound_with(time: int) -> Frame:
    """`time` is the first cost of the arc b→t."""
    arcs = [
        ("s", "a", (1, 2)),
        ("a", "t", (1, 3)),
        ("s", "b", (1, 1)),
        ("b", "t", (time, 1)),
        ("s", "d", (4, 4)),
        ("d", "t", (4, 3)),
    ]
    places = {"s": (0, 0), "a": (2, 1.2), "b": (2, 0), "d": (2, -1.2), "t": (4, 0)}
    run = Run(placed_graph(places, arcs), "t-mda")
    (_, found), (_, heuristic) = run.first(events.BoundSet), run.first(events.HeuristicSet)
    assert found.bound
    nadir, (first, second) = heuristic.nadirs[run.trace.source], found.extremes
    reading = (
        f"The labels of s are {run.cost(first)} and {run.cost(second)}, so the nadir point is "
        f"{run.cost(nadir)} and β = {run.cost(found.bound)}."
        if first != second
        else f"Both labels are {run.cost(first)}, and so is the nadir point. **A bound of "
        f"{run.cost(nadir)} would cover the only point of the front.** β = {run.cost(found.bound)} "
        "does not."
    )
    paths = every_path(run.graph)
    points = [run.point(p, "solution" if p.cost in found.extremes else "path") for p in paths]
    return Frame(
        setting=run.cost((time, 1)),
        reading=reading,
        graph=run.graph,
        lit_arcs=[arcs.index(("b", "t", (time, 1)))],
        plot=Plot(
            points=[*points, Point(nadir, "nadir", run.cost(nadir))],
            bound=found.bound,
            names_paths=True,
        ),
    )


def _bound() -> Part:
    frames = [_bound_with(time) for time in range(1, 6)]
    plot = frames[-1].plot
    assert plot
    assert plot.bound
    fast, cheap = (point.label for point in plot.points if point.kind == "solution")
    nadir, bound = plot.points[-1].cost, plot.bound
    return Part(
        title="The bound β",
        text=f"""
        Preprocessing also tells us which costs are far too high.

        Here its two runs found s→a→t with c = {fast}, and s→b→t with c = {cheap}. Take the higher
        c₁ and the higher c₂ of the two. That gives ({nadir[0]}, {nadir[1]}), the **nadir point** of
        s. Nadir means the worst.

        Add (1, 1) to the nadir point, and you have the **bound** β = {vector_text(bound)}, read
        "beta". So β is worse than both paths, in both costs.

        The path s→d→t costs (8, 7), which is even worse than β. So it is dominated.

        > A path to t is of no use if it costs at least β in every objective. The plot hatches that
        > corner.

        Why add (1, 1)? Suppose one path is best in both costs. Then the nadir point is that path's
        own cost. Without the addition, the rule would throw this path away.
        """,
        action="Move the slider all the way to the left, to see that case.",
        figure=Exploring(
            control="slider",
            name="The arc b→t costs",
            frames=frames,
            start=len(frames) - 1,
            legend={"path": "another path"},
        ),
        question=TypeCost(
            "In another graph, the two runs give s the labels (3, 9) and (7, 4). What is β?",
            (8, 10),
            "The nadir point is (7, 9), and one more is (8, 10). With π and β, the search can "
            "start.",
            "Take the higher c₁ and the higher c₂ of the two labels, and add one to each.",
            {
                (7, 9): "That is the nadir point. Now add one to each cost.",
                (3, 4): "That is the ideal point. Take the higher costs.",
            },
            made_up=True,
        ),
    )


LESSON = Lesson(
    tab="π and β",
    title="Ideal points, the heuristic and the bound",
    summary="Work out the heuristic π, the estimate c̄ and the bound β",
    writers=(_lexicographic_order, _ideal_point, _estimate, _bound),
    onward={
        "Practise π and β": "exercises?kinds=heuristic&difficulty=easy&count=3",
        "Compare NAMOA* with Martins' algorithm": "compare?sample=heuristic&a=namoa&b=martins",
    },
)
