"""A Plotly figure that keeps its zoom over reruns, and tells what was clicked."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from tmda.ui.server.components import component
from tmda.web.chart.figure import Figure, to_json

_chart = component(
    "tmda_chart", "chart/chart.js", styles=["chart/chart.css"], html="chart/chart.html"
)


def show_chart(
    figure: Figure,
    *,
    key: str,
    label: str,
    height: str,
    on_click: Callable[[Any], None] | None = None,
    **settings: Any,
) -> None:
    """`height` is a CSS length, and `settings` are the rest of `Chart` in web/chart/types.d.ts.

    `on_click` gets the `customdata` of a clicked point, or on a map the x and y of any click.
    """

    def take_click() -> None:
        if on_click and (value := st.session_state[key].get("click")) is not None:
            on_click(value)

    data = {"figure": to_json(figure), "label": label, "height": height, **settings}
    _chart(key=key, data=data, on_click_change=take_click, on_view_change=lambda: None)


def zoomed_view(key: str) -> np.ndarray | None:
    """The lower left and the upper right corner, once the visitor has moved the figure."""
    view = st.session_state.get(key, {}).get("view")
    return np.array(view, np.float64).reshape(2, 2).T if view else None
