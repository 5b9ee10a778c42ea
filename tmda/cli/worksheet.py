"""`tmda worksheet`: exercises on paper, their answer key, a homework file or a practice file."""

from collections.abc import Callable, Sequence
from functools import partial

import click

from tmda.cli.class_list import class_list_if_given, column_options
from tmda.cli.ends import with_ends
from tmda.cli.outputs import INPUT, OUTPUT, WritingCommand, save, say_note
from tmda.cli.reading import reads_graph
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.host.output import write_output
from tmda.teaching.exercises.kinds import KINDS, USUAL_KINDS
from tmda.teaching.exercises.own_graph import default_kinds, giveaway, graph_for_set, offer
from tmda.teaching.exercises.sets import DIFFICULTIES, ExerciseSet, kinds_in
from tmda.teaching.exercises.sheets.class_list import ClassList
from tmda.teaching.exercises.sheets.worksheet import worksheet_html
from tmda.teaching.exercises.sheets.zipping import file_each
from tmda.web.exercises.export import (
    for_homework_file,
    for_practice_file,
    homework_html,
    practice_html,
)


class _GroupedCommand(WritingCommand):
    """Its help has the options from --source on in a last group, since few sheets need them."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        start = [parameter.name for parameter in self.params].index("source")
        for_graph = self.params[start:]
        others = [parameter for parameter in self.get_params(ctx) if parameter not in for_graph]
        for title, group in (("Options", others), ("Reading your own graph", for_graph)):
            with formatter.section(title):
                formatter.write_dl([row for one in group if (row := one.get_help_record(ctx))])


@click.command(cls=_GroupedCommand)
@click.option("--seed", type=int, default=1, show_default=True, metavar="N")
@click.option(
    "--kinds",
    metavar="A,B",
    help=f"Some of {', '.join(KINDS)}.  [default: all but run-bda and the tables, and "
    "on FILE only kinds that do not show each other's answers]",
)
@click.option(
    "--difficulty",
    type=click.Choice(list(DIFFICULTIES), case_sensitive=False),
    default="medium",
    show_default=True,
)
@click.option("--count", type=int, metavar="N", help="Questions in all.  [default: one per kind]")
@click.option("--title", default="", metavar="TEXT", help="The heading, such as “Sheet 3”.")
@click.option(
    "--points",
    default="",
    metavar="KIND:N,KIND:N",
    help="What a question of each kind is worth, as in front:2,run:5.  [default: 1]",
)
@click.option("--student", default="", metavar="NAME", help="Write this student's own variant.")
@click.option(
    "--class-list",
    type=INPUT,
    metavar="FILE",
    help="Write a variant for each student in this file.",
)
@column_options
@click.option("--homework", is_flag=True, help="Write a page to answer in a browser, offline.")
@click.option("--practice", is_flag=True, help="Write a page that marks each answer at once.")
@click.option("--answers", is_flag=True, help="Write the answer key instead of the questions.")
@click.option(
    "-o",
    "--output",
    type=OUTPUT,
    metavar="FILE",
    required=True,
    help="The HTML file to write, or a .zip with a file for each student.",
)
@click.option("-s", "--source", metavar="NODE", help="[default: the one saved with the graph]")
@click.option("-t", "--target", metavar="NODE", help="[default: the one saved with the graph]")
@reads_graph(required=False)
def command(
    graph: Graph | None,
    source: str | None,
    target: str | None,
    seed: int,
    kinds: str | None,
    difficulty: str,
    count: int | None,
    title: str,
    points: str,
    student: str,
    class_list: str | None,
    name_columns: str,
    id_column: str,
    homework: bool,
    practice: bool,
    answers: bool,
    output: str,
) -> None:
    """Write exercises to print or to answer offline, or their answer key.

    With FILE, the questions are on that graph. Without, each has a generated graph.
    """
    listed = class_list_if_given(class_list, name_columns, id_column)
    students = _students(student, listed)
    own = graph_for_set(with_ends(graph, source, target)) if graph else ""
    chosen = _usual_kinds(own, difficulty) if kinds is None else kinds_in(kinds)
    count = len(chosen) if count is None else count
    exercises = ExerciseSet(chosen, difficulty, count, seed, bool(students), own, points, title)
    if practice:
        if homework or answers or students or output.lower().endswith(".zip"):
            raise InputError(
                "A practice file is one HTML page for everyone, and holds its own answers. Leave "
                "out --homework, --answers, --student and --class-list, and write an .html file."
            )
        _write_practice(exercises, output)
        return
    if homework:
        exercises, left_out = for_homework_file(exercises)
        say_note(left_out)
    if own:
        say_note(giveaway(exercises.order))

    to_answer, is_zip = homework and not answers, output.lower().endswith(".zip")
    sheet: Callable[[Sequence[str]], str] = (
        partial(homework_html, exercises, ids=listed.ids, is_one_of_many=is_zip)
        if to_answer
        else partial(worksheet_html, exercises, key=answers)
    )
    if is_zip and not students:
        raise InputError("A zip has a file for each student. Give --class-list, or write HTML.")
    if to_answer and not is_zip and len(students) > 1 and any(listed.ids.values()):
        say_note(
            "This one file holds every student's id. A .zip gives each student a file of their own."
        )
    if is_zip:
        write_output(output, file_each(students, sheet))
    else:
        save(output, sheet(students).encode(), "html")
    use = "Students answer it in a browser" if to_answer else "Open it in a browser to print it"
    click.echo(f"Wrote {output}. {'It has a file for each student' if is_zip else use}.", err=True)


def _write_practice(exercises: ExerciseSet, output: str) -> None:
    exercises, left_out = for_practice_file(exercises)
    say_note(left_out)
    save(output, practice_html(exercises).encode(errors="replace"), "html")
    other = "graph" if exercises.graph else "seed"
    click.echo(f"Wrote {output}. It holds the answers, so give homework another {other}.", err=True)


def _students(student: str, listed: ClassList) -> list[str]:
    student = " ".join(student.encode(errors="replace").decode().split())
    if student and listed.students:
        raise InputError("Give --student or --class-list, not both.")
    return [student] if student else listed.names


def _usual_kinds(own: str, difficulty: str) -> tuple[str, ...]:
    if not own:
        return USUAL_KINDS
    offered = offer(own, DIFFICULTIES[difficulty])
    for kind in USUAL_KINDS:
        if kind in offered.missing:
            say_note(f"The kind {kind} is left out. {offered.missing[kind]}")
    kinds = default_kinds(offered.questions)
    if left_out := [k for k in USUAL_KINDS if k in offered.questions and k not in kinds]:
        say_note(
            f"Left out, so that no question shows another's answer: {', '.join(left_out)}. "
            "Choose with --kinds."
        )
    return kinds
