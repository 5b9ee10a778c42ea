"""`tmda grade`: a class's answer files as one CSV."""

import os
import sys
from pathlib import Path

import click

from tmda.cli.class_list import class_list_if_given, column_options
from tmda.cli.outputs import INPUT, OUTPUT, WritingCommand, save, say
from tmda.errors import InputError
from tmda.host.output import write_output
from tmda.teaching.exercises.attempt import NOT_FOR_EXAMS
from tmda.teaching.exercises.grading.course_sheet import read_course_sheet
from tmda.teaching.exercises.grading.gradebook import Gradebook, as_csv, grade_files
from tmda.teaching.exercises.grading.submissions import START_BYTES, is_litter
from tmda.teaching.exercises.sheets.feedback import (
    feedback_advice,
    feedback_sheets,
    is_feedback_zip,
)
from tmda.teaching.exercises.sheets.zipping import zipped
from tmda.wording import counted

SOME_NOT_GRADED = 3


@click.command(cls=WritingCommand, epilog=NOT_FOR_EXAMS)
@click.argument("paths", metavar="ANSWER_FILE...", nargs=-1, required=True)
@click.option(
    "-o", "--output", type=OUTPUT, metavar="FILE", help="The CSV file.  [default: standard output]"
)
@click.option(
    "--class-list", type=INPUT, metavar="FILE", help="Give a row to each student on this list."
)
@column_options
@click.option(
    "--gradebook",
    type=INPUT,
    metavar="FILE.csv",
    help="Moodle's grading worksheet, or Canvas's gradebook export. The output is then that sheet, "
    "with the marks filled in.",
)
@click.option(
    "--assignment", default="", metavar="NAME", help="Its column, if Canvas's export has several."
)
@click.option(
    "--partial-credit",
    is_flag=True,
    help="Give a share for each right part of heuristic, front and dominance. A run's table "
    "always earns one for the rows before its first mistake.",
)
@click.option(
    "--feedback", type=OUTPUT, metavar="FILE.zip", help="Also write a sheet for each student."
)
@click.option(
    "--summary",
    type=OUTPUT,
    metavar="FILE.csv",
    help="Also write each question's share of right answers, and its commonest wrong one.",
)
def command(
    paths: tuple[str, ...],
    output: str | None,
    class_list: str | None,
    name_columns: str,
    id_column: str,
    gradebook: str | None,
    assignment: str,
    partial_credit: bool,
    feedback: str | None,
    summary: str | None,
) -> None:
    """Regrade answer files into a CSV with a row per student.

    A folder stands for the files in it, and so does a zip, such as that of Moodle, Canvas,
    Blackboard or Brightspace. A file that is broken or matches nobody is reported, the rest are
    graded, and the exit status is then 3.
    """
    if feedback and not feedback.lower().endswith(".zip"):
        raise InputError("The feedback sheets come as one zip. Give --feedback a name in .zip.")
    if assignment and not gradebook:
        raise InputError("--assignment chooses a column of a --gradebook. Give one.")
    listed = class_list_if_given(class_list, name_columns, id_column)
    sheet = read_course_sheet(gradebook, assignment) if gradebook else None
    files = {file.resolve(): file for path in paths for file in _files_at(Path(path))}
    lists = [name for name in (class_list, gradebook) if name]
    _set_aside(files, lists, [name for name in (output, feedback, summary) if name])

    book = grade_files(files.values(), listed.students, sheet, partial_credit)
    say("Not graded: ", *book.problems)
    if not book.grades:
        raise InputError("There is no answer file to grade. Students download theirs in Exercises.")
    save(output or None, book.filled.csv() if book.filled else book.csv(), "csv")
    if summary:
        save(summary, as_csv(book.summary()), "csv")
    if feedback:
        write_output(feedback, zipped(feedback_sheets(book)))
        say("Note: ", feedback_advice(book))
    _report(book)
    if book.problems or book.unmatched or (book.filled and book.filled.left_out):
        sys.exit(SOME_NOT_GRADED)


def _report(book: Gradebook) -> None:
    graded = f"Graded {counted(len(book.grades), 'student')}."
    if book.unmarked:
        graded += f" The class list has {len(book.unmarked):,} without a mark."
    if book.filled:
        # The platform's sheet has no place for the notes.
        say("Note: ", *(f"{g.file}: {' '.join(g.notes)}" for g in book.grades if g.notes))
        say("Not in the sheet: ", *book.filled.left_out)
        say("", graded, book.filled.report)
        say("Before you upload: ", *book.filled.advice)
    else:
        say("Not matched: ", *book.unmatched)
        say("", graded)


def _set_aside(files: dict[Path, Path], lists: list[str], outputs: list[str]) -> None:
    """The teacher's lists and earlier results may lie in the folder, among the answer files."""
    for name in outputs:
        file = files.pop(Path(name).resolve(), None)
        if file and file.suffix.lower() in (".json", ".zip") and not is_feedback_zip(file):
            raise InputError(f"{name} is one of the files to grade. Choose another name.")
    for name in lists:
        files.pop(Path(name).resolve(), None)


def _files_at(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = []
    for folder, subfolders, names in os.walk(path):
        subfolders[:] = [name for name in subfolders if not is_litter(name, b"")]
        files += [file for name in names if _is_handed_in(file := Path(folder, name))]
    return sorted(files)


def _is_handed_in(file: Path) -> bool:
    if not file.is_file():
        return False
    try:
        with file.open("rb") as stream:
            return not is_litter(file.name, stream.read(START_BYTES))
    except OSError:
        return True  # so that grading reports it
