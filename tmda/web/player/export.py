"""A run as one HTML file that plays offline."""

from tmda.tracing import Trace
from tmda.web.bundle import one_file_page
from tmda.web.player.assets import STYLES, VIEWS
from tmda.web.player.recording import record


def export_html(trace: Trace, *, plotly: bool | str = True) -> str:
    """`plotly` is as in `one_file_page`."""
    graph = trace.graph
    ends = f"from {graph.name(trace.source)} to {graph.name(trace.target)}"
    return one_file_page(
        "player/standalone.js",
        title=f"{trace.title}: {graph.title or ends}",
        data={"runs": [record(trace)], "views": VIEWS},
        styles=STYLES,
        plotly=plotly,
    )
