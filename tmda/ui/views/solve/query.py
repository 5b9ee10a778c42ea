"""What is to be solved: a query on the graph in hand."""

import shlex
from dataclasses import dataclass, replace
from functools import cached_property

from tmda.formats.options import join_names
from tmda.graph import Graph
from tmda.ui.widgets.picker import Chosen


@dataclass(frozen=True)
class Query:
    chosen: Chosen
    source: int
    target: int
    # Some of the graph's objectives, in the order wanted.
    objectives: tuple[str, ...]
    algorithm: str = "auto"
    queue: str = "auto"
    seconds: float | None = None
    megabytes: int | None = None

    @cached_property
    def graph(self) -> Graph:
        whole = self.chosen.graph
        if self.objectives == whole.objectives:
            return whole
        columns = [whole.objectives.index(name) for name in self.objectives]
        decimals = tuple(whole.decimals[i] for i in columns)
        return replace(
            whole, costs=whole.costs[:, columns], objectives=self.objectives, decimals=decimals
        )

    def command(self) -> str:
        """The same search for a POSIX shell."""
        chosen, graph = self.chosen, self.chosen.graph
        options = dict(chosen.read_options)
        if self.objectives != graph.objectives:
            options["costs"] = self.objectives
        options |= {"algorithm": self.algorithm, "queue": self.queue}
        options |= {"time_limit": self.seconds, "memory_limit": self.megabytes}

        files = [f"./{name}" if name.startswith(("-", "~")) else name for name in chosen.files]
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
        return "\n".join(shlex.join(command) for command in (chosen.made_by, words) if command)
