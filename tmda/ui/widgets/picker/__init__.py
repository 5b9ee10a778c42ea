"""The one graph picker, and the graph in hand, which follows the visitor from page to page.

hand = picker.in_hand("shortcut")
picker.show_picker(hand, key="player")
picker.show_ends(hand)
graph, (source, target) = hand.chosen.graph, hand.ends.nodes()
"""

from tmda.ui.widgets.picker.chosen import ChosenGraph, Origin
from tmda.ui.widgets.picker.controls import (
    show_ends,
    show_found_end,
    show_missing_upload,
    show_picker,
)
from tmda.ui.widgets.picker.hand import GraphInHand, in_hand

__all__ = [
    "ChosenGraph",
    "GraphInHand",
    "Origin",
    "in_hand",
    "show_ends",
    "show_found_end",
    "show_missing_upload",
    "show_picker",
]
