"""What Python knows of a graph that is edited in the browser."""

import secrets
from dataclasses import dataclass, field
from typing import Any

from tmda.errors import InputError
from tmda.graph import Graph, graph_from_arcs
from tmda.web.editor.draft import EditorGraph, from_draft, to_draft
from tmda.web.editor.live_front import live_front

BLANK = graph_from_arcs([])
STYLES = (
    "common/controls.css",
    "panel/panel.css",
    "graph/drawing.css",
    "editor/drawing.css",
    "editor/editor.css",
)
# The links that Share offers, by their labels, and what it says beneath them.
SHARE_LINKS = {"To step through it": "./", "To edit a copy": "./build"}
SHARE_NOTE = "The link holds the graph as it is now. Later changes need a new link."


@dataclass
class Drawing:
    """The browser's copy is the main one. It takes `draft` only when it sees a new `revision`.

    `draft` is `graph` as JSON. The empty revision never replaces what the browser has.
    """

    graph: Graph = BLANK
    draft: EditorGraph = field(default_factory=lambda: to_draft(BLANK))
    revision: str = ""
    # Why the browser's latest change could not be taken.
    error: str = ""
    # The last front that was found, after the graph and the revision that it was found for.
    _found: tuple[Graph | None, str | None, dict[str, Any] | None] = (None, None, None)

    def replace(self, graph: Graph) -> None:
        """Raises InputError, and changes nothing, if `graph` is past the editor's limits."""
        draft = to_draft(graph)
        if draft != self.draft | {"autoLayout": False}:
            self.graph, self.draft = from_draft(draft), draft
            self.revision, self.error = secrets.token_hex(8), ""

    def edit(self, draft: EditorGraph, revision: str) -> None:
        """Take a change from the browser, unless it was made to a graph since replaced."""
        if revision != self.revision:
            return
        try:
            self.graph = from_draft(draft)
        except InputError as error:
            self.error = str(error)
        else:
            self.draft, self.error = to_draft(self.graph) | {"autoLayout": draft["autoLayout"]}, ""

    def given(self) -> dict[str, Any]:
        return {"draft": self.draft, "revision": self.revision}

    def shown(self) -> dict[str, Any]:
        """What the editor is sent after each change."""
        return {"given": self.given(), "error": self.error, "front": self._front()}

    def _front(self) -> dict[str, Any] | None:
        """It is searched for again only when the graph has changed."""
        graph, revision, front = self._found
        if graph is not self.graph:
            # A new revision is another graph, and not an edit of the one before.
            front = live_front(self.graph, front if revision == self.revision else None)
            self._found = self.graph, self.revision, front
        return front


def check_playable(graph: Graph) -> None:
    if not graph.arc_count:
        raise InputError("The graph has no arcs yet. Drag one node onto another to add one.")
    if graph.source is None or graph.target is None:
        raise InputError("Choose a source and a target first, above the table.")
