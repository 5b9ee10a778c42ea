"""Compute π and β_t."""

from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import TypeVectors
from tmda.teaching.exercises.question import Difficulty, Kind, Question, Task, Verdict
from tmda.teaching.exercises.vectors import Vector
from tmda.teaching.figures import GraphFigure
from tmda.teaching.notation import vector_text
from tmda.textbook import events
from tmda.textbook.instance import Cost
from tmda.tracing import Trace

_SHAPES = ([graphs.DIAMOND], [graphs.STRIP, graphs.WHEEL], [graphs.LADDER, graphs.HEXAGON])


def make(dice: Dice, difficulty: Difficulty) -> Question:
    # With one efficient path, π(s) would be that path's cost, and the nadir point too.
    run = next(r for r in graphs.random_runs(dice, _SHAPES[difficulty], "t-mda") if r.front[1:])
    [pi_step], [bound_step] = run.find(events.HeuristicSet), run.find(events.BoundSet)
    heuristic, bound = pi_step.event, bound_step.event
    assert isinstance(heuristic, events.HeuristicSet)
    assert isinstance(bound, events.BoundSet)
    assert bound.bound

    nodes = [v for v in heuristic.pi if v != run.target]
    labels = (*(f"π({run.graph.name(v)})" for v in nodes), "βₜ")
    expected = [*(heuristic.pi[v] for v in nodes), bound.bound]
    reasons = [
        *(_why_pi(run, v, heuristic.pi[v]) for v in nodes),
        f"the best paths in each cost give {' and '.join(map(vector_text, bound.extremes))}, so "
        f"the nadir point is {vector_text(heuristic.nadirs[run.source])}, and βₜ is one more",
    ]

    def judge(given: list[Vector]) -> Verdict:
        wrong = [i for i, vector in enumerate(given) if vector != expected[i]]
        if not wrong:
            return Verdict(True, f"For βₜ, {reasons[-1]}.", run, bound_step.number)
        reason = "\n".join(
            f"{labels[i]} is {vector_text(expected[i])}, not {vector_text(given[i])}: {reasons[i]}."
            for i in wrong
        )
        return Verdict(
            False, reason, run, (pi_step if wrong[0] < len(nodes) else bound_step).number
        )

    solution = list(map(vector_text, expected))
    task = Task(
        setting="The heuristic π(v) is the ideal point of the paths from v to t. The bound βₜ is "
        "the nadir point of the efficient paths from s to t, plus one in each cost.",
        prompt="Compute π and βₜ.",
        figure=GraphFigure(run.graph),
        form=TypeVectors(labels, 2),
        judge=judge,
        hint="Work back from t, one cost at a time: the two numbers of π may come from different "
        "paths. The nadir point takes the worse costs of the two best paths from s.",
        solution=solution,
        solution_text=", ".join(map("{} = {}".format, labels, solution)),
    )
    return Question((task,))


def _why_pi(run: Trace, node: int, pi: Cost) -> str:
    # The last improvement at a node is its arc in that run's tree.
    onward = {
        (step.event.order[0], step.event.node): step.event.arc.head
        for step in run
        if isinstance(step.event, events.DijkstraImproved)
    }

    def way(objective: int) -> str:
        nodes = [node]
        while nodes[-1] != run.target:
            nodes.append(onward[objective, nodes[-1]])
        return "→".join(map(run.graph.name, nodes))

    return f"the lowest c₁ is {pi[0]}, along {way(0)}, and the lowest c₂ is {pi[1]}, along {way(1)}"


KIND = Kind("Heuristic and bound", make)
