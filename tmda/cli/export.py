"""`tmda export`: a run as one HTML file."""

from contextlib import suppress
from dataclasses import asdict

import click

from tmda.algorithms import ALGORITHMS, SWITCHES, Switches, default_to_play, playable
from tmda.cli.ends import end_name
from tmda.cli.outputs import OUTPUT, WritingCommand, warn_if_misnamed
from tmda.cli.progress import shown_progress
from tmda.cli.reading import reads_graph
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.host.output import write_output
from tmda.solving.replay import record
from tmda.solving.solver import check_options
from tmda.textbook.tracing import Trace, TraceTooLongError, trace
from tmda.web.player.export import export_html
from tmda.web.replay import export as replay_export
from tmda.web.replay import wording
from tmda.web.replay.packing import pack

_ALGORITHM = click.Choice(
    ["auto", *(name for name, row in ALGORITHMS.items() if row.plays or row.replays)],
    case_sensitive=False,
)
_POSITIVE = click.FloatRange(0, min_open=True)


@click.command(cls=WritingCommand)
@click.option("-s", "--source", metavar="NODE", help="[default: the one saved with the graph]")
@click.option("-t", "--target", metavar="NODE", help="[default: the one saved with the graph]")
@reads_graph
@click.option("--algorithm", type=_ALGORITHM, default="auto")
@click.option("--off", type=click.Choice(SWITCHES), multiple=True, help="Switch this part off.")
@click.option("--against", type=_ALGORITHM, help="Play this algorithm too, side by side.")
@click.option(
    "--against-off", type=click.Choice(SWITCHES), multiple=True, help="As --off, for --against."
)
@click.option("--time-limit", type=_POSITIVE, metavar="SECONDS", help="For each replayed search.")
@click.option(
    "-o", "--output", type=OUTPUT, metavar="FILE", required=True, help="The HTML file to write."
)
def command(
    graph: Graph,
    source: str | None,
    target: str | None,
    algorithm: str,
    off: tuple[str, ...],
    against: str | None,
    against_off: tuple[str, ...],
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
    if against_off and not against:
        raise InputError("--against-off needs --against, which names the second algorithm.")
    runs = _traces(graph, ends, algorithms, [off, against_off])
    if runs:
        steps = (f"{len(run) - 1:,} steps of {run.title}" for run in runs)
        page, content = export_html(*runs), " against ".join(steps)
    else:
        page, content = _replay(graph, ends, algorithms, time_limit)
    write_output(output, page.encode())
    click.echo(f"Wrote {content} to {output}.", err=True)
    warn_if_misnamed(output, "html")


def _traces(
    graph: Graph, ends: tuple[str, str], algorithms: list[str], switched_off: list[tuple[str, ...]]
) -> list[Trace]:
    """A trace of each algorithm, or none if the file has to be a replay."""
    if without_steps := [name for name in algorithms if not ALGORITHMS[name].plays]:
        reason = f"{ALGORITHMS[without_steps[0]].title} has no such version"
        advice = f"choose from {', '.join(playable(len(graph.objectives)))}"
    else:
        with suppress(TraceTooLongError):
            return [
                trace(graph, *ends, algorithm=name, **asdict(_without(off)))
                for name, off in zip(algorithms, switched_off, strict=False)
            ]
        reason, advice = "this one has too many steps", "use a smaller graph"
    if any(switched_off):
        raise InputError(
            f"--off works only in a run that plays step by step, and {reason}. "
            f"Leave it out, or {advice}."
        )
    return []


def _without(off: tuple[str, ...]) -> Switches:
    return Switches(**dict.fromkeys(off, False))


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
