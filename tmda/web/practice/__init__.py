"""Practice sets that mark each answer at once, with no server."""
