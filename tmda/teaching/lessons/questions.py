"""Questions that several lessons ask about the next step of a run.

A wrong answer gets a nudge, which says what to look at again and never names the right answer.
"""

from collections.abc import Sequence

from tmda.teaching.lessons.lesson import Choice
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.events import Reason
from tmda.textbook.instance import SearchPath

INSERT, DECREASE, APPEND, PROMOTE = "insert", "decrease", "append", "promote"

_FATES: dict[type[events.Event], str] = {
    events.Inserted: INSERT,
    events.DecreasedKey: DECREASE,
    events.Appended: APPEND,
    events.CandidateFound: PROMOTE,
}


def fate_of_path(run: Run, step: int, fates: Sequence[str]) -> Choice:
    """What `step` does to its path. `fates` are the options: the names above, or `Reason`s.

    The path must fail at most one of the tests on offer, or two answers would be right.
    """
    event = run.trace[step].event
    assert isinstance(event, events.PathEvent)
    pruned = isinstance(event, events.Pruned)
    right = event.reason if isinstance(event, events.Pruned) else _FATES[type(event)]
    options = {}
    for fate in fates:
        if fate == right:
            reason = run.say(event)
        elif isinstance(fate, Reason):
            reason = _why_not_pruned(run, step, event.path, fate)
        elif pruned:
            reason = "A path gets that far only if it passes every test. Try them one by one."
        else:
            reason = _why_not_queued(run, step, event.path, fate)
        options[_label(run, event.path, fate)] = reason
    answer = _label(run, event.path, right)
    return Choice(f"What happens to {run.path(event.path)}?", options, answer)


def _label(run: Run, path: SearchPath, fate: str) -> str:
    head, lists = run.node(path.head), run.trace.has_nqp_lists
    return {
        INSERT: "It is inserted",
        DECREASE: "It enters by decreaseKey",
        APPEND: "It is appended to a list",
        PROMOTE: "It is promoted",
        Reason.BOUND: "β prunes it",
        Reason.FRONT: "The front prunes it" if lists else "β₂ prunes it",
        Reason.NODE: f"A permanent path at {head} prunes it" if lists else f"γ*({head}) prunes it",
    }[fate]


def _why_not_pruned(run: Run, step: int, path: SearchPath, reason: Reason) -> str:
    head, state = run.node(path.head), run.state(step - 1)
    if not run.trace.has_nqp_lists:
        if reason is Reason.NODE:
            return f"γ*({head}) is compared with c₂, and not with c̄₂. Is c₂ really that high?"
        return "β₂ is the c₂ of the front's last point. Is the path's c̄₂ really that high?"
    estimate = f"c̄ = {run.cost(path.estimate)}"
    if reason is Reason.BOUND:
        assert state.bound
        return (
            f"β = {run.cost(state.bound)} would have to be no worse than {estimate} in both costs."
        )
    if reason is Reason.FRONT:
        return (
            f"Go through the front's points. Is any of them no worse than {estimate} in both costs?"
        )
    return (
        f"Go through the permanent paths at {head}. Is any of them no worse than "
        f"c = {run.cost(path.cost)} in both costs?"
    )


def _why_not_queued(run: Run, step: int, path: SearchPath, fate: str) -> str:
    head = run.node(path.head)
    if fate == INSERT or all(queued.head != path.head for queued in run.state(step - 1).queue):
        return f"Look at the queue again. Does it hold a path to {head} already?"
    return (
        f"Compare its c̄ with that of {head}'s path in the queue. The order is lexicographic, so "
        "the second cost counts only if the first ones tie."
    )


def fate_of_shortcut(run: Run, step: int) -> Choice:
    """What `step` does with a shortcut, which the student has to work out."""
    event = run.trace[step].event
    assert isinstance(event, events.SolutionFound | events.ShortcutRejected)
    if isinstance(event, events.ShortcutRejected):
        right = "It is rejected"
    else:
        right = "It replaces the last point" if event.replaced else "It is added to the front"
    follow = f"Go on from {run.node(event.via.head)} by the way with the lowest c₁, and add it up."
    nudges = {
        "It is added to the front": "For that, it would need a lower c₂ than the front's last "
        "point, and a higher c₁.",
        "It is rejected": "For that, its c₂ would have to be at least β₂.",
        "It replaces the last point": "For that, it would need a lower c₂ than the front's last "
        "point, and the same c₁.",
    }
    options = {label: f"{nudge} {follow}" for label, nudge in nudges.items()}
    options[right] = run.say(event)
    return Choice(f"What happens to the shortcut of {run.path(event.via)}?", options, right)
