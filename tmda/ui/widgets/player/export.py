"""A run as one HTML file that plays offline."""

import json

import jinja2

from tmda.tracing import Trace
from tmda.ui import palette
from tmda.ui.web import WEB
from tmda.ui.widgets import plotly_bundle
from tmda.ui.widgets.player.assets import FILES, STATIC, VIEWS
from tmda.ui.widgets.player.recording import record


def export_html(trace: Trace) -> str:
    graph = trace.graph
    ends = f"from {graph.name(trace.source)} to {graph.name(trace.target)}"
    helpers = WEB / "common" / "plotly_bundle.js"
    files = [helpers, *FILES, STATIC / "standalone.css", STATIC / "standalone.js"]
    scripts, styles = (
        "\n".join(file.read_text("utf-8") for file in files if file.suffix == suffix)
        for suffix in (".js", ".css")
    )
    options = {"runs": [record(trace)], "views": VIEWS}
    template = jinja2.Template((STATIC / "standalone.html").read_text("utf-8"), autoescape=True)
    return template.render(
        title=f"{trace.title}: {graph.title or ends}",
        styles=f"{palette.CSS_VARIABLES}\n{styles}",
        plotly=plotly_bundle.PLOTLY_JS.read_text("utf-8"),
        # With no "<" in it, no name can end the script element.
        options=json.dumps(options, separators=(",", ":")).replace("<", "\\u003c"),
        scripts=scripts,
    )
