"""The `tmda` command. Each subcommand is the `command` of the module with its name."""

import importlib
import sys
from typing import Any

import click

from tmda import __version__
from tmda.errors import InputError, for_command_line

COMMANDS = ("app", "solve", "generate", "export", "site", "worksheet", "grade", "check")
BAD_INPUT = 2


class _LazyGroup(click.Group):
    """Imports only the subcommand that runs, so that `solve` never waits for Streamlit."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return importlib.import_module(f"tmda.cli.{cmd_name}").command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {for_command_line(str(error))}", err=True)
            sys.exit(BAD_INPUT)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """Learn and solve multiobjective shortest paths."""
