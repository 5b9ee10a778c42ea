"""BT-BDA: searching from both ends."""

from tmda.teaching.lessons.lesson import Choice, Feedback, Lesson, Part, TypeCost
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.instance import Path

_VIEWS = ("graph", "costs", "queue")


def _cost(run: Run, path: Path) -> str:
    """As (c₁, c₂), whichever search found it."""
    return run.cost(path.as_forward().cost)


def _backward_search() -> Part:
    run = Run("both-ends", "bt-bda")
    _, forward = run.first(events.SolutionFound)
    step, backward = run.first(events.SolutionFound, lambda e: e.path.backward)
    found = backward.path.as_forward()
    return Part(
        title="A second search, from t",
        text=f"""
        T-BDA finds the front from its upper left end, in order of c₁. **BT-BDA**, the
        bidirectional T-BDA, adds a **backward search**. That is a T-BDA which starts at t, follows
        the arcs backwards, and compares c₂ first. It finds the same front from the other end.

        The solver runs the two at once, on two cores. Here they take turns. A backward path is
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
            f"The lowest c₂ is that of {run.path(found)}. Add up its arcs.",
            {
                forward.path.cost: "That is the end with the lowest c₁. Look for the lowest c₂.",
                backward.path.cost: "Those are the right numbers. Write c₁ first.",
            },
        ),
    )


def _meeting() -> Part:
    run = Run("both-ends", "bt-bda")
    stop, event = run.first(events.Stopped)
    assert event.by
    assert event.path.backward
    start, _ = run.all(events.SolutionFound)[2]
    second, last = event.path.estimate[0], _cost(run, event.by)
    return Part(
        title="Meeting in the middle",
        text="""
        The two searches share β = (β₁, β₂). Each forward point lowers β₂, and each backward point
        lowers β₁. What is left to find lies in the clear box of cost space, which keeps shrinking.

        The forward search stops when it extracts a path with c̄₁ ≥ β₁, and the backward search when
        c̄₂ ≥ β₂. All that it could still find, the other has found. So when one stops, both do.

        They also help each other by raising π, when one of them has dealt with all the cheaper
        ways to a node.
        """,
        action=f"Press » to go by whole iterations, and watch the box shrink. Stop at step "
        f"{stop - 1}, where {run.path(event.path)} is extracted.",
        figure=run.playing(start, *_VIEWS),
        question=Choice(
            f"{run.path(event.path)} has c̄₂ = {second}, and the last forward point is {last}. "
            "What happens?",
            {
                "The path is extended": Feedback(
                    False, f"First compare its c̄₂ = {second} with β₂, which {last} has set."
                ),
                "The backward search stops, and the forward one goes on": Feedback(
                    False,
                    f"The backward search has dealt with every c₂ below {second}, and the forward "
                    "search with the rest. Neither has anything left to find.",
                ),
                "Both searches stop": Feedback(
                    True,
                    f"c̄₂ = {second} is not below β₂ = {event.limit}. Every backward path still to "
                    "come would end in the part of the front that the forward search has.",
                ),
            },
        ),
    )


def _joining() -> Part:
    run = Run("both-ends", "bt-bda")
    step, event = run.first(events.MergedAway)
    state = run.trace.state_after(step - 1)
    fronts = [state.forward.front, state.backward.front]
    forward, backward = (", ".join(_cost(run, path) for path in front) for front in fronts)
    options = {
        _cost(run, path): Feedback(
            path == event.path,
            f"{_cost(run, event.by)} dominates it. It was a shortcut that the backward search "
            "would have replaced, had it gone on."
            if path == event.path
            else f"No point of either search covers {_cost(run, path)}, so it stays.",
        )
        for path in sorted(fronts[0][-2:] + fronts[1], key=lambda path: path.as_forward().cost)
    }
    return Part(
        title="Joining the two fronts",
        text=f"""
        The forward search has {forward}. The backward search has {backward}.

        Simply putting them together is not enough. Both may have found the same point. And a
        search may be stopped while its newest shortcut is still waiting to be replaced.

        So the last job is to sort all the points by c₁, and to drop each one that an earlier point
        covers.
        """,
        action="Answer, and then step on to the end.",
        figure=run.playing(step - 1, *_VIEWS),
        question=Choice("Which point is dropped?", options),
    )


LESSON = Lesson(
    "Both ends",
    "Searching from both ends",
    (_backward_search, _meeting, _joining),
    {
        "Practise everything": "exercises?difficulty=medium",
        "Race it on a large graph": "compare?experiment=bt-bda-boba",
    },
)
