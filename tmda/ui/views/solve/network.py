"""The map of the graph in hand, which follows the zoom and tells where it was clicked."""

from collections.abc import Callable, Sequence
from weakref import WeakKeyDictionary

from tmda.analysis.reach import Reach
from tmda.ui.widgets import chart
from tmda.ui.widgets.picker import ChosenGraph
from tmda.web.chart.network import Box, End, Network, Stretch, network_of
from tmda.web.chart.node_colours import NodeColours

_NETWORKS: WeakKeyDictionary[ChosenGraph, Network | None] = WeakKeyDictionary()


def network_for(chosen: ChosenGraph) -> Network | None:
    """`network_of`, made once and kept for as long as the graph is."""
    if chosen not in _NETWORKS:
        _NETWORKS[chosen] = network_of(chosen.graph)
    return _NETWORKS[chosen]


def show_network(
    network: Network,
    home: Box,
    *,
    key: str,
    label: str,
    height: str,
    ends: Sequence[int | None],
    further: Sequence[End] = (),
    stretches: Sequence[Stretch] = (),
    reach: Reach | None = None,
    colours: NodeColours | None = None,
    on_click: Callable[[list[float]], None] | None = None,
) -> None:
    """`on_click` gets the place of a click, for `network.nearest`."""
    drawn = home.squared().scaled(2.2)  # enough for a figure of any usual shape
    if (view := chart.zoomed_view(key)) is not None:
        drawn = Box(*view).scaled(1.4)  # and a short drag
    chart.show_chart(
        network.figure(home, drawn, ends, stretches, reach, further, colours),
        key=key,
        label=label,
        height=height,
        on_click=on_click,
        isMap=True,
        followsZoom=True,
        metresPerUnit=network.metres_per_unit,
    )
