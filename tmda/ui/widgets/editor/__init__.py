"""The graph editor. `edit_graph` embeds it in any page."""

from tmda.ui.widgets.editor.component import edit_graph

__all__ = ["edit_graph"]
