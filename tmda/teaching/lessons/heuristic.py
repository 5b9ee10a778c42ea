"""Ideal points, the heuristic and the bound."""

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
    TypeCost,
)
from tmda.teaching.lessons.run import Run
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
        run.cost(cost): Feedback(
            cost == other,
            f"The second run compares c₂ first, and no way from s has a c₂ below {other[1]}."
            if cost == other
            else f"Its c₂ is {cost[1]}, and there is a way from s with a lower one. The second "
            "run compares c₂ first.",
        )
        for cost in sorted({best, gain.before, other})
    }
    return Part(
        title="Dijkstra's algorithm, backwards",
        text=f"""
        Dijkstra's algorithm can handle cost vectors if we put them in **lexicographic order**, as
        a dictionary does with words: compare c₁, and look at c₂ only on a tie. So
        {run.cost(gain.cost)} comes before {run.cost(gain.before)}, though it does not dominate it.

        As **preprocessing** for the real search, we run it once for each objective, from t and
        against the arcs. The first run compares c₁ first, and the second c₂. Each run gives every
        node a **label**: the cost of its best way to t. The player writes it beside the node.
        """,
        action=f"Press the player's **>** button to step through both runs, up to step {end - 1}. "
        "The arrow keys work too.",
        figure=run.playing(start, "graph", "queue"),
        question=Choice("Which label does s end with in the second run?", options),
    )


def _ideal_point() -> Part:
    run = Run(_SAMPLE, "t-mda")
    step, found = run.first(events.HeuristicSet)
    source = run.trace.source
    node = next(v for v in found.pi if v != source and found.pi[v] != found.nadirs[v])
    name, (first, second), pi = run.node(node), _labels(run, node), found.pi[node]
    from_s = " and ".join(map(run.cost, _labels(run, source)))
    one_way = "That is the cost of one way to t. π takes its c₁ and its c₂ from different ways."
    return Part(
        title="The ideal point π",
        text=f"""
        The two runs give s the labels {from_s}. Take the lowest c₁ and the lowest c₂, and you have
        the **ideal point** of s, written π(s) = {run.cost(found.pi[source])}.

        Usually no path is that good. What matters is that none is better in either cost: π(v) is
        the least that is left to pay from a node v to t. Such an optimistic guess is called a
        **heuristic**.
        """,
        action=f"Find the two labels of {name} in the table, and the ways to t that they stand "
        "for. Answer, and then step forward once to see π at every node.",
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
    run = Run("heuristic", "t-mda")
    blind = Run("heuristic", "t-mda", heuristic=False)
    extensions = run.all(events.Extended)
    shown = extensions[0][1].path
    step, event = min(extensions, key=lambda found: found[1].path.cost)
    lure, pi = event.path, run.state(step).pi
    head, rest = run.node(lure.head), pi[lure.head]
    return Part(
        title="The estimate c̄",
        text=f"""
        A path that ends at v has paid c, and must pay at least π(v) more. The sum is its
        **estimate** c̄ = c + π(v), read "c bar". No way of finishing it costs less than c̄.

        Here {run.path(shown)} has c̄ = {run.cost(shown.cost)} + {run.cost(pi[shown.head])} =
        {run.cost(shown.estimate)}.

        Dijkstra's algorithm takes paths from its queue in order of cost. Our search goes in
        lexicographic order of c̄, which draws it towards t. On this graph it takes out
        {run.trace[-1].iteration} paths with π, and {blind.trace[-1].iteration} without.

        If even c̄ is too expensive, the path is **pruned**: it is dropped for good. Lesson 4 has
        the tests for that.
        """,
        action=f"The arc {run.path(lure)} looks cheap. Read its cost and π({head}) off the "
        "graph, and answer. Then step forward to check.",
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
    run = Run(drawn(arcs, places), "t-mda")
    (_, found), (_, heuristic) = run.first(events.BoundSet), run.first(events.HeuristicSet)
    assert found.bound
    nadir, (first, second) = heuristic.nadirs[run.trace.source], found.extremes
    reading = (
        f"The labels of s are {run.cost(first)} and {run.cost(second)}, so the nadir point is "
        f"{run.cost(nadir)} and β = {run.cost(found.bound)}."
        if first != second
        else f"Both labels are {run.cost(first)}, and so is the nadir point. **A corner that "
        f"began there would cut off the whole front.** β = {run.cost(found.bound)} spares it."
    )
    points = [
        Point(p.cost, "solution" if p.cost in found.extremes else "path", run.cost(p.cost), p)
        for p in every_path(run.graph)
    ]
    return Frame(
        setting=run.cost((time, 1)),
        reading=reading,
        graph=run.graph,
        lit_arcs=[arcs.index(("b", "t", (time, 1)))],
        plot=Plot(points=[*points, Point(nadir, "nadir")], bound=found.bound),
    )


def _bound() -> Part:
    frames = [_bound_with(time) for time in range(1, 6)]
    return Part(
        title="The bound β",
        text="""
        The same runs also tell us what is too expensive. The two labels of s are the two ends of
        the front. Their highest c₁ and highest c₂ make the **nadir point** of s.

        Add one to each cost, and you have the **bound** β, which is also written βₜ. It cuts off
        a corner of cost space. A path that costs at least β in every objective, as s→d→t does, is
        dominated by both ends of the front.

        Why the extra one? The corner includes its edges, and an efficient path may cost exactly
        the nadir point.
        """,
        action="Make b→t cheaper, until one path is best in both costs. Where is the nadir point "
        "then?",
        figure=Exploring(
            control="slider",
            name="The arc b→t costs",
            frames=frames,
            start=len(frames) - 1,
            legend={"solution": "a label of s", "path": "another path"},
        ),
        question=TypeCost(
            "In another graph, s has the labels (3, 9) and (7, 4). What is β?",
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
        "Compare a run without π": "compare?sample=heuristic&a=t-mda&b=t-mda&b_off=heuristic",
    },
)
