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


def show_points(
    figure: Figure,
    *,
    key: str,
    label: str,
    height: str,
    on_click: Callable[[int], None] | None = None,
    follows_zoom: bool = False,
) -> None:
    """`on_click` gets the `customdata` of a clicked point. `height` is a CSS length."""
    _show(figure, key, "point", on_click, label=label, height=height, followsZoom=follows_zoom)


def show_map(
    figure: Figure,
    *,
    key: str,
    label: str,
    height: str,
    on_click: Callable[[list[float]], None] | None,
    metres_per_unit: float | None,
) -> None:
    """`on_click` gets the x and y of any click. A map always follows the zoom.

    It has a scale bar if `metres_per_unit` is known.
    """
    settings = {"followsZoom": True, "isMap": True, "metresPerUnit": metres_per_unit}
    _show(figure, key, "place", on_click, label=label, height=height, **settings)


def zoomed_view(key: str) -> np.ndarray | None:
    """The lower left and the upper right corner, once the visitor has moved the figure."""
    view = st.session_state.get(key, {}).get("view")
    return np.array(view, np.float64).reshape(2, 2).T if view else None


def _show(
    figure: Figure, key: str, click: str, on_click: Callable[[Any], None] | None, **settings: Any
) -> None:
    def handle_click() -> None:
        value = st.session_state[key].get(click)
        if on_click and value is not None:
            on_click(value)

    handlers = {f"on_{click}_change": handle_click, "on_view_change": lambda: None}
    _chart(key=key, data={"figure": to_json(figure), **settings}, **handlers)
