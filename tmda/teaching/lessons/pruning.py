"""Pruning by bound, by front and at a node, and then all of T-MDA."""

from dataclasses import replace

from tmda.teaching.lessons.lesson import Choice, Lesson, Part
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
            answer = run.path(path)
            options[answer] = run.say(fate)
        else:
            lower = " and ".join(f"c{'₁₂'[i]}" for i in (0, 1) if path.estimate[i] < by[i])
            options[run.path(path)] = (
                f"It has c̄ = {run.cost(path.estimate)}, which is better than {run.cost(by)} in "
                f"{lower}. One better cost is enough to survive."
            )
    return extensions[0][0] - 1, Choice(prompt, options, answer)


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
        Suppose a path has c̄ = (7, 6). Then every way of finishing it costs at least (7, 6). The
        bound covers that cost, so the path cannot lead to a point of the front.

        > **Pruning by bound:** prune a path if β covers its c̄.

        A path with c̄ = (7, 5) would pass, since its c̄₂ is below β's {event.bound[1]}. So this
        test is weak, but it works before any path to t is known.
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
        The search has already extracted {run.priced(event.by)}. So far, that is the only point on
        its front.

        Suppose a new path has c̄ = (3, 4). Then every way of finishing it costs at least (3, 4).
        The point {run.cost(known)} covers that cost, so the new path cannot add anything to the
        front.

        > **Pruning by front:** prune a path if a point that is already on the front covers its c̄.

        In the plot, {run.cost(known)} shades a far larger region than β = {run.cost(state.bound)}
        does. So it pays to reach t early: each new point of the front prunes more paths.
        """,
        action=f"{run.priced(state.current)} and c̄ = {run.cost(state.current.estimate)} is about "
        "to be extended. Work out c̄ for both new paths, and answer. Then step forward.",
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
        title="Pruning at a node",
        text=f"""
        The third test compares two paths to the same node, as in lesson 2. But T-MDA compares only
        with permanent paths.

        > **Pruning at a node:** prune a path if a permanent path to the same node covers its cost
        > c.

        While a path waits in a list, other paths become permanent, and one of them may cover it. So
        nextQueuePath repeats all three tests on the first path of a list. If that path fails, it is
        pruned, and the next path in the list is tested.

        A path in the queue is not tested again. It is the only queued path to its node, so no other
        path to that node can become permanent before it.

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
    question = fate_of_path(run, step, (Reason.BOUND, Reason.FRONT, INSERT, DECREASE, APPEND))
    prompt = (
        f"{question.prompt} It has c̄ = {run.cost(event.path.estimate)}, β is {run.cost(bound)}, "
        f"and the front has {front}."
    )
    return Part(
        title="T-MDA by hand",
        text="""
        A path **fails** if β or the front covers its c̄, or if a permanent path to its node covers
        its c.

        Queue the empty path. Then repeat these jobs until no path is queued:

        1. **Extract** the first path. Make it permanent at its last node, v.
        2. Go through the list of each arc into v. Prune each path that fails, and stop at the first
           that passes. That path is a candidate. **Promote** the candidate whose c̄ comes first.
        3. Unless v is t, **extend** the extracted path along each arc out of v. For each new path:
           - If it fails, prune it.
           - Else, if its node has no queue path, insert it.
           - Else, if its c̄ comes before the queue path's c̄, use decreaseKey. The old queue path
             goes to the start of its own list.
           - Else, append it to its list.
        """,
        action="Do job 3 for the new path, and answer. Then step forward to check.",
        figure=run.playing(step - 1, "graph", "queue", "lists"),
        question=replace(question, prompt=prompt),
    )


LESSON = Lesson(
    tab="Pruning",
    title="The three tests that prune a path",
    summary="Apply the three tests, and run T-MDA by hand",
    writers=(_by_bound, _by_front, _at_node, _by_hand),
    onward={
        "Run T-MDA yourself": "exercises?kinds=run&difficulty=medium&count=1",
        "See a run as a table": "./?sample=nqp-lists&algorithm=t-mda&step=78&panels=graph,table",
        "Compare T-MDA with a search in order of c": "compare?preset=mda",
    },
)
