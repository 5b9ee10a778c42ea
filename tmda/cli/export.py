"""`tmda export`: a run as one HTML file."""

from contextlib import suppress
from dataclasses import asdict

import click

from tmda.algorithms import ALGORITHMS, SWITCHES, Switches, default_to_play, playable
from tmda.cli.ends import with_ends
from tmda.cli.outputs import OUTPUT, WritingCommand, save, say
from tmda.cli.progress import shown_progress
from tmda.cli.reading import reads_graph
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.solving.replay import record
from tmda.solving.solver import check_options
from tmda.textbook.instance import saved_ends
from tmda.textbook.tracing import Trace, TraceTooLongError, trace
from tmda.web.player.export import export_html
from tmda.web.replay import export as replay_export
from tmda.web.replay import wording
from tmda.web.replay.packing import Packed, pack

_ALGORITHM = click.Choice(
    ["auto", *(name for name, row in ALGORITHMS.items() if row.plays or row.replays)],
    case_sensitive=False,
)
_POSITIVE = click.FloatRange(0, min_open=True)


@click.command(cls=WritingCommand)
@click.option("-s", "--source", metavar="NODE", help="[default: the one saved with the graph]")
@click.option("-t", "--target", metavar="NODE", help="[default: the one saved with the graph]")
@reads_graph()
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
    graph = with_ends(graph, source, target)
    algorithms = [
        default_to_play(len(graph.objectives)) if name == "auto" else name
        for name in filter(None, [algorithm, against])
    ]
    if against_off and not against:
        raise InputError("--against-off needs --against, which names the second algorithm.")
    if runs := _traces(graph, algorithms, [off, against_off]):
        page = export_html(*runs)
        content = " against ".join(f"{len(run) - 1:,} steps of {run.title}" for run in runs)
    else:
        packed, content = record_replay(graph, algorithms, time_limit)
        page = replay_export.export_html(packed)
    save(output, page.encode(), "html")
    click.echo(f"Wrote {content} to {output}.", err=True)


def _traces(
    graph: Graph, algorithms: list[str], switched_off: list[tuple[str, ...]]
) -> list[Trace]:
    """A trace of each algorithm, or none if the file has to be a replay."""
    if without_steps := [name for name in algorithms if not ALGORITHMS[name].plays]:
        reason = f"{ALGORITHMS[without_steps[0]].title} has no such version"
        advice = f"choose from {', '.join(playable(len(graph.objectives)))}"
    else:
        ends = [graph.nodes[node] for node in saved_ends(graph)]
        switches = (asdict(Switches(**dict.fromkeys(off, False))) for off in switched_off)
        with suppress(TraceTooLongError):
            return [trace(graph, *ends, algorithm=name, **next(switches)) for name in algorithms]
        reason, advice = "this one has too many steps", "use a smaller graph"
    if any(switched_off):
        raise InputError(
            f"--off works only in a run that plays step by step, and {reason}. "
            f"Leave it out, or {advice}."
        )
    return []


def record_replay(
    graph: Graph, algorithms: list[str], time_limit: float | None, warning_label: str = ""
) -> tuple[Packed, str]:
    """The replay between the graph's own ends, and a few words on what it holds."""
    for algorithm in algorithms:  # before the first search, which may be long
        check_options(graph, algorithm, "auto", time_limit, None)
    ends, replays = saved_ends(graph), []
    for algorithm in algorithms:
        with shown_progress() as show:
            replays.append(record(graph, ends, algorithm, time_limit=time_limit, progress=show))
    packed = pack(replays)
    say(warning_label, *map(wording.warning, replays))
    searches = (f"{replay.title} ({replay.extractions:,} extractions)" for replay in replays)
    return packed, f"a replay of {' against '.join(searches)}"
