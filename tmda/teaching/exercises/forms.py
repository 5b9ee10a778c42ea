"""The ways to answer. An answer is always a list of strings, which its form can `read`."""

from contextlib import suppress
from dataclasses import dataclass, field

from tmda.errors import InputError
from tmda.formats.link import decode_graph
from tmda.graph import Graph
from tmda.teaching.exercises.vectors import UnreadableError, Vector, read_vector, read_vectors
from tmda.teaching.notation import Notation, vector_text

Answer = list[str]
NONE = "none"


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
class TypeVectors:
    """One vector of `size` numbers for each label. With `or_none`, the word "none" gives none."""

    labels: tuple[str, ...]
    size: int
    decimals: bool = False
    or_none: bool = False

    def read(self, answer: Answer) -> list[Vector]:
        if self.or_none and "".join(answer).lower().strip(" .\"'") in (NONE, "no path", "-"):
            return []
        if len(answer) != len(self.labels):
            raise UnreadableError(f"Give {len(self.labels)} vectors.")
        vectors = []
        for label, text in zip(self.labels, answer, strict=True):
            try:
                vectors.append(read_vector(text, self.size, self.decimals))
            except UnreadableError as error:
                raise UnreadableError(f"{label}: {error}") from None
        return vectors

    def read_each(self, answer: Answer) -> list[Vector | None]:
        """A vector for each label, or None where its field is empty or cannot be read."""
        vectors: list[Vector | None] = [None] * len(self.labels)
        if len(answer) == len(self.labels):
            for i, text in enumerate(answer):
                with suppress(UnreadableError):
                    vectors[i] = read_vector(text, self.size, self.decimals)
        return vectors


@dataclass(frozen=True)
class TypePoints:
    label: str
    size: int
    decimals: bool = False

    def read(self, answer: Answer) -> set[Vector]:
        return read_vectors("\n".join(answer), self.size, self.decimals)


@dataclass(frozen=True)
class TableRow:
    path: str  # as typed
    estimate: Vector | None  # None if it cannot be read


@dataclass(frozen=True)
class FilledTable:
    rows: list[TableRow]
    front: set[Vector]


@dataclass(frozen=True)
class FillTable:
    """A run's table. The answer has a path and its c̄ for each row, and then the front."""

    size: int
    decimals: bool
    rows_on_paper: int
    columns = ("Iteration", "Extracted path", "c̄")

    def rows_in(self, answer: Answer) -> list[tuple[str, str]]:
        """Those that are not empty."""
        rows = zip(answer[:-1:2], answer[1:-1:2], strict=False)
        return [row for row in rows if "".join(row).strip()]

    def read(self, answer: Answer) -> FilledTable:
        try:
            for number, (path, estimate) in enumerate(self.rows_in(answer), 1):
                place = f"Row {number}"
                if not path.strip():
                    raise UnreadableError("Give its path.")
                read_vector(estimate, self.size, self.decimals)
            place = "The front"
            read_vectors("".join(answer[-1:]), self.size, self.decimals)
        except UnreadableError as error:
            raise UnreadableError(f"{place}: {error}") from None
        return self.read_as_typed(answer)

    def read_as_typed(self, answer: Answer) -> FilledTable:
        """What cannot be read is left empty, and so is a mistake like any other."""
        rows, front = [], set()
        for path, text in self.rows_in(answer):
            estimate = None
            with suppress(UnreadableError):
                estimate = read_vector(text, self.size, self.decimals)
            rows.append(TableRow(path, estimate))
        with suppress(UnreadableError):
            front = read_vectors("".join(answer[-1:]), self.size, self.decimals)
        return FilledTable(rows, front)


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
            case TypeVectors(labels):
                pairs = zip(labels, form.read(answer), strict=False)
                return ", ".join(f"{label} = {vector_text(v)}" for label, v in pairs) or "No path"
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
