"""Serves the browser's scripts and fonts packed, and from memory.

Streamlit reads about a hundred files, and packs Plotly anew, for each new visitor. When a class
arrives at once, that is far more work than their pages are.
"""

import gzip
import mimetypes
from pathlib import Path

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from tmda.ui.server.components import PLOTLY_PATH
from tmda.ui.server.launcher import base_path
from tmda.web.bundle import plotly_js

STREAMLIT_FILES = Path(st.__file__).with_name("static")
_HEADERS = {
    "Content-Encoding": "gzip",
    "Vary": "Accept-Encoding",
    # Each file has its version or a hash in its address.
    "Cache-Control": "public, immutable, max-age=31536000",
}


class PackedAssets:
    """ASGI middleware. Whatever is not one of the known files goes on to Streamlit."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        root = STREAMLIT_FILES
        files = {f.relative_to(root).as_posix(): f for f in root.glob("static/*/*") if f.is_file()}
        files[PLOTLY_PATH] = plotly_js()
        self._files = {f"{base_path()}/{path}": file for path, file in files.items()}
        self._packed: dict[Path, bytes] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        file = self._files.get(scope["path"]) if scope.get("method") == "GET" else None
        if file is None or "gzip" not in Headers(scope=scope).get("Accept-Encoding", ""):
            await self._app(scope, receive, send)
            return
        if file not in self._packed:
            self._packed[file] = await run_in_threadpool(_pack, file)
        media_type = mimetypes.guess_type(file)[0]
        await Response(self._packed[file], 200, _HEADERS, media_type)(scope, receive, send)


def _pack(file: Path) -> bytes:
    # With this line Chromium compiles a script as it arrives, and not later on the page's thread.
    hint = b"//# allFunctionsCalledOnLoad\n" if file == plotly_js() else b""
    return gzip.compress(hint + file.read_bytes(), 5)
