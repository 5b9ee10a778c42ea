"""The options that give a query's ends and stops, as nodes or as places."""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import click

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.maps.places import Place, typed_place
from tmda.wording import quoted

_SAVED = "[default: the one saved with the graph]"
# Each option's flags, what it takes, and its help.
_OPTIONS = (
    ("-s --source", "NODE", _SAVED),
    ("-t --target", "NODE", _SAVED),
    (
        "--source-near",
        "LAT,LON",
        "Start at the node for this place. X,Y if the graph's reference system is not known.",
    ),
    ("--target-near", "LAT,LON", "The same for the target."),
    ("--any-source", "NODE", "Start at any one of these nodes or places. Repeat it for each."),
    ("--any-target", "NODE", "The same for the target."),
    ("--via", "NODE", "Stop at this node or place on the way. Repeat it for more stops, in order."),
)


@dataclass(frozen=True)
class GivenEnds:
    # By an option's long flag, each text that it was given.
    texts: Mapping[str, tuple[str, ...]]

    @property
    def are_given(self) -> bool:
        return any(self.texts.values())

    def gives(self, role: str) -> bool:
        return any(texts for flag, texts in self.texts.items() if role in flag)

    def stops(self, graph: Graph) -> list[str | Place]:
        return [_node_or_place(graph, text) for text in self.texts["--via"]]

    def end(self, graph: Graph, role: str) -> list[str | Place]:
        """The "source" or the "target", as the nodes and places of which any one will do."""
        name, near = self._last(f"--{role}", role), self._last(f"--{role}-near", role)
        ends = [_node_or_place(graph, text) for text in self.texts[f"--any-{role}"]]
        if name is not None and near is not None:
            raise InputError(f"Give either -{role[0]} or --{role}-near.")
        if near is not None:
            if (place := typed_place(near)) is None:
                raise InputError(
                    f"Write --{role}-near as LAT,LON, such as 60.17,24.94, not {near!r}."
                )
            return [place, *ends]
        if name is not None:
            if isinstance(_node_or_place(graph, name), Place):
                raise InputError(
                    f"There is no node {name!r}. If that is a place, use --{role}-near."
                )
            return [name, *ends]
        if not ends and getattr(graph, role) is None and graph.coordinates is not None:
            raise InputError(
                f"The graph names no {role}. Give -{role[0]} NODE or --{role}-near PLACE."
            )
        return ends or [graph.name(_saved_end(graph, role))]

    def _last(self, flag: str, role: str) -> str | None:
        if len(texts := self.texts[flag]) > 1:
            click.echo(
                f"Warning: {flag} was given {len(texts)} times, and only {quoted(texts[-1])} "
                f"counts. For any one of several, repeat --any-{role}.",
                err=True,
            )
        return texts[-1] if texts else None


def _node_or_place(graph: Graph, text: str) -> str | Place:
    is_name = graph.coordinates is None or graph.nodes.has(text)
    return text if is_name else typed_place(text) or text


def end_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command these options, and call it with `given` in their place."""

    @functools.wraps(command)
    def with_given(**arguments: Any) -> Any:
        flags = (flags.split()[-1] for flags, _, _ in _OPTIONS)
        texts = {flag: arguments.pop(flag[2:].replace("-", "_")) for flag in flags}
        return command(given=GivenEnds(texts), **arguments)

    for flags, metavar, help in reversed(_OPTIONS):
        click.option(*flags.split(), metavar=metavar, multiple=True, help=help)(with_given)
    return with_given


def with_ends(graph: Graph, source: str | None, target: str | None) -> Graph:
    """With the source and the target that were given, or else those saved with the graph."""
    start, end = (
        _saved_end(graph, role) if name is None else graph.nodes.find(name)
        for role, name in (("source", source), ("target", target))
    )
    return replace(graph, source=start, target=end)


def _saved_end(graph: Graph, role: str) -> int:
    if (node := getattr(graph, role)) is None:
        raise InputError(f"The graph names no {role}. Give one with -{role[0]} NODE.")
    return node
