"""The replay of a long search in the app: its job, and `show_replay` for pages."""

from tmda.ui.widgets.replay.component import show_replay

__all__ = ["show_replay"]
