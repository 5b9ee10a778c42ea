"""What the player's component and its exported page share."""

VIEWS = ("code", "graph", "costs", "queue", "lists", "permanent", "counters")
PAIR_VIEWS = ("graph", "costs")
STYLES = (
    "common/controls.css",
    "graph/drawing.css",
    "player/styles/player.css",
    "panel/panel.css",
    "player/styles/views.css",
    "player/styles/forms.css",
    "player/styles/sizes.css",
)
