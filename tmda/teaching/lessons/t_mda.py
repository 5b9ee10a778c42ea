"""T-MDA's one path per node, and its NQP lists."""

from tmda.teaching.lessons.lesson import Choice, Feedback, Lesson, Part
from tmda.teaching.lessons.questions import APPEND, DECREASE, INSERT, fate_of_path
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.instance import add

_SAMPLE = "nqp-lists"
_VIEWS = ("graph", "queue", "lists", "permanent")


def _iteration() -> Part:
    run = Run(_SAMPLE, "t-mda")
    start, _ = run.first(events.Inserted)
    second, _ = run.all(events.Extracted)[1]
    return Part(
        title="One iteration",
        text="""
        T-MDA is the Targeted Multiobjective Dijkstra Algorithm. Its **queue** starts with the
        empty path at s. Until the queue is empty, it repeats three jobs:

        1. **Extract** the path whose c̄ comes first lexicographically. No later path can dominate
           it, so T-MDA makes it **permanent** at its last node v. At t, it joins the front.
        2. More paths to v may be waiting outside the queue, in **NQP lists**, which the next part
           explains. If so, move the best of them into the queue.
        3. Unless v is t, **extend** the path along each arc out of v.

        Of two paths with the same c̄, either may go first. Unlike in Dijkstra's algorithm, a node
        can come up many times, and collects a permanent path each time.
        """,
        action=f"Step through the first iteration, up to step {second - 1}. The extracted path "
        "stays at the top of the queue's table, but is no longer in the queue.",
        figure=run.playing(start, "graph", "queue", "permanent"),
        question=_first_of_a_made_up_queue(run, start),
    )


def _first_of_a_made_up_queue(run: Run, step: int) -> Choice:
    """The player's queue is sorted, so its first row would give the answer away."""
    pi = {run.node(node): cost for node, cost in run.state(step).pi.items()}
    costs = {"a": (2, 1), "b": (2, 5), "m": (3, 3), "t": (5, 1)}
    estimates = {node: add(cost, pi[node]) for node, cost in costs.items()}
    options = {}
    for node, cost in costs.items():
        right = estimates[node] == min(estimates.values())
        verdict = (
            "No other c̄ has a lower first cost, and it wins the ties by its second."
            if right
            else "The queue goes by c̄, and another comes first. Work out all four."
        )
        summed = f"{run.cost(cost)} + {run.cost(pi[node])} = {run.cost(estimates[node])}"
        label = f"A path to {node} with c = {run.cost(cost)}"
        options[label] = Feedback(right, f"Its c̄ is {summed}. {verdict}")
    return Choice(
        "Suppose the queue held these four paths. With the π in the graph, which would be "
        "extracted next?",
        options,
        made_up=True,
    )


def _append() -> Part:
    run = Run(_SAMPLE, "t-mda")
    step, _ = run.first(events.Appended)
    return Part(
        title="One path per node",
        text="""
        As in Dijkstra's algorithm, the queue holds at most one path for each node: its **queue
        path**. But a path that loses this place may still be efficient, so it cannot be thrown
        away. It waits in an **NQP list** (for "next queue path"). Every arc has one, for the paths
        that end with that arc.

        A new path to a node w has three possible fates:

        - If w has no queue path, the new path is **inserted**.
        - If its c̄ comes before that of w's queue path, it takes the place. That is **decreaseKey**.
        - Otherwise it is **appended** to the end of its last arc's NQP list.
        """,
        action="Compare the new path with the queue, and answer. Then step forward to check.",
        figure=run.playing(step - 1, *_VIEWS),
        question=fate_of_path(run, step, (INSERT, DECREASE, APPEND)),
    )


def _prepend() -> Part:
    run = Run(_SAMPLE, "t-mda")
    step, event = run.first(events.DecreasedKey)
    new, old = event.path, event.displaced
    return Part(
        title="The path that makes way",
        text=f"""
        Now {run.path(new)} arrives with c̄ = {run.cost(new.estimate)}. That comes before the
        {run.cost(old.estimate)} of {run.path(old)}, so decreaseKey gives it {run.node(new.head)}'s
        place in the queue.

        Dijkstra's algorithm would forget the old path. T-MDA **prepends** it: it goes to the start
        of the NQP list of its own last arc, here {run.arc(old.arcs[-1])}. It was ahead of all that
        waits there, so the list stays in order of c̄ with no sorting.

        Only the order counts here. Whether the old path is dominated is tested later, when it is
        about to return to the queue.
        """,
        action=f"Step forward twice, and follow {run.path(old)}. Then try the case below.",
        figure=run.playing(step - 1, *_VIEWS),
        question=Choice(
            "In another graph, w's queue path has c̄ = (4, 6), and the list of its last arc holds "
            "(5, 4), (7, 1). A path with c̄ = (4, 5) reaches w along a different arc. What does "
            "that list hold afterwards?",
            {
                "(5, 4), (7, 1)": Feedback(
                    False, "Two paths want w's place, and neither is dropped yet. Which one loses?"
                ),
                "(4, 5), (5, 4), (7, 1)": Feedback(
                    False, "A list holds only paths that end with its own arc."
                ),
                "(4, 6), (5, 4), (7, 1)": Feedback(
                    True,
                    "(4, 5) comes before (4, 6), so it takes the place, and (4, 6) is prepended. "
                    "(4, 5) dominates it too, but T-MDA has not tested that yet.",
                ),
                "(5, 4), (7, 1), (4, 6)": Feedback(False, "Is this list still in order of c̄?"),
            },
            made_up=True,
        ),
    )


def _next_queue_path() -> Part:
    run = Run(_SAMPLE, "t-mda")
    promotion, promoted = run.first(events.Promoted)
    step, event = run.last_before(events.MadePermanent, promotion)
    lists = run.state(step).nqp
    waiting = [p for arc in sorted(lists) for p in lists[arc] if p.head == event.path.head]
    node, best = run.node(event.path.head), promoted.path
    options = {
        run.path(path): Feedback(True, run.say(promoted))
        if path == best
        else Feedback(
            False,
            "It does not matter which path has waited longer, or which has the lower second cost. "
            "Compare their c̄ lexicographically.",
        )
        for path in waiting
    }
    options["No path"] = Feedback(False, f"That happens only if every list into {node} is empty.")
    return Part(
        title="nextQueuePath",
        text=f"""
        {run.path(event.path)} has been extracted, so {node}'s place in the queue is free. Filling
        it is the second job of an iteration, and is called **nextQueuePath**.

        It looks at the NQP list of each arc into {node}. The lists are in order, so each offers
        only its first path as a **candidate**. The candidate whose c̄ comes first is **promoted**:
        it leaves its list and enters the queue. The others go on waiting.
        """,
        action="Read the NQP lists, and answer. Then step on to the end, and follow the waiting "
        "paths. The next lesson explains why one is dropped.",
        figure=run.playing(step, *_VIEWS),
        question=Choice("Which path is promoted?", options),
    )


LESSON = Lesson(
    tab="T-MDA",
    title="T-MDA: one path per node, and the NQP lists",
    summary="Follow a path through the queue and the NQP lists",
    writers=(_iteration, _append, _prepend, _next_queue_path),
    onward={
        "Practise extracting": "exercises?kinds=extraction&difficulty=easy&count=3",
        "See the pseudocode": f"./?sample={_SAMPLE}&algorithm=t-mda",
    },
)
