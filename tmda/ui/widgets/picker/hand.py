"""The graph in hand: the one that was chosen last, with its ends.

The graph lives in the session, and the address is read only when the visitor arrives at it. Later
the address cannot be trusted: a quick click is sent with the address from before the last change.
"""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.ui import shell
from tmda.ui.text import show_error
from tmda.ui.widgets import workspace
from tmda.ui.widgets.picker import chosen as choices
from tmda.ui.widgets.picker.chosen import ChosenGraph, Origin
from tmda.ui.widgets.picker.ends import ROLES, Ends
from tmda.web.player.playing import graph_fields

_KEY = "picker-hand"


class GraphInHand:
    def __init__(self, default: ChosenGraph) -> None:
        self.chosen, self.ends = default, Ends(default.graph)
        # Until the visitor has chosen a graph, each page shows its own default.
        self.is_default = True
        # Whether the graph was chosen on this page or by its address, and not on another page.
        self.is_chosen_here = False
        # The drawing on the Build page.
        self.own: ChosenGraph | None = None
        # The last upload stays in the list of graphs, since no address can bring it back.
        self.upload: ChosenGraph | None = None
        # The address, while it names an upload that has to be chosen again.
        self.awaited: dict[str, str] = {}
        self.address_problem = ""
        # The last `shell.arrival()` at which the address was read.
        self._arrival = -1

    def take(self, chosen: ChosenGraph) -> None:
        """Make `chosen` the graph in hand. For the same files in a new reading, the ends stay."""
        typed = self.ends.lasting() if chosen.shares_files_with(self.chosen) else {}
        self._hold(chosen)
        if chosen.origin is Origin.UPLOAD:
            self.upload = chosen
            self.ends.follow(self.awaited or typed)
        self.is_default, self.is_chosen_here = False, True
        self.awaited, self.address_problem = {}, ""

    def take_drawing(self) -> None:
        """Take the drawing on Build, with its own ends. With none, pages show their defaults."""
        self.notice_drawing()
        if self.own:
            self.take(self.own)
            self.ends.follow({})
        self.is_default = self.own is None

    def open(self, query: Mapping[str, str]) -> None:
        """Take the graph and the ends in an address. An InputError leaves all as it was."""
        fields = graph_fields(query)
        held = filter(None, (self.chosen, self.own, self.upload))
        known = (chosen for chosen in held if chosen.is_named_by(fields))
        self.take(next(known, None) or choices.named_by(fields))
        self.ends.follow(query)

    def address(self, to_share: bool = False) -> dict[str, str]:
        return self.chosen.address(to_share) | self.ends.address(to_share)

    def graph_with_ends(self) -> Graph:
        """The source or the target is None if its text names no node."""
        graph, (source, target) = self.chosen.graph, self.ends.nodes()
        if (source, target) == (graph.source, graph.target):
            return graph
        return replace(graph, source=source, target=target)

    def notice_drawing(self) -> None:
        """Keep up with the drawing on the Build page."""
        graph = workspace.current_graph()
        if graph is (self.own.graph if self.own else None):
            return
        self.own = choices.own(graph) if graph else None
        if self.chosen.origin is Origin.OWN:
            self.is_default |= self.own is None
            self._hold(self.own or self.chosen)

    def follow(self, query: Mapping[str, str], default: str) -> None:
        """Hold the page's default if nothing was chosen, and read an address just arrived at."""
        if self.is_default and self.own:
            self._hold(self.own)
        elif self.is_default and not self.chosen.is_named_by({"sample": default}):
            self._hold(choices.sample(default))
        if self._arrival != shell.arrival():
            self._arrive(query)
            self._arrival = shell.arrival()

    def _hold(self, chosen: ChosenGraph) -> None:
        if chosen is not self.chosen:
            self.chosen, self.ends = chosen, Ends(chosen.graph)

    def _arrive(self, query: Mapping[str, str]) -> None:
        self.is_chosen_here, self.awaited, self.address_problem = False, {}, ""
        fields = graph_fields(query)
        if "upload" in fields and not (self.upload and self.upload.is_named_by(fields)):
            self.awaited = dict(query)
        elif fields:
            try:
                with st.spinner("Opening the graph…"):
                    self.open(query)
            except InputError as error:
                self.address_problem = str(error)
        elif any(role in query for role in ROLES):  # as for a drawing too large for an address
            self.ends.follow(query)
            self.is_default = False


def in_hand(
    default: str, *, from_address: bool = True, implied: Mapping[str, str] = {}
) -> GraphInHand:
    """The graph that the address names, else the last one chosen, else the visitor's drawing,
    else the sample `default`. Call it on every run.

    `implied` are the fields of a graph that the address names in the page's own way.
    """
    if _KEY not in st.session_state:
        st.session_state[_KEY] = GraphInHand(choices.sample(default))
    hand: GraphInHand = st.session_state[_KEY]
    hand.notice_drawing()
    query = st.query_params.to_dict() if from_address else {}
    hand.follow(query if graph_fields(query) else query | dict(implied), default)
    if hand.address_problem:
        show_error(hand.address_problem)
    return hand
