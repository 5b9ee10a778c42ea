"""The replay of a search that is too long to step through."""
