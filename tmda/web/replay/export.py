"""A replay as one HTML file that plays offline."""

from tmda.web.bundle import one_file_page
from tmda.web.replay.packing import Packed

STYLES = ("common/controls.css", "replay/replay.css")


def export_html(replay: Packed) -> str:
    data = replay.for_page()
    return one_file_page("replay/standalone.js", title=replay.title, data=data, styles=STYLES)
