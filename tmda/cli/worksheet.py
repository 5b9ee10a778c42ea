"""`tmda worksheet`: exercises on paper, or their answer key."""

import click

from tmda.formats.output import atomic_write
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.sets import DIFFICULTIES, ExerciseSet
from tmda.teaching.exercises.worksheet import worksheet_html


@click.command()
@click.option("--seed", type=int, default=1, show_default=True, metavar="N")
@click.option(
    "--kinds",
    default=",".join(KINDS),
    metavar="A,B",
    help=f"Some of {', '.join(KINDS)}.  [default: all]",
)
@click.option(
    "--difficulty",
    type=click.Choice(list(DIFFICULTIES), case_sensitive=False),
    default="medium",
    show_default=True,
)
@click.option("--count", type=int, metavar="N", help="Questions in all.  [default: one per kind]")
@click.option("--student", default="", metavar="NAME", help="Print this student's own variant.")
@click.option("--answers", is_flag=True, help="Write the answer key instead of the sheet.")
@click.option("-o", "--output", metavar="FILE", required=True, help="The HTML file to write.")
def command(
    seed: int,
    kinds: str,
    difficulty: str,
    count: int | None,
    student: str,
    answers: bool,
    output: str,
) -> None:
    """Write a sheet of exercises to print, or its answer key."""
    chosen = tuple(kinds.lower().replace(",", " ").split())
    student = " ".join(student.encode(errors="replace").decode().split())
    count = len(chosen) if count is None else count
    exercises = ExerciseSet(chosen, difficulty, count, seed, variants=bool(student))
    html = worksheet_html(exercises, key=answers, student=student)
    with atomic_write(output) as stream:
        stream.write(html)
    click.echo(f"Wrote {output}. Open it in a browser to print it.", err=True)
