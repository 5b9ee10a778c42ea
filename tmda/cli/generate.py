"""`tmda generate KIND`, with one subcommand for each generator."""

import gzip
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import click

from tmda.errors import InputError
from tmda.formats.writers import GRAPH_FORMATS, coordinate_chunks, dimacs_numbers, graph_chunks
from tmda.generate import GENERATORS, Generator, generate
from tmda.host.output import check_outputs, open_output
from tmda.host.shell_quoting import command_line
from tmda.textbook.instance import saved_ends

_SUFFIXES = {suffix: format for format, suffix in GRAPH_FORMATS.items()}
_ENDINGS = f"{', '.join(_SUFFIXES)}, with or without .gz"


def _write(kind: str, output: Path, **settings: int) -> None:
    packing = output.suffix if output.suffix.lower() == ".gz" else ""
    plain = output.with_suffix("") if packing else output
    format = _SUFFIXES.get(plain.suffix.lower())
    if format is None:
        raise InputError(f"Cannot tell a format from {output.name!r}. End it with {_ENDINGS}.")
    graph = generate(kind, **settings)
    files = {output: graph_chunks(graph, format)}
    if format == "dimacs" and graph.coordinates is not None:
        files[plain.with_suffix(f".co{packing}")] = coordinate_chunks(graph)
    check_outputs(list(map(str, files)))  # so that one is not replaced without the other
    for path, chunks in files.items():
        _save(path, chunks, packed=bool(packing))

    names = dimacs_numbers(graph) if format == "dimacs" else graph.nodes
    source, target = (str(names[node]) for node in saved_ends(graph))
    shell = "Command Prompt" if sys.platform == "win32" else "macOS and Linux"
    solve = command_line(["tmda", "solve", *map(str, files), "-s", source, "-t", target], shell)
    click.echo(f"{graph.summary} Solve it with:\n  {solve}", err=True)


def _save(path: Path, chunks: Iterator[str], packed: bool) -> None:
    with open_output(path, "wb") as file:
        # Without a name and a time inside, the same seed gives the same bytes.
        stream = gzip.GzipFile("", "wb", 4, file, mtime=0) if packed else file
        stream.writelines(chunk.encode() for chunk in chunks)
        if packed:
            stream.close()


def _subcommand(kind: str, generator: Generator) -> click.Command:
    settings = [
        click.Option(
            [f"--{parameter.name}"],
            type=click.IntRange(parameter.minimum, parameter.maximum),
            default=parameter.default,
            show_default=True,
            metavar="N",
            help=f"{parameter.help}.",
        )
        for parameter in generator.parameters
    ]
    output = click.Option(
        ["-o", "--output"],
        type=click.Path(dir_okay=False, path_type=Path),
        required=True,
        help=f"The file to write: {_ENDINGS}.",
    )
    return click.Command(
        kind, callback=partial(_write, kind), params=[*settings, output], help=generator.description
    )


command = click.Group(
    "generate",
    commands=[_subcommand(kind, generator) for kind, generator in GENERATORS.items()],
    help="Write a seeded graph to a file.",
    subcommand_metavar="KIND [OPTIONS]",
)
