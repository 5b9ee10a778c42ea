"""The button that saves the page's run, or its two runs, as one HTML file."""

from tmda.ui.server.components import component
from tmda.ui.widgets.download import download_button
from tmda.web.player.export import export_html
from tmda.web.player.playing import Played
from tmda.wording import file_stem

_save = component("tmda_export", "player/download.js")


def export_button(played: Played, graph_name: str) -> None:
    """The file opens at the step and with the panels that the page shows.

    Only the browser knows those, since a step does not rerun the page. So the file passes through
    a component that writes them in.
    """
    runs = played.runs
    stem = file_stem(runs[0].graph.title or graph_name)
    download_button(
        "Export",
        lambda: export_html(*runs, what_if=played.what_if),
        f"{stem}-{'-'.join(run.algorithm for run in runs)}.html",
        key="player-export",
        saver=_save,
        help="One HTML file that plays offline, and opens at this step",
    )
