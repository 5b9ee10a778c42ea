"""Serves Streamlit's HTML page with hints that give the browser a head start."""

from starlette.responses import HTMLResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from tmda.ui import shell
from tmda.ui.server.components import PLOTLY_PATH
from tmda.ui.server.launcher import base_path
from tmda.ui.server.launcher.assets import STREAMLIT_FILES
from tmda.ui.web import bundle

# Untold, Streamlit looks for its server under the page's own path first, and gets two 404s.
_NAME_THE_SERVER = (
    '<script>window.__streamlit = { BACKEND_BASE_URL: new URL(".", location).href }</script>'
)
# The player needs Plotly, which can be fetched while Streamlit starts, and run while it connects.
# The player reports any failure.
_FETCH_PLOTLY = f"""<link rel="preload" as="script" href="./{PLOTLY_PATH}">
<script type="module">window.tmdaPlotlyUrl = "./{PLOTLY_PATH}";
{bundle.read("common/plotly.js")}
addEventListener("DOMContentLoaded", () => loadPlotly().catch(() => {{}}));
</script>"""


class HeadStart:
    """ASGI middleware. Whatever is not one of the app's pages goes on to Streamlit."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        html = (STREAMLIT_FILES / "index.html").read_text("utf-8")
        hints = {"": _FETCH_PLOTLY} | dict.fromkeys(shell.PAGES, _NAME_THE_SERVER)
        self._pages = {
            f"{base_path()}/{name}": html.replace("<title>", f"{hint}<title>", 1)
            for name, hint in hints.items()
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        page = self._pages.get(scope["path"]) if scope.get("method") == "GET" else None
        app = HTMLResponse(page, headers={"Cache-Control": "no-cache"}) if page else self._app
        await app(scope, receive, send)
