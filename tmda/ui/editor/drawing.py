"""What the server knows of a graph that is edited in the browser."""

import secrets
from dataclasses import dataclass
from typing import Any

from tmda.graph import Graph
from tmda.ui.editor.draft import Draft, fits_editor, from_draft, to_draft


@dataclass
class Drawing:
    """The browser leads: it takes `draft` from here only when `revision` is new to it."""

    graph: Graph | None = None
    draft: Draft | None = None
    revision: str = ""

    def replace(self, graph: Graph) -> None:
        self.graph = graph
        if fits_editor(graph) and (draft := to_draft(graph)) != self.draft:
            self.draft, self.revision = draft, secrets.token_hex(8)

    def restore(self, draft: Draft, revision: str) -> None:
        self.graph, self.draft, self.revision = from_draft(draft), draft, str(revision)

    def given(self) -> dict[str, Any]:
        return {"draft": self.draft, "revision": self.revision}
