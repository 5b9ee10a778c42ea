"""The button that saves the page's run, or its two runs, as one HTML file."""

from tmda.textbook.tracing import Trace
from tmda.ui.server.components import component
from tmda.ui.widgets.download import download_button
from tmda.web.player.export import export_html

_save = component("tmda_export", "player/download.js")


def export_button(*runs: Trace, file_stem: str) -> None:
    """The file opens at the step and with the panels that the page shows.

    Only the browser knows those, since a step does not rerun the page. So the file passes through
    a component that writes them in.
    """
    name = f"{file_stem}-{'-'.join(run.algorithm for run in runs)}.html"
    purpose = "One HTML file that plays offline, and opens at this step"
    download_button("Export", lambda: export_html(*runs), name, saver=_save, help=purpose)
