"""The Build page: the editor, with ways to bring a graph in and to take it away."""
