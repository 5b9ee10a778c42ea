"""One page of the site, and the files that all pages share.

A page opened from disk may not fetch a module, but it may load a classic script. So one such
script holds every module, and adds them to the page as an import map.
"""

import hashlib
import json
from dataclasses import dataclass
from functools import cache
from typing import Any
from urllib.parse import quote

from tmda.teaching.exercises.sheets.markup import TEMPLATES
from tmda.web import bundle
from tmda.web.exercises import screens as exercises
from tmda.web.lesson import data as lesson
from tmda.web.player import assets as player
from tmda.web.replay import export as replay

COURSE_TITLE = "Multiobjective shortest paths"
# Each kind of page: the module whose `start` it calls, and its style sheets.
_KINDS = {
    "front": ("site/front.js", ("site/front.css",)),
    "lesson": ("lesson/standalone.js", lesson.STYLES),
    "run": ("site/run.js", player.STYLES),
    "compare": ("site/compare.js", (*player.STYLES, "pages/timeline.css")),
    "replay": ("replay/standalone.js", replay.STYLES),
    "practice": ("exercises/practice.js", exercises.STYLES),
}


@dataclass(frozen=True)
class Page:
    """`section` is the part of the front page that lists it. `body` is HTML for its <main>."""

    kind: str
    section: str
    title: str
    body: str
    data: object
    summary: str = ""  # what the front page says about a teacher's graph

    def html(self) -> bytes:
        text = _template("page.html").render(
            page=self,
            course_title=COURSE_TITLE,
            entry=_KINDS[self.kind][0],
            logo=f"data:image/svg+xml,{quote(bundle.read('pages/logo.svg'))}",
            shared=_shared_address,
            packed=bundle.pack_text(json.dumps(self.data, separators=(",", ":"))),
        )
        return text.encode(errors="replace")


def render(template: str, **values: object) -> str:
    """One of this folder's templates. It escapes the values."""
    return _template(template).render(**values)


@cache
def shared_files() -> dict[str, bytes]:
    imports: dict[str, str] = {}
    for entry in ("common/packed.js", *(entry for entry, _ in _KINDS.values())):
        imports |= json.loads(bundle.import_map(entry))["imports"]
    element = json.dumps({"type": "importmap", "text": json.dumps({"imports": imports})})
    script = f'document.head.append(Object.assign(document.createElement("script"), {element}));\n'
    files = {"tmda.js": script.encode(), "plotly.min.js": bundle.PLOTLY_JS.read_bytes()}
    for kind, (_, styles) in _KINDS.items():
        sheet = bundle.style_sheet(["common/page.css", *styles, "site/site.css"])
        files[f"tmda-{kind}.css"] = sheet.encode()
    return files


@cache
def _shared_address(name: str) -> str:
    """The address changes with the file, so a browser never pairs a new page with an old script."""
    return f"{name}?v={hashlib.sha256(shared_files()[name]).hexdigest()[:8]}"


@cache
def _template(name: str) -> Any:
    return TEMPLATES.from_string(bundle.read(f"site/{name}"))
