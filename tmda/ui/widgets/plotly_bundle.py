"""Components made of several files, with Plotly served from its Python package: no CDN."""

from collections.abc import Callable, Sequence
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from tmda.ui import palette
from tmda.ui.web import WEB

_PLOTLY = distribution("plotly")
PLOTLY_JS = Path(str(_PLOTLY.locate_file("plotly/package_data/plotly.min.js")))
# Browsers keep the file, so its address changes with its version.
_SERVED_AS = f"plotly-{_PLOTLY.version}"
PLOTLY_PATH = f"component/{__name__}.{_SERVED_AS}/{PLOTLY_JS.name}"
_HELPERS = (WEB / "common" / "plotly_bundle.js").read_text("utf-8")
PRELUDE = f'const PLOTLY_PATH = "{PLOTLY_PATH}";\n{_HELPERS}'
_LIFECYCLE = (WEB / "common" / "lifecycle.js").read_text("utf-8")


def component(name: str, files: Sequence[Path]) -> Callable[..., Any]:
    """An `st.components.v2` component from .js, .css and .html files. Call it once, on import.

    The scripts are joined in order into one module, so they share a scope and import nothing. One
    of them has a `function mount`, which is called again whenever the data or the theme changes.
    It may return a clean-up, and the last of these runs when the component is removed.

    They can use `loadPlotly()` and `escapePlotly()` from plotly_bundle.js. The styles apply to the
    whole page, and can use `palette.CSS_VARIABLES`.
    """
    mount = st.components.v2.component(
        name,
        js=f"{PRELUDE}\n{_join(files, '.js')}\n{_LIFECYCLE}",
        css=f"{palette.CSS_VARIABLES}\n{_join(files, '.css')}",
        html=_join(files, ".html") or None,
        isolate_styles=False,  # a shadow root breaks Plotly's layout
    )

    def mount_with_plotly(**arguments: Any) -> Any:
        _serve_plotly()
        return mount(**arguments)

    return mount_with_plotly


@cache
def _serve_plotly() -> None:
    """Declaring an old-style component, during a run, is what makes Streamlit serve a folder."""
    declare_component(_SERVED_AS, path=PLOTLY_JS.parent)


def _join(files: Sequence[Path], suffix: str) -> str:
    return "\n".join(file.read_text("utf-8") for file in files if file.suffix == suffix)
