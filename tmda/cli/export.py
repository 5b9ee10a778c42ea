"""`tmda export`: a run as one HTML file."""

import click

from tmda.algorithms import SWITCHES, playable
from tmda.cli.reading import reads_graph
from tmda.cli.solve import end_name
from tmda.formats.output import atomic_write
from tmda.graph import Graph
from tmda.tracing import trace
from tmda.ui.widgets.player.export import export_html


@click.command()
@click.option("-s", "--source", metavar="NODE", help="[default: the one saved with the graph]")
@click.option("-t", "--target", metavar="NODE", help="[default: the one saved with the graph]")
@reads_graph
@click.option(
    "--algorithm", type=click.Choice(["auto", *playable()], case_sensitive=False), default="auto"
)
@click.option("--off", type=click.Choice(SWITCHES), multiple=True, help="Switch this part off.")
@click.option("-o", "--output", metavar="FILE", required=True, help="The HTML file to write.")
def command(
    graph: Graph,
    source: str | None,
    target: str | None,
    algorithm: str,
    off: tuple[str, ...],
    output: str,
) -> None:
    """Save a run on a small graph as one HTML file that plays offline."""
    ends = end_name(graph, source, "source"), end_name(graph, target, "target")
    run = trace(graph, *ends, algorithm=algorithm, **dict.fromkeys(off, False))
    with atomic_write(output) as stream:
        stream.write(export_html(run))
    click.echo(f"Wrote {len(run) - 1:,} steps of {run.title} to {output}.", err=True)
