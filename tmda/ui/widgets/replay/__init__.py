"""The replay of a search that is too long to step through.

`component` has `show_replay` for pages, and `export` makes the offline file.
"""

from tmda.ui.widgets.replay.component import show_replay

__all__ = ["show_replay"]
