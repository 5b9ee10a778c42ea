"""The map of the graph in hand, which follows the zoom and tells where it was clicked."""

from collections.abc import Callable
from typing import Any

from tmda.ui.server.caches import while_arguments_live
from tmda.ui.widgets import chart
from tmda.ui.widgets.picker import ChosenGraph
from tmda.web.chart.network import Box, Network, network_of


@while_arguments_live
def network_for(chosen: ChosenGraph) -> Network | None:
    return network_of(chosen.graph)


def show_network(
    network: Network,
    home: Box,
    *,
    key: str,
    label: str,
    height: str,
    on_click: Callable[[list[float]], None] | None = None,
    **shown: Any,
) -> None:
    """`on_click` gets the place of a click, for `network.nearest`. `shown` is for its `figure`."""
    drawn = home.squared().scaled(2.2)  # enough for a figure of any usual shape
    if (view := chart.zoomed_view(key)) is not None:
        drawn = Box(*view).scaled(1.4)  # and a short drag
    chart.show_chart(
        network.figure(home, drawn, **shown),
        key=key,
        label=label,
        height=height,
        on_click=on_click,
        isMap=True,
        followsZoom=True,
        metresPerUnit=network.metres_per_unit,
    )
