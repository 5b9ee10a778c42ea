"""Gathers an entry module with all that it imports, for a component or for a one-file page.

Files are named by their path inside this folder, as in "player/standalone.js".
"""

import base64
import json
import os
import re
import zlib
from collections.abc import Sequence
from functools import cache
from graphlib import TopologicalSorter
from importlib.metadata import distribution
from pathlib import Path

import jinja2

from tmda.teaching import marks
from tmda.web import WEB

# A static import or re-export at the start of a line, up to and with its relative specifier.
_IMPORT = re.compile(r'^((?:import|export)\s(?:[\w\s{},*$]+\sfrom\s+)?)"(\.\.?/[^"]+)"', re.M)
# Three of Base85's digits would have to be escaped in HTML.
_WITHOUT_MARKUP = bytes.maketrans(b"&<>", b",.:")


@cache
def plotly_js() -> Path:
    """Looked up on first use, since the Python in a browser has no Plotly."""
    return Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))


def read(name: str) -> str:
    return (WEB / name).read_text("utf-8")


def style_sheet(styles: Sequence[str]) -> str:
    """The variables of the marks, and then these files in order."""
    return "\n".join([marks.CSS_VARIABLES, *map(read, styles)])


def modules(entry: str) -> dict[str, str]:
    """The text of each module by its bare name. Each comes after those that it imports.

    A module that is not loaded from a folder cannot resolve a relative specifier, so each of those
    becomes a bare name, such as "tmda/common/dom.js".

    Raises:
        graphlib.CycleError: if modules import each other in a circle.
    """
    texts: dict[str, str] = {}
    imports: dict[str, list[str]] = {}

    def add(file: Path) -> str:
        name = f"tmda/{file.relative_to(WEB).as_posix()}"

        def with_bare_name(statement: re.Match[str]) -> str:
            imported = add(Path(os.path.normpath(file.parent / statement[2])))
            imports[name].append(imported)
            return f'{statement[1]}"{imported}"'

        if name not in imports:
            imports[name] = []
            text = _IMPORT.sub(with_bare_name, file.read_text("utf-8"))
            texts[name] = f"{text}//# sourceURL={name}\n"  # its name in a browser's debugger
        return name

    add(WEB / entry)
    return {name: texts[name] for name in TopologicalSorter(imports).static_order()}


def pack_text(text: str) -> str:
    """`text` deflated and in Base85, for `unpackText` in common/packed.js."""
    return base85(zlib.compress(text.encode(errors="replace")))


def pack_json(data: object) -> str:
    return pack_text(json.dumps(data, separators=(",", ":")))


def base85(data: bytes) -> str:
    return base64.b85encode(data).translate(_WITHOUT_MARKUP).decode()


@cache
def _packed_plotly() -> str:
    return pack_text(plotly_js().read_text("utf-8"))


def one_file_page(
    entry: str,
    *,
    title: str,
    data: object,
    body: str = "",
    styles: Sequence[str] = (),
    plotly: bool = False,
) -> str:
    """An HTML page that needs no server. It calls `start(main, data)`, which `entry` exports.

    `main` is the page's <main> element, and `data` is anything that JSON can hold. `body` is HTML
    for `main` to start with, and is not escaped. Without one, the page shows `title` as a heading.

    With `plotly`, the page carries plotly.js for `loadPlotly()`, which adds 1.8 MB.
    """
    return jinja2.Template(read("common/page.html"), autoescape=True).render(
        title=title,
        styles=style_sheet(["common/page.css", *styles]),
        body=body,
        # With no "<" in it, no name can end the script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        packed_plotly=_packed_plotly() if plotly else None,
        packed_modules=pack_json(modules(entry)),
        # As a classic script, since no module may load before the import map is there.
        unpacker=re.sub(r"^export ", "", read("common/packed.js"), flags=re.M),
        entry=entry,
    )
