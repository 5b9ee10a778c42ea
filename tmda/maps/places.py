"""Places on a map, and the nodes that stand for them as a source or a target."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.maps.adjacency import Adjacency
from tmda.maps.geography import (
    METRES_PER_DEGREE,
    NEEDS_PYPROJ,
    Geography,
    Points,
    fit_the_globe,
    metres_between,
)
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


@dataclass(frozen=True)
class Snap:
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
        self._counts = np.zeros(size, np.int16)
        self._walked = 0

    def count(self, node: int) -> int:
        if not self._counts[node]:
            reached = len(self._onwards.reached_from(node, _ENOUGH_REACHED))
            self._counts[node], self._walked = min(reached, _ENOUGH_REACHED), self._walked + reached
            # Whatever leads to a well-connected node is well connected too. Finding all of those
            # takes a walk over the whole graph, so it waits until the short walks add up to one.
            is_passable = self._zones is None or not self._zones[node]
            if reached >= _ENOUGH_REACHED and is_passable and self._walked > len(self._counts):
                self._counts[self._back.reached_from(node)], self._walked = _ENOUGH_REACHED, 0
        return int(self._counts[node])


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
        # Sorted by y, so that the nodes near a place lie in one short slice.
        placed = np.flatnonzero(np.isfinite(points).all(axis=1))
        self._nodes = placed[np.argsort(points[placed, 1], kind="stable")]
        self._points = np.asfortranarray(points[self._nodes])
        self._low, self._high = self._points.min(axis=0), self._points.max(axis=0)
        self._diagonal = float(self._distances(self._low, self._high))
        tails, heads = (ends[:: len(ends) // 10_000 + 1] for ends in arcs)
        lengths = self._distances(points[tails], points[heads])
        self._usual_arc = float(np.median(lengths[lengths > 0])) if (lengths > 0).any() else 0.0

    def snap(self, place: Place, role: str | None = None) -> Snap:
        """The node for `place` as a "source", as a "target", or else as one that is good as both.

        Raises:
            InputError: if the place is far outside the map.
        """
        numbers = np.array([place.first, place.second])
        if not np.isfinite(numbers).all():
            raise InputError(f"{place} is not a place. Give two numbers.")
        in_degrees = self._is_in_degrees(place)
        point = numbers[::-1] if in_degrees else self._geography.to_degrees(numbers)
        if not self._is_on_map(point):
            raise InputError(self._why_off_map(place, point, in_degrees))
        return self._snap(point, role)

    def snap_click(self, point: Points, role: str | None) -> Snap:
        """As `snap`, for a point in the graph's own units, however far from the map it is."""
        on_globe = self._geography.to_degrees(point)
        return self._snap(on_globe if np.isfinite(on_globe).all() else self._low, role)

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
        if not geography.is_on_globe and not fit_the_globe(self._points):
            raise InputError(
                "This graph's coordinates are not degrees, and it names no reference system that "
                "converts them. Give the place as x and y, in the graph's own units."
            )
        return True

    def _is_on_map(self, point: Points) -> bool:
        if self._in_metres and not (np.isfinite(point).all() and fit_the_globe(point)):
            return False
        least = _MARGIN_METRES if self._in_metres else self._usual_arc
        margin = max(least, _MARGIN_SHARE_OF_MAP * self._diagonal)
        return bool(self._distances(point, point.clip(self._low, self._high)) <= margin)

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

    def _snap(self, point: Points, role: str | None) -> Snap:
        nodes, distances = self._candidates(point)
        reached = []
        for node in nodes:
            reached.append(self._count_reached(node, role))
            if reached[-1] >= min(_ENOUGH_REACHED, self._node_count):
                break
        taken = next(i for i, count in enumerate(reached) if 2 * count > max(reached))
        is_cut_off = reached[taken] < _CUT_OFF_SHARE * min(_ENOUGH_REACHED, self._node_count)
        connected = reached[taken] - 1 if is_cut_off else None
        return Snap(nodes[taken], distances[taken], self._in_metres, taken > 0, connected)

    def _candidates(self, point: Points) -> tuple[list[int], list[float]]:
        """The nearest node and those a little further away, nearest first, with the distances."""
        detour = _DETOUR_METRES if self._in_metres else self._usual_arc / 2
        ys, distance_per_y = self._points[:, 1], METRES_PER_DEGREE if self._in_metres else 1
        radius = 2 * detour or 1.0
        while True:
            reach = radius / distance_per_y
            band = slice(
                ys.searchsorted(point[1] - reach), ys.searchsorted(point[1] + reach, "right")
            )
            distances = self._distances(point, self._points[band])
            furthest = distances.min(initial=np.inf) + detour
            if furthest <= radius:
                break
            radius *= 4
        near = np.flatnonzero(distances <= furthest)
        near = near[np.argsort(distances[near], kind="stable")[:_MOST_CANDIDATES]]
        return self._nodes[band][near].tolist(), distances[near].tolist()

    def _count_reached(self, node: int, role: str | None) -> int:
        return min(self._reaches[one].count(node) for one in ([role] if role in ROLES else ROLES))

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
