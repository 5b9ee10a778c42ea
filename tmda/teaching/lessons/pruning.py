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
        T-MDA tests each new path before the path may enter the queue or a list. There are three
        tests. A path that fails any of them is pruned.

        The first test uses the bound of lesson 3, which is β = {run.cost(event.bound)} here.
        Suppose a path has c̄ = (7, 6). However it goes on, it will cost at least (7, 6) at t. β
        covers that cost, so the path cannot lead to a point of the front.

        > **Pruning by bound:** prune a path if β covers its c̄.

        A path with c̄ = (7, 5) would pass, since its 5 is below β's {event.bound[1]}.

        The paper and the pseudocode write "x covers y" as x ⪯ y.
        """,
        action="Work out c̄ = c + π for each of the three arcs out of s, and answer. Then step "
        "forward, and watch where the new paths land in the plot.",
        figure=run.playing(step, "graph", "costs"),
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
        The search has already found {run.priced(event.by)}, and put it on the front.

        Suppose a new path has c̄ = (3, 4). However it goes on, it will cost at least (3, 4) at t.
        The point {run.cost(known)} covers that cost, so the new path cannot add anything to the
        front.

        > **Pruning by front:** prune a path if a point of the front covers its c̄.

        In the plot, {run.cost(known)} shades a far larger region than β = {run.cost(state.bound)}
        does. So it pays to reach t early: each new point of the front prunes more paths.
        """,
        action=f"{run.priced(state.current)} is about to be extended. Work out c̄ for both new "
        "paths, and answer. Then step forward.",
        figure=run.playing(step, "graph", "costs"),
        question=question,
    )


def _at_node() -> Part:
    run = Run("both-ends", "t-mda")
    pruned, test = run.first(
        events.Pruned, lambda e: e.reason is Reason.NODE and e.stage is Stage.NEXT_PATH
    )
    step, event = run.last_before(events.MadePermanent, pruned)
    bound, [point], waiting = run.state(step).bound, run.state(step).front, test.path
    assert bound
    return Part(
        title="Dominance at a node",
        text=f"""
        The third test is the one from lesson 2. It uses c, and not c̄.

        > **Pruning at a node:** prune a path if a permanent path to the same node covers its cost
        > c.

        While a path waits in a list, other paths become permanent. So nextQueuePath repeats all
        three tests on the first path of each list. If that path is pruned, the next path in the
        list is tested.

        A path in the queue is not tested again, not even when it is extracted.

        Here {run.priced(event.path)} has just become permanent. The path {run.path(waiting)} is
        waiting, with c = {run.cost(waiting.cost)} and c̄ = {run.cost(waiting.estimate)}. The bound
        is β = {run.cost(bound)}, and the front has one point, {run.cost(point.cost)}.
        """,
        action=f"Apply the three tests to {run.path(waiting)}, and answer. Then step forward.",
        figure=run.playing(step, "graph", "lists", "permanent"),
        question=fate_of_path(run, pruned, (Reason.BOUND, Reason.FRONT, Reason.NODE, PROMOTE)),
    )


def _by_hand() -> Part:
    run = Run("both-ends", "t-mda")
    step, event = run.all(events.DecreasedKey)[-1]
    bound = run.state(step).bound
    front = " and ".join(run.cost(path.cost) for path in run.state(step).front)
    assert bound
    return Part(
        title="T-MDA by hand",
        text="""
        Find π and β, and queue the empty path. Then repeat, until the queue is empty:

        1. **Extract** the path whose c̄ comes first. Make it permanent at its last node, v.
        2. **Promote.** In the list of each arc into v, prune from the start until a path passes the
           three tests. Move the best of these paths into the queue.
        3. **Extend** the extracted path along each arc out of v, unless v is t. For each new path,
           take the first line that fits:

        | If | Then |
        |---|---|
        | it fails one of the three tests | prune it |
        | its node has no queue path | insert it |
        | its c̄ comes before the queue path's c̄ | decreaseKey, and prepend the old queue path |
        | none of these | append it to a list |

        The permanent paths at t are the front.
        """,
        action=f"Here β = {run.cost(bound)}. The permanent paths at t cost {front}. "
        f"Use the table on the new path, {run.estimated(event.path)}.",
        figure=run.playing(step - 1, "graph", "queue", "lists"),
        question=fate_of_path(run, step, (Reason.BOUND, Reason.FRONT, INSERT, DECREASE, APPEND)),
    )


LESSON = Lesson(
    tab="Pruning",
    title="Pruning by bound and by front",
    summary="Apply the three tests, and run T-MDA by hand",
    writers=(_by_bound, _by_front, _at_node, _by_hand),
    onward={
        "Run T-MDA yourself": "exercises?kinds=run&difficulty=medium&count=1",
        "See a run as a table": "./?sample=nqp-lists&algorithm=t-mda&step=78&panels=graph,table",
        "Compare it with MDA": "compare?preset=mda",
    },
)
