"""The player. Python records and words a run, and the browser plays it without the server.

`component` has `show_player` and `show_pair` for pages, and `export` makes the offline file.
"""

from tmda.ui.widgets.player.component import show_pair, show_player

__all__ = ["show_pair", "show_player"]
