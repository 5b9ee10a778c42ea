"""`tmda check`: tests the function `solve` in a student's file."""

import json
import sys
from pathlib import Path
from typing import Any, NoReturn

import click

from tmda import checking
from tmda.checking.display import as_page
from tmda.checking.report import Report
from tmda.checking.supervising import NotLoaded, check_file
from tmda.cli import BAD_INPUT
from tmda.cli.outputs import INPUT, OUTPUT, WritingCommand, save
from tmda.errors import InputError
from tmda.host.output import open_output

FAILED = 1


@click.command(cls=WritingCommand)
@click.argument("file", type=INPUT, metavar="FILE.py")
@click.option("--objectives", type=int, default=2, show_default=True, help="Costs on each arc.")
@click.option("--seed", type=int, default=0, show_default=True, help="For the random graphs.")
@click.option(
    "--time-limit",
    type=float,
    default=checking.TIME_LIMIT,
    show_default=True,
    metavar="SECONDS",
    help="For each call.",
)
@click.option("--large", is_flag=True, help="Add graphs with too many paths to try them all.")
@click.option("--json", "as_json", is_flag=True, help="Write the report as JSON.")
@click.option(
    "--html", type=OUTPUT, metavar="FILE", help="Also save the report as a page, with the player."
)
def command(file: str, as_json: bool, html: str | None, **given: Any) -> None:
    """Test the function solve(arcs, source, target) in a Python file.

    It gets a list of (tail, head, cost tuple), and returns the cost tuples of the Pareto front.
    The exit code is 0 if it passes, 1 if it fails, and 2 if the file cannot be loaded.

    The file runs with all of your rights. Check only code that you would run.
    """
    options = checking.checked_options(**given)
    report = check_file(Path(file), options)
    if isinstance(report, NotLoaded):
        if not as_json:
            raise InputError(f"{report.message}\n{report.traceback}".rstrip())
        blank = Report(options.objectives, options.seed, graphs=0, graphs_passed=0).to_dict()
        facts = {"passed": False, "problem": "not_loaded", **vars(report)}
        _finish(json.dumps(blank | facts), BAD_INPUT)
    if html:
        save(html, as_page(report._repr_html_()).encode(errors="replace"), "html")
    _finish(json.dumps(report.to_dict()) if as_json else str(report), 0 if report else FAILED)


def _finish(text: str, code: int) -> NoReturn:
    with open_output(None) as output:
        print(text.encode(errors="replace").decode(), file=output)
    sys.exit(code)
