"""The argument and options of every command that reads a graph."""

import functools
import os
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from tmda.errors import InputError, for_command_line
from tmda.formats import read
from tmda.formats.common.options import DECIMAL_MARKS, Options

_PARAMETERS = (
    click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path()),
    click.option("--costs", metavar="A,B", help="The columns to minimise.  [default: all costs]"),
    click.option("--add-hops", is_flag=True, help="Add a cost of 1 on every arc."),
    click.option("--undirected", is_flag=True, help="Let every arc be used both ways."),
    click.option("--skip-bad-rows", is_flag=True, help="Go on without faulty rows, and list them."),
    click.option("--ends", metavar="FROM,TO", help="A table's two node columns, if unclear."),
    click.option(
        "--decimal",
        type=click.Choice(list(DECIMAL_MARKS)),
        help="The decimal mark, where a number such as 1,234 is unclear.",
    ),
    click.option("--encoding", metavar="NAME", help="The file's code page, such as cp1251."),
    click.option("--sheet", metavar="NAME", help="The sheet to read from a workbook."),
)


def _refuse_to_overwrite(output: str | None, inputs: list[str | None]) -> None:
    if output and os.path.isfile(output):
        for file in inputs:
            if file and os.path.isfile(file) and os.path.samefile(file, output):
                raise InputError(f"The output {output} is also an input. Choose another name.")


def reads_graph(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command FILE... and the reading options, and call it with `graph` in their place.

    What was understood goes to standard error.
    """

    @functools.wraps(command)
    def with_graph(files: tuple[str, ...], **arguments: Any) -> Any:
        options = {option.name: arguments.pop(option.name) for option in fields(Options)}
        _refuse_to_overwrite(arguments.get("output"), [*files, arguments.get("queries")])
        try:
            graph = read(*files, **options)
        except InputError as error:
            raise InputError(for_command_line(str(error))) from None
        click.echo(graph.summary, err=True)
        for note in graph.notes:
            click.echo(f"Note: {for_command_line(note)}", err=True)
        return command(graph=graph, **arguments)

    for parameter in reversed(_PARAMETERS):
        parameter(with_graph)
    return with_graph
