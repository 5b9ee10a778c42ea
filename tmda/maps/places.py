"""Places on a map, and the nodes that stand for them as a source or a target."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.maps.adjacency import Adjacency
from tmda.maps.geography import (
    NEEDS_PYPROJ,
    Geography,
    Points,
    fit_the_globe,
    metres_between,
)
from tmda.maps.near import PointIndex
from tmda.wording import counted

ROLES = ("source", "target")

# A well-connected node may be this much further from a place than a dead end, and still be taken.
_DETOUR_METRES = 100
# A node is well connected for certain if it reaches this many. That saves walking the whole graph.
_ENOUGH_REACHED = 1_000
# A node is cut off if it reaches less than this share of that, or of a smaller graph.
_CUT_OFF_SHARE = 0.1
_MOST_CANDIDATES = 200
# A place may lie outside the map by the greater of these two.
_MARGIN_METRES = 500
_MARGIN_SHARE_OF_MAP = 0.1

_NUMBER = r"([-+]?\d+(?:{0}\d+)?|[-+]?{0}\d+)\s*°?\s*([NSEW]?)"
# With decimal commas, a comma alone cannot part the two numbers.
_PAIRS = [
    re.compile(rf"{_NUMBER.format(mark)}(?:{between}){_NUMBER.format(mark)}", re.I)
    for mark, between in ((r"\.", r"[,;]\s*|\s+"), (",", r";\s*|,?\s+"))
]


@dataclass(frozen=True)
class Place:
    """Two numbers. Those that were typed are degrees if the map is on the globe, else x and y."""

    first: float
    second: float
    order: Literal["lat,lon", "x,y", "typed"] = "typed"

    def __str__(self) -> str:
        return f"{self.first:.12g}, {self.second:.12g}"


def typed_place(text: str) -> Place | None:
    """The place in a text such as "60.17, 24.94" or "33.9° S, 18.4° E", if it holds one."""
    text = text.strip().strip("()[]").strip().replace("−", "-")
    found = next(filter(None, (pair.fullmatch(text) for pair in _PAIRS if len(text) < 100)), None)
    if found is None:
        return None
    sides = found[2].upper(), found[4].upper()
    first, second = (
        float(number.replace(",", ".")) * (-1 if side in ("S", "W") else 1)
        for number, side in zip((found[1], found[3]), sides, strict=True)
    )
    if sides[0] in ("E", "W"):
        first, second = second, first
    return Place(first, second, "lat,lon" if any(sides) else "typed")


class Snap(NamedTuple):
    """The node that was taken for a place."""

    node: int
    distance: float
    # Whether `distance` is in metres, and not in the graph's own units.
    in_metres: bool
    # Whether some node is nearer, but is cut off from most of the graph.
    passed_dead_end: bool
    # If this node is cut off too, how many other nodes it is connected with.
    connected: int | None = None

    def sentence(self, role: str, node_name: str, place: object) -> str:
        """For a user to check. `role` is "source", "target" or "stop"."""
        if not self.in_metres:
            distance = f"{self.distance:.3g}" if self.distance < 100 else f"{self.distance:,.0f}"
        elif self.distance < 1_000:
            distance = f"{self.distance:.0f} m"
        else:
            distance = f"{self.distance / 1_000:,.1f} km"
        text = f"The {role} is node {node_name}, {distance} from {place}."
        fault = {"source": "leads to", "target": "can be reached from"}.get(role, "is joined to")
        if self.connected is not None:
            text += (
                f" It {fault} only {counted(self.connected, 'other node')}, and no node near it "
                "is well connected."
            )
        elif self.passed_dead_end:
            text += f" A nearer node {fault} only a small part of the network."
        return text


class _Reach:
    """How many nodes each node reaches, up to _ENOUGH_REACHED. No node is walked from twice."""

    def __init__(
        self, onwards: Adjacency, back: Adjacency, size: int, zones: NDArray[np.bool_] | None
    ) -> None:
        self._onwards, self._back, self._zones = onwards, back, zones
        self._counts: dict[int, int] = {}
        self._reaches_most = np.zeros(size, np.bool_)
        self._walked = 0

    def count(self, node: int) -> int:
        if node not in self._counts:
            reached = len(self._onwards.reached_from(node, _ENOUGH_REACHED))
            self._counts[node] = min(reached, _ENOUGH_REACHED)
            self._walked += reached
        return self._counts[node]

    def reaches_most(self, node: int) -> bool:
        """Whether it reaches over half of the most that count, so no other node is preferred."""
        known = self._reaches_most
        if not known[node] and 2 * self.count(node) > min(_ENOUGH_REACHED, len(known)):
            known[node] = True
            # Whatever leads to this node reaches as many. Finding all of those takes a walk over
            # the whole graph, so it waits until the short walks have taken about as long.
            if 8 * self._walked > len(known) and (self._zones is None or not self._zones[node]):
                self._back.mark_reached(node, known)
                self._walked = 0
        return bool(known[node])


class Locator:
    """Finds the node for a place. Distances are in metres on the globe, else in own units."""

    def __init__(
        self,
        coordinates: Points,
        geography: Geography,
        arcs: tuple[NDArray[np.int32], NDArray[np.int32]],
        zones: NDArray[np.bool_] | None,
    ) -> None:
        self._geography, self._arcs, self._zones = geography, arcs, zones
        self._node_count = len(coordinates)
        self._in_metres = geography.is_on_globe
        points = geography.to_degrees(coordinates)
        self._index = PointIndex(points, self._in_metres)
        self._low, self._high = np.array(self._index.low), np.array(self._index.high)
        self._could_be_degrees = fit_the_globe(np.array([self._low, self._high]))
        tails, heads = (ends[:: len(ends) // 10_000 + 1] for ends in arcs)
        lengths = self._distances(points[tails], points[heads])
        usual_arc = float(np.median(lengths[lengths > 0])) if (lengths > 0).any() else 0.0
        self._detour = _DETOUR_METRES if self._in_metres else usual_arc / 2
        self._margin = max(
            _MARGIN_METRES if self._in_metres else usual_arc,
            _MARGIN_SHARE_OF_MAP * float(self._distances(self._low, self._high)),
        )

    def snap(self, place: Place, role: str | None = None) -> Snap:
        """The node for `place` as a "source", as a "target", or else as one that is good as both.

        Raises:
            InputError: if the place is far outside the map.
        """
        if not (math.isfinite(place.first) and math.isfinite(place.second)):
            raise InputError(f"{place} is not a place. Give two numbers.")
        in_degrees = self._is_in_degrees(place)
        x, y = (place.second, place.first) if in_degrees else (place.first, place.second)
        if self._in_metres and not in_degrees:
            x, y = self._geography.to_degrees(np.array([x, y])).tolist()
        (west, south), (east, north) = self._index.low, self._index.high
        if not ((west <= x <= east and south <= y <= north) or self._is_on_map(np.array([x, y]))):
            raise InputError(self._why_off_map(place, np.array([x, y]), in_degrees))
        return self._snap(x, y, role)

    def snap_click(self, point: Points, role: str | None) -> Snap:
        """As `snap`, for a point in the graph's own units, however far from the map it is."""
        on_globe = self._geography.to_degrees(point)
        x, y = (on_globe if np.isfinite(on_globe).all() else self._low).tolist()
        return self._snap(x, y, role)

    def _is_in_degrees(self, place: Place) -> bool:
        geography = self._geography
        if place.order == "x,y":
            return False
        could_be_degrees = max(abs(place.first), abs(place.second)) <= 180
        if geography.lacks_pyproj and could_be_degrees:
            raise InputError(NEEDS_PYPROJ)
        if place.order == "typed":
            is_in_millionths = geography.units_per_degree > 1 and not could_be_degrees
            return geography.is_on_globe and not is_in_millionths
        if not geography.is_on_globe and not self._could_be_degrees:
            raise InputError(
                "This graph's coordinates are not degrees, and it names no reference system that "
                "converts them. Give the place as x and y, in the graph's own units."
            )
        return True

    def _is_on_map(self, point: Points) -> bool:
        if self._in_metres and not (np.isfinite(point).all() and fit_the_globe(point)):
            return False
        return bool(self._distances(point, point.clip(self._low, self._high)) <= self._margin)

    def _why_off_map(self, place: Place, point: Points, in_degrees: bool) -> str:
        swapped = Place(place.second, place.first)
        low, high = self._low, self._high
        if in_degrees:
            if self._is_on_map(point[::-1]):
                return (
                    f"{place} is far outside the map. The latitude and the longitude seem to be "
                    f"swapped: the latitude comes first, as in {swapped}."
                )
            span = f"latitudes {low[1]:.4f} to {high[1]:.4f}"
            span += f" and longitudes {low[0]:.4f} to {high[0]:.4f}"
            return f"{place} is far outside the map, which covers {span}."
        if self._is_on_map(self._geography.to_degrees(np.array([place.second, place.first]))):
            return (
                f"{place} is far outside the map, and the two numbers seem to be swapped. In the "
                f"graph's own units, x or longitude comes before y or latitude: {swapped}."
            )
        low, high = self._geography.from_degrees(np.array([low, high]))
        span = f"x from {low[0]:.8g} to {high[0]:.8g} and y from {low[1]:.8g} to {high[1]:.8g}"
        return f"{place} is far outside the map, which in its own units covers {span}."

    def _snap(self, x: float, y: float, role: str | None) -> Snap:
        """The nearest node that reaches over half as many as the best one within the detour."""
        reaches = [self._reaches[role]] if role in ROLES else list(self._reaches.values())
        node, distance = self._index.nearest(x, y)
        if reaches[0].reaches_most(node) and reaches[-1].reaches_most(node):
            return Snap(node, distance, self._in_metres, passed_dead_end=False)
        near = self._index.within(x, y, distance + self._detour)[:_MOST_CANDIDATES]
        reached, enough = [], min(_ENOUGH_REACHED, self._node_count)
        for node, _ in near:
            reached.append(min(reach.count(node) for reach in reaches))
            if reached[-1] >= enough:
                break
        taken = next(i for i, count in enumerate(reached) if 2 * count > max(reached))
        connected = reached[taken] - 1 if reached[taken] < _CUT_OFF_SHARE * enough else None
        return Snap(*near[taken], self._in_metres, taken > 0, connected)

    @cached_property
    def _reaches(self) -> dict[str, "_Reach"]:
        """A source must reach many nodes along the arcs, and a target against them."""
        along, against = (
            Adjacency(*arcs, self._node_count, self._zones)
            for arcs in (self._arcs, self._arcs[::-1])
        )
        return {
            "source": _Reach(along, against, self._node_count, self._zones),
            "target": _Reach(against, along, self._node_count, self._zones),
        }

    def _distances(self, start: Points, end: Points) -> NDArray[np.float64]:
        if self._in_metres:
            return metres_between(start, end)
        return np.hypot(*(end - start).T)
