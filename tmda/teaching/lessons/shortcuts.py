"""Shortcuts and the counterexample, and then all of T-BDA."""

from tmda.teaching.lessons.lesson import Choice, Lesson, Part, TypeCost
from tmda.teaching.lessons.questions import fate_of_shortcut
from tmda.teaching.lessons.run import Run
from tmda.textbook import events

_VIEWS = ("graph", "costs")


def _finishing_early() -> Part:
    run = Run("shortcut", "t-bda")
    (_, opening), (step, event) = run.all(events.SolutionFound)[:2]
    via, found, node = event.via, event.path, run.node(event.via.head)
    onward = (found.cost[0] - via.cost[0], found.cost[1] - via.cost[1])
    return Part(
        title="Finishing a path at once",
        text=f"""
        The sooner the front has points, the more it prunes. And the first Dijkstra run has already
        found a way to t from every node: the one with the lowest c₁, or on a tie the lowest c₂.

        So T-BDA completes each extracted path along that way. The result is a **shortcut**: a real
        s-t path, found with no search. It joins the front if its c₂ is below β₂, and is
        **rejected** otherwise.

        This graph has no cycle. In one that has, the way on may lead back through a node of the
        path. Such a shortcut is always rejected, since that node's own came earlier and was no
        worse.

        The shortcut of the empty path was {run.path(opening.path)}, with cost
        {run.cost(opening.path.cost)}. Now {run.path(via)} has been extracted.
        """,
        action=f"Find the way from {node} to t with the lowest c₁, and answer. Then step forward.",
        figure=run.playing(step - 1, *_VIEWS),
        question=TypeCost(
            f"What does the shortcut of {run.path(via)} cost?",
            found.cost,
            f"It is {run.path(found)}, and costs {run.cost(via.cost)} + {run.cost(onward)} = "
            f"{run.cost(found.cost)}. Its c₂ is below β₂ = {opening.path.cost[1]}, so it joins the "
            "front.",
            f"The way from {node} with the lowest c₁ costs {run.cost(onward)}. Add the cost of "
            f"{run.path(via)}.",
            {
                via.estimate: "That is c̄, which no real path need reach. Follow the arcs.",
                onward: f"That is the way from {node}. Add the cost of {run.path(via)}.",
            },
        ),
    )


def _counterexample() -> Part:
    run = Run("shortcut", "t-bda")
    step, event = run.first(events.SolutionFound, lambda e: e.replaced)
    assert event.overtaken
    return Part(
        title="The counterexample",
        text=f"""
        In T-MDA, a point that joins the front is there for good. It is tempting to claim the same
        here: **a shortcut that joins the front is efficient**. This graph, from the paper, shows
        that the claim is false.

        A shortcut's c₁ equals c̄₁, so it arrives in the right order of c₁. But its c₂ can be higher
        than c̄₂. It may have jumped ahead of a path that is still in the queue, and that will end
        with the same c₁ and a lower c₂.

        So T-BDA has a **replacement rule**. If a new point has a lower c₂ than the front's last
        point and the same c₁, it replaces that point.

        The last point is now {run.cost(event.overtaken.cost)}, and {run.path(event.via)} has been
        extracted.
        """,
        action=f"Work out the shortcut of {run.path(event.via)}, and answer. Then go on to step "
        f"{step}, and watch cost space.",
        figure=run.playing(run.last_before(events.Extracted, step)[0], *_VIEWS),
        question=fate_of_shortcut(run, step),
    )


def _without_the_rule() -> Part:
    run = Run("shortcut", "t-bda", replacement=False)
    step, event = run.first(events.SolutionFound, lambda e: e.overtaken)
    assert event.overtaken
    wrong, better = run.cost(event.overtaken.cost), run.cost(event.path.cost)
    earliest = run.cost(run.trace.front[0].cost)
    return Part(
        title="Without the rule",
        text=f"""
        This is the same run with the replacement rule switched off. {wrong} looked efficient when
        it was added, and now nothing takes it back. The result has {len(run.trace.front)} points,
        and one of them is dominated.

        The next step is an **early exit**. From {run.node(event.via.head)}, one way to t is best
        in both costs: its ideal point and its nadir point are the same. The shortcut has taken
        that way, so extending the path could find nothing new.
        """,
        action="Step on to the end. Find the early exits, and the dominated point.",
        figure=run.playing(step, *_VIEWS),
        question=Choice(
            "The rule compares a new point with the last point only. Why is that enough?",
            {
                "The earlier points are not shortcuts": f"{earliest} is a shortcut too. Compare "
                f"its c₁ with that of {better}.",
                "Only one shortcut in a run can be wrong": "Any number can be replaced, one after "
                "another. Think of the order of c₁.",
                "The earlier points have a lower c₁": f"c₁ never falls, so {better} and all later "
                f"points are worse in c₁ than {earliest}, and cannot dominate it. Only the last "
                "point can still be tied.",
            },
            answer="The earlier points have a lower c₁",
        ),
    )


def _by_hand() -> Part:
    run = Run("both-ends", "t-bda")
    step, event = run.all(events.ShortcutRejected)[-1]
    return Part(
        title="T-BDA by hand",
        text="""
        Find π and β, and put the empty path at s into the queue. Until the queue is empty:

        1. Extract the path p whose c̄ comes first, at a node v. If its c̄₁ has reached the bound's
           first cost, stop.
        2. Set γ*(v) to p's c₂. Rebuild v's next path, if there is one, and insert it.
        3. If p has c̄₂ ≥ β₂, drop it and go back to 1.
        4. If p's shortcut has c₂ < β₂, it joins the front or replaces the last point, and lowers
           β₂. If one way from v is best in both costs, as at t itself, go back to 1.
        5. Extend p along each arc out of v. Prune a new path by β₂ or γ*. A survivor enters the
           queue if its node has no queue path, or if its c̄ comes before that path's. Otherwise
           leave it out, to be rebuilt later. Keep p if any new path survived.
        """,
        action=f"{run.path(event.via)} has c = {run.cost(event.via.cost)}. Do job 4 for it. Then "
        "rewind, and predict each step.",
        figure=run.playing(step - 1, "graph", "queue", "permanent"),
        question=fate_of_shortcut(run, step),
    )


LESSON = Lesson(
    tab="Shortcuts",
    title="Shortcuts, and the counterexample",
    summary="Add, reject or replace a shortcut, and run T-BDA by hand",
    writers=(_finishing_early, _counterexample, _without_the_rule, _by_hand),
    onward={
        "Run T-BDA with help": "exercises?kinds=run&difficulty=hard&count=1",
        "Run T-BDA in full": "exercises?kinds=run-bda&difficulty=easy&count=1",
        "See a run as a table": "./?sample=shortcut&algorithm=t-bda&step=57&panels=graph,table",
        "Compare a run without shortcuts": "compare?preset=shortcuts",
    },
)
