"""`tmda export`: a run as one HTML file."""

from contextlib import suppress

import click

from tmda.algorithms import ALGORITHMS, SWITCHES, default_to_play
from tmda.cli.progress import shown_progress
from tmda.cli.reading import reads_graph
from tmda.cli.solve import end_name
from tmda.errors import InputError
from tmda.formats.common.output import atomic_write
from tmda.graph import Graph
from tmda.replay import record
from tmda.solver import check_options
from tmda.tracing import TraceTooLongError, trace
from tmda.web.player.export import export_html
from tmda.web.replay import export as replay_export
from tmda.web.replay import wording
from tmda.web.replay.packing import pack

_ALGORITHM = click.Choice(
    ["auto", *(name for name in ALGORITHMS if ALGORITHMS[name].replays)], case_sensitive=False
)
_POSITIVE = click.FloatRange(0, min_open=True)


@click.command()
@click.option("-s", "--source", metavar="NODE", help="[default: the one saved with the graph]")
@click.option("-t", "--target", metavar="NODE", help="[default: the one saved with the graph]")
@reads_graph
@click.option("--algorithm", type=_ALGORITHM, default="auto")
@click.option("--off", type=click.Choice(SWITCHES), multiple=True, help="Switch this part off.")
@click.option("--against", type=_ALGORITHM, help="Replay this algorithm too, on the same clock.")
@click.option("--time-limit", type=_POSITIVE, metavar="SECONDS", help="For each replayed search.")
@click.option("-o", "--output", metavar="FILE", required=True, help="The HTML file to write.")
def command(
    graph: Graph,
    source: str | None,
    target: str | None,
    algorithm: str,
    off: tuple[str, ...],
    against: str | None,
    time_limit: float | None,
    output: str,
) -> None:
    """Save a run as one HTML file that plays offline.

    A run on a small graph plays step by step. A longer one plays as a replay, on a map.
    """
    ends = end_name(graph, source, "source"), end_name(graph, target, "target")
    algorithms = [
        default_to_play(len(graph.objectives)) if name == "auto" else name
        for name in filter(None, [algorithm, against])
    ]
    run = None
    if not against and ALGORITHMS[algorithms[0]].plays:
        with suppress(TraceTooLongError):
            run = trace(graph, *ends, algorithm=algorithms[0], **dict.fromkeys(off, False))
    if run is None and off:
        raise InputError(
            "--off works only in a run that plays step by step, and this one needs a replay. "
            "Leave it out, or export one of the step-by-step algorithms on a smaller graph."
        )
    with atomic_write(output) as stream:
        if run is None:
            page, content = _replay(graph, ends, algorithms, time_limit)
        else:
            page, content = export_html(run), f"{len(run) - 1:,} steps of {run.title}"
        stream.write(page)
    click.echo(f"Wrote {content} to {output}.", err=True)


def _replay(
    graph: Graph, ends: tuple[str, str], algorithms: list[str], time_limit: float | None
) -> tuple[str, str]:
    """The page, and a few words on what it holds."""
    for algorithm in algorithms:  # before the first search, which may be long
        check_options(graph, algorithm, "auto", time_limit, None)
    nodes = graph.nodes.find(ends[0]), graph.nodes.find(ends[1])
    replays = []
    for algorithm in algorithms:
        with shown_progress() as show:
            replays.append(record(graph, nodes, algorithm, time_limit=time_limit, progress=show))
    page = replay_export.export_html(pack(replays))
    for warning in filter(None, map(wording.warning, replays)):
        click.echo(warning, err=True)
    searches = (f"{replay.title} ({replay.extractions:,} extractions)" for replay in replays)
    return page, f"a replay of {' against '.join(searches)}"
