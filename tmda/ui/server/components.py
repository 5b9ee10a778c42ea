"""Makes Streamlit components from ES modules, and serves them Plotly from its Python package."""

import json
from collections.abc import Callable, Sequence
from functools import cache
from importlib.metadata import version
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.delta_generator import DeltaGenerator

from tmda.ui.server.internals import uses_internals
from tmda.web import bundle

# Browsers keep the file, so its address changes with its version.
_SERVED_AS = f"plotly-{version('plotly')}"
PLOTLY_PATH = f"component/{__name__}.{_SERVED_AS}/{bundle.plotly_js().name}"
_LIFECYCLE = bundle.read("pages/lifecycle.js")


def component(
    name: str, entry: str, *, styles: Sequence[str] = (), html: str | None = None
) -> Callable[..., Any]:
    """An `st.components.v2` component from files in web/. Call it once, on import.

    The module `entry` exports `mount(call)`, which is called again whenever the data or the theme
    changes. common/types.d.ts describes `call`. `mount` may return a clean-up, and the last of
    these runs when the component is removed.

    The styles apply to the whole page, and can use `marks.CSS_VARIABLES`.
    """
    arguments = (
        f"{json.dumps(bundle.modules(entry), ensure_ascii=False)}, {json.dumps(PLOTLY_PATH)}"
    )
    mount = st.components.v2.component(
        name,
        js=f"{_LIFECYCLE}\nexport default await component({arguments});",
        css=bundle.style_sheet(styles),
        html=bundle.read(html) if html else None,
        isolate_styles=False,  # a shadow root breaks Plotly's layout
    )

    def mount_with_plotly(**arguments: Any) -> Any:
        _serve_plotly()
        return mount(**arguments)

    return mount_with_plotly


def invisible() -> DeltaGenerator:
    """A container that takes no room and moves no other element, for use in `with`."""
    return _event_container() or st.container()


@uses_internals("pages have some blank gaps", otherwise=None)
def _event_container() -> DeltaGenerator | None:
    return st._event


@cache
def _serve_plotly() -> None:
    """Declaring an old-style component, during a run, is what makes Streamlit serve a folder."""
    declare_component(_SERVED_AS, path=bundle.plotly_js().parent)
