"""Fill in the table of a whole run, with no feedback: each extracted path, its c̄, and the front."""

from fractions import Fraction
from functools import partial

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.following import Followed, follow, names_path
from tmda.teaching.exercises.forms import FillTable, TableRow
from tmda.teaching.exercises.kinds.front import judge_front
from tmda.teaching.exercises.question import (
    Difficulty,
    Kind,
    NoQuestionError,
    Pause,
    Question,
    Task,
    Verdict,
)
from tmda.teaching.exercises.vectors import Vector
from tmda.teaching.exercises.whole_run import has_tie, rows_on_paper, what_is_given
from tmda.teaching.notation import Notation
from tmda.textbook import events
from tmda.textbook.tracing import Trace

# By algorithm and difficulty: the shapes, and how many iterations a run has.
_SHAPES = {
    "t-mda": ([graphs.DIAMOND], [graphs.STRIP, graphs.WHEEL], [graphs.LADDER, graphs.HEXAGON]),
    "t-bda": ([graphs.STRIP, graphs.WHEEL], [graphs.LADDER], [graphs.LADDER, graphs.HEXAGON]),
}
_ITERATIONS = {
    "t-mda": (range(5, 8), range(7, 11), range(11, 15)),
    "t-bda": (range(3, 6), range(5, 8), range(7, 12)),
}
_ITERATIONS_ON_A_TEACHERS_GRAPH = range(3, 29)
_RULES = {
    "t-mda": "",
    "t-bda": " A path that is dropped on extraction, or that stops the search, has a row too.",
}


def make(algorithm: str, dice: Dice, difficulty: Difficulty) -> Question:
    def is_instructive(run: Trace) -> bool:
        has_length = len(run.find(events.Extracted)) in _ITERATIONS[algorithm][difficulty]
        promotes = bool(run.find(events.Promoted)) or difficulty is Difficulty.EASY
        return has_length and promotes and len(run.front) > 1 and bool(run.find(events.Pruned))

    runs = graphs.random_runs(dice, _SHAPES[algorithm][difficulty], algorithm)
    return _question(next(filter(is_instructive, runs)))


def on_graph(algorithm: str, graph: Graph, difficulty: Difficulty) -> list[Question]:
    run, fitting = graphs.run_on(graph, algorithm), _ITERATIONS_ON_A_TEACHERS_GRAPH
    if (count := len(run.find(events.Extracted))) not in fitting:
        raise NoQuestionError(
            f"A table takes {fitting[0]} to {fitting[-1]} iterations, and {run.title} has {count}."
        )
    return [_question(run)]


def _question(run: Trace) -> Question:
    graph, write = run.graph, Notation(run.graph)
    [bound_step] = run.find(events.BoundSet)
    cells = [
        cell
        for path in follow(run, []).paths
        for cell in (write.path_by(path, range(len(path.arcs))), write.cost(path.estimate))
    ]
    front = " ".join(write.cost(path.cost) for path in run.front)
    source = write.node(run.source)
    task = Task(
        setting=f"{what_is_given(run)} Give a row for each iteration, starting with the path that "
        f"is only {source}.{_RULES[run.algorithm]} Paths with the same c̄ may come in any order.",
        prompt=f"Run {run.title} from {source} to {write.node(run.target)}, and fill in its table.",
        shown=Pause(run, bound_step.number),
        form=FillTable(graph, rows_on_paper(run)),
        judge=lambda table: _judge(run, *table),
        hint="After each row, write down the queue: at most one path for each node. Before you "
        "extend the extracted path, look for its node's next path.",
        solution=[*cells, front],
        solution_text=f"The front is {front}"
        + ". Paths with the same c̄ may be extracted in another order" * has_tie(run),
    )
    return Question((task,))


def _judge(run: Trace, rows: list[TableRow], points: set[Vector]) -> Verdict:
    """Each row before the first mistake earns an equal share, and the front is the last share."""
    followed = follow(run, rows)
    run, right, count = followed.run, followed.right_rows, len(followed.paths)
    share = Fraction(right, count + 1)
    if right < max(count, len(rows)):
        given = rows[right] if right < len(rows) else None
        step = followed.steps[right] if right < count else len(run) - 1
        reason = f"The first mistake is in row {right + 1}. {_fault(followed, given)}"
        return Verdict(False, reason, run, step, share, wrong_row=right + 1)
    front = judge_front(run, points)
    if front.right:
        return Verdict(True, f"All {count} rows are right, and so is the front.", run, front.step)
    reason = f"All {count} rows are right, but the front is not.\n{front.reason}"
    hint = "The front holds the costs of the paths to the target that the run has kept."
    return Verdict(False, reason, run, front.step, share, hint)


def _fault(followed: Followed, given: TableRow | None) -> str:
    run, row, write = followed.run, followed.right_rows, Notation(followed.run.graph)
    if row == len(followed.paths):
        why = "it has stopped" if run.find(events.Stopped) else "its queue is empty"
        return f"{run.title} has no such iteration, since {why} after row {row}."
    path, state = followed.paths[row], run.state_after(followed.steps[row] - 1).forward
    summed = f"{write.cost(path.cost)} + {write.cost(state.pi[path.head])}"
    estimate = f"c̄ = {summed} = {write.cost(path.estimate)}"
    if given and names_path(given[0], path, write):
        return f"Its path {write.path(path)} is right, but that has {estimate}."
    queue = ", ".join(f"{write.path(p)} with c̄ = {write.cost(p.estimate)}" for p in state.queue)
    return (
        f"{'' if given else 'The table ends too early. '}The queue then holds {queue}. So "
        f"{run.title} extracts {write.path(path)}, with {estimate}."
    )


def _kind(title: str, algorithm: str) -> Kind:
    return Kind(title, partial(make, algorithm), partial(on_graph, algorithm), needs_python=True)


MDA_KIND = _kind("T-MDA's table", "t-mda")
BDA_KIND = _kind("T-BDA's table", "t-bda")
