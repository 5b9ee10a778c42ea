"""`tmda grade`: a class's answer files as one CSV."""

import glob
import sys
from pathlib import Path

import click

from tmda.errors import InputError
from tmda.formats.errors import counted
from tmda.formats.output import atomic_write, printable
from tmda.teaching.exercises.attempt import NOT_FOR_EXAMS
from tmda.teaching.exercises.grading import grade_files

SOME_NOT_GRADED = 3


@click.command(epilog=NOT_FOR_EXAMS)
@click.argument("paths", metavar="ANSWER_FILE...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="FILE", help="The CSV file.  [default: standard output]")
def command(paths: tuple[str, ...], output: str | None) -> None:
    """Regrade answer files into a CSV with a row per student.

    A folder stands for the files in it. A broken file is reported, the rest are graded, and the
    exit status is then 3.
    """
    files = {file.resolve(): file for path in paths for file in _files_at(Path(path))}
    # Last time's grades may lie in the folder, but an answer file must not be overwritten.
    if output and files.pop(Path(output).resolve(), None) and output.lower().endswith(".json"):
        raise InputError(f"{output} is one of the files to grade. Give -o another name.")
    book = grade_files(files.values())
    for problem in book.problems:
        click.echo(f"Not graded: {printable(problem)}", err=True)
    if not book.grades:
        raise InputError("There is no answer file to grade. Students download theirs in Exercises.")
    if output:
        with atomic_write(output, "wb") as stream:
            stream.write(book.csv())
    else:
        click.echo(book.csv(), nl=False)
    click.echo(f"Graded {counted(len(book.grades), 'student')}.", err=True)
    if book.problems:
        sys.exit(SOME_NOT_GRADED)


def _files_at(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    # glob leaves out hidden files, such as .DS_Store.
    inside = (path / name for name in sorted(glob.glob("**", root_dir=path, recursive=True)))
    return [file for file in inside if file.is_file()]
