"""Solve: load a graph of any size, search it, and explore the front."""

from tmda.ui import shell

shell.start_page("Solve")
