"""`tmda grade`: a class's answer files as one CSV."""

import glob
import sys
from pathlib import Path

import click

from tmda.errors import InputError
from tmda.formats.common.errors import counted
from tmda.formats.common.output import atomic_write, printable
from tmda.teaching.exercises.attempt import NOT_FOR_EXAMS
from tmda.teaching.exercises.grading.gradebook import as_csv, grade_files
from tmda.teaching.exercises.sheets.feedback import feedback_sheets, is_feedback_zip
from tmda.teaching.exercises.sheets.zipping import zipped

SOME_NOT_GRADED = 3


@click.command(epilog=NOT_FOR_EXAMS)
@click.argument("paths", metavar="ANSWER_FILE...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="FILE", help="The CSV file.  [default: standard output]")
@click.option("--feedback", metavar="FILE.zip", help="Also write a sheet for each student.")
@click.option(
    "--summary",
    metavar="FILE.csv",
    help="Also write each question's share of right answers, and its commonest wrong one.",
)
def command(
    paths: tuple[str, ...], output: str | None, feedback: str | None, summary: str | None
) -> None:
    """Regrade answer files into a CSV with a row per student.

    A folder stands for the files in it, and so does a zip, such as Moodle's or Canvas's. A broken
    file is reported, the rest are graded, and the exit status is then 3.
    """
    if feedback and not feedback.lower().endswith(".zip"):
        raise InputError("The feedback sheets come as one zip. Give --feedback a name in .zip.")
    files = {file.resolve(): file for path in paths for file in _files_at(Path(path))}
    _set_aside(files, [name for name in (output, feedback, summary) if name])
    book = grade_files(files.values())
    for problem in book.problems:
        click.echo(f"Not graded: {printable(problem)}", err=True)
    if not book.grades:
        raise InputError("There is no answer file to grade. Students download theirs in Exercises.")
    if output:
        _write(output, book.csv())
    else:
        click.echo(book.csv(), nl=False)
    if summary:
        _write(summary, as_csv(book.summary()))
    if feedback:
        _write(feedback, zipped(feedback_sheets(book)))
    click.echo(f"Graded {counted(len(book.grades), 'student')}.", err=True)
    if book.problems:
        sys.exit(SOME_NOT_GRADED)


def _set_aside(files: dict[Path, Path], outputs: list[str]) -> None:
    """Last time's results may lie in the folder, but what was handed in must not be overwritten."""
    if len({Path(name).resolve() for name in outputs}) < len(outputs):
        raise InputError("Give -o, --feedback and --summary different names.")
    for name in outputs:
        file = files.pop(Path(name).resolve(), None)
        if file and file.suffix.lower() in (".json", ".zip") and not is_feedback_zip(file):
            raise InputError(f"{name} is one of the files to grade. Choose another name.")


def _write(path: str, data: bytes) -> None:
    with atomic_write(path, "wb") as stream:
        stream.write(data)


def _files_at(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    # glob leaves out hidden files, such as .DS_Store.
    inside = (path / name for name in sorted(glob.glob("**", root_dir=path, recursive=True)))
    return [file for file in inside if file.is_file()]
