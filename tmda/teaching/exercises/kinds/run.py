"""Be the algorithm: make every decision of a whole run. Hard is T-BDA, and the rest T-MDA."""

from dataclasses import replace

from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.kinds import extraction, new_path, next_path, shortcut
from tmda.teaching.exercises.moment import Moment, moments
from tmda.teaching.exercises.question import Difficulty, Kind, Log, Question, Table, Task
from tmda.teaching.figures import GraphFigure
from tmda.teaching.notation import Notation
from tmda.textbook import events
from tmda.tracing import Trace

_SHAPES = ([graphs.DIAMOND], [graphs.STRIP, graphs.WHEEL], [graphs.STRIP, graphs.WHEEL])
_ALGORITHMS = ("t-mda", "t-mda", "t-bda")
_MUST_HAPPEN = (
    (events.Appended,),
    (events.Promoted, events.DecreasedKey, events.Pruned),
    (events.Promoted, events.Pruned),
)
_MOST_DECISIONS = (11, 18, 20)
# What happens between two decisions, and would puzzle a student if it went unsaid.
_ASIDES = (events.Exhausted, events.Stopped)
_FATE_WORDS = {
    "insert": "inserted",
    "decrease": "decreaseKey",
    "wait": "waits",
    "bound": "pruned by βₜ",
    "front": "pruned by the front",
    "node": "pruned at its node",
}


def make(dice: Dice, difficulty: Difficulty) -> Question:
    runs = graphs.random_runs(dice, _SHAPES[difficulty], _ALGORITHMS[difficulty])
    run = next(run for run in runs if _is_instructive(run, difficulty))
    tasks, asides = [], ""
    for moment in moments(run):
        if _is_aside(moment.last):
            asides += f"{moment.write.say(moment.last)} "
        if task := _task(moment):
            tasks.append(replace(task, setting=asides + task.setting))
            asides = ""
    return Question(tuple(tasks), on_paper=_log(run))


def _is_instructive(run: Trace, difficulty: Difficulty) -> bool:
    if len(run.front) < 2 or not all(run.find(kind) for kind in _MUST_HAPPEN[difficulty]):
        return False
    decisions = 0
    for moment in moments(run):
        if new_path.applies(moment) and new_path.ties_with_queue_path(moment):
            return False
        decisions += any(
            kind.applies(moment) for kind in (extraction, next_path, shortcut, new_path)
        )
    return decisions <= _MOST_DECISIONS[difficulty]


def _is_aside(event: events.Event) -> bool:
    dropped = isinstance(event, events.Pruned) and event.stage is events.Stage.EXTRACTION
    return dropped or isinstance(event, _ASIDES)


def _task(moment: Moment) -> Task | None:
    if extraction.applies(moment):
        return extraction.task(moment, show_estimates=True)
    if next_path.applies(moment):
        return next_path.task(moment)
    if shortcut.applies(moment):
        return shortcut.task(moment, Difficulty.MEDIUM)
    if new_path.applies(moment):
        return new_path.task(moment, show_costs=False)
    return None


def _log(run: Trace) -> Log:
    write = Notation(run.graph)
    iterations: list[tuple[events.Extracted, list[str]]] = []
    for moment in moments(run):
        if isinstance(moment.last, events.Extracted):
            iterations.append((moment.last, []))
        elif note := _logged(moment):
            iterations[-1][1].append(note)
    rows: list[tuple[str, ...]] = [
        (write.path(e.path), write.cost(e.path.cost), write.cost(e.path.estimate), "; ".join(notes))
        for e, notes in iterations
    ]
    tie = any(e.runner_up and e.runner_up.estimate == e.path.estimate for e, _ in iterations)
    state = run.state_after(-1).forward
    assert state.bound
    return Log(
        setting=f"π is written in the nodes, and βₜ = {write.cost(state.bound)}. Use one row for "
        "each extraction. Some rows may stay empty.",
        prompt=f"Run {run.title} from s to t.",
        figure=GraphFigure(run.graph, state.pi),
        table=Table("", ("extracted", "c", "c̄", "what happens to which path"), rows),
        note=f"The front is {' '.join(write.cost(path.cost) for path in run.front)}."
        + " Paths with the same c̄ may be extracted in any order." * tie,
    )


def _logged(moment: Moment) -> str | None:
    event, name = moment.last, moment.write.path
    match event:
        case events.Extended(path):
            return f"{name(path)} {_FATE_WORDS[new_path.fate(moment.next)]}"
        case events.Promoted(path):
            return f"{name(path)} enters the queue"
        case events.SolutionFound(path) | events.ShortcutRejected(path) if path.shortcut:
            return (
                f"shortcut {name(path)} {moment.write.cost(path.cost)}: {shortcut.outcome(event)}"
            )
        case events.SolutionFound():
            return "joins the front"
        case events.Pruned(path, stage=events.Stage.NEXT_PATH) if moment.trace.has_nqp_lists:
            return f"{name(path)} pruned from its NQP list"
    return "not extended" if _is_aside(event) else None


KIND = Kind("Be the algorithm", make)
