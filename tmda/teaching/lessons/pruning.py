"""Pruning by bound, by front and at a node, and then all of T-MDA."""

from tmda.teaching.lessons.lesson import Choice, Feedback, Lesson, Part
from tmda.teaching.lessons.questions import APPEND, DECREASE, INSERT, PROMOTE, fate_of_path
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.events import Reason, Stage
from tmda.textbook.instance import Cost


def _which_is_pruned(run: Run, pruned: int, prompt: str, by: Cost) -> tuple[int, Choice]:
    """The step before the extensions of the iteration that prunes, and a choice among them."""
    iteration = run.trace[pruned].iteration
    extensions = [
        (n, e) for n, e in run.all(events.Extended) if run.trace[n].iteration == iteration
    ]
    options = {}
    for step, event in extensions:
        path, fate = event.path, run.trace[step + 1].event
        if isinstance(fate, events.Pruned):
            options[run.path(path)] = Feedback(True, run.say(fate))
        else:
            lower = " and ".join(f"c{'₁₂'[i]}" for i in (0, 1) if path.estimate[i] < by[i])
            options[run.path(path)] = Feedback(
                False,
                f"It has c̄ = {run.cost(path.estimate)}, which is better than {run.cost(by)} in "
                f"{lower}. One better cost is enough to survive.",
            )
    return extensions[0][0] - 1, Choice(prompt, options)


def _by_bound() -> Part:
    run = Run("prune-by-bound", "t-mda")
    pruned, event = run.first(events.Pruned, lambda e: e.reason is Reason.BOUND)
    assert event.bound
    step, question = _which_is_pruned(run, pruned, "Which new path does β prune?", event.bound)
    return Part(
        title="Pruning by bound",
        text=f"""
        To **prune** a path is to drop it for good, along with all that it could have grown into.
        T-MDA tries to prune each new path before it goes near the queue.

        We say that x **covers** y if x is no worse than y in every cost: it dominates y or equals
        it. The paper writes x ⪯ y.

        The first test is **pruning by bound**. If β covers a path's c̄, even its best case is
        dominated. This works from the start, when no s-t path is known. Here
        β = {run.cost(event.bound)}.
        """,
        action="Work out c̄ = c + π for each arc out of s, and answer. Then step forward, and "
        "watch where they land in cost space.",
        figure=run.playing(step, "graph", "costs", "queue"),
        question=question,
    )


def _by_front() -> Part:
    run = Run("prune-by-front", "t-mda")
    pruned, event = run.first(events.Pruned, lambda e: e.reason is Reason.FRONT)
    assert event.by
    known = event.by.cost
    step, question = _which_is_pruned(run, pruned, "Which new path does the front prune?", known)
    state = run.state(step)
    assert state.current
    assert state.bound
    return Part(
        title="Pruning by front",
        text=f"""
        The second test is **pruning by front**. If an s-t path that we already have covers a
        path's c̄, that path cannot add a new point.

        The front now holds {run.cost(known)}, which shades far more of cost space than
        β = {run.cost(state.bound)} does. This is why it pays to be drawn towards t: the sooner the
        front has points, the more it prunes.
        """,
        action=f"{run.path(state.current)}, with c = {run.cost(state.current.cost)}, is about to "
        "be extended. Work out c̄ for each new path, and answer. Then step forward.",
        figure=run.playing(step, "graph", "costs", "queue"),
        question=question,
    )


def _at_node() -> Part:
    run = Run("both-ends", "t-mda")
    pruned, _ = run.first(
        events.Pruned, lambda e: e.reason is Reason.NODE and e.stage is Stage.NEXT_PATH
    )
    step, event = run.last_before(events.MadePermanent, pruned)
    bound = run.state(step).bound
    assert bound
    return Part(
        title="Dominance at a node",
        text=f"""
        Those two tests look ahead to t. The third is Dijkstra's own: a path is pruned if a
        permanent path **at the same node** covers its cost c. Whatever follows the one could
        follow the other, at no higher cost.

        Things change while a path waits, so nextQueuePath repeats all three tests. It removes
        paths from the start of each list until one survives, and that is the list's candidate.

        A path in the queue is **not tested again**, not even when it is extracted. If the front
        covers its c̄ by then, it still becomes permanent, and its extensions are pruned instead.

        Here {run.path(event.path)} has just become permanent, with c = {run.cost(event.path.cost)}.
        """,
        action=f"Test the path that waits for {run.node(event.path.head)}, with "
        f"β = {run.cost(bound)}. Its list shows c̄, so add up its arcs to get c. Answer, and then "
        "step forward.",
        figure=run.playing(step, "graph", "lists", "permanent"),
        question=fate_of_path(run, pruned, (Reason.BOUND, Reason.FRONT, Reason.NODE, PROMOTE)),
    )


def _by_hand() -> Part:
    run = Run("both-ends", "t-mda")
    step, _ = run.all(events.DecreasedKey)[-1]
    bound = run.state(step).bound
    assert bound
    return Part(
        title="T-MDA by hand",
        text="""
        Find π and β, and put the empty path at s into the queue. Until the queue is empty:

        1. Extract the path whose c̄ comes first. Make it permanent at its node v, with no test.
        2. In each NQP list into v, prune paths from the start until one survives. Promote the best
           of these survivors.
        3. Unless v is t, extend the path along each arc out of v. Prune a new path if β or the
           front covers its c̄, or if a permanent path at its node covers its c. Otherwise insert
           it, append it, or let it displace its node's queue path, which is then prepended.

        The front is what is permanent at t. All this works for any number of objectives.
        """,
        action=f"Here β = {run.cost(bound)}. Do job 3 for the new path. Then rewind, and predict "
        "each step.",
        figure=run.playing(step - 1, "graph", "costs", "queue", "permanent"),
        question=fate_of_path(run, step, (Reason.BOUND, Reason.FRONT, INSERT, DECREASE, APPEND)),
    )


LESSON = Lesson(
    tab="Pruning",
    title="Pruning by bound and by front",
    summary="Apply the three tests, and run T-MDA by hand",
    writers=(_by_bound, _by_front, _at_node, _by_hand),
    onward={
        "Run T-MDA yourself": "exercises?kinds=run&difficulty=medium&count=1",
        "See this run's table, where e is called c": (
            "./?sample=both-ends&algorithm=t-mda&step=110&panels=graph,table"
        ),
        "Compare it with MDA": "compare?preset=mda",
    },
)
