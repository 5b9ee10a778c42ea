"""A Plotly figure that keeps its zoom over reruns, and tells what was clicked.

Figures are plain dictionaries, which may hold NumPy arrays.
"""

import base64
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from tmda.ui.plotly_bundle import component

Figure = dict[str, Any]

_chart = component(
    "tmda_chart", [Path(__file__).with_suffix(suffix) for suffix in (".js", ".css", ".html")]
)


def show_points(
    figure: Figure, *, key: str, label: str, height: str, on_click: Callable[[int], None] | None
) -> None:
    """`on_click` gets the `customdata` of a clicked point. `height` is a CSS length."""
    _chart(
        key=key,
        data={"figure": _to_json(figure), "label": label, "height": height, "isMap": False},
        on_point_change=_handler(key, "point", on_click),
    )


def show_map(
    figure: Figure,
    *,
    key: str,
    label: str,
    height: str,
    on_click: Callable[[list[float]], None] | None,
) -> None:
    """`on_click` gets the x and y of any click."""
    _chart(
        key=key,
        data={"figure": _to_json(figure), "label": label, "height": height, "isMap": True},
        on_place_change=_handler(key, "place", on_click),
        on_view_change=lambda: None,
    )


def zoomed_view(key: str) -> list[float] | None:
    """Left, right, bottom and top of a map, if the visitor has moved it."""
    return st.session_state.get(key, {}).get("view")


def _handler(key: str, event: str, callback: Callable[[Any], None] | None) -> Callable[[], None]:
    def handle() -> None:
        value = st.session_state[key].get(event)
        if callback and value is not None:
            callback(value)

    return handle


def _to_json(figure: Figure) -> str:
    def typed_array(values: np.ndarray) -> Any:
        if not values.size:
            return []
        data = base64.b64encode(np.ascontiguousarray(values, "<f8").tobytes()).decode()
        return {"dtype": "f8", "bdata": data}

    return json.dumps(figure, default=typed_array)
