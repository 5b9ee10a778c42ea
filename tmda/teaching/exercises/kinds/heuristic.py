"""Compute π and β_t."""

from collections.abc import Sequence
from fractions import Fraction

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import TypeVectors
from tmda.teaching.exercises.question import Difficulty, Kind, Pause, Question, Task, Verdict
from tmda.teaching.exercises.vectors import Vector, in_units
from tmda.teaching.notation import Notation, vector_text
from tmda.textbook import events
from tmda.textbook.instance import Cost
from tmda.textbook.tracing import Trace

_SHAPES = ([graphs.DIAMOND], [graphs.STRIP, graphs.WHEEL], [graphs.LADDER, graphs.HEXAGON])
_PI_HINT = (
    "Work back from the target, one cost at a time: the numbers of π may come from different paths."
)
_BOUND_HINT = "The nadir point takes the worse costs of the two best paths from the source."


def make(dice: Dice, difficulty: Difficulty) -> Question:
    # With one efficient path, π(s) would be that path's cost, and the nadir point too.
    run = next(r for r in graphs.random_runs(dice, _SHAPES[difficulty], "t-mda") if r.front[1:])
    return _question(run)


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    return [_question(graphs.run_on(graph, "t-mda"))]


def _question(run: Trace) -> Question:
    [pi_step], [bound_step] = run.find(events.HeuristicSet), run.find(events.BoundSet)
    heuristic, bound = pi_step.event, bound_step.event
    assert isinstance(heuristic, events.HeuristicSet)
    assert isinstance(bound, events.BoundSet)
    assert bound.bound

    graph, write = run.graph, Notation(run.graph)
    source, target = write.node(run.source), write.node(run.target)
    nodes = [v for v in heuristic.pi if v != run.target]
    labels = [f"π({write.node(v)})" for v in nodes]
    expected = [in_units(graph, heuristic.pi[v]) for v in nodes]
    reasons = [_why_pi(run, v, heuristic.pi[v]) for v in nodes]
    setting = f"The heuristic π(v) is the ideal point of the paths from v to {target}."
    # With more costs, β depends on how the Dijkstra runs break their ties.
    if asks_bound := len(graph.objectives) == 2:
        unit = write.cost((1, 1))
        labels.append("β")
        expected.append(in_units(graph, bound.bound))
        reasons.append(
            f"the best paths in each cost give {' and '.join(map(write.cost, bound.extremes))}, so "
            f"the nadir point is {write.cost(heuristic.nadirs[run.source])}, and β is {unit} more"
        )
        setting += (
            f" The bound β is the nadir point of the efficient paths from {source} to {target}, "
            f"plus {unit}."
        )
    hints = [_PI_HINT] * len(nodes) + ([_BOUND_HINT] if asks_bound else [])

    def fault(i: int, given: Vector | None) -> str:
        instead = ", and you gave no vector" if given is None else f", not {vector_text(given)}"
        return f"{labels[i]} is {vector_text(expected[i])}{instead}: {reasons[i]}."

    def judge(given: Sequence[Vector | None]) -> Verdict:
        wrong = [i for i, vector in enumerate(given) if vector != expected[i]]
        if not wrong:
            return Verdict(True, f"For {labels[-1]}, {reasons[-1]}.", run, bound_step.number)
        return Verdict(
            False,
            "\n".join(fault(i, given[i]) for i in wrong),
            run,
            (pi_step if wrong[0] < len(nodes) else bound_step).number,
            share=1 - Fraction(len(wrong), len(labels)),
            hint=" ".join(dict.fromkeys(hints[i] for i in wrong)),
        )

    solution = list(map(vector_text, expected))
    task = Task(
        setting=setting,
        prompt="Compute π and β." if asks_bound else "Compute π.",
        shown=Pause(run, 0),
        form=TypeVectors(graph, tuple(labels)),
        judge=judge,
        hint=" ".join(dict.fromkeys(hints)),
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

    write = Notation(run.graph)
    return ", and ".join(
        f"the lowest c{write.index(i)} is {write.value(value, i)}, along {way(i)}"
        for i, value in enumerate(pi)
    )


KIND = Kind("Heuristic and bound", make, on_graph)
