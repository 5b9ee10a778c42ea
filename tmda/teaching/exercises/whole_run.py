"""A question that is a whole run: how it is put on paper, and how it closes on screen."""

from dataclasses import dataclass

from tmda.teaching.exercises.question import Question, Table
from tmda.teaching.figures import GraphFigure
from tmda.teaching.narration import narrate
from tmda.teaching.notation import Notation
from tmda.teaching.run_table import run_table
from tmda.textbook import events
from tmda.textbook.tracing import Trace


@dataclass(frozen=True)
class WholeRun:
    """The first four fields ask for the run on paper. The rest gives it away."""

    setting: str
    prompt: str
    figure: GraphFigure
    rows_on_paper: int
    rest: list[str]  # the steps after the student's last decision
    iterations: Table
    front: Table
    note: str


def whole_run(question: Question) -> WholeRun | None:
    if (run := question.run) is None:
        return None
    write, last = Notation(run.graph), question.tasks[-1]
    points = [write.cost(path.cost) for path in run.front]
    return WholeRun(
        setting=f"{what_is_given(run)} Use one row for each extraction. Some rows may stay empty.",
        prompt=f"Run {run.title} from {write.node(run.source)} to {write.node(run.target)}.",
        figure=GraphFigure(run.graph, run.state_after(-1).forward.pi),
        rows_on_paper=rows_on_paper(run),
        rest=narrate(run)[last.check(last.solution).step + 1 :],
        iterations=_iterations(run),
        front=Table(
            "Front", ("path", "c"), [(write.path(p), write.cost(p.cost)) for p in run.front]
        ),
        note=f"The front is {' '.join(points)}."
        + " Paths with the same c̄ may be extracted in any order." * has_tie(run),
    )


def what_is_given(run: Trace) -> str:
    write, bound = Notation(run.graph), run.state_after(-1).forward.bound
    assert bound
    if run.has_nqp_lists:
        return f"π is written at the nodes, and β = {write.cost(bound)}."
    first, second = write.value(bound[0], 0), write.value(bound[1], 1)
    return f"π is written at the nodes, β₁ = {first}, and β₂ starts at {second}."


def rows_on_paper(run: Trace) -> int:
    """So many more than the run needs, and so round, that they do not give away its length."""
    return (len(run.find(events.Extracted)) + 1) // 16 * 16 + 16


def _iterations(run: Trace) -> Table:
    """Without the player's step numbers, which mean nothing in a run by hand. Whoever shows the
    table numbers its rows, so they have no cell for the first column."""
    table = run_table(run)
    iteration, _step, *others = table.columns
    return Table("Iterations", (iteration, *others), [row.cells[2:] for row in table.rows])


def has_tie(run: Trace) -> bool:
    return any(
        isinstance(event := step.event, events.Extracted)
        and event.runner_up is not None
        and event.runner_up.estimate == event.path.estimate
        for step in run
    )
