"""Build a graph that does something. It is checked by running it."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from tmda.formats.link import encode_graph
from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import DrawGraph
from tmda.teaching.exercises.kinds.shortcut import runs_likely_to_replace
from tmda.teaching.exercises.question import (
    Difficulty,
    Kind,
    NoQuestionError,
    Question,
    Task,
    Verdict,
)
from tmda.teaching.exercises.vectors import UnreadableError
from tmda.teaching.narration import Narrator
from tmda.teaching.notation import Notation, vector_text
from tmda.textbook import events
from tmda.textbook.events import Reason
from tmda.textbook.instance import Cost
from tmda.textbook.tracing import Trace, TraceTooLongError
from tmda.wording import counted


@dataclass(frozen=True)
class _Goal:
    """`runs` soon come to one that reaches the goal, which proves that it can be done."""

    wording: str
    hint: str
    runs: Callable[[Dice], Iterator[Trace]]
    judge: Callable[[Trace], Verdict]


def _has_front_of(size: int, run: Trace) -> Verdict:
    return Verdict(len(run.front) == size, _front_text(run), run, len(run) - 1)


def _happens(run: Trace, kind: type[events.Event], otherwise: str, **fields: object) -> Verdict:
    if steps := run.find(kind, **fields):
        return Verdict(
            True, Narrator(run, backward=False).say(steps[0].event), run, steps[0].number
        )
    return Verdict(False, otherwise if run.front else _front_text(run), run, len(run) - 1)


def _front_text(run: Trace) -> str:
    costs = " ".join(Notation(run.graph).cost(path.cost) for path in run.front[:12])
    if not costs:
        return "No path leads from the source to the target."
    more = " …" if len(run.front) > 12 else ""
    return f"The front has {counted(len(run.front), 'point')}: {costs}{more}."


def _decreases_key(run: Trace) -> Verdict:
    otherwise = "No new path came before its node's path in the queue."
    return _happens(run, events.DecreasedKey, otherwise)


def _promotes(run: Trace) -> Verdict:
    joined = len(run.find(events.Appended) + run.find(events.Prepended))
    otherwise = f"The NQP lists took {counted(joined, 'path')}, and gave none back to the queue."
    return _happens(run, events.Promoted, otherwise)


def _bound_prunes(run: Trace) -> Verdict:
    bound = run.state_after(-1).forward.bound
    limit = f"β = {Notation(run.graph).cost(bound)}" if bound else "a bound"
    otherwise = f"No new path had a c̄ that reached {limit} in both costs."
    return _happens(run, events.Pruned, otherwise, reason=Reason.BOUND)


def _replaces(run: Trace) -> Verdict:
    added, rejected = len(run.find(events.SolutionFound)), len(run.find(events.ShortcutRejected))
    otherwise = f"T-BDA added {counted(added, 'path')}, rejected {rejected} and replaced none."
    return _happens(run, events.SolutionFound, otherwise, replaced=True)


def _small_runs(dice: Dice) -> Iterator[Trace]:
    return graphs.random_runs(dice, [graphs.DIAMOND], "t-mda")


def _runs_with_many_paths(dice: Dice) -> Iterator[Trace]:
    example = "su14 sv71 uv23 uw18 vw23 vx71 wx41 wt17 xt22"
    return graphs.varied_runs(dice, graphs.LADDER, [example], "t-mda")


def _front_goal(size: int, word: str, runs: Callable[[Dice], Iterator[Trace]]) -> _Goal:
    return _Goal(
        f"that has exactly {word} efficient paths, counting equal costs once",
        "Paths do not dominate each other if c₂ falls as c₁ rises. Try giving them the same sum.",
        runs,
        partial(_has_front_of, size),
    )


_DECREASE = _Goal(
    "on which T-MDA calls decreaseKey",
    "Let a direct arc put a node in the queue, and a detour reach it later with a lower c₁.",
    _small_runs,
    _decreases_key,
)
_PROMOTE = _Goal(
    "on which nextQueuePath returns a path",
    "A node needs two paths of which neither dominates the other. The second waits in a list.",
    _small_runs,
    _promotes,
)
_BOUND = _Goal(
    "on which the bound β prunes a path in T-MDA",
    "β lies just beyond the efficient paths. Add a way to t that is far worse in both costs.",
    _small_runs,
    _bound_prunes,
)
_REPLACE = _Goal(
    "on which T-BDA replaces a shortcut",
    "Two extracted paths need the same c̄₁. The first has the lower c̄₂, thanks to a way to t that "
    "is dear in c₁, but its shortcut has the higher c₂. You also need a third path to t with a "
    "lower c₁ than both shortcuts, and a higher c₂. It is the source's own shortcut, which is "
    "never replaced.",
    lambda dice: runs_likely_to_replace(dice, Difficulty.EASY),
    _replaces,
)
_FIVE = _front_goal(5, "five", _runs_with_many_paths)
_GOALS = (
    (_front_goal(3, "three", _small_runs), _DECREASE, _BOUND),
    (_FIVE, _BOUND, _PROMOTE, _REPLACE),
    (_FIVE, _REPLACE),
)


def make(dice: Dice, difficulty: Difficulty) -> Question:
    goal = dice.pick(_GOALS[difficulty])
    example = next(run for run in goal.runs(dice) if goal.judge(run).right)
    point = dice.pick(example.front).cost if difficulty is Difficulty.HARD else None
    terms = f"Use no parallel arcs, and put {vector_text(point)} on the front. " if point else ""
    task = Task(
        setting=f"{terms}Give each arc two costs.",
        prompt=f"Build a graph {goal.wording}.",
        shown=None,
        form=DrawGraph(graphs.placed_graph(graphs.DIAMOND.places, [("s", "v", (1, 1))])),
        judge=partial(_judge, goal, example.algorithm, point),
        hint=goal.hint,
        solution=[encode_graph(example.graph)],
        solution_text="Many graphs are right, such as this one",
    )
    return Question((task,))


def _judge(goal: _Goal, algorithm: str, point: Cost | None, graph: Graph) -> Verdict:
    try:
        run = graphs.run_on(graph, algorithm)
    except TraceTooLongError:
        raise UnreadableError("The run is too long to check. Draw a smaller graph.") from None
    verdict = goal.judge(run)
    if not verdict.right or point is None:
        return verdict
    ends = Counter(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    (tail, head), count = ends.most_common(1)[0]
    if count > 1:
        fault = f"{count} parallel arcs lead from {graph.name(tail)} to {graph.name(head)}."
    elif point not in run.costs:
        fault = f"{vector_text(point)} is not on the front. {_front_text(run)}"
    else:
        return verdict
    return Verdict(False, f"Nearly: {fault}", run, len(run) - 1)


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    raise NoQuestionError("Students draw a graph of their own for it.")


KIND = Kind("Build a graph", make, on_graph, needs_feedback=True, needs_python=True)
