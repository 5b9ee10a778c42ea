"""A made-up town with bent streets, in degrees or projected.

a ── Bent Lane ── b ──▶ stub      Bent Lane bows to the north. The stub is a one-way dead end.
│                 │
c ── High Street ─ d
"""

from dataclasses import replace

import numpy as np
import pyproj

from tmda.graph import graph_from_arcs
from tmda.maps.geography import DEGREES
from tmda.maps.shapes import Shapes

# Longitude and latitude. Here a thousandth of a degree is 55.6 m to the east and 111.2 m north.
PLACES = {
    "a": (24.930, 60.002),
    "b": (24.940, 60.002),
    "c": (24.930, 60.000),
    "d": (24.940, 60.000),
    "stub": (24.9402, 60.002),
}
BENDS = [(24.933, 60.004), (24.937, 60.004)]
# Each street's ends, name, and costs. All but the last go both ways.
STREETS = [
    ("a", "b", "Bent Lane", (9, 0)),
    ("a", "c", "", (1, 0)),
    ("c", "d", "Höga gatan", (5, 5)),
    ("d", "b", "Höga gatan", (1, 1)),
    ("b", "stub", "", (1, 0)),
]


def town(crs=DEGREES):
    """With an empty `crs`, the town is in degrees and does not say so."""
    project = pyproj.Transformer.from_crs(DEGREES, crs or DEGREES, always_xy=True).transform

    def projected(points):
        return np.stack(project(*np.array(points).T), axis=1)

    arcs = [(u, v, cost) for u, v, _, cost in STREETS]
    arcs += [(v, u, cost) for u, v, cost in arcs[:-1]]
    street_of_arc = np.array([0, 1, 2, 3, 4, 0, 1, 2, 3])
    # Only Bent Lane has a line, as OSMnx leaves out those of straight streets.
    shapes = Shapes(
        projected([PLACES["a"], *BENDS, PLACES["b"]]),
        np.array([0, 4, 4, 4, 4, 4]),
        street_of_arc,
        np.arange(len(arcs)) >= len(STREETS),
    )
    return replace(
        graph_from_arcs(arcs, PLACES, ["length", "busy"]),
        coordinates=projected(list(PLACES.values())),
        crs=crs,
        shapes=shapes,
        streets=np.array([name for _, _, name, _ in STREETS], object)[street_of_arc],
    )
