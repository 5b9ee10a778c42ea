"""The argument and options of every command that reads a graph."""

import functools
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from tmda.errors import InputError, for_command_line
from tmda.formats import read
from tmda.formats.common.options import DECIMAL_MARKS, ROLES, WAYS, Options, join_names
from tmda.graph import Graph

_OPTIONS = (
    click.option("--costs", metavar="A,B", help="The columns to minimise.  [default: all costs]"),
    click.option("--add-hops", is_flag=True, help="Add a cost of 1 on every arc."),
    click.option(
        "--add-cost",
        "add_costs",
        metavar='"NAME=FORMULA [where CONDITION]"',
        multiple=True,
        help='Make a cost, as in "hours=km / speed" or "busy=length where highway is primary". '
        "May be repeated.",
    ),
    click.option(
        "--close",
        metavar="CONDITION",
        multiple=True,
        help='Close arcs, as in "highway is steps" or "lit is no and km > 1". May be repeated.',
    ),
    click.option("--undirected", is_flag=True, help="Let every arc be used both ways."),
    click.option("--skip-bad-rows", is_flag=True, help="Go on without faulty rows, and list them."),
    click.option("--ends", metavar="FROM,TO", help="A table's two node columns, if unclear."),
    click.option(
        "--role",
        "roles",
        metavar="COLUMN=ROLE",
        multiple=True,
        help=f"What a column is for: {', '.join(ROLES)}. May be repeated.",
    ),
    click.option(
        "--direction",
        "directions",
        metavar="VALUE=WAY",
        multiple=True,
        help=f"What a value in a direction column means: {', '.join(WAYS)}. May be repeated.",
    ),
    click.option(
        "--decimal",
        type=click.Choice(list(DECIMAL_MARKS)),
        help="The decimal mark, where a number such as 1,234 is unclear.",
    ),
    click.option("--encoding", metavar="NAME", help="The file's code page, such as cp1251."),
    click.option("--sheet", metavar="NAME", help="The sheet, the layer, or the file in a zip."),
)


def _one_or_several(text: str) -> str:
    """Quote a lone NAME=VALUE, so that a comma in its name does not split it."""
    return join_names([text]) if text.count("=") == 1 and not text.startswith('"') else text


def reads_graph(required: bool = True, each: bool = False) -> Callable[..., Any]:
    """Give a command FILE... and the reading options, and call it with `graph` in their place.

    What was understood goes to standard error. `graph` is None if no file is given. If `each` file
    is a graph of its own, the command gets `graphs` instead, with each name and graph.
    """
    metavar = "FILE..." if required else "[GRAPH]..." if each else "[FILE...]"
    files = click.argument("files", metavar=metavar, nargs=-1, required=required, type=click.Path())

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(command)
        def with_graph(files: tuple[str, ...], **arguments: Any) -> Any:
            if not files and (arguments["source"] or arguments["target"]):
                raise InputError("-s and -t name nodes of your own graph. Give its file too.")
            options = {option.name: arguments.pop(option.name) for option in fields(Options)}
            for repeated in ("roles", "directions"):
                options[repeated] = ",".join(map(_one_or_several, options[repeated]))
            if each:
                graphs = [(file, _read_aloud((file,), options)) for file in files]
                return command(graphs=graphs, **arguments)
            return command(graph=_read_aloud(files, options) if files else None, **arguments)

        for option in reversed(_OPTIONS):
            option(with_graph)
        return files(with_graph)

    return decorate


def _read_aloud(files: tuple[str, ...], options: dict[str, Any]) -> Graph:
    graph = read(*files, **options)
    lines = [graph.summary]
    for decision in graph.decisions:
        texts = [note.flagged for note in decision.notes]
        if decision.ground != "assumed":  # an assumption names its own option
            option = f"; `{decision.option}=`" if decision.option else ""
            texts[0] += f" [{decision.ground}{option}]"
        lines += [f"  {'' if i else decision.title:12}{text}" for i, text in enumerate(texts)]
    for note in graph.other_notes:
        lines.append(note.flagged if note.flagged != note.statement else f"Note: {note}")
    click.echo(for_command_line("\n".join(lines)), err=True)
    return graph
