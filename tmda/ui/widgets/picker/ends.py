"""The source and the target of the graph in hand, as typed or clicked."""

from collections.abc import Iterable, Mapping

import numpy as np

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.maps.places import ROLES as ROLES
from tmda.maps.places import Snap, typed_place
from tmda.ui.widgets.settable_value import SettableValue
from tmda.web.player.playing import usual_ends


class EndFinder:
    """From an end's text to its node, and back. A role is "source", "target" or "stop".

    A text is a node's name, or else a place on the map.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        # Finding the nearest names can take a second, so each text is looked up once.
        self._found: dict[tuple[str, str], int | Snap | InputError] = {}

    def look_up(self, role: str, text: str) -> int | Snap | InputError | None:
        """The node for a name, the `Snap` for a place, or what is wrong. None for no text."""
        graph = self.graph
        if text and (role, text) not in self._found:
            is_name = graph.coordinates is None or graph.nodes.has(text)
            place = None if is_name else typed_place(text)
            try:
                found = graph.locator.snap(place, role) if place else graph.nodes.find(text)
                self._found[role, text] = found
            except InputError as error:
                self._found[role, text] = error.with_traceback(None)
        return self._found.get((role, text))

    def node(self, role: str, text: str) -> int | None:
        found = self.look_up(role, text)
        return found.node if isinstance(found, Snap) else found if isinstance(found, int) else None

    def places(self, texts: Iterable[tuple[str, str]]) -> dict[tuple[str, int], str]:
        """Of these roles with their texts, the texts that are places, by their role and node."""
        found = ((role, text, self.look_up(role, text)) for role, text in texts)
        return {(role, snap.node): text for role, text, snap in found if isinstance(snap, Snap)}

    def text_for(self, role: str, node: int, as_place: bool = True) -> str:
        """In a layer of lines, an end is a place, since an edit gives the nodes other numbers."""
        if as_place and self.graph.is_joined:
            text = self._place_of(node)
            self._found[role, text] = Snap(node, 0, self.graph.geography.is_on_globe, False)
        else:
            text = self.graph.name(node)
            self._found[role, text] = node
        return text

    def lasting(self, role: str, text: str) -> str:
        """The text in a form that means the same in an edited version of the file."""
        found = self.look_up(role, text)
        return self._place_of(found) if self.graph.is_joined and isinstance(found, int) else text

    def _place_of(self, node: int) -> str:
        assert self.graph.coordinates is not None
        geography = self.graph.geography
        x, y = geography.to_degrees(self.graph.coordinates[node]).tolist()
        numbers = (y, x) if geography.is_on_globe else (x, y)
        return ", ".join(np.format_float_positional(number, 6, trim="-") for number in numbers)


class Ends:
    """The two ends as texts, which start as the ends that were saved with the graph.

    A text that names no node is kept, to be corrected.
    """

    def __init__(self, graph: Graph) -> None:
        self.finder = EndFinder(graph)
        self.texts = {role: SettableValue("") for role in ROLES}
        for role, node in zip(ROLES, usual_ends(graph), strict=True):
            if node is not None:
                self.set(role, node, as_place=False)
        # The texts at the start, which an address need not hold.
        self._usual = {role: text.value for role, text in self.texts.items()}

    def set(self, role: str, node: int, as_place: bool = True) -> None:
        self.texts[role].set(self.finder.text_for(role, node, as_place))

    def lasting(self) -> dict[str, str]:
        """As `address`, in a form that means the same in an edited version of the file."""
        return {role: self.finder.lasting(role, text) for role, text in self.address().items()}

    def nodes(self) -> list[int | None]:
        return [self.finder.node(role, text.value) for role, text in self.texts.items()]

    def places(self) -> dict[tuple[str, int], str]:
        return self.finder.places((role, text.value) for role, text in self.texts.items())

    def address(self, to_share: bool = False) -> dict[str, str]:
        """The fields for the ends that the visitor has changed.

        A graph in a link has no reference system, so with `to_share` a place becomes its node.
        """
        texts = {role: text.value for role, text in self.texts.items()}
        if to_share:
            texts |= {role: self.finder.graph.name(node) for role, node in self.places()}
        return {role: text for role, text in texts.items() if text != self._usual[role]}

    def follow(self, query: Mapping[str, str]) -> None:
        """The reverse of `address`."""
        for role, text in self.texts.items():
            if (wanted := query.get(role, self._usual[role])) != text.value:
                text.set(wanted)
