"""What the server knows of a graph that is edited in the browser."""

import secrets
from dataclasses import dataclass, field
from typing import Any

from tmda.errors import InputError
from tmda.graph import Graph, graph_from_arcs
from tmda.web.editor.draft import EditorGraph, from_draft, to_draft

BLANK = graph_from_arcs([])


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
