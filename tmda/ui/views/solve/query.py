"""What is to be solved: a graph with its origin, and a query on it."""

import shlex
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from tmda.formats.options import join_names
from tmda.graph import Graph
from tmda.ui.views.solve.network import Network, network_of


@dataclass(frozen=True, eq=False)
class LoadedGraph:
    """A graph, and how the command line would get it."""

    graph: Graph
    files: Sequence[str]
    read_options: Mapping[str, Any] = field(default_factory=dict)
    uploaded: bool = False
    # The command that writes `files`, for a generated graph.
    made_by: Sequence[str] = ()
    # Whether the visitor has yet to download the graph, to have it as a file.
    needs_saving: bool = False
    id: str = field(default_factory=lambda: uuid.uuid4().hex)

    @property
    def name(self) -> str:
        return self.graph.title or ", ".join(self.files)

    @cached_property
    def network(self) -> Network | None:
        return network_of(self.graph)


@dataclass(frozen=True)
class Query:
    instance: LoadedGraph
    source: int
    target: int
    # Some of the instance's objectives, in the order wanted.
    objectives: tuple[str, ...]
    algorithm: str = "auto"
    queue: str = "auto"
    seconds: float | None = None
    megabytes: int | None = None

    @cached_property
    def graph(self) -> Graph:
        whole = self.instance.graph
        if self.objectives == whole.objectives:
            return whole
        columns = [whole.objectives.index(name) for name in self.objectives]
        decimals = tuple(whole.decimals[i] for i in columns)
        return replace(
            whole, costs=whole.costs[:, columns], objectives=self.objectives, decimals=decimals
        )

    def command(self) -> str:
        """The same search for a POSIX shell."""
        instance, graph = self.instance, self.instance.graph
        options = dict(instance.read_options)
        if self.objectives != graph.objectives:
            options["costs"] = self.objectives
        options |= {"algorithm": self.algorithm, "queue": self.queue}
        options |= {"time_limit": self.seconds, "memory_limit": self.megabytes}

        files = [f"./{name}" if name.startswith(("-", "~")) else name for name in instance.files]
        words = ["tmda", "solve", *files, "-s", graph.name(self.source)]
        words += ["-t", graph.name(self.target)]
        for option, value in options.items():
            flag = "--" + option.replace("_", "-")
            if value is True:
                words.append(flag)
            elif isinstance(value, list | tuple):
                words += [flag, join_names(value)]
            elif value and not (option in ("algorithm", "queue") and value == "auto"):
                words += [flag, str(value)]
        return "\n".join(shlex.join(command) for command in (instance.made_by, words) if command)
