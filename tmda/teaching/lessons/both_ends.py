"""BT-BDA: searching from both ends."""

from collections.abc import Sequence

from tmda.teaching.exercises.graphs import placed_graph
from tmda.teaching.lessons.lesson import Choice, Exploring, Frame, Lesson, Part, TypeCost
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.btbda import BTBDA
from tmda.textbook.instance import SearchPath

_VIEWS = ("graph", "costs")


def _without_raising() -> Run:
    """For the parts before the one that explains raising π."""
    run = Run("both-ends", "bt-bda")
    search = BTBDA(run.trace.instance(), run.trace.switches)
    search.forward.raises_opposite = search.backward.raises_opposite = False
    run.trace = run.trace.with_events(search.run())
    return run


def _cost(run: Run, path: SearchPath) -> str:
    """As (c₁, c₂), whichever search found it."""
    return run.cost(path.as_forward().cost)


def _backward_search() -> Part:
    run = _without_raising()
    _, forward = run.first(events.SolutionFound)
    step, backward = run.first(events.SolutionFound, lambda e: e.path.backward)
    found = backward.path.as_forward()
    return Part(
        title="A second search, from t",
        text=f"""
        T-BDA finds the front from its upper left end, in order of c₁. **BT-BDA**, the
        bidirectional T-BDA, adds a **backward search**. That is a T-BDA which starts at t, follows
        the arcs backwards, and compares c₂ first. It finds the same front from the other end.

        A solver can run the two at once, on two cores. Here they take turns. A backward path is
        written t←…, and has a π of its own, for the way back to s. Its cost is still shown as
        (c₁, c₂).

        The forward search has found {_cost(run, forward.path)}. The backward search is about to
        take its first shortcut.
        """,
        action="Find the s-t path with the lowest c₂, and answer. Then step forward.",
        figure=run.playing(step - 1, *_VIEWS),
        question=TypeCost(
            "Which point does the backward search find first?",
            found.cost,
            f"{run.path(found)} has the lowest c₂, so it is the lower right end of the front.",
            "Look for the path whose second costs have the lowest sum. Then add up both costs.",
            {
                forward.path.cost: "That is the end with the lowest c₁. Look for the lowest c₂.",
                backward.path.cost: "Those are the right numbers. Write c₁ first.",
            },
        ),
    )


def _meeting() -> Part:
    run = _without_raising()
    stop, event = run.first(events.Stopped)
    start, _ = run.all(events.SolutionFound)[2]
    return Part(
        title="Meeting in the middle",
        text="""
        The two searches share β = (β₁, β₂). Each forward point lowers β₂ to its own c₂, and each
        backward point lowers β₁ to its own c₁. What is left to find lies in the clear box of cost
        space, which keeps shrinking.

        The forward search stops when it extracts a path with c̄₁ ≥ β₁, and the backward search when
        c̄₂ ≥ β₂. All that it could still find, the other has found. So when one stops, both do.
        """,
        action="Press » to go by whole iterations, and watch the box in cost space shrink. Stop at "
        f"step {stop}, where {run.path(event.path)} ends both searches. Then try the case below.",
        figure=run.playing(start, *_VIEWS),
        question=Choice(
            "In another graph, the forward search has found (3, 12) and (6, 9), and the backward "
            "search (10, 3) and (8, 5). Which extraction would end both?",
            {
                "Forward, with c̄ = (7, 10)": "That path is pruned, but a later one may still land "
                "in the box. Work out β, and see which of its costs stops the forward search.",
                "Forward, with c̄ = (7, 6)": "Work out β from each search's latest point. Is this "
                "c̄ outside the box?",
                "Backward, with c̄ = (9, 6)": "That path is pruned, but a later one may still land "
                "in the box. Work out β, and see which of its costs stops the backward search.",
                "Backward, with c̄ = (5, 9)": "The latest points give β = (8, 9). The backward "
                "search goes in order of c̄₂, and has reached β₂ = 9. From there on, the forward "
                "search has the front.",
            },
            answer="Backward, with c̄ = (5, 9)",
            made_up=True,
        ),
    )


def _joining() -> Part:
    run = _without_raising()
    step, event = run.first(events.MergedAway)
    state = run.trace.state_after(step - 1)
    fronts = [state.forward.front, state.backward.front]
    forward, backward = (", ".join(_cost(run, path) for path in front) for front in fronts)
    offered = sorted(path.as_forward().cost for path in fronts[0][-2:] + fronts[1])
    options = {
        point: f"No point of either search covers {point}, so it stays."
        for point in map(run.cost, offered)
    }
    dropped = _cost(run, event.path)
    options[dropped] = (
        f"{_cost(run, event.by)} dominates it. It was a shortcut that the backward search would "
        "have replaced, had it gone on."
    )
    return Part(
        title="Joining the two fronts",
        text=f"""
        The forward search has {forward}. The backward search has {backward}.

        Simply putting them together is not enough. Both may have found the same point. And a
        search may be stopped while its newest shortcut is still waiting to be replaced.

        So the final job is to sort all the points by c₁, and to drop each one that an earlier point
        covers.
        """,
        action="Answer, and then step on to the end.",
        figure=run.playing(step - 1, *_VIEWS),
        question=Choice("Which point is dropped?", options, dropped),
    )


