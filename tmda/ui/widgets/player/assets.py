"""The player's scripts and styles, shared by the component and the exported page."""

from tmda.ui.web import WEB

STATIC = WEB / "player"
VIEWS = ("code", "graph", "costs", "queue", "lists", "permanent", "counters")

# The scripts are joined in this order into one scope. player.js shows how they fit together.
FILES = tuple(
    STATIC / name
    for name in (
        "player.css",
        "controls.css",
        "sizes.css",
        "dom.js",
        "tape.js",
        "plot.js",
        "graph_geometry.js",
        "graph_labels.js",
        "graph_arranger.js",
        "graph_view.js",
        "cost_marks.js",
        "cost_axes.js",
        "cost_view.js",
        "sheet.js",
        "sheet_rows.js",
        "queue_view.js",
        "list_views.js",
        "text_views.js",
        "stage.js",
        "controls.js",
        "keys.js",
        "player.js",
    )
)
