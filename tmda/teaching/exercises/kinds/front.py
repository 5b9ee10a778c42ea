"""Give the final front."""

from fractions import Fraction
from operator import le

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import TypePoints
from tmda.teaching.exercises.question import (
    Difficulty,
    Kind,
    NoQuestionError,
    Pause,
    Question,
    Task,
    Verdict,
)
from tmda.teaching.exercises.vectors import Vector, in_units
from tmda.teaching.notation import Notation, vector_text
from tmda.textbook import events
from tmda.textbook.tracing import Trace

_SHAPES = ([graphs.DIAMOND], [graphs.STRIP, graphs.WHEEL], [graphs.LADDER])
# Each shape has more paths than this, so some path is always left out.
_SIZES = ((2,), (3,), (4, 5))
_MOST_POINTS = 12


def make(dice: Dice, difficulty: Difficulty) -> Question:
    runs = graphs.random_runs(dice, _SHAPES[difficulty], "t-mda")
    run = next(run for run in runs if len(run.front) in _SIZES[difficulty])
    return _question(run)


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    run = graphs.run_on(graph, "t-mda")
    if len(run.front) > _MOST_POINTS:
        raise NoQuestionError(
            f"The front has {len(run.front)} points, and more than {_MOST_POINTS} are too many "
            "to find by hand."
        )
    return [_question(run)]


def _question(run: Trace) -> Question:
    graph, write = run.graph, Notation(run.graph)
    solution = " ".join(write.cost(path.cost) for path in run.front)
    task = Task(
        setting=f"The front holds the cost of every path from {write.node(run.source)} to "
        f"{write.node(run.target)} that no other path dominates. Find it in any way you like.",
        prompt="Give the final front.",
        shown=Pause(run, 0),
        form=TypePoints(graph),
        judge=lambda given: judge_front(run, given),
        hint="Start with the cheapest path in c₁. Each later point has a higher c₁ and a lower c₂, "
        "down to the cheapest path in c₂."
        if len(graph.objectives) == 2
        else "A path is on the front if each other path is worse in at least one cost.",
        solution=[solution],
        solution_text=solution,
    )
    return Question((task,))


def judge_front(run: Trace, given: set[Vector]) -> Verdict:
    write, front = Notation(run.graph), {in_units(run.graph, p.cost): p for p in run.front}
    missing = [path for cost, path in front.items() if cost not in given]
    faults = [f"{write.cost(p.cost)} is missing: {write.path(p)} costs that." for p in missing]
    step = run.find(events.SolutionFound, path=missing[0])[0].number if missing else len(run) - 1
    for point in sorted(point for point in given if point not in front)[:4]:
        better = next((p for cost, p in front.items() if all(map(le, cost, point))), None)
        if better and not faults:
            step = run.find(events.SolutionFound, path=better)[0].number
        faults.append(
            f"{vector_text(point)} is dominated by {write.cost(better.cost)}, the cost of "
            f"{write.path(better)}."
            if better
            else f"No path costs as little as {vector_text(point)}."
        )
    paths = ", ".join(f"{write.path(p)} costs {write.cost(p.cost)}" for p in run.front)
    if not faults:
        return Verdict(True, f"{paths}.", run, step)
    return Verdict(False, "\n".join(faults), run, step, _share(run, given, set(front)))


def _share(run: Trace, given: set[Vector], front: set[Vector]) -> Fraction:
    """Each point of the front earns an equal share, and each other point takes one away."""
    earned = Fraction(len(given & front), len(front))
    lost = Fraction(len(given - front), len(front))
    # Where few paths are dominated, each must cost more, or a list of all paths would still earn.
    dominated = {in_units(run.graph, path.cost) for path in graphs.some_paths(run)} - front
    if dominated:
        lost = max(lost, Fraction(len(given & dominated), len(dominated)))
    return max(earned - lost, Fraction())


KIND = Kind("The final front", make, on_graph)
