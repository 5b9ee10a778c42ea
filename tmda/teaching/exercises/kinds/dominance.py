"""Mark the non-dominated points."""

from dataclasses import replace
from fractions import Fraction
from itertools import count

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import PickMany
from tmda.teaching.exercises.question import (
    Difficulty,
    Kind,
    NoQuestionError,
    Question,
    Table,
    Task,
    Verdict,
)
from tmda.teaching.exercises.vectors import in_units
from tmda.teaching.figures import PointsFigure
from tmda.teaching.notation import Notation
from tmda.textbook import events
from tmda.textbook.instance import Cost, covers
from tmda.textbook.tracing import Trace, trace

_NAMES = ("ABCDE", "ABCDEFGH", "ABCDEFGH")
_OBJECTIVES = (2, 2, 3)
_HANDFULS = 30  # how often to pick from the paths of a teacher's graph


def make(dice: Dice, difficulty: Difficulty) -> Question:
    drawn = (_random_points(dice, difficulty) for _ in count())
    points = next(points for points in drawn if _is_instructive(points, difficulty))
    return _question(points, _as_graph(points))


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    """Each question has the costs of a few of the graph's paths."""
    paths, write = graphs.some_paths(graphs.run_on(graph, "t-mda")), Notation(graph)
    dice, questions = Dice("dominance"), {}
    for _ in range(_HANDFULS):
        picked = dict(zip(_NAMES[difficulty], dice.shuffled(paths), strict=False))
        points = {name: path.cost for name, path in picked.items()}
        dominated = sum(
            any(q != p and covers(q, p) for q in points.values()) for p in points.values()
        )
        if 1 <= dominated <= len(points) - 2:
            table = Table("Paths", (), [(name, write.path(p)) for name, p in picked.items()])
            fan = replace(_as_graph(points), objectives=graph.objectives, decimals=graph.decimals)
            questions[frozenset(points.values())] = _question(points, fan, table)
    if not questions:
        raise NoQuestionError("It needs a dominated path, and two paths that are not dominated.")
    return list(questions.values())


def _question(points: dict[str, Cost], fan: Graph, *tables: Table) -> Question:
    run, write = trace(fan, "s", "t", algorithm="t-mda", prune_by_bound=False), Notation(fan)
    kept = sorted(fan.name(path.nodes[1]) for path in run.front)
    labels = {name: f"{name} {write.cost(cost)}" for name, cost in points.items()}

    def why(name: str) -> str:
        better = next(other for other in kept if covers(points[other], points[name]))
        return f"{labels[name]} is dominated by {labels[better]}."

    def judge(marked: set[str]) -> Verdict:
        if not (mistakes := sorted(marked ^ set(kept))):
            reason = " ".join(why(name) for name in points if name not in kept)
            return Verdict(True, reason, run, len(run) - 1)
        faults = [why(name) for name in mistakes if name in marked]
        if missed := [labels[name] for name in mistakes if name not in marked]:
            faults.append(f"No point dominates {' or '.join(missed)}.")
        # The dominated points together cost as much as the others earn, so marking all earns 0.
        earned = Fraction(len(marked & set(kept)), len(kept))
        lost = Fraction(len(marked - set(kept)), len(points) - len(kept))
        step = _step_deciding(run, mistakes[0])
        return Verdict(False, " ".join(faults), run, step, max(earned - lost, Fraction()))

    task = Task(
        setting="Each point is the cost of one path, and lower is better."
        + (" The plot shows only the first two costs." if len(points["A"]) > 2 else ""),
        prompt="Mark every point that no other point dominates.",
        shown=PointsFigure(
            {name: in_units(fan, cost) for name, cost in points.items()},
            (write.objective_name(0), write.objective_name(1)),
        ),
        tables=tables,
        form=PickMany(labels),
        judge=judge,
        hint="To dominate, a point must be no worse in every cost and better in at least one. "
        "A tie in one cost does not save a point.",
        solution=kept,
        solution_text=", ".join(kept),
    )
    return Question((task,))


def _random_points(dice: Dice, difficulty: Difficulty) -> dict[str, Cost]:
    costs = range(_OBJECTIVES[difficulty])
    return {name: tuple(dice.between(1, 9) for _ in costs) for name in _NAMES[difficulty]}


def _is_instructive(points: dict[str, Cost], difficulty: Difficulty) -> bool:
    costs = list(points.values())
    if len({cost[:2] for cost in costs}) < len(costs):
        return False  # two would lie on top of each other in the plot
    beaten_by = [(p, [q for q in costs if q != p and covers(q, p)]) for p in costs]
    dominated = [(p, better) for p, better in beaten_by if better]
    narrowly = any(all(q[0] == p[0] or q[1] == p[1] for q in better) for p, better in dominated)
    return 2 <= len(dominated) <= len(costs) - 3 and (narrowly or difficulty is Difficulty.EASY)


def _as_graph(points: dict[str, Cost]) -> Graph:
    """A graph with one path for each point, so that the player can show the reason."""
    middle = {name: (len(points), len(points) / 2 - 0.5 - i) for i, name in enumerate(points)}
    places = {"s": (0, 0), **middle, "t": (2 * len(points), 0)}
    arcs = [("s", name, cost) for name, cost in points.items()]
    arcs += [(name, "t", (0,) * len(cost)) for name, cost in points.items()]
    return graphs.placed_graph(places, arcs)


def _step_deciding(run: Trace, name: str) -> int:
    return next(
        step.number
        for step in run
        if isinstance(step.event, events.Pruned | events.SolutionFound)
        and run.graph.name(step.event.path.nodes[1]) == name
    )


KIND = Kind("Non-dominated points", make, on_graph)
