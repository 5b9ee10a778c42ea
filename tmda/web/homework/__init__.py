"""Homework as a file that needs no server."""
