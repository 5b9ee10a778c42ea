"""A replay as one HTML file that plays offline."""

import base64

from tmda.web.bundle import one_file_page
from tmda.web.replay.packing import Packed

STYLES = ("common/controls.css", "replay/replay.css")


def export_html(replay: Packed) -> str:
    # The description goes along, since it may hold the credit that a map's licence asks for.
    data = {"description": replay.description, "packed": base64.b64encode(replay.data).decode()}
    return one_file_page("replay/standalone.js", title=replay.title, data=data, styles=STYLES)
