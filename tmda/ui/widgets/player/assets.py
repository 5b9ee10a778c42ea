"""What the player's component and its exported page share."""

VIEWS = ("code", "graph", "costs", "queue", "lists", "permanent", "counters")
STYLES = ("common/controls.css", "player/player.css", "plot/panel.css", "player/sizes.css")
