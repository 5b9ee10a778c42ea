"""`tmda site`: the course as a folder of pages that need no server."""

from dataclasses import replace
from pathlib import Path

import click

from tmda import limits
from tmda.algorithms import default_to_play
from tmda.cli.ends import end_name
from tmda.cli.progress import shown_progress
from tmda.cli.reading import reads_each_graph
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.solving.replay import record
from tmda.teaching.lessons import LESSONS, place_in
from tmda.web.replay import wording
from tmda.web.replay.packing import pack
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
@reads_each_graph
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
    if (source or target) and not graphs:
        raise InputError("-s and -t name nodes of your own graph. Give its file too.")
    folder, course = Path(output), Course(_lessons_in(lessons), editor)
    check_folder(folder)  # before the work, which takes a while
    pages = []
    for file, graph in graphs:
        title = graph.title or Path(file.removesuffix(".gz")).stem
        try:
            pages.append(_graph_page(graph, title, source, target))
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


def _graph_page(graph: Graph, title: str, source: str | None, target: str | None) -> Page:
    """A small graph plays step by step, and a larger one as a replay."""
    start = graph.nodes.find(end_name(graph, source, "source"))
    end = graph.nodes.find(end_name(graph, target, "target"))
    graph = replace(graph, source=start, target=end).labelled()
    if page := run_page(graph, title):
        return page
    algorithm = default_to_play(len(graph.objectives))
    with shown_progress() as show:
        seconds = limits.SITE_REPLAY_SECONDS
        replay = record(graph, (start, end), algorithm, time_limit=seconds, progress=show)
    if warning := wording.warning(replay):
        click.echo(f"{printable(title)}: {warning}", err=True)
    return replay_page(graph, title, pack([replay]))
