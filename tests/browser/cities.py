"""A graph such as a lecturer brings: 13 cities on their map, with made-up minutes and euros."""

from dataclasses import replace

import numpy as np

from tmda.graph import graph_from_arcs

# Longitude and latitude.
PLACES = {
    "Hamburg": (10, 53.55),
    "Bremen": (8.8, 53.08),
    "Berlin": (13.4, 52.52),
    "Hannover": (9.73, 52.37),
    "Magdeburg": (11.63, 52.13),
    "Dortmund": (7.47, 51.51),
    "Leipzig": (12.37, 51.34),
    "Köln": (6.96, 50.94),
    "Erfurt": (11.03, 50.98),
    "Frankfurt am Main": (8.68, 50.11),
    "Nürnberg": (11.08, 49.45),
    "Stuttgart": (9.18, 48.78),
    "München": (11.58, 48.14),
}
TRAINS = [
    ("Hamburg", "Bremen", (55, 19)),
    ("Hamburg", "Hannover", (80, 35)),
    ("Hamburg", "Berlin", (105, 45)),
    ("Hamburg", "Magdeburg", (170, 22)),
    ("Hamburg", "Dortmund", (175, 38)),
    ("Hamburg", "Frankfurt am Main", (220, 89)),
    ("Hamburg", "Erfurt", (260, 30)),
    ("Bremen", "Hannover", (60, 12)),
    ("Bremen", "Dortmund", (110, 25)),
    ("Hannover", "Frankfurt am Main", (140, 50)),
    ("Hannover", "Erfurt", (130, 24)),
    ("Berlin", "Leipzig", (75, 28)),
    ("Magdeburg", "Leipzig", (70, 14)),
    ("Magdeburg", "Erfurt", (110, 15)),
    ("Dortmund", "Köln", (70, 16)),
    ("Köln", "Frankfurt am Main", (65, 40)),
    ("Leipzig", "Nürnberg", (120, 42)),
    ("Erfurt", "Nürnberg", (80, 33)),
    ("Frankfurt am Main", "Stuttgart", (80, 31)),
    ("Frankfurt am Main", "Nürnberg", (125, 27)),
    ("Nürnberg", "München", (65, 36)),
    ("Nürnberg", "Stuttgart", (130, 11)),
    ("Stuttgart", "München", (135, 18)),
]


def cities():
    graph = graph_from_arcs(TRAINS)
    # Here a degree of longitude is 0.63 times as long as one of latitude.
    coordinates = np.array([PLACES[name] for name in graph.nodes]) * [0.63, 1]
    source, target = graph.nodes.find("Hamburg"), graph.nodes.find("München")
    return replace(graph, coordinates=coordinates, source=source, target=target)


def seven_cities():
    """Its queue has at most five paths under T-MDA."""
    rows = (
        "Hamburg Bremen 1 4, Hamburg Hannover 3 3, Hamburg Berlin 5 9, Bremen Hannover 1 3, "
        "Bremen Kassel 6 2, Hannover Kassel 2 5, Hannover Berlin 2 4, Berlin Nürnberg 6 6, "
        "Kassel Nürnberg 3 2, Kassel München 9 1, Nürnberg München 2 3, Berlin München 15 14"
    )
    arcs = [(a, b, (int(x), int(y))) for a, b, x, y in map(str.split, rows.split(", "))]
    graph = graph_from_arcs(arcs)
    return replace(graph, source=graph.nodes.find("Hamburg"), target=graph.nodes.find("München"))
