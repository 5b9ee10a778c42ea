"""From the arcs as they stand in a file to a graph: nodes, costs, conditions and coordinates."""
