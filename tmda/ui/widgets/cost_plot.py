"""A few paths as points, in the same plot that the player and the editor use.

For thousands of points, use `chart`.
"""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass

import streamlit as st

from tmda.ui.server.components import component

_plot = component("tmda_cost_plot", "plot/component.js", styles=["panel/panel.css"])


@dataclass(frozen=True)
class PlottedPath:
    name: str
    cost: Sequence[float]  # in the user's units
    text: str  # the cost as it is written beside the point
    dominated: bool = False  # drawn as a cross


@dataclass(frozen=True)
class SumLine:
    """The points whose weighted sum is `total`. The second weight must not be zero."""

    weights: tuple[float, float]
    total: float
    name: str


def show_cost_plot(
    objectives: Sequence[str],
    paths: Sequence[PlottedPath],
    *,
    key: str,
    label: str,
    height: str,
    picked: int | None = None,
    shades_picked: bool = False,
    line: SumLine | None = None,
    on_pick: Callable[[int], None] | None = None,
) -> None:
    """`picked` is the index of a path to ring, and `on_pick` gets the index of a clicked one.

    `shades_picked` shades what the picked path dominates. `height` is a CSS length, and `label`
    names the plot for a screen reader.
    """

    def handle_pick() -> None:
        index = st.session_state[key].get("pick")
        if on_pick and index in range(len(paths)):
            on_pick(index)

    data = {
        "objectives": list(objectives),
        "paths": [asdict(path) for path in paths],
        "picked": picked,
        "shadesPicked": shades_picked,
        "line": asdict(line) if line else None,
        "label": label,
        "height": height,
    }
    _plot(key=key, data=data, on_pick_change=handle_pick)
