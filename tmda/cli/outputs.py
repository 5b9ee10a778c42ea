"""What every command does about its outputs, before it starts and once it has written them."""

from pathlib import Path
from typing import Any

import click

from tmda.errors import for_command_line
from tmda.formats.sources.bundles import with_companions
from tmda.host.output import check_outputs, write_output
from tmda.wording import printable

# The types of a command's parameters that name files. Any `click.Path` but OUTPUT is an input.
INPUT, OUTPUT = click.Path(readable=False), click.Path(readable=False)

# For each format: what to call it, the endings that suit it, and advice on any other ending.
_FORMATS = {
    "html": ("HTML", (".html", ".htm"), "For a PDF, open it as .html in a browser and print it."),
    "table": ("plain text", (".txt", ".out", ".log"), "For a spreadsheet, write a .csv file."),
    "csv": ("CSV", (".csv", ".txt"), "A spreadsheet opens it as .csv."),
    "json": ("JSON", (".json", ".jsonl", ".txt"), ""),
    "geojson": ("GeoJSON", (".geojson", ".json", ".txt"), ""),
}


class WritingCommand(click.Command):
    """Refuses at once an OUTPUT that is also an input, or that cannot be written."""

    def invoke(self, ctx: click.Context) -> Any:
        outputs: list[str] = []
        inputs: list[str] = []
        for parameter in self.params:
            if isinstance(parameter.type, click.Path) and (
                given := ctx.params[parameter.name or ""]
            ):
                names = outputs if parameter.type is OUTPUT else inputs
                names += given if isinstance(given, tuple) else [given]
        check_outputs(outputs, list(map(str, with_companions(inputs))))
        return super().invoke(ctx)


def warn_if_misnamed(output: str | None, format: str) -> None:
    """Say so if the ending of a file's name promises another format than the file has."""
    title, endings, advice = _FORMATS[format]
    if output and Path(output).suffix.lower() not in ("", *endings):
        say("Warning: ", f"{output} is {title}, whatever its name says. {advice}".rstrip())


def save(output: str | None, content: bytes, format: str) -> None:
    write_output(output, content)
    warn_if_misnamed(output, format)


def say(label: str, *messages: str) -> None:
    """A line on standard error for each message that is not empty."""
    for message in filter(None, messages):
        click.echo(f"{label}{printable(message)}", err=True)


def say_note(*notes: str) -> None:
    say("Note: ", *map(for_command_line, notes))
