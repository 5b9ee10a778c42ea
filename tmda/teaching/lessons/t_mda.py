"""T-MDA's one path per node, and its NQP lists."""

from tmda.teaching.lessons.lesson import Choice, Feedback, Lesson, Part
from tmda.teaching.lessons.questions import APPEND, DECREASE, INSERT, fate_of_path
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.instance import add

_SAMPLE = "nqp-lists"
_VIEWS = ("graph", "queue", "lists")


def _iteration() -> Part:
    run, crowded = Run("crowded-queue", "t-mda"), Run("crowded-queue", "namoa")
    step, _ = run.first(events.Extracted, lambda event: event.path.head == run.trace.target)
    return Part(
        title="One iteration, with a short queue",
        text=f"""
        On this graph, Martins' algorithm and NAMOA* both queue {max(crowded.queue_sizes())} paths
        at once. **T-MDA**, the Targeted Multiobjective Dijkstra Algorithm, never queues more than
        {max(run.queue_sizes())}.

        Its queue holds just one path for each node. The other paths wait outside the queue, in
        **NQP lists**. NQP stands for "next queue path".

        An iteration of T-MDA has three jobs:

        1. Extract the path whose c̄ comes first, and make it permanent. Call its last node v.
        2. Now v has no path in the queue. If paths to v are waiting, move the best of them into
           the queue.
        3. Unless v is t, extend the extracted path along each arc out of v.
        """,
        action="Find the four paths to m: one is in the queue, and three are in the NQP lists. "
        "You can also [compare the two queues](compare?preset=queues).",
        figure=run.playing(step, "graph", "queue", "lists"),
        question=_first_of_a_made_up_queue(run, step),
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
            "No other c̄ is lower in the first cost, and its second cost wins the tie."
            if right
            else "The queue goes by c̄, and another comes first. Work out all four."
        )
        summed = f"{run.cost(cost)} + {run.cost(pi[node])} = {run.cost(estimates[node])}"
        label = f"c = {run.cost(cost)} at {node}"
        options[label] = Feedback(right, f"Its c̄ is {summed}. {verdict}")
    return Choice(
        "Suppose the queue held these four paths instead. Take π from the graph. Which path would "
        "be extracted next?",
        options,
        made_up=True,
    )


def _append() -> Part:
    run = Run(_SAMPLE, "t-mda")
    step, event = run.first(events.Appended)
    new, head = event.path, run.node(event.path.head)
    return Part(
        title="One path per node",
        text=f"""
        The one path that a node has in the queue is called its **queue path**. Here the queue path
        of {head} is {run.estimated(event.queue_path)}. A second path to {head} has just been made:
        {run.estimated(new)}.

        A new path meets one of three cases:

        - Its node has no queue path. Then the new path is **inserted** into the queue.
        - Its c̄ comes before that of the queue path, in lexicographic order. Then the new path
          becomes the queue path. This is called **decreaseKey**.
        - Otherwise the new path has to wait. Each arc has an NQP list, for the waiting paths that
          end with that arc. The new path is **appended**: it goes to the end of that list.
        """,
        action="Compare the two estimates, and answer. Then step forward to check.",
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
        The new path {run.path(new)} has c̄ = {run.cost(new.estimate)}. The queue path of
        {run.node(new.head)} is {run.estimated(old)}. The new path comes first, so it takes that
        place in the queue.

        Dijkstra's algorithm would now forget {run.path(old)}. T-MDA keeps it, since it may still
        lead to a point of the front. It is **prepended**: it goes to the start of the NQP list of
        its last arc.

        Why to the start? Each list is kept in order of c̄. As the queue path, {run.path(old)} came
        before every waiting path to {run.node(new.head)}. So it comes before every path in its
        list.

        T-MDA does not check here whether the new path covers the old path. That test comes later.
        """,
        action=f"Step forward twice, and watch {run.path(old)} move from the queue to a list.",
        figure=run.playing(step - 1, *_VIEWS),
        question=Choice(
            "In another graph, the queue path of w ends with the arc u→w and has c̄ = (4, 6). The "
            "list of u→w holds (5, 4), (7, 1). Now a path with c̄ = (4, 5) reaches w along a "
            "different arc. What does the list of u→w hold afterwards?",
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
        {run.path(event.path)} has been extracted, so {node} has no queue path now. The second job
        of an iteration is to find it a new one. That job is called **nextQueuePath**.

        It looks at the NQP list of each arc into {node}. Each list is in order of c̄, so only the
        first path of a list matters. That path is the list's **candidate**.

        The candidate whose c̄ comes first is **promoted**: it leaves its list and enters the queue.
        All other paths go on waiting.
        """,
        action="Read the NQP lists, and answer. Then step forward three times to check.",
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
        "Compare the queues of T-MDA and NAMOA*": "compare?preset=queues",
        "See the pseudocode": f"./?sample={_SAMPLE}&algorithm=t-mda",
    },
)
