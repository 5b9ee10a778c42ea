"""Give the final front."""

from operator import le

from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import TypePoints
from tmda.teaching.exercises.question import Difficulty, Kind, Question, Task, Verdict
from tmda.teaching.exercises.vectors import Vector
from tmda.teaching.figures import GraphFigure
from tmda.teaching.notation import Notation, vector_text
from tmda.textbook import events
from tmda.tracing import Trace

_SHAPES = ([graphs.DIAMOND], [graphs.STRIP, graphs.WHEEL], [graphs.LADDER])
# Each shape has more paths than this, so some path is always left out.
_SIZES = ((2,), (3,), (4, 5))


def make(dice: Dice, difficulty: Difficulty) -> Question:
    runs = graphs.random_runs(dice, _SHAPES[difficulty], "t-mda")
    run = next(run for run in runs if len(run.front) in _SIZES[difficulty])
    solution = " ".join(vector_text(path.cost) for path in run.front)
    task = Task(
        setting="The front holds the cost of every path from s to t that no other path dominates. "
        "Find it in any way you like.",
        prompt="Give the final front.",
        figure=GraphFigure(run.graph),
        form=TypePoints("Its points, in any order", 2),
        judge=lambda given: _judge(run, given),
        hint="Start with the cheapest path in c₁. Each later point has a higher c₁ and a lower c₂, "
        "down to the cheapest path in c₂.",
        solution=[solution],
        solution_text=solution,
    )
    return Question((task,))


def _judge(run: Trace, given: set[Vector]) -> Verdict:
    write, front = Notation(run.graph), {path.cost for path in run.front}
    missing = [path for path in run.front if path.cost not in given]
    faults = [f"{write.cost(p.cost)} is missing: {write.path(p)} costs that." for p in missing]
    step = run.find(events.SolutionFound, path=missing[0])[0].number if missing else len(run) - 1
    for point in sorted(point for point in given if point not in front)[:4]:
        better = next((p for p in run.front if all(map(le, p.cost, point))), None)
        if better and not faults:
            step = run.find(events.SolutionFound, path=better)[0].number
        faults.append(
            f"{vector_text(point)} is dominated by {write.cost(better.cost)}, the cost of "
            f"{write.path(better)}."
            if better
            else f"No path costs as little as {vector_text(point)}."
        )
    paths = ", ".join(f"{write.path(p)} costs {write.cost(p.cost)}" for p in run.front)
    return Verdict(not faults, "\n".join(faults) or f"{paths}.", run, step)


KIND = Kind("The final front", make)
