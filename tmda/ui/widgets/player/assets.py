"""What the player's component and its exported page share."""

VIEWS = ("code", "graph", "costs", "queue", "lists", "permanent", "counters")
STYLES = ("player/player.css", "plot/panel.css", "player/controls.css", "player/sizes.css")
