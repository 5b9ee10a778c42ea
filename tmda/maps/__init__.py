"""Where a graph lies on the globe, the lines that its arcs follow, and the node for a place."""
