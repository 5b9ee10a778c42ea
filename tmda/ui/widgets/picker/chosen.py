"""A graph with where it came from, and how an address or a command line names it."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import Any

from tmda import samples
from tmda.errors import InputError
from tmda.formats import Upload
from tmda.formats.link import decode_graph, encode_graph
from tmda.formats.previews import Column
from tmda.graph import Graph
from tmda.ui.widgets.picker import intake
from tmda.web.player.playing import generator_in

OWN_NAME = "Your graph"


class Origin(Enum):
    SAMPLE = auto()
    UPLOAD = auto()
    GENERATED = auto()
    OWN = auto()  # the drawing on the Build page
    LINK = auto()


@dataclass(frozen=True, eq=False)
class ChosenGraph:
    graph: Graph
    origin: Origin
    name: str
    # The fields of an address that name the graph. A drawing has none, since a link holds it whole.
    named_by: Mapping[str, str] = field(default_factory=dict)
    # For a command that reads the graph: its files and options. `made_by` is a command that must
    # run first to write the files.
    files: Sequence[str] = ("graph.json",)
    read_options: Mapping[str, Any] = field(default_factory=dict)
    made_by: Sequence[str] = ()
    # For an upload: its files, to read them in another way, and the columns that they have.
    uploads: Sequence[Upload] = ()
    attributes: Sequence[Column] = ()
    # The same for every version of an upload's files, and for every way to read them.
    lineage: object = None
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    # The graph that `with_costs` made last. It is reused, since searches and replays are cached by
    # the graph object.
    _narrowed: list[Graph] = field(default_factory=list, init=False)

    def with_costs(self, objectives: tuple[str, ...]) -> Graph:
        """The graph with only these of its costs, in this order."""
        for graph in (self.graph, *self._narrowed):
            if graph.objectives == objectives:
                return graph
        self._narrowed[:] = [self.graph.with_objectives(objectives)]
        return self._narrowed[0]

    @cached_property
    def link(self) -> Mapping[str, str] | InputError:
        """The fields of an address that opens the graph for anyone, or why there are none."""
        if self.origin not in (Origin.OWN, Origin.UPLOAD):
            return self.named_by
        try:
            return {"graph": encode_graph(self.graph)}
        except InputError as error:
            return error.with_traceback(None)

    @property
    def share_problem(self) -> str | None:
        return str(self.link) if isinstance(self.link, InputError) else None

    def address(self, to_share: bool) -> dict[str, str]:
        """An upload's address has only its files' names, unless it is `to_share` and fits."""
        if (self.named_by and not to_share) or isinstance(self.link, InputError):
            return dict(self.named_by)
        return dict(self.link)

    def shares_files_with(self, other: "ChosenGraph") -> bool:
        """Whether this is the upload `other`, edited or read in another way."""
        return self.lineage is not None and self.lineage is other.lineage

    def is_named_by(self, fields: Mapping[str, str]) -> bool:
        return bool(fields) and fields == (self.link if "graph" in fields else self.named_by)


def sample(name: str) -> ChosenGraph:
    graph = samples.load(name)
    return ChosenGraph(graph, Origin.SAMPLE, graph.title, {"sample": name}, [f"{name}.json"])


def own(graph: Graph) -> ChosenGraph:
    return ChosenGraph(graph, Origin.OWN, OWN_NAME)


def generated(kind: str, settings: Mapping[str, int]) -> ChosenGraph:
    graph = intake.generate_graph(kind, settings)
    texts = {name: str(value) for name, value in settings.items()}
    file = f"{kind}.json" if kind == "small" else f"{kind}.gr"  # DIMACS has no names but numbers
    flags = [word for name, text in texts.items() for word in (f"--{name}", text)]
    command = ["tmda", "generate", kind, *flags, "-o", file]
    fields = {"generate": kind} | texts
    return ChosenGraph(graph, Origin.GENERATED, graph.title, fields, [file], made_by=command)


def named_by(fields: Mapping[str, str]) -> ChosenGraph:
    """The graph that `graph_fields` names. Raises InputError if they do not hold a whole one."""
    if "graph" in fields:
        graph = _decoded(fields["graph"])
        return ChosenGraph(graph, Origin.LINK, graph.title or "Linked graph", fields)
    if "sample" in fields:
        return sample(fields["sample"])
    return generated(*generator_in(fields))


# A class that opens one link shares one graph, and with it the recorded run.
_decoded = lru_cache(maxsize=16)(decode_graph)
