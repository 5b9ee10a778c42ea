"""The ways to answer. An answer is always a list of strings, which its form can `read`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from tmda.errors import InputError
from tmda.formats.link import decode_graph
from tmda.graph import Graph
from tmda.teaching.exercises.vectors import UnreadableError, Vector, read_vector, read_vectors
from tmda.teaching.notation import Notation, vector_text

Answer = list[str]
NONE = "none"
_Read = TypeVar("_Read")
# A path as typed and its c̄, which is None if it cannot be read.
TableRow = tuple[str, Vector | None]


@dataclass(frozen=True)
class PickOne:
    """`options` maps each key, which goes into answer files, to its label.

    A screen adds their `details`, for which the player's lists may have no room.
    """

    options: dict[str, str]
    details: dict[str, str] = field(default_factory=dict)

    def read(self, answer: Answer) -> str:
        if len(answer) != 1 or answer[0] not in self.options:
            raise UnreadableError("Choose one of the options.")
        return answer[0]


@dataclass(frozen=True)
class PickMany:
    options: dict[str, str]

    def read(self, answer: Answer) -> set[str]:
        if not answer or not set(answer) <= set(self.options):
            raise UnreadableError("Mark at least one of the options.")
        return set(answer)


@dataclass(frozen=True)
class Typed:
    """A form with fields for costs of `graph`.

    Read `in_part`, a field that cannot be read is None, and so is a mistake like any other.
    """

    graph: Graph

    @property
    def size(self) -> int:
        return len(self.graph.objectives)

    @property
    def decimals(self) -> bool:
        return any(self.graph.decimals)

    def _field(
        self, name: str, text: str, read: Callable[[str, int, bool], _Read], in_part: bool
    ) -> _Read | None:
        try:
            return read(text, self.size, self.decimals)
        except UnreadableError as error:
            if in_part:
                return None
            problem = f"{name}: {error}" if text.strip() else f"{name} is not filled in yet."
            raise UnreadableError(problem) from None


@dataclass(frozen=True)
class TypeVectors(Typed):
    """One vector for each label. With `or_none`, the word "none" gives none."""

    labels: tuple[str, ...]
    or_none: bool = False

    def read(self, answer: Answer, in_part: bool = False) -> list[Vector | None]:
        if self.or_none and "".join(answer).lower().strip(" .\"'") in (NONE, "no path", "-"):
            return []
        fields = zip(self.labels, answer, strict=False)
        vectors = [self._field(label, text, read_vector, in_part) for label, text in fields]
        if len(answer) != len(self.labels) or not any(vectors):
            raise UnreadableError(f"Give {len(self.labels)} vectors.")
        return vectors


@dataclass(frozen=True)
class TypePoints(Typed):
    label = "Its points, in any order"

    def read(self, answer: Answer) -> set[Vector]:
        return self._field("The front", "\n".join(answer), read_vectors, False) or set()


@dataclass(frozen=True)
class FillTable(Typed):
    """A run's table. The answer has a path and its c̄ for each row, and then the front."""

    rows_on_paper: int
    columns = ("Iteration", "Extracted path", "c̄")

    def rows_in(self, answer: Answer) -> list[tuple[str, str]]:
        """Those that are not empty."""
        rows = zip(answer[:-1:2], answer[1:-1:2], strict=False)
        return [row for row in rows if "".join(row).strip()]

    def read(self, answer: Answer, in_part: bool = False) -> tuple[list[TableRow], set[Vector]]:
        rows = []
        for number, (path, estimate) in enumerate(self.rows_in(answer), 1):
            if not (path.strip() or in_part):
                raise UnreadableError(f"Row {number} is not filled in yet.")
            rows.append((path, self._field(f"Row {number}", estimate, read_vector, in_part)))
        return rows, self._field("The front", "".join(answer[-1:]), read_vectors, in_part) or set()


@dataclass(frozen=True)
class DrawGraph:
    """The answer is a graph as a share link holds it. It may be tried until it is right."""

    start: Graph
    # Small enough that every run can be traced, and a class is graded quickly.
    most_nodes: int = 12
    most_arcs: int = 30

    def read(self, answer: Answer) -> Graph:
        try:
            graph = decode_graph("".join(answer))
        except InputError:
            raise UnreadableError("The graph cannot be read. Draw it again.") from None
        if not graph.arc_count:
            raise UnreadableError("The graph has no arcs yet. Drag one node onto another.")
        if graph.source is None or graph.target is None:
            raise UnreadableError("Choose a source and a target.")
        if len(graph.objectives) != 2:
            raise UnreadableError("Give the graph exactly two objectives.")
        if len(graph.nodes) > self.most_nodes or graph.arc_count > self.most_arcs:
            raise UnreadableError(f"Use at most {self.most_nodes} nodes and {self.most_arcs} arcs.")
        return graph


Form = PickOne | PickMany | TypeVectors | TypePoints | FillTable | DrawGraph


def answer_text(form: Form, answer: Answer) -> str:
    """An answer in words, the same however it was typed. One that cannot be read stays as typed."""
    try:
        match form:
            case PickOne(options):
                return options[form.read(answer)]
            case PickMany(options):
                return ", ".join(options[key] for key in sorted(form.read(answer)))
            case TypeVectors():
                pairs = zip(form.labels, form.read(answer), strict=False)
                return (
                    ", ".join(f"{name} = {vector_text(v)}" for name, v in pairs if v) or "No path"
                )
            case TypePoints():
                return " ".join(map(vector_text, sorted(form.read(answer))))
        assert isinstance(form, DrawGraph), "A table is shown as a table."
        graph = form.read(answer)
        write, costs = Notation(graph), map(tuple, graph.costs.tolist())
        return ", ".join(f"{write.arc(arc)} {write.cost(cost)}" for arc, cost in enumerate(costs))
    except UnreadableError:
        typed = [text.strip() or "(empty)" for text in answer]
        if isinstance(form, TypeVectors) and len(typed) == len(form.labels) > 1:
            fields = zip(form.labels, typed, strict=True)
            return ", ".join(f"{label} = {text[:40]}" for label, text in fields)
        return " | ".join(typed)[:300]
