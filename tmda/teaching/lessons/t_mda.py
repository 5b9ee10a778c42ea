"""T-MDA's one path per node, and its NQP lists."""

from tmda.teaching.exercises.kinds import extraction, new_path, next_path
from tmda.teaching.lessons.lesson import Choice, Feedback, Lesson, Part
from tmda.teaching.lessons.run import Run
from tmda.textbook import events

_SAMPLE = "nqp-lists"
_VIEWS = ("graph", "queue", "lists", "permanent")
_UNPRUNED = ("insert", "decrease", "wait")


def _iteration() -> Part:
    run = Run(_SAMPLE, "t-mda")
    start, _ = run.first(events.Inserted)
    second, _ = run.all(events.Extracted)[1]
    task = extraction.task(run.moment(second - 1), show_estimates=True)
    return Part(
        title="One iteration",
        text="""
        T-MDA is the Targeted Multiobjective Dijkstra Algorithm. Its **queue** starts with the
        empty path at s. Until the queue is empty, it repeats three jobs:

        1. **Extract** the path whose c̄ comes first lexicographically. No later path can dominate
           it, so it becomes **permanent** at its last node v. At t, it joins the front.
        2. Find v a new path for the queue, if one is waiting.
        3. Unless v is t, **extend** the path along each arc out of v.

        Of two paths with the same c̄, either may go first. Unlike in Dijkstra's algorithm, a node
        can come up many times, and collects a permanent path each time.
        """,
        action=f"Step through the first iteration, up to step {second - 1}. The extracted path "
        "stays at the top of the queue's table, but is no longer in the queue.",
        figure=run.playing(start, *_VIEWS),
        question=Choice.of(task),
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
        question=Choice.of(new_path.task(run.moment(step - 1), True), only=_UNPRUNED),
    )


def _prepend() -> Part:
    run = Run(_SAMPLE, "t-mda")
    step, event = run.first(events.DecreasedKey)
    new, old = event.path, event.displaced
    own, other = run.arc(old.arcs[-1]), run.arc(new.arcs[-1])
    return Part(
        title="The path that makes way",
        text=f"""
        Now {run.path(new)} arrives with c̄ = {run.cost(new.estimate)}. That comes before the
        {run.cost(old.estimate)} of {run.path(old)}, so decreaseKey gives it {run.node(new.head)}'s
        place in the queue.

        Dijkstra's algorithm would forget the old path. T-MDA **prepends** it: it goes to the start
        of the NQP list of its own last arc. It was ahead of all that waits there, so the list
        stays in order of c̄ with no sorting.
        """,
        action=f"Answer, and then step forward twice and follow {run.path(old)}.",
        figure=run.playing(step - 1, *_VIEWS),
        question=Choice(
            f"What becomes of {run.path(old)}?",
            {
                f"It is dropped, since {run.path(new)} dominates it": Feedback(
                    False,
                    f"Coming first is not dominating. {run.path(old)} costs {run.cost(old.cost)}, "
                    f"which is better in c₂ than {run.cost(new.cost)}.",
                ),
                f"It goes to the NQP list of {other}": Feedback(
                    False, f"That list is for paths that end with {other}, and this one does not."
                ),
                f"It goes to the NQP list of {own}": Feedback(
                    True, run.say(run.first(events.Prepended, after=step)[1])
                ),
                "It stays in the queue, further back": Feedback(
                    False, f"The queue holds only one path to {run.node(old.head)}."
                ),
            },
        ),
    )


def _next_queue_path() -> Part:
    run = Run(_SAMPLE, "t-mda")
    promotion, promoted = run.first(events.Promoted)
    step, event = run.last_before(events.MadePermanent, promotion)
    node, best = run.node(event.path.head), promoted.path
    options = {
        run.path(path): Feedback(True, run.say(promoted))
        if path == best
        else Feedback(
            False,
            f"Its c̄ = {run.cost(path.estimate)} comes after that of another candidate. It does not "
            "matter which has waited longer.",
        )
        for path in next_path.candidates(run.moment(step))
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
    "T-MDA",
    "T-MDA: one path per node, and the NQP lists",
    (_iteration, _append, _prepend, _next_queue_path),
    {
        "Practise extracting": "exercises?kinds=extraction&difficulty=easy&count=3",
        "See the pseudocode": f"./?sample={_SAMPLE}&algorithm=t-mda",
    },
)
