"""What can be worked out from a graph or a front, with no search for efficient paths."""
