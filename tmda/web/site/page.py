"""One page of the site, and the files that all pages share.

A page opened from disk may not fetch a module, but it may load a classic script. So one such
script holds every module, and adds them to the page as an import map.
"""

import base64
import json
from dataclasses import dataclass
from functools import cache, partial
from urllib.parse import quote

from tmda.teaching.exercises.sheets.markup import TEMPLATES
from tmda.web import bundle
from tmda.web.editor import drawing as editor
from tmda.web.exercises import screens as exercises
from tmda.web.lesson import data as lesson
from tmda.web.player import assets as player
from tmda.web.replay import export as replay
from tmda.web.site import runtime
from tmda.web.site.folder import versioned

COURSE_TITLE = "Multiobjective shortest paths"
# Each kind of page: the module whose `start` it calls, and its style sheets.
_KINDS = {
    "front": ("site/front.js", ("site/front.css",)),
    "lesson": ("site/lesson.js", lesson.STYLES),
    "run": ("site/run.js", player.STYLES),
    "compare": ("site/compare.js", (*player.STYLES, "pages/timeline.css")),
    "replay": ("replay/standalone.js", replay.STYLES),
    "practice": ("site/practice.js", (*exercises.STYLES, *editor.STYLES)),
    "build": ("site/build.js", editor.STYLES),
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

    def html(self, has_editor: bool) -> bytes:
        text = render(
            "page.html",
            page=self,
            course_title=COURSE_TITLE,
            entry=_KINDS[self.kind][0],
            logo=f"data:image/svg+xml,{quote(bundle.read('pages/logo.svg'))}",
            has_editor=has_editor,
            worker=runtime.WORKER,
            shared=partial(_shared_address, has_editor),
            packed=bundle.pack_json(self.data),
        )
        return text.encode(errors="replace")


def render(template: str, **values: object) -> str:
    """One of this folder's templates. It escapes the values."""
    return TEMPLATES.from_string(bundle.read(f"site/{template}")).render(**values)


@cache
def shared_files(has_editor: bool) -> dict[str, bytes]:
    imports = {
        name: f"data:text/javascript;base64,{base64.b64encode(text.encode()).decode()}"
        for entry in ("common/packed.js", *(entry for entry, _ in _KINDS.values()))
        for name, text in bundle.modules(entry).items()
    }
    element = json.dumps({"type": "importmap", "text": json.dumps({"imports": imports})})
    script = f'document.head.append(Object.assign(document.createElement("script"), {element}));\n'
    files = {"tmda.js": script.encode(), "plotly.min.js": bundle.plotly_js().read_bytes()}
    for kind, (_, styles) in _KINDS.items():
        sheet = bundle.style_sheet(["common/page.css", *styles, "site/site.css"])
        files[f"tmda-{kind}.css"] = sheet.encode()
    if has_editor:
        return files | runtime.site_files()
    del files["tmda-build.css"]
    return files


@cache
def _shared_address(has_editor: bool, name: str) -> str:
    return versioned(name, shared_files(has_editor)[name])
