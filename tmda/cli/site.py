"""`tmda site`: the course as a folder of pages that need no server."""

from pathlib import Path

import click

from tmda import limits
from tmda.algorithms import default_to_play
from tmda.cli.ends import with_ends
from tmda.cli.export import record_replay
from tmda.cli.reading import reads_graph
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.teaching.lessons import LESSONS, place_in
from tmda.web.site import runtime
from tmda.web.site.contents import Course
from tmda.web.site.course import site_files
from tmda.web.site.folder import check_folder, write_folder
from tmda.web.site.page import Page
from tmda.web.site.runs import replay_page, run_page
from tmda.wording import printable


@click.command()
@click.option("-s", "--source", metavar="NODE", help="[default: the one saved with each graph]")
@click.option("-t", "--target", metavar="NODE", help="[default: the one saved with each graph]")
@reads_graph(required=False, each=True)
@click.option(
    "-o",
    "--output",
    metavar="FOLDER",
    required=True,
    help="A new or empty folder, or one that this command wrote before.",
)
@click.option(
    "--editor",
    is_flag=True,
    help="Let students draw graphs, change costs and get fresh questions. The first time, this "
    "fetches Python for the browser.",
)
@click.option(
    "--lessons",
    metavar="NAMES",
    help=f"Keep only these, with commas between them: {', '.join(LESSONS)}.",
)
def command(
    graphs: list[tuple[str, Graph]],
    source: str | None,
    target: str | None,
    output: str,
    editor: bool,
    lessons: str | None,
) -> None:
    """Write the course as pages that need no server.

    It has the lessons, practice sets, the samples and the comparisons. Each GRAPH is one file, and
    gets a page of its own. The options apply to every GRAPH.
    """
    folder, course = Path(output), Course(_lessons_in(lessons), editor)
    check_folder(folder)  # before the work, which takes a while
    pages = []
    for file, graph in graphs:
        title = graph.title or Path(file.removesuffix(".gz")).stem
        try:
            pages.append(_graph_page(with_ends(graph, source, target).labelled(), title))
        except InputError as error:
            raise InputError(f"{printable(file)}: {error}") from None
    if editor and not runtime.is_fetched():
        click.echo("Fetching Python for the browser, with npm and pip…", err=True)
        runtime.fetch()
    click.echo("Recording the lessons, the samples and the practice sets…", err=True)
    files = site_files(course, pages)
    write_folder(files, folder)
    megabytes = sum(map(len, files.values())) / 1e6
    advice = f"Open {folder / 'index.html'} in a browser."
    if editor:
        advice += " The editor needs a web server: try python -m http.server in that folder."
    click.echo(f"Wrote {len(files)} files, {megabytes:.1f} MB. {advice}", err=True)


def _lessons_in(text: str | None) -> frozenset[str]:
    names = LESSONS if text is None else text.replace(",", " ").split()
    if not names:
        raise InputError(f"--lessons needs at least one of {', '.join(LESSONS)}.")
    return frozenset(place_in({"lesson": name})[0] for name in names)


def _graph_page(graph: Graph, title: str) -> Page:
    """A small graph plays step by step, and a larger one as a replay."""
    if page := run_page(graph, title):
        return page
    algorithms = [default_to_play(len(graph.objectives))]
    packed, _ = record_replay(
        graph, algorithms, limits.SITE_REPLAY_SECONDS, f"{printable(title)}: "
    )
    return replay_page(graph, title, packed)
