"""Be the algorithm: make every decision of a whole run. Hard is T-BDA, and the rest T-MDA."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.kinds import extraction, new_path, next_path, shortcut
from tmda.teaching.exercises.moment import Moment, moments
from tmda.teaching.exercises.question import Difficulty, Kind, NoQuestionError, Question, Task
from tmda.textbook import events
from tmda.textbook.tracing import Trace

_SHAPES = ([graphs.DIAMOND], [graphs.STRIP, graphs.WHEEL], [graphs.STRIP, graphs.WHEEL])
_ALGORITHMS = ("t-mda", "t-mda", "t-bda")
_MUST_HAPPEN = (
    (events.Appended,),
    (events.Promoted, events.DecreasedKey, events.Pruned),
    (events.Promoted, events.Pruned),
)
_MOST_DECISIONS = (11, 18, 20)
_MOST_ON_A_TEACHERS_GRAPH = 60

# Yields what is asked at a moment. A string is said before the next task, since the student would
# be puzzled if it went unsaid.
Asking = Callable[[Moment], Iterator[Task | str]]


def make(dice: Dice, difficulty: Difficulty) -> Question:
    runs = graphs.random_runs(dice, _SHAPES[difficulty], _ALGORITHMS[difficulty])
    run = next(run for run in runs if _is_instructive(run, difficulty))
    return Question(tuple(decisions(run, _ask)), run)


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    run = graphs.run_on(graph, _ALGORITHMS[difficulty] if len(graph.objectives) == 2 else "t-mda")
    return [Question(all_decisions(run, _ask), run)]


def decisions(run: Trace, ask: Asking) -> Iterator[Task]:
    asides = ""
    for moment in moments(run):
        for item in ask(moment):
            if isinstance(item, str):
                asides += f"{item} "
            else:
                yield replace(item, setting=asides + item.setting)
                asides = ""


def all_decisions(run: Trace, ask: Asking) -> tuple[Task, ...]:
    """Those of a run on a teacher's graph, if they are enough and not too many."""
    tasks = tuple(islice(decisions(run, ask), _MOST_ON_A_TEACHERS_GRAPH + 1))
    if len(tasks) > _MOST_ON_A_TEACHERS_GRAPH:
        raise NoQuestionError(
            f"The run of {run.title} has more than {_MOST_ON_A_TEACHERS_GRAPH} decisions, which "
            "is too many to make by hand."
        )
    if len(tasks) < 3:
        raise NoQuestionError(f"The run of {run.title} has fewer than three decisions to make.")
    return tasks


def ask_about_new_path(moment: Moment, show_costs: bool) -> Iterator[Task | str]:
    if new_path.can_ask(moment):
        yield new_path.task(moment, show_costs)
    elif new_path.applies(moment):
        yield moment.write.say(moment.next)


def _is_instructive(run: Trace, difficulty: Difficulty) -> bool:
    if len(run.front) < 2 or not all(run.find(kind) for kind in _MUST_HAPPEN[difficulty]):
        return False
    count = 0
    for moment in moments(run):
        if new_path.applies(moment) and not new_path.can_ask(moment):
            return False
        count += any(kind.applies(moment) for kind in (extraction, next_path, shortcut, new_path))
    return count <= _MOST_DECISIONS[difficulty]


def _ask(moment: Moment) -> Iterator[Task | str]:
    event = moment.last
    dropped = isinstance(event, events.Pruned) and event.stage is events.Stage.EXTRACTION
    if dropped or isinstance(event, events.Exhausted | events.Stopped):
        yield moment.write.say(event)
    if extraction.applies(moment):
        yield extraction.task(moment, show_estimates=True)
    elif next_path.applies(moment):
        yield next_path.task(moment)
    elif shortcut.applies(moment):
        yield shortcut.task(moment, Difficulty.MEDIUM)
    else:
        yield from ask_about_new_path(moment, show_costs=False)


KIND = Kind("Be the algorithm", make, on_graph, needs_feedback=True)
