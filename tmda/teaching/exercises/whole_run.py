"""A question that is a whole run: how it is put on paper, and how it closes on screen."""

from dataclasses import dataclass

from tmda.teaching.exercises.question import Question, Table
from tmda.teaching.exercises.vectors import in_units
from tmda.teaching.figures import GraphFigure, PointsFigure
from tmda.teaching.narration import narrate
from tmda.teaching.notation import Notation
from tmda.teaching.run_table import run_table
from tmda.textbook import events
from tmda.textbook.tracing import Trace


@dataclass(frozen=True)
class WholeRun:
    """`setting`, `prompt` and `figure` ask for the run on paper. The rest gives it away."""

    setting: str
    prompt: str
    figure: GraphFigure
    rest: list[str]  # the steps after the student's last decision
    iterations: Table
    front: Table
    plot: PointsFigure
    note: str

    @property
    def to_fill_in(self) -> Table:
        """A round number of rows does not give away how long the run is."""
        columns, count = self.iterations.columns, len(self.iterations.rows) // 4 * 4 + 4
        return Table("", columns, [(str(i + 1), *[""] * len(columns[1:])) for i in range(count)])


def whole_run(question: Question) -> WholeRun | None:
    if (run := question.run) is None:
        return None
    write, state, last = Notation(run.graph), run.state_after(-1).forward, question.tasks[-1]
    assert state.bound
    points = {write.cost(p.cost): in_units(run.graph, p.cost) for p in run.front}
    axes = write.objective_name(0), write.objective_name(1)
    first, second = write.value(state.bound[0], 0), write.value(state.bound[1], 1)
    t_bda_bound = f"β₁ = {first}, and β₂ starts at {second}"
    bound = f"and β = {write.cost(state.bound)}" if run.has_nqp_lists else t_bda_bound
    return WholeRun(
        setting=f"π is written in the nodes, {bound}. Use one row for each extraction. Some rows "
        "may stay empty.",
        prompt=f"Run {run.title} from {write.node(run.source)} to {write.node(run.target)}.",
        figure=GraphFigure(run.graph, state.pi),
        rest=narrate(run)[last.check(last.solution).step + 1 :],
        iterations=_iterations(run),
        front=Table(
            "Front", ("path", "c"), [(write.path(p), write.cost(p.cost)) for p in run.front]
        ),
        plot=PointsFigure(points, axes, frozenset(points)),
        note=f"The front is {' '.join(points)}."
        + " Paths with the same c̄ may be extracted in any order." * _has_tie(run),
    )


def _iterations(run: Trace) -> Table:
    """Without the player's step numbers, which mean nothing in a run by hand."""
    table = run_table(run)
    kept = [i for i, column in enumerate(table.columns) if column != "Step"]
    rows = [tuple(row.cells[i] for i in kept) for row in table.rows]
    return Table("Iterations", tuple(table.columns[i] for i in kept), rows)


def _has_tie(run: Trace) -> bool:
    return any(
        isinstance(event := step.event, events.Extracted)
        and event.runner_up is not None
        and event.runner_up.estimate == event.path.estimate
        for step in run
    )
