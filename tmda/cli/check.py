"""`tmda check`: tests the function `solve` in a student's file."""

import json
import sys
import types
from pathlib import Path
from typing import IO, NoReturn

import click

from tmda import checking
from tmda.checking.attempts import Solver
from tmda.checking.display import as_page
from tmda.checking.report import Report
from tmda.checking.running import FirstPrints, run_limited
from tmda.cli import BAD_INPUT
from tmda.cli.reporting import standard_output
from tmda.errors import InputError
from tmda.formats.common.output import atomic_write

FAILED = 1
# A file may run some examples of its own as it loads, so loading gets this many calls' time.
_CALLS_TO_LOAD = 5


class _NotLoadedError(Exception):
    def __init__(self, message: str, traceback: str = "") -> None:
        self.message, self.traceback = message, traceback


@click.command()
@click.argument("file", metavar="FILE.py")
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
@click.option("--json", "as_json", is_flag=True, help="Write the report as JSON.")
@click.option("--html", metavar="FILE", help="Also save the report as a page, with the player.")
def command(
    file: str, objectives: int, seed: int, time_limit: float, as_json: bool, html: str | None
) -> None:
    """Test the function solve(arcs, source, target) in a Python file.

    It gets a list of (tail, head, cost tuple), and returns the cost tuples of the Pareto front.
    The exit code is 0 if it passes, 1 if it fails, and 2 if the file cannot be loaded.

    The file runs with all of your rights. Check only code that you would run.
    """
    checking.check_options(objectives, seed, time_limit)
    output = _take_standard_output()
    try:
        solver = _load_solver(Path(file), _CALLS_TO_LOAD * time_limit)
    except _NotLoadedError as error:
        if not as_json:
            raise InputError(f"{error.message}\n{error.traceback}".rstrip()) from None
        blank = Report(objectives, seed, graphs=0, graphs_passed=0).to_dict()
        facts = {"problem": "not_loaded", "message": error.message, "traceback": error.traceback}
        _finish(output, json.dumps(blank | {"passed": False} | facts), BAD_INPUT)
    report = checking.check(solver, objectives=objectives, seed=seed, time_limit=time_limit)
    if html:
        with atomic_write(html) as stream:
            stream.write(as_page(report._repr_html_()))
    text = json.dumps(report.to_dict()) if as_json else str(report)
    _finish(output, text, 0 if report else FAILED)


def _take_standard_output() -> IO[str]:
    """Keeps it for the report alone. A function that cannot be stopped may go on printing."""
    with standard_output() as output:
        sys.stdout = FirstPrints()
    return output


def _finish(output: IO[str], text: str, code: int) -> NoReturn:
    print(text.encode(errors="replace").decode(), file=output, flush=True)
    sys.exit(code)


def _load_solver(file: Path, seconds: float) -> Solver:
    """Runs the file as an imported module, so its `if __name__ == "__main__"` part is left out."""
    if file.suffix == ".ipynb":
        raise _NotLoadedError(
            f"{file} is a notebook. Call tmda.check(solve) in it, or save its code as a .py file."
        )
    try:
        source = file.read_bytes()
    except OSError as error:
        raise _NotLoadedError(f"{file} cannot be read: {error.strerror}.") from None
    module = types.ModuleType("tmda_checked_file")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module  # dataclasses look their module up there
    sys.path.insert(0, str(file.resolve().parent))  # the file may import others beside it
    run = run_limited(lambda: exec(compile(source, str(file), "exec"), vars(module)), seconds)
    if run.overrun:
        raise _NotLoadedError(f"{file} had not loaded {run.overrun}.", run.traceback)
    if run.error:
        raise _NotLoadedError(f"{file} raised an error as it was loaded.", run.traceback)
    if not callable(solver := getattr(module, "solve", None)):
        raise _NotLoadedError(f"{file} has no function solve(arcs, source, target).")
    return solver