def _moments_of_a_raise() -> Exploring:
    """The player shows the π of the search whose turn it is, so it cannot show the other's rise."""
    # In no sample does a raised π go on to prune a path.
    arcs = [
        ("s", "a", (2, 2)),
        ("s", "b", (6, 3)),
        ("a", "b", (2, 3)),
        ("a", "d", (2, 4)),
        ("b", "d", (1, 1)),
        ("b", "t", (1, 6)),
        ("d", "t", (1, 2)),
    ]
    places = {"s": (0, 0), "a": (1.5, 1.2), "b": (1.5, -1.2), "d": (3.2, 1.2), "t": (4.2, -1.2)}
    run = Run(placed_graph(places, arcs), "bt-bda")
    raised_at, raised = run.first(events.HeuristicRaised)
    dropped_at, dropped = run.first(events.Pruned, lambda e: e.by and not e.path.backward)
    path, node = raised.path, run.node(raised.path.head)
    pruned_at, pruned = run.first(
        events.Pruned, lambda e: e.path.backward and e.path.head == path.head, after=raised_at
    )
    assert pruned.by
    # The backward search holds its costs swapped, so position 1 is c₁.
    low, high, paid = raised.before[1], raised.after[1], pruned.path.cost[1]

    def frame(setting: str, step: int, lit: Sequence[int], reading: str) -> Frame:
        pi = run.trace.state_after(step).backward.pi
        return Frame(
            setting=setting,
            reading=reading,
            graph=run.graph,
            lit_arcs=lit,
            lit_node=path.head,
            values={v: f"π = {run.cost(cost[::-1])}" for v, cost in pi.items()},
        )

    frames = [
        frame(
            "1 At first",
            dropped_at,
            [arc for arc, (tail, head, _) in enumerate(arcs) if tail + head in ("sa", "ab")],
            f"The backward π({node}) is {run.cost(raised.before[::-1])}, because s→a→{node} has "
            f"c₁ = {low}.",
        ),
        frame(
            "2 Forward prunes",
            dropped_at,
            dropped.path.arcs,
            f"The forward search prunes {run.path(dropped.path)}, because the front already covers "
            f"its c̄. So that way to {node} is of no use to anyone.",
        ),
        frame(
            "3 The raise",
            raised_at,
            path.arcs,
            f"The first path that it extracts at {node} is {run.path(path)}, with c₁ = {high}. So "
            f"it raises the backward π({node}) to **{run.cost(raised.after[::-1])}**.",
        ),
        frame(
            "4 Backward gains",
            pruned_at,
            pruned.path.arcs,
            f"{run.path(pruned.path)} gets c̄₁ = {paid} + {high} = {paid + high}, and "
            f"β₁ = {pruned.by.cost[1]} prunes it. With {paid} + {low} it would have survived.",
        ),
    ]
    return Exploring(control="buttons", name="Moment", frames=frames)


def _raising() -> Part:
    return Part(
        title="Raising each other's π",
        text="""
        The searches help each other in one more way, which was switched off until now.

        The backward π(b) is the least that any way from s to b costs. But the cheapest way may be
        one that the forward search has pruned, and then π(b) is lower than it needs to be.

        Forward paths come in order of c₁. So once the first is extracted at b, no useful way to b
        has a lower c₁. The forward search **raises** the first cost of the backward π(b) to that
        value, and the backward search then prunes more.

        The backward search does the same for the forward π, with the cost that it compares first.
        """,
        action="The graph shows the backward search's π throughout. Go through the four moments, "
        "and watch π(b) rise. Then try the case below.",
        figure=_moments_of_a_raise(),
        question=TypeCost(
            "In another graph, the forward π(u) is (3, 2). The first backward path to u has "
            "c = (4, 6). What does π(u) become?",
            (3, 6),
            "The backward search goes in order of c₂, so no useful way from u to t has a c₂ below "
            "6. That says nothing about c₁, which stays 3.",
            "Only one of the two costs changes. Which does the backward search compare first?",
            {
                (4, 6): "A later backward path to u may still be cheaper in one of these costs.",
                (4, 2): "The forward search raises c₁. This is the backward search.",
                (7, 8): "The two are not added. One cost of π is raised to that of the path.",
            },
            made_up=True,
        ),
    )


LESSON = Lesson(
    tab="Both ends",
    title="Searching from both ends",
    summary="Say when BT-BDA stops, how it joins its fronts and how it raises π",
    writers=(_backward_search, _meeting, _joining, _raising),
    onward={"Race it on a large graph": "compare?experiment=bt-bda-boba"},
)
