"""Questions on a teacher's own graph. A set holds the graph as the text of a share link."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

from tmda import limits
from tmda.errors import InputError
from tmda.formats.link import decode_graph, encode_graph
from tmda.graph import Graph
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import PickOne
from tmda.teaching.exercises.graphs import run_on
from tmda.teaching.exercises.kinds import KINDS, USUAL_KINDS
from tmda.teaching.exercises.question import Difficulty, NoQuestionError, Question
from tmda.textbook.tracing import TraceTooLongError

_MOST_COSTS = 4  # more do not fit on an arc
# These ask for π and the front, which most other kinds show.
_ON_WHOLE_GRAPH = ("heuristic", "front")
_WHOLE_RUNS = ("run", "run-bda", "table-mda", "table-bda")


@dataclass(frozen=True)
class Offer:
    """The questions that a graph has, by kind, and why each other kind is missing."""

    questions: dict[str, list[Question]]
    missing: dict[str, str]

    def pick(self, kind: str, repeat: int, dice: Dice) -> Question:
        """Every different answer comes up once before any comes again. Else most are "insert"."""
        seen: Counter[tuple[str, ...]] = Counter()
        ranked = []
        for question in dice.shuffled(self.questions[kind]):
            answer = tuple(question.tasks[0].solution)
            ranked.append((seen[answer], question))
            seen[answer] += 1
        return sorted(ranked, key=lambda pair: pair[0])[repeat][1]


def default_kinds(offered: Collection[str]) -> tuple[str, ...]:
    """The usual kinds that a graph has, less those whose answers the others would show."""
    usual = [kind for kind in USUAL_KINDS if kind in offered]
    whole_graph = tuple(kind for kind in usual if kind in _ON_WHOLE_GRAPH)
    others = tuple(kind for kind in usual if kind not in (*_ON_WHOLE_GRAPH, *_WHOLE_RUNS))
    return max(whole_graph, others, key=len)


def giveaway(kinds: Iterable[str]) -> str:
    """A word to the teacher, if questions of these kinds on one graph show each other's answers."""
    chosen = set(kinds)
    said = []
    if "heuristic" in chosen and chosen - {"dominance", *_ON_WHOLE_GRAPH}:
        said.append(f"π, which “{KINDS['heuristic'].title}” asks for")
    if "front" in chosen and chosen - {*_ON_WHOLE_GRAPH}:
        said.append(f"points that “{KINDS['front'].title}” asks for")
    steps = chosen - {"dominance", *_ON_WHOLE_GRAPH, *_WHOLE_RUNS}
    asks_for_table = chosen & {"table-mda", "table-bda"}
    if (chosen & {*_WHOLE_RUNS} and steps) or (asks_for_table and chosen & {"run", "run-bda"}):
        said.append("steps of the run that others ask about")
    if not said:
        return ""
    return f"All questions are on one graph, so some of them show {', and '.join(said)}."


def graph_for_set(graph: Graph) -> str:
    """Raises InputError, with the cause, for a graph that cannot have questions."""
    _check(graph)
    # A description tends to say what the graph is there to show.
    return encode_graph(replace(graph, description=""))


@lru_cache(maxsize=16)
def offer(graph_text: str, difficulty: Difficulty) -> Offer:
    graph = decode_graph(graph_text)
    _check(graph)
    questions, missing = {}, {}
    for name, kind in KINDS.items():
        try:
            questions[name] = _clear(kind.on_graph(graph, difficulty))
        except (NoQuestionError, TraceTooLongError) as error:
            missing[name] = str(error)
    return Offer(questions, missing)


def _check(graph: Graph) -> None:
    nodes, costs = len(graph.nodes), len(graph.objectives)
    if nodes > limits.EXERCISE_NODES or graph.arc_count > limits.EXERCISE_ARCS:
        raise InputError(
            f"This graph has {nodes:,} nodes and {graph.arc_count:,} arcs. Questions are worked by "
            f"hand, so the limit is {limits.EXERCISE_NODES} nodes and {limits.EXERCISE_ARCS} arcs."
        )
    if not 2 <= costs <= _MOST_COSTS:
        raise InputError(f"Questions need 2 to {_MOST_COSTS} costs, and this graph has {costs}.")
    if graph.source is None or graph.target is None or graph.source == graph.target:
        raise InputError("Questions need a source and a different target. Choose both.")
    if graph.zones is not None and graph.zones.any():
        raise InputError("This graph has zones, which the drawing in a question cannot show.")
    try:
        front = run_on(graph, "t-mda").front
    except TraceTooLongError:
        raise InputError("The run on this graph is far too long to ask about.") from None
    if not front:
        source, target = graph.name(graph.source), graph.name(graph.target)
        raise InputError(f"No path leads from {source} to {target}. Choose other ends.")


def _clear(questions: list[Question]) -> list[Question]:
    """A long path is written without its middle, so two options could read the same."""
    if clear := [q for q in questions if all(_options_differ(task.form) for task in q.tasks)]:
        return clear
    raise NoQuestionError("Its paths are too long to tell apart.")


def _options_differ(form: object) -> bool:
    return not isinstance(form, PickOne) or len(set(form.options.values())) == len(form.options)
