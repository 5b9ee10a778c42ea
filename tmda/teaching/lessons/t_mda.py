"""T-MDA's one path per node, and its NQP lists."""

from tmda.teaching.lessons.lesson import Choice, Lesson, Part
from tmda.teaching.lessons.questions import APPEND, DECREASE, INSERT, fate_of_path
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.instance import add

_SAMPLE = "nqp-lists"
_VIEWS = ("graph", "queue", "lists")


def _iteration() -> Part:
    run, crowded = Run("crowded-queue", "t-mda"), Run("crowded-queue", "namoa")
    # An extraction, since the sentences of other steps need words from the next parts.
    step, _ = run.first(events.Extracted, lambda event: len(event.path.arcs) == 3)
    return Part(
        title="One iteration, with a short queue",
        text=f"""
        This is the graph that ended lesson 2. On it, Martins' algorithm and NAMOA* both have up to
        {max(crowded.queue_sizes())} paths in the queue.

        **T-MDA**, the Targeted Multiobjective Dijkstra Algorithm, never has more than
        {max(run.queue_sizes())}. It keeps several paths for each node too, but **at most one path
        for each node is in the queue**.

        The other paths wait outside. Each arc has a list for the waiting paths that end with that
        arc. These are the **NQP lists**: they supply the Next Queue Path.

        An iteration of T-MDA has three jobs:

        1. Extract the path whose c̄ comes first, and make it permanent. Call its last node v.
        2. If other paths to v are waiting, take the one whose c̄ comes first. Move it into the
           queue.
        3. Unless v is t, extend the extracted path along each arc out of v.
        """,
        action="Find the three paths to m: one is in the queue, and two are in the lists. You "
        "can also [compare the two queues](compare?preset=queues).",
        figure=run.playing(step, *_VIEWS),
        question=_first_of_a_made_up_queue(run, step),
    )


def _first_of_a_made_up_queue(run: Run, step: int) -> Choice:
    """The player's queue is sorted, so its first row would give the answer away."""
    pi = {run.node(node): cost for node, cost in run.state(step).pi.items()}
    costs = {"a": (2, 1), "b": (2, 5), "m": (3, 3), "t": (5, 1)}
    estimates = {node: add(cost, pi[node]) for node, cost in costs.items()}
    labels = {node: f"c = {run.cost(costs[node])}, π = {run.cost(pi[node])}" for node in costs}
    first, options = min(estimates, key=estimates.__getitem__), {}
    for node, cost in costs.items():
        verdict = (
            "No other c̄ is lower in the first cost, and its second cost wins the tie."
            if node == first
            else "The queue goes by c̄, and another comes first. Work out all four."
        )
        summed = f"{run.cost(cost)} + {run.cost(pi[node])} = {run.cost(estimates[node])}"
        options[labels[node]] = f"Its c̄ is {summed}. {verdict}"
    return Choice(
        "Another queue holds the four paths below, each with its cost and the π of its last node. "
        "Which path is extracted next?",
        options,
        answer=labels[first],
        made_up=True,
    )


def _append() -> Part:
    run = Run(_SAMPLE, "t-mda")
    step, event = run.first(events.Appended)
    new, head = event.path, run.node(event.path.head)
    return Part(
        title="One path per node in the queue",
        text=f"""
        The one path that a node has in the queue is called its **queue path**. Here the queue path
        of {head} is {run.estimated(event.queue_path)}. A second path to {head} has just been made:
        {run.estimated(new)}.

        A new path meets one of three cases:

        - If its node has no queue path, the new path is **inserted** into the queue.
        - If the new c̄ comes lexicographically before the queue path's c̄, the new path becomes the
          queue path. This is called **decreaseKey**. The next screen follows the old queue path.
        - Otherwise the new path has to wait. It is **appended**: it goes to the end of the NQP list
          of its last arc.

        Why a list for each arc? Paths that end with the same arc are made in order of c̄, so their
        list stays sorted by itself. A single list for the node would have to be sorted again.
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
        {run.node(new.head)} is {run.estimated(old)}. The new path comes first, so it will become
        the queue path.

        Dijkstra's algorithm would now forget {run.path(old)}. T-MDA keeps it, since it may still
        lead to a point of the front. It is **prepended**: it goes to the start of the NQP list of
        its last arc.

        Why to the start? Until now {run.path(old)} was the queue path, so every path in that list
        comes after it. The list stays sorted.

        T-MDA does not check here whether the new path covers the old path. That saves time. Covered
        paths are pruned later, as lesson 5 explains.
        """,
        action=f"Step forward twice, and watch {run.path(old)} move from the queue to a list.",
        figure=run.playing(step - 1, *_VIEWS),
        question=Choice(
            "In another run, a queue path has c̄ = (4, 6). The list of its last arc holds (5, 4), "
            "(7, 1). A new path with c̄ = (4, 5) becomes the queue path. What is the list now?",
            {
                "(5, 4), (7, 1)": "The old queue path is not dropped. Where does it go?",
                "(4, 5), (5, 4), (7, 1)": "The new path is in the queue, and not in a list.",
                "(4, 6), (5, 4), (7, 1)": "(4, 5) comes before (4, 6), so it takes the place, and "
                "(4, 6) is prepended. (4, 5) dominates it too, but T-MDA has not tested that yet.",
                "(5, 4), (7, 1), (4, 6)": "Is this list still in order of c̄?",
            },
            answer="(4, 6), (5, 4), (7, 1)",
            made_up=True,
        ),
    )


def _next_queue_path() -> Part:
    run = Run(_SAMPLE, "t-mda")
    promotion, promoted = run.first(events.Promoted)
    step, event = run.last_before(events.MadePermanent, promotion)
    lists = run.state(step).nqp
    waiting = [p for arc in sorted(lists) for p in lists[arc] if p.head == event.path.head]
    node, best = run.node(event.path.head), run.path(promoted.path)
    nudge = (
        "It does not matter which path has waited longer, or which has the lower second cost. "
        "Compare their c̄ lexicographically."
    )
    options = dict.fromkeys(map(run.path, waiting), nudge) | {best: run.say(promoted)}
    options["No path"] = f"That happens only if every list into {node} is empty."
    return Part(
        title="nextQueuePath",
        text=f"""
        {run.path(event.path)} has been extracted, so {node} has no queue path now. The second job
        of an iteration is to give {node} a new queue path. That job is called **nextQueuePath**.

        T-MDA looks at the NQP list of each arc into {node}. The figure leaves out empty lists.

        A list may hold many paths, but it is sorted by c̄. So T-MDA needs only the first path of
        each list. That path is the list's **candidate**.

        The candidate whose c̄ comes first is **promoted**: it leaves its list and enters the queue.
        All other paths go on waiting.
        """,
        action="Read the NQP lists, and answer. Then step forward three times to check.",
        figure=run.playing(step, *_VIEWS),
        question=Choice("Which path is promoted?", options, best),
    )


LESSON = Lesson(
    tab="T-MDA",
    title="T-MDA: a short queue, and the NQP lists",
    summary="Follow a path through the queue and the NQP lists",
    writers=(_iteration, _append, _prepend, _next_queue_path),
    onward={
        "Practise extracting": "exercises?kinds=extraction&difficulty=easy&count=3",
        "Compare the queues of T-MDA and NAMOA*": "compare?preset=queues",
        "See the pseudocode": f"./?sample={_SAMPLE}&algorithm=t-mda",
    },
)
