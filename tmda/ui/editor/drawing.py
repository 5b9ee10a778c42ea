"""What the server knows of a graph that is edited in the browser."""

import secrets
from dataclasses import dataclass
from typing import Any

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.ui.editor.draft import Draft, fits_editor, from_draft, to_draft


@dataclass
class Drawing:
    """The browser leads: it takes `draft` from here only when `revision` is new to it.

    `draft` is `graph` as JSON. A graph past the editor's limits has none, and leaves the last.
    """

    graph: Graph | None = None
    draft: Draft | None = None
    revision: str = ""
    # Why the browser's latest change could not be taken.
    error: str = ""

    def replace(self, graph: Graph) -> None:
        self.graph = graph
        if fits_editor(graph) and not self.holds(draft := to_draft(graph)):
            self.draft, self.revision, self.error = draft, secrets.token_hex(8), ""

    def holds(self, draft: Draft) -> bool:
        return self.draft is not None and self.draft | {"autoLayout": False} == draft

    def edit(self, draft: Draft, revision: str) -> None:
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
