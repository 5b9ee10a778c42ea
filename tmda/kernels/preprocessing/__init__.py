"""What comes before a search: networks, Dijkstra runs, π and β."""
